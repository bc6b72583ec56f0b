/**
 * A copy of the points in order along one axis, so that a slice of them is one run of memory.
 *
 * A window in time often comes with a part of the map. So along a third or later axis there are masks for the
 * points' places on the first two, and a run is sifted 32 points at a time without reading its rows.
 */
import type { Context, Recipe } from "@crcp/core";
import { DROPPED, lowestBit, pick, type Recoloring } from "@crcp/core/internal";
import type { Region } from "@crcp/geometry/internal";
import { type KdTreeBuilder, scattered } from "@crcp/kd-tree/internal";
import { RankAxis, ranksRecipe } from "@crcp/range-tree/internal";

export type OrderPart = {
  rows: Float64Array;
  colors: Int32Array;
  /** For each of the first two axes, `CUTS` rising values from −∞ to ∞. Along those axes it is empty. */
  cuts: Float64Array;
  /** For each cut, a bit for each point that lies at or above it. */
  masks: Int32Array;
};

const MAP_AXES = 2;
const CUTS = 17;
/** The cuts are quantiles of this many points. */
const SAMPLE = 1024;
const SIFTED_AT_ONCE = 4096;

export function orderRecipe(context: Context, axis: number): Recipe<OrderPart> {
  const ranks = ranksRecipe(context, axis);
  return {
    name: `order ${axis}`,
    layout: `rows and colors by rank, masks of ${CUTS} cuts`,
    needs: [ranks],
    build(): OrderPart {
      const { points, store } = context;
      const { stride } = points.kernel;
      store.checkRoom(points.byteLength, `the order along axis ${axis}`);
      const { order } = store.get(ranks);
      const rows = pickRows(points.rows, stride, order);
      const cuts = Float64Array.from(
        axis < MAP_AXES ? [] : [0, 1].flatMap((each) => cutsOf(rows, stride, each)),
      );
      return { rows, colors: pick(points.colors, order), cuts, masks: masksOf(rows, stride, cuts) };
    },
  };
}

function pickRows(from: Float64Array, stride: number, order: Int32Array): Float64Array {
  const rows = new Float64Array(from.length);
  for (let rank = 0; rank < order.length; rank++) {
    for (let i = 0; i < stride; i++) rows[rank * stride + i] = from[order[rank] * stride + i];
  }
  return rows;
}

function cutsOf(rows: Float64Array, stride: number, axis: number): number[] {
  const size = rows.length / stride;
  const sample = new Float64Array(SAMPLE).map((_, i) => rows[scattered(i, size) * stride + axis] ?? 0).sort();
  const inner = Array.from({ length: CUTS - 2 }, (_, i) => sample[((i + 1) * SAMPLE) / (CUTS - 1)]);
  return [-Infinity, ...inner, Infinity];
}

/** The last cut of an axis that is at most the value, but never the one at ∞. */
function cutBelow(cuts: Float64Array, axis: number, value: number): number {
  let cut = axis * CUTS;
  for (let step = (CUTS - 1) >> 1; step > 0; step >>= 1) cut += step & -+(cuts[cut + step] <= value);
  return cut;
}

function masksOf(rows: Float64Array, stride: number, cuts: Float64Array): Int32Array {
  const size = rows.length / stride;
  const words = (size + 31) >> 5;
  const masks = new Int32Array(cuts.length * words);
  for (let axis = 0; axis * CUTS < cuts.length; axis++) {
    for (let i = 0; i < size; i++)
      masks[cutBelow(cuts, axis, rows[i * stride + axis]) * words + (i >> 5)] |= 1 << i;
    for (let at = ((axis + 1) * CUTS - 1) * words - 1; at >= axis * CUTS * words; at--)
      masks[at] |= masks[at + words];
  }
  return masks;
}

export class Order {
  readonly ranks: RankAxis;
  private readonly points: { rows: Float64Array; colors: Int32Array; ids: Int32Array };
  private readonly cuts: Float64Array;
  private readonly masks: Int32Array;
  private readonly stride: number;
  private readonly hits: Int32Array;

  constructor(
    context: Context,
    private readonly axis: number,
    { rows, colors, cuts, masks }: OrderPart,
  ) {
    this.ranks = new RankAxis(context.store.get(ranksRecipe(context, axis)));
    this.points = { rows, colors, ids: this.ranks.order };
    this.cuts = cuts;
    this.masks = masks;
    this.hits = new Int32Array(axis < MAP_AXES ? 0 : Math.min(colors.length, SIFTED_AT_ONCE));
    this.stride = context.points.kernel.stride;
  }

  /** Adds the region's points to a builder, given the ranks `[start, end)` that its bounds on this axis leave. */
  gather(
    start: number,
    end: number,
    region: Region,
    recoloring: Recoloring | undefined,
    into: KdTreeBuilder,
  ): void {
    let isSlab = region.isBox;
    for (let other = 0; other < region.dims; other++)
      isSlab &&= other === this.axis || region.sides(other) === 0;
    if (isSlab || this.axis < MAP_AXES) {
      into.addRun(this.points, start, end, isSlab ? undefined : region, recoloring);
      return;
    }
    const { rows, colors, ids } = this.points;
    const { hits } = this;
    for (let first = start; first < end; first += hits.length) {
      const count = this.keepHeld(this.listHits(first, Math.min(end, first + hits.length), region), region);
      into.reserve(count);
      for (let hit = 0; hit < count; hit++) {
        const i = hits[hit];
        const color = recoloring ? recoloring.of(colors[i], ids[i]) : colors[i];
        if (color !== DROPPED) into.add(rows, i, color, ids[i]);
      }
    }
  }

  /** The hits' rows are scattered. With no branch on what they hold, the processor fetches many at once. */
  private keepHeld(count: number, region: Region): number {
    const { hits, stride } = this;
    const { rows } = this.points;
    const { min, max } = region;
    const west = region.wraps ? -Infinity : min[0];
    const east = region.wraps ? Infinity : max[0];
    const south = min[1];
    const north = max[1];
    let near = 0;
    for (let hit = 0; hit < count; hit++) {
      const i = hits[hit];
      const x = rows[i * stride];
      const y = rows[i * stride + 1];
      hits[near] = i;
      near += +(x >= west) & +(x <= east) & +(y >= south) & +(y <= north);
    }
    let held = 0;
    for (let hit = 0; hit < near; hit++) if (region.holds(rows, hits[hit] * stride)) hits[held++] = hits[hit];
    return held;
  }

  private listHits(start: number, end: number, { min, max, wraps }: Region): number {
    const { cuts, masks, hits } = this;
    const words = masks.length / cuts.length;
    const west = cutBelow(cuts, 0, wraps ? -Infinity : min[0]) * words;
    const east = (cutBelow(cuts, 0, wraps ? Infinity : max[0]) + 1) * words;
    const south = cutBelow(cuts, 1, min[1]) * words;
    const north = (cutBelow(cuts, 1, max[1]) + 1) * words;
    let count = 0;
    for (let word = start >> 5; word << 5 < end; word++) {
      let bits = masks[west + word] & ~masks[east + word] & masks[south + word] & ~masks[north + word];
      for (; bits !== 0; bits &= bits - 1) {
        const i = (word << 5) + lowestBit(bits);
        if (i >= start && i < end) hits[count++] = i;
      }
    }
    return count;
  }
}
