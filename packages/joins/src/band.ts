/**
 * Points under a narrow gap, such as the fixes of a few animals within a minute of each other, are a *band*:
 * each has few others within its gap. Sorted along that axis, they need no tree.
 */
import { rankSort } from "@crcp/core/internal";
import type { DistanceKernel } from "@crcp/geometry/internal";
import type { KdTree } from "@crcp/kd-tree/internal";

/** Up to this many pairs within the gap for each point, trying them all beats building a tree. */
const MOST_PAIRS = 8;
/** A sample of this many times √n points has the square of this times as many pairs as a point has. */
const SAMPLE = 4;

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
    if (isRising(rows, size, axis, stride)) {
      if (isThin(rows, size, axis, stride, gap, MOST_PAIRS * size)) return { axis, order: undefined };
      continue;
    }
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

function isRising(rows: Float64Array, size: number, axis: number, stride: number): boolean {
  for (let at = axis + stride; at < size * stride; at += stride)
    if (rows[at] < rows[at - stride]) return false;
  return true;
}

/** Whether at most so many pairs of rising values are within the gap. */
function isThin(
  rows: Float64Array,
  size: number,
  axis: number,
  stride: number,
  gap: number,
  most: number,
): boolean {
  let pairs = 0;
  for (let i = 0, low = 0; i < size && pairs <= most; i++) {
    while (rows[i * stride + axis] - rows[low * stride + axis] > gap) low++;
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
