/**
 * A tree of boxes over things that have an extent: the kd-tree of their centers, with each node's box grown to hold
 * them. Space O(n), built in O(n log n). A search goes to the nearer child first, and skips what its collector cannot use.
 */
import type { DistanceKernel } from "@crcp/geometry/internal";
import { type KdTree, KdTreeBuilder } from "@crcp/kd-tree/internal";
import type { NearestShapes } from "./nearest-shapes.js";

/** The edges of shapes, or the insides of their polygons. They are numbered in the order of their shapes. */
export interface Items {
  /** No item is of use from a box at a greater comparable distance than this. */
  readonly reach: number;
  /** For each item, its shape. */
  readonly shapes: Int32Array;
  /** Writes an item's box: `stride` minima, then the maxima. */
  boxOf(item: number, box: Float64Array): void;
  /** Offers an item's nearest point to the collector, unless it is beyond the collector's cutoff. */
  offer(item: number, rows: Float64Array, at: number, found: NearestShapes): void;
}

export class BoxTree {
  private readonly tree: KdTree;

  constructor(
    private readonly kernel: DistanceKernel,
    private readonly items: Items,
  ) {
    const { stride } = kernel;
    const { shapes } = items;
    const box = new Float64Array(2 * stride);
    const rows = new Float64Array(shapes.length * stride);
    for (let item = 0; item < shapes.length; item++) {
      items.boxOf(item, box);
      for (let axis = 0; axis < stride; axis++)
        rows[item * stride + axis] = (box[axis] + box[stride + axis]) / 2;
    }
    this.tree = new KdTreeBuilder(kernel).buildFrom({ rows, colors: shapes }, shapes.length, false);
    if (shapes.length > 0) this.grow(0, box);
  }

  /** Offers the items near the row at `at`. */
  search(rows: Float64Array, at: number, found: NearestShapes): void {
    const { kernel, tree } = this;
    if (tree.size > 0) this.visit(0, kernel.boundToBox(rows, at, tree.boxes, 0), rows, at, found);
  }

  private visit(node: number, bound: number, rows: Float64Array, at: number, found: NearestShapes): void {
    const { kernel, tree, items } = this;
    if (bound > found.cutoff || bound > items.reach) return;
    if (bound >= found.lastKey && items.shapes[tree.leastId(node)] >= found.lastShape) return;
    const child = tree.child(node);
    if (child === 0) {
      for (let i = tree.start(node), end = tree.end(node); i < end; i++)
        items.offer(tree.ids[i], rows, at, found);
      return;
    }
    const first = kernel.boundToBox(rows, at, tree.boxes, tree.box(child));
    const second = kernel.boundToBox(rows, at, tree.boxes, tree.box(child + 1));
    const nearer = +(second < first);
    this.visit(child + nearer, Math.min(first, second), rows, at, found);
    this.visit(child + 1 - nearer, Math.max(first, second), rows, at, found);
  }

  private grow(node: number, box: Float64Array): void {
    const { tree } = this;
    const child = tree.child(node);
    if (child === 0) {
      for (let i = tree.start(node); i < tree.end(node); i++) {
        this.items.boxOf(tree.ids[i], box);
        this.include(node, box, 0);
      }
      return;
    }
    for (let next = child; next <= child + 1; next++) {
      this.grow(next, box);
      this.include(node, tree.boxes, tree.box(next));
    }
  }

  private include(node: number, from: Float64Array, at: number): void {
    const { boxes } = this.tree;
    const { stride } = this.kernel;
    for (let axis = 0, to = this.tree.box(node); axis < stride; axis++, to++) {
      boxes[to] = Math.min(boxes[to], from[at + axis]);
      boxes[to + stride] = Math.max(boxes[to + stride], from[at + stride + axis]);
    }
  }
}
