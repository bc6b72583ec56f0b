/**
 * The shortest bichromatic pairs of all, in order. No other pair is shorter than any of them, so the
 * first that lies in a box is that box's answer. A box with a fair share of the points nearly always has one.
 *
 * Each side of the box picks a mask, with a bit for each pair that may be on its inner side, so a
 * few ANDs rule out 32 pairs at once.
 */
import type { Collector } from "@crcp/core";
import { lowestBit, rankSort, ShortestPairs } from "@crcp/core/internal";
import { type DistanceKernel, type PointSet, Region } from "@crcp/geometry/internal";

export type ShortlistPart = {
  /** Each pair's two input positions, their two rows, and its length. */
  shortPairs: Int32Array;
  shortRows: Float64Array;
  shortLengths: Float64Array;
  /** For each side, `GROUPS` rising cuts. A high side's coordinates are negated. */
  shortCuts: Float64Array;
  /** For each side and cut, a mask that leaves out only pairs with an end at or below that cut. */
  shortMasks: Int32Array;
};

const MOST_PAIRS = 1024;
const POINTS_PER_PAIR = 64;
/** `choose` takes six steps for these. */
const GROUPS = 64;

export const SHORTLIST_LAYOUT = `${GROUPS} cuts`;

/** @param search Offers a region's pairs within a budget. The list is left empty if that takes more than linear time. */
export function buildShortlist(
  points: PointSet,
  search: (region: Region, collector: Collector, budget: number) => boolean,
): ShortlistPart {
  const { dims, stride } = points.kernel;
  const wanted = Math.min(MOST_PAIRS, Math.floor(points.size / POINTS_PER_PAIR));
  const page = new ShortestPairs(points.kernel).reset(wanted);
  // The blocks' lists make this search short. On many axes they are mostly empty, and it gets longer.
  const stepsPerPoint = dims > 3 ? 4 * dims : 1;
  const found = wanted > 0 && search(new Region(points.kernel), page, stepsPerPoint * points.size);
  const count = found ? page.endPage() : 0;
  const words = (count + 31) >> 5;
  const shortPairs = new Int32Array(2 * count);
  const shortRows = new Float64Array(2 * count * stride);
  const shortCuts = new Float64Array(count > 0 ? 2 * dims * GROUPS : 0);
  const shortMasks = new Int32Array(shortCuts.length * words);
  for (let i = 0; i < count; i++) {
    const { a, b } = page.pair(i);
    shortPairs.set([a, b], 2 * i);
  }
  for (const [i, end] of shortPairs.entries()) {
    shortRows.set(points.rows.subarray(end * stride, (end + 1) * stride), i * stride);
  }
  for (let side = 0; side * GROUPS < shortCuts.length; side++) {
    const outer = Float64Array.from({ length: count }, (_, i) => outerEnd(shortRows, stride, i, side));
    const order = rankSort(outer);
    const mask = new Int32Array(words);
    for (let group = GROUPS - 1, rank = count - 1; group >= 0; group--) {
      const first = Math.floor((group * count) / GROUPS);
      for (; rank >= first; rank--) mask[order[rank] >> 5] |= 1 << order[rank];
      shortCuts[side * GROUPS + group] = outer[order[first]];
      shortMasks.set(mask, (side * GROUPS + group) * words);
    }
  }
  return { shortPairs, shortRows, shortLengths: page.pairs.lengths.slice(0, count), shortCuts, shortMasks };
}

/** The coordinate of a pair's end that is nearer to one side of a box. */
function outerEnd(rows: Float64Array, stride: number, pair: number, side: number): number {
  const at = 2 * pair * stride + (side >> 1);
  return side % 2 ? -Math.max(rows[at], rows[at + stride]) : Math.min(rows[at], rows[at + stride]);
}

export class Shortlist {
  private readonly pairs: Int32Array;
  private readonly rows: Float64Array;
  private readonly lengths: Float64Array;
  private readonly cuts: Float64Array;
  private readonly masks: Int32Array;
  private readonly words: number;
  /** Where the present query's mask starts, for each side. */
  private readonly chosen: Int32Array;
  /** For each side, its farthest place that still has a whole pair on the inner side. */
  private readonly lastCuts: Float64Array;

  constructor(
    private readonly kernel: DistanceKernel,
    part: ShortlistPart,
  ) {
    this.pairs = part.shortPairs;
    this.rows = part.shortRows;
    this.lengths = part.shortLengths;
    this.cuts = part.shortCuts;
    this.masks = part.shortMasks;
    this.words = (part.shortPairs.length / 2 + 31) >> 5;
    this.chosen = new Int32Array(2 * kernel.dims);
    this.lastCuts = new Float64Array(2 * kernel.dims).fill(-Infinity);
    for (let side = 0; side < this.lastCuts.length; side++) {
      for (let pair = 0; pair < this.lengths.length; pair++)
        this.lastCuts[side] = Math.max(this.lastCuts[side], outerEnd(this.rows, kernel.stride, pair, side));
    }
  }

  /** Offers the region's listed pairs, and returns true if the collector then wants no unlisted one. */
  answer(region: Region, best: Collector): boolean {
    const { pairs, rows, lengths, masks, words, chosen, kernel } = this;
    const { dims, stride } = kernel;
    if (words === 0) return false;
    // A range of longitudes over the antimeridian has no inner side; its pairs are only tested.
    for (let axis = 0; axis < dims; axis++)
      if (!this.choose(region, axis, axis === 0 && region.wraps)) return false;
    best.steps++;
    const low = chosen[0];
    const high = chosen[1];
    const lastLow = chosen[2 * dims - 2];
    const lastHigh = chosen[2 * dims - 1];
    for (let word = 0; word < words; word++) {
      let bits = masks[low + word] & masks[high + word] & masks[lastLow + word] & masks[lastHigh + word];
      for (let side = 2; side < 2 * dims - 2; side++) bits &= masks[chosen[side] + word];
      for (; bits !== 0; bits &= bits - 1) {
        const end = 2 * (32 * word + lowestBit(bits));
        if (!region.holds(rows, end * stride) || !region.holds(rows, (end + 1) * stride)) continue;
        const a = pairs[end];
        const b = pairs[end + 1];
        best.offer(a, b, lengths[end >> 1]);
        if ((best.a === a && best.b === b) || !best.wants(lengths[end >> 1], a, b)) return true;
      }
    }
    const last = lengths.length - 1;
    return !best.wants(lengths[last], pairs[2 * last], pairs[2 * last + 1]);
  }

  /** Picks, for both sides of an axis, the mask of the last cut that lies outside the region. Returns false if no pair is inside. */
  private choose(region: Region, axis: number, open: boolean): boolean {
    const { cuts, words } = this;
    const min = region.min[axis];
    const max = -region.max[axis];
    let low = 2 * axis * GROUPS;
    let high = low + GROUPS;
    // The binary search is written out, which saves a tenth of a large box's whole query.
    if (!open) {
      if (min > this.lastCuts[2 * axis] || max > this.lastCuts[2 * axis + 1]) return false;
      low += 32 & -+(cuts[low + 32] < min);
      high += 32 & -+(cuts[high + 32] < max);
      low += 16 & -+(cuts[low + 16] < min);
      high += 16 & -+(cuts[high + 16] < max);
      low += 8 & -+(cuts[low + 8] < min);
      high += 8 & -+(cuts[high + 8] < max);
      low += 4 & -+(cuts[low + 4] < min);
      high += 4 & -+(cuts[high + 4] < max);
      low += 2 & -+(cuts[low + 2] < min);
      high += 2 & -+(cuts[high + 2] < max);
      low += 1 & -+(cuts[low + 1] < min);
      high += 1 & -+(cuts[high + 1] < max);
    }
    this.chosen[2 * axis] = low * words;
    this.chosen[2 * axis + 1] = high * words;
    return true;
  }
}
