/**
 * The closest pair of two nodes that a plane parts, under L2. No pair is shorter than its extent along the plane's
 * normal, so only a few points on the two facing fronts can be its ends. Upright boxes bound such fronts badly.
 */
import type { Collector } from "@crcp/core";
import type { DistanceKernel } from "@crcp/geometry/internal";
import type { KdTree, KdTreeBuilder } from "@crcp/kd-tree/internal";

/** With more points on a front, a search of the trees is faster than trying its pairs. */
const MOST_IN_FRONT = 48;
/** Covers the rounding of a height and of a key, as a share of the coordinates' size. */
const ROUNDING = 1e-13;

export class Fronts {
  private readonly first: Front;
  private readonly second: Front;
  private readonly tree: KdTree;

  static serves({ power, cell }: DistanceKernel): boolean {
    return power === 2 && !cell;
  }

  constructor(builder: KdTreeBuilder) {
    this.tree = builder.tree;
    this.first = new Front(builder);
    this.second = new Front(builder);
  }

  /** Returns false if it may have missed a pair that the collector wants. */
  search(a: number, b: number, collector: Collector): boolean {
    const { first, second } = this;
    const rounding = ROUNDING * this.aim(a, b);
    if (!(rounding > 0)) return false;
    const gap = -first.findTop(a) - second.findTop(b);
    if (gap <= 0) return false;
    this.offer(first.top, second.top, collector);
    const depth = Math.sqrt(collector.limit) - gap + rounding;
    if (!first.listTo(a, depth) || !second.listTo(b, depth)) return false;
    for (let i = 0; i < first.size; i++) {
      for (let j = 0; j < second.size; j++) this.offer(first.points[i], second.points[j], collector);
    }
    return true;
  }

  /** Turns the fronts toward each other's middles. Gives the coordinates' size, or 0 if the middles are one. */
  private aim(a: number, b: number): number {
    const { boxes, kernel } = this.tree;
    const { stride, units } = kernel;
    const { normal, axes } = this.first;
    const p = this.tree.box(a);
    const q = this.tree.box(b);
    let square = 0;
    let size = 0;
    for (let i = 0; i < axes.length; i++) {
      const low = axes[i];
      const high = low + stride;
      normal[i] = (boxes[q + low] + boxes[q + high] - boxes[p + low] - boxes[p + high]) * units[low];
      square += normal[i] * normal[i];
      size += Math.max(-boxes[p + low], boxes[p + high], -boxes[q + low], boxes[q + high]) * units[low];
    }
    for (let i = 0; i < axes.length; i++) {
      normal[i] *= units[axes[i]] / Math.sqrt(square);
      this.second.normal[i] = -normal[i];
    }
    return square > 0 ? size : 0;
  }

  private offer(i: number, j: number, collector: Collector): void {
    const { rows, ids, kernel } = this.tree;
    const length = kernel.comparable(rows, i * kernel.stride, j * kernel.stride, collector.cutoff);
    if (length < collector.cutoff) collector.offer(ids[i], ids[j], length);
  }
}

/** A node's highest points along a normal. */
class Front {
  /** The row axes that measure, and the normal's part on each. */
  readonly axes: Int32Array;
  readonly normal: Float64Array;
  /** The position of the highest point, and those of the points listed. */
  top = 0;
  readonly points = new Int32Array(MOST_IN_FRONT + 1);
  size = 0;
  /** The height of the highest point, and that of the next highest that was seen or of a node that was skipped. */
  private height = 0;
  private runnerUp = 0;
  private readonly tree: KdTree;

  constructor(private readonly builder: KdTreeBuilder) {
    const { units } = builder.tree.kernel;
    this.tree = builder.tree;
    this.axes = Int32Array.from(units.keys()).filter((axis) => units[axis] > 0);
    this.normal = new Float64Array(this.axes.length);
  }

  /** Gives the greatest height. */
  findTop(root: number): number {
    this.height = this.runnerUp = -Infinity;
    this.climb(root);
    return this.height;
  }

  /** Lists the points that are at most so far below the top, unless they are too many. */
  listTo(root: number, depth: number): boolean {
    const floor = this.height - depth;
    this.points[0] = this.top;
    this.size = +(this.runnerUp < floor);
    if (this.size === 0) this.list(root, floor);
    return this.size <= MOST_IN_FRONT;
  }

  private climb(node: number): void {
    const child = this.builder.open(node);
    if (child === 0) {
      for (let i = this.tree.start(node), end = this.tree.end(node); i < end; i++) {
        const height = this.heightOf(i);
        if (height <= this.runnerUp) continue;
        this.runnerUp = Math.min(height, this.height);
        if (height <= this.height) continue;
        this.height = height;
        this.top = i;
      }
      return;
    }
    const low = this.ceilingOf(child);
    const high = this.ceilingOf(child + 1);
    for (let turn = 0; turn < 2; turn++) {
      const side = +(high > low) ^ turn;
      const ceiling = side ? high : low;
      if (ceiling > this.height) this.climb(child + side);
      else if (ceiling > this.runnerUp) this.runnerUp = ceiling;
    }
  }

  private list(node: number, floor: number): void {
    if (this.size > MOST_IN_FRONT || this.ceilingOf(node) < floor) return;
    const child = this.builder.open(node);
    if (child !== 0) {
      this.list(child, floor);
      this.list(child + 1, floor);
      return;
    }
    for (
      let i = this.tree.start(node), end = this.tree.end(node);
      i < end && this.size <= MOST_IN_FRONT;
      i++
    ) {
      if (this.heightOf(i) >= floor) this.points[this.size++] = i;
    }
  }

  private heightOf(point: number): number {
    const { axes, normal } = this;
    const { rows, kernel } = this.tree;
    const at = point * kernel.stride;
    if (axes.length === 2) return normal[0] * rows[at + axes[0]] + normal[1] * rows[at + axes[1]];
    let height = 0;
    for (let i = 0; i < axes.length; i++) height += normal[i] * rows[at + axes[i]];
    return height;
  }

  /** The height of the node's highest corner. */
  private ceilingOf(node: number): number {
    const { axes, normal, tree } = this;
    const at = tree.box(node);
    let height = 0;
    for (let i = 0; i < axes.length; i++)
      height += normal[i] * tree.boxes[at + axes[i] + (normal[i] > 0 ? tree.kernel.stride : 0)];
    return height;
  }
}
