/** Parts a node's points in two, in place: along its widest axis, or by color. */
import { medianOf } from "@crcp/core/internal";
import type { KdTree } from "./kd-tree.js";

/** Neither part gets less than this share. */
const LEAST_SHARE = 1 / 5;
/** A color is split off if it has this share. A sample of this many points names the one to try. */
const COLOR_SHARE = 1 / 12;
const SAMPLE = 32;

export class Halving {
  private lows = new Int32Array(0);
  private highs = new Int32Array(0);
  private values = new Float64Array(0);

  constructor(private readonly tree: KdTree) {}

  /** Returns the number of points in the low part, which comes first. */
  split(node: number): number {
    const { tree } = this;
    const start = tree.start(node);
    const end = tree.end(node);
    const axis = tree.widestAxis(node);
    if (tree.width(node, axis) === 0) return (end - start) >> 1;
    const at = tree.box(node) + axis;
    this.reserve(end - start);
    // The middle of the box gives well-shaped cells for one pass; the median is for when it is lopsided.
    let below = this.classify(start, end, axis, (tree.boxes[at] + tree.boxes[at + tree.kernel.stride]) / 2);
    if (!isBalanced(below, end - start)) below = this.classifyByMedian(start, end, axis);
    this.exchange(start + below, below, end - start - below);
    return below;
  }

  /** Puts the points of a common color first, and counts them. Returns 0, having moved nothing, if it finds none. */
  splitByColor(node: number): number {
    const start = this.tree.start(node);
    const count = this.tree.count(node);
    this.reserve(count);
    const below = this.classifyByColor(start, start + count, this.commonColor(start, count));
    if (below < count * COLOR_SHARE) return 0;
    this.exchange(start + below, below, count - below);
    return below;
  }

  private reserve(count: number): void {
    if (this.lows.length > count) return;
    this.lows = new Int32Array(2 * count);
    this.highs = new Int32Array(2 * count);
  }

  private commonColor(start: number, count: number): number {
    const { colors } = this.tree;
    const sample = this.lows.subarray(0, Math.min(count, SAMPLE));
    for (let i = 0; i < sample.length; i++) sample[i] = colors[start + scattered(i, count)];
    sample.sort();
    let common = sample[0];
    for (let i = 1, longest = 1; i < sample.length; i++) {
      if (sample[i] !== sample[i - longest]) continue;
      common = sample[i];
      longest++;
    }
    return common;
  }

  private classifyByColor(start: number, end: number, color: number): number {
    const { lows, highs } = this;
    const { colors } = this.tree;
    let below = 0;
    for (let i = start; i < end; i++) {
      lows[below] = i;
      highs[i - start - below] = i;
      below += +(colors[i] === color);
    }
    return below;
  }

  /** Lists the points below the pivot in `lows` and the rest in `highs`, with no branch. Counts the former. */
  private classify(start: number, end: number, axis: number, pivot: number): number {
    const { lows, highs } = this;
    const { rows } = this.tree;
    const { stride } = this.tree.kernel;
    let below = 0;
    for (let i = start, at = start * stride + axis; i < end; i++, at += stride) {
      lows[below] = i;
      highs[i - start - below] = i;
      below += +(rows[at] < pivot);
    }
    return below;
  }

  private classifyByMedian(start: number, end: number, axis: number): number {
    const { lows, highs } = this;
    const { rows } = this.tree;
    const { stride } = this.tree.kernel;
    const size = end - start;
    if (this.values.length < size) this.values = new Float64Array(size);
    for (let i = 0; i < size; i++) this.values[i] = rows[(start + i) * stride + axis];
    const pivot = medianOf(this.values, size);
    const smaller = this.classify(start, end, axis, pivot);
    if (isBalanced(smaller, size)) return smaller;
    // Equal coordinates stay together if they can, and are otherwise split by position.
    let equal = 0;
    for (let i = start; i < end; i++) equal += +(rows[i * stride + axis] === pivot);
    let quota = isBalanced(smaller + equal, size) ? equal : (size >> 1) - smaller;
    let below = 0;
    for (let i = start; i < end; i++) {
      const value = rows[i * stride + axis];
      if (value < pivot || (value === pivot && quota-- > 0)) lows[below++] = i;
      else highs[i - start - below] = i;
    }
    return below;
  }

  /** Swaps the high points before `cut` with the low points from it on. */
  private exchange(cut: number, lowCount: number, highCount: number): void {
    const { lows, highs } = this;
    const { rows, colors, ids } = this.tree;
    const { stride } = this.tree.kernel;
    for (let k = 0; k < highCount && highs[k] < cut; k++) {
      const i = highs[k];
      const j = lows[lowCount - 1 - k];
      for (let p = i * stride, q = j * stride, stop = p + stride; p < stop; p++, q++) {
        const value = rows[p];
        rows[p] = rows[q];
        rows[q] = value;
      }
      const color = colors[i];
      colors[i] = colors[j];
      colors[j] = color;
      const id = ids[i];
      ids[i] = ids[j];
      ids[j] = id;
    }
  }
}

function isBalanced(part: number, whole: number): boolean {
  return Math.min(part, whole - part) >= whole * LEAST_SHARE;
}

/** The `i`-th place of a sample among `count`. The golden ratio's multiples follow no period that the points might have. */
export function scattered(i: number, count: number): number {
  const turns = i * 0.6180339887498949;
  return ((turns - Math.floor(turns)) * count) | 0;
}
