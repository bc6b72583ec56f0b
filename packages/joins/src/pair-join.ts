/**
 * Offers a collector every bichromatic pair of a whole tree that it wants, each once: the pairs within each
 * child, and then those across the two. It works leaf against leaf, where NodePairs opens a leaf into its
 * points, so it is the faster of the two when most points have a pair.
 */
import type { Collector } from "@crcp/core";
import { type KdTree, MIXED } from "@crcp/kd-tree/internal";
import { childToOpen, LeafScan, type PairSink, type ScanOptions } from "./leaf-scan.js";
import { Side } from "./side.js";

export interface JoinOptions extends ScanOptions {
  /** Is asked about two nodes, or one twice, all of whose pairs are within the limits. True skips them. */
  takesWhole?(a: number, b: number): boolean;
}

/** Two nodes with fewer pairs than this are not offered whole. */
const LEAST_WHOLE = 2048;

export class PairJoin implements PairSink {
  private readonly scan: LeafScan;
  private first = 0;
  private end = 0;

  constructor(
    private readonly tree: KdTree,
    private readonly collector: Collector,
    private readonly options: JoinOptions = {},
  ) {
    const side = new Side(tree);
    this.scan = new LeafScan(side, side, this, options);
  }

  /** Searches the pairs whose earlier leaf starts in `[first, end)`, so that runs of positions share out the work. */
  run(first: number, end: number): void {
    this.first = first;
    this.end = end;
    this.scan.open();
    this.within(0);
  }

  take(i: number, j: number, length: number): void {
    this.collector.offer(this.tree.ids[i], this.tree.ids[j], length);
  }

  private within(node: number): void {
    if (!this.matters(node, node, 0)) return;
    const child = childToOpen(this.tree, node);
    if (child === 0) {
      this.scanLeaves(node, node);
      return;
    }
    this.within(child);
    this.within(child + 1);
    const bound = this.boundBetween(child, child + 1);
    if (bound < this.collector.limit) this.across(child, child + 1, bound);
  }

  /** Node `a` lies before `b`. */
  private across(a: number, b: number, bound: number): void {
    if (!this.matters(a, b, bound)) return;
    const { tree, collector } = this;
    const splitsA =
      childToOpen(tree, a) !== 0 && (childToOpen(tree, b) === 0 || this.extent(a) >= this.extent(b));
    const child = childToOpen(tree, splitsA ? a : b);
    if (child === 0) {
      this.scanLeaves(a, b);
      return;
    }
    const low = this.boundBetween(child, splitsA ? b : a);
    const high = this.boundBetween(child + 1, splitsA ? b : a);
    const nearer = +(low === high ? tree.leastId(child + 1) < tree.leastId(child) : high < low);
    for (let turn = 0; turn < 2; turn++) {
      const side = nearer ^ turn;
      const next = side ? high : low;
      if (next < collector.limit) this.across(splitsA ? child + side : a, splitsA ? b : child + side, next);
    }
  }

  private extent(node: number): number {
    const { tree } = this;
    let sum = 0;
    for (let axis = 0; axis < tree.kernel.stride; axis++) sum += tree.width(node, axis);
    return sum;
  }

  private boundBetween(a: number, b: number): number {
    const { tree } = this;
    return tree.kernel.boundBetweenBoxes(tree.boxes, tree.box(a), tree.box(b));
  }

  /** Whether the pairs of two nodes, all at least `bound` long, are still to be searched in this run. */
  private matters(a: number, b: number, bound: number): boolean {
    const { tree, collector } = this;
    collector.steps++;
    if (tree.color(a) === tree.color(b) && tree.color(a) !== MIXED) return false;
    if (tree.start(a) >= this.end || tree.end(a) <= this.first) return false;
    if (bound >= collector.ties) {
      const first = tree.leastId(a);
      const second = tree.leastId(b);
      if (!collector.wants(bound, Math.min(first, second), Math.max(first, second))) return false;
    }
    const large = this.options.takesWhole !== undefined && tree.count(a) * tree.count(b) >= LEAST_WHOLE;
    if (collector.minimum === 0 && !large) return true;
    const span = tree.kernel.spanOfBoxes(tree.boxes, tree.box(a), tree.box(b));
    if (span < collector.minimum) return false;
    return !(large && bound >= collector.minimum && span < collector.limit && this.takesWhole(a, b));
  }

  private takesWhole(a: number, b: number): boolean {
    const { tree } = this;
    const { boxes, kernel } = tree;
    const { gaps, stride } = kernel;
    if (tree.isLeaf(0) || tree.start(a) < this.first || tree.end(a) > this.end) return false;
    for (let axis = 0; gaps && axis < gaps.length; axis++) {
      const p = tree.box(a) + axis + (kernel.cell ? kernel.dims : 0);
      const q = p + tree.box(b) - tree.box(a);
      if (Math.max(boxes[p + stride] - boxes[q], boxes[q + stride] - boxes[p]) > gaps[axis]) return false;
    }
    return this.options.takesWhole?.(a, b) ?? false;
  }

  private scanLeaves(a: number, b: number): void {
    const { tree, scan } = this;
    if (tree.start(a) < this.first) return;
    const { limit } = this.collector;
    const count = tree.count(a);
    const limits = scan.limitsFor(count);
    for (let i = 0; i < count; i++) limits[i] = limit;
    scan.scan(a, b, limit, a === b);
  }
}
