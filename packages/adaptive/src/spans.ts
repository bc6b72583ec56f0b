/** Guesses what a region holds from the share of the points' extent that it spans, as if they lay evenly. */
import type { Region } from "@crcp/geometry/internal";
import type { KdTree } from "@crcp/kd-tree/internal";
import { SIFTED_PER_STEP } from "./slices.js";

/** A square of this share of the width holds about one pair of a full shortlist. */
const WIDE_SHARE = 1 / 32;

export class Spans {
  /** The width on the first axis from which a region is wide. */
  readonly wide: number;
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  private readonly size: number;
  /** For each axis, the blocks side by side along it, less one. */
  private readonly cuts: Float64Array;
  /** The axes that only filter. */
  private readonly filters: number[];

  constructor({ kernel, boxes, size }: KdTree, blocks: number) {
    const { dims, stride } = kernel;
    this.size = size;
    this.lows = boxes.slice(0, dims);
    this.highs = boxes.slice(stride, stride + dims);
    this.wide = WIDE_SHARE * (this.highs[0] - this.lows[0]);
    this.filters = [...this.lows.keys()].filter((axis) => kernel.onlyFilters(axis));
    const side = blocks ** (1 / Math.max(1, dims - this.filters.length));
    this.cuts = this.lows.map((_, axis) => (kernel.onlyFilters(axis) ? 0 : side - 1));
  }

  share(region: Region, axis: number): number {
    const low = this.lows[axis];
    const high = this.highs[axis];
    if (high <= low || (axis === 0 && region.wraps)) return 1;
    return Math.max(0, Math.min(high, region.max[axis]) - Math.max(low, region.min[axis])) / (high - low);
  }

  /** Whether the region leaves out much of an axis that the tree does not cut. */
  isWindow(region: Region): boolean {
    return this.filters.some((axis) => this.share(region, axis) < 1 / 2);
  }

  thinnestAxis(region: Region): number {
    let thinnest = 0;
    for (let axis = 1; axis < region.dims; axis++) {
      if (this.share(region, axis) < this.share(region, thinnest)) thinnest = axis;
    }
    return thinnest;
  }

  /** The number of blocks that the region meets. */
  blocks(region: Region): number {
    let blocks = 1;
    for (let axis = 0; axis < region.dims; axis++) blocks *= 1 + this.cuts[axis] * this.share(region, axis);
    return blocks;
  }

  /** The number of close pairs in the region. On an axis that only filters, a pair's two ends lie anywhere. */
  closePairs(region: Region): number {
    let pairs = this.size;
    for (let axis = 0; axis < region.dims; axis++) {
      const share = this.share(region, axis);
      pairs *= this.cuts[axis] > 0 ? share : share * share;
    }
    return pairs;
  }

  /** The steps that it takes to sift a slice of this many points, and to search those in the region. */
  sliceSteps(region: Region, sliceAxis: number, size: number): number {
    let inside = size;
    for (let axis = 0; axis < region.dims; axis++) if (axis !== sliceAxis) inside *= this.share(region, axis);
    return size / SIFTED_PER_STEP + inside;
  }
}
