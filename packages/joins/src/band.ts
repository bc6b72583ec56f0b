/**
 * Points under a narrow gap, such as the fixes of a few animals within a minute of each other, are a *band*:
 * each has few others within its gap. Sorted along that axis, they need no tree.
 */
import { rankSort } from "@crcp/core/internal";
import type { DistanceKernel } from "@crcp/geometry/internal";
import { type KdPart, type KdTree, MIXED } from "@crcp/kd-tree/internal";

/** Up to this many pairs within the gap for each point, trying them all beats building a tree. */
const MOST_PAIRS = 8;
/** A sample of this many times √n points has the square of this times as many pairs as a point has. */
const SAMPLE = 4;
/** No coordinate is larger. */
const LARGEST = 1e100;

export interface Band {
  axis: number;
  /** The points' positions by rising coordinate, unless they stand so. */
  order: Int32Array | undefined;
}

export function bandOf(kernel: DistanceKernel, rows: Float64Array, size: number): Band | undefined {
  const { stride } = kernel;
  for (let axis = 0; kernel.gaps && axis < stride; axis++) {
    const gap = kernel.plainReach(axis, Infinity);
    if (gap === Infinity) continue;
    if (isThin(rows, size, axis, stride, gap, MOST_PAIRS * size)) return { axis, order: undefined };
    const sample = sampleOf(rows, size, axis, stride);
    // Half as much again, so that chance rarely rules a band out.
    if (!isThin(sample, sample.length, 0, 1, gap, 1.5 * MOST_PAIRS * SAMPLE ** 2)) continue;
    const column = gathered(rows, size, axis, stride);
    const order = rankSort(column);
    if (isThin(gathered(column, size, 0, 1, order), size, 0, 1, gap, MOST_PAIRS * size))
      return { axis, order };
  }
  return undefined;
}

/** Points that stand in order as one leaf, with no copy. A band is never pruned by its box, which holds any point. */
export function leafOf(
  { stride }: DistanceKernel,
  { rows, colors }: Pick<KdPart, "rows" | "colors">,
  ids: Int32Array,
): KdPart {
  const boxes = new Float64Array(2 * stride).fill(LARGEST).fill(-LARGEST, 0, stride);
  const nodes = Int32Array.of(0, ids.length, 0, MIXED);
  return { rows, colors, ids, boxes, nodes, leastIds: Int32Array.of(0), scales: new Float64Array(stride) };
}

/** Whether every pair of two nodes is within every gap. */
export function meetsGaps(from: KdTree, a: number, to: KdTree, b: number): boolean {
  const { gaps, stride, cell, dims } = from.kernel;
  for (let axis = 0; gaps && axis < gaps.length; axis++) {
    const p = from.box(a) + axis + (cell ? dims : 0);
    const q = to.box(b) + axis + (cell ? dims : 0);
    if (Math.max(from.boxes[p + stride] - to.boxes[q], to.boxes[q + stride] - from.boxes[p]) > gaps[axis])
      return false;
  }
  return true;
}

/** Whether the values rise, and at most so many pairs of them are within the gap. */
function isThin(
  rows: Float64Array,
  size: number,
  axis: number,
  stride: number,
  gap: number,
  most: number,
): boolean {
  let pairs = 0;
  for (let i = 1, low = 0; i < size && pairs <= most; i++) {
    const value = rows[i * stride + axis];
    if (value < rows[(i - 1) * stride + axis]) return false;
    while (value - rows[low * stride + axis] > gap) low++;
    pairs += i - low;
  }
  return pairs <= most;
}

/** Rising values of points at scattered positions. Even steps would miss the pairs of neighboring rows. */
function sampleOf(rows: Float64Array, size: number, axis: number, stride: number): Float64Array {
  let state = 1;
  const draw = (): number => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return rows[Math.floor((state / 2 ** 32) * size) * stride + axis];
  };
  return Float64Array.from({ length: SAMPLE * Math.sqrt(size) }, draw).sort();
}

function gathered(
  rows: Float64Array,
  size: number,
  axis: number,
  stride: number,
  order?: Int32Array,
): Float64Array {
  const column = new Float64Array(size);
  for (let i = 0; i < size; i++) column[i] = rows[(order ? order[i] : i) * stride + axis];
  return column;
}
