/**
 * Offers a collector every pair that counts and that it wants, each once: the pairs within each child, and then
 * those across the two. It works leaf against leaf, where NodePairs opens a leaf into its points, so it is the
 * faster of the two when most points have a pair.
 */
import type { Collector } from "@crcp/core";
import { ALL_PAIRS } from "@crcp/core/internal";
import type { DistanceKernel } from "@crcp/geometry/internal";
import { KdTree, MIXED } from "@crcp/kd-tree/internal";
import { meetsGaps } from "./band.js";
import type { PairForest } from "./forest.js";
import { frameOf } from "./frame.js";
import { childToOpen, LeafScan, type PairSink } from "./leaf-scan.js";
import { Side } from "./side.js";

/** A collector that may take the two points' colors too. */
type Taker = Collector & { offer(a: number, b: number, length: number, color: number, other: number): void };

export interface JoinOptions {
  /** False keeps to the plain scan. */
  vectors?: boolean;
  /** Is asked about two nodes, or one twice, all of whose pairs are within the limits. True skips them. */
  takesWhole?(a: number, b: number): boolean;
}

/** Two nodes with fewer pairs than this are not offered whole. */
const LEAST_WHOLE = 2048;

export class PairJoin implements PairSink {
  private readonly tree: KdTree;
  private readonly whole: JoinOptions["takesWhole"];
  private readonly scan: LeafScan;
  private first = 0;
  private end = 0;

  constructor(
    kernel: DistanceKernel,
    private readonly forest: PairForest,
    private readonly collector: Taker,
    { vectors = true, takesWhole }: JoinOptions = {},
  ) {
    this.tree = new KdTree(kernel, forest.tree);
    this.whole = forest.flat ? undefined : takesWhole;
    const side = new Side(this.tree, { ...ALL_PAIRS, sameColor: forest.sameColor });
    this.scan = new LeafScan(
      side,
      side,
      this,
      vectors && !forest.flat ? frameOf(this.tree, this.tree) : undefined,
      forest.band,
    );
  }

  /** Searches the pairs whose earlier leaf starts in `[first, end)`, so that runs of positions share out the work. */
  run(first: number = 0, end: number = this.tree.size): void {
    this.first = first;
    this.end = end;
    this.scan.open();
    const { roots } = this.forest;
    this.within(roots[0]);
    for (let i = 0; i < roots.length; i++) for (let j = 0; j < i; j++) this.cross(roots[j], roots[i]);
  }

  take(i: number, j: number, length: number): void {
    const { ids, colors } = this.tree;
    this.collector.offer(ids[i], ids[j], length, colors[i], colors[j]);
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
    this.cross(child, child + 1);
  }

  private cross(a: number, b: number): void {
    if (this.tree.count(a) === 0 || this.tree.count(b) === 0) return;
    const bound = this.boundBetween(a, b);
    if (bound < this.collector.limit) this.across(a, b, bound);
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
    if (tree.color(a) === tree.color(b) && tree.color(a) !== MIXED && !this.forest.sameColor) return false;
    if (tree.start(a) >= this.end || tree.end(a) <= this.first) return false;
    if (bound >= collector.ties) {
      const first = tree.leastId(a);
      const second = tree.leastId(b);
      if (!collector.wants(bound, Math.min(first, second), Math.max(first, second))) return false;
    }
    const large = this.whole !== undefined && tree.count(a) * tree.count(b) >= LEAST_WHOLE;
    if (collector.minimum === 0 && !large) return true;
    const span = tree.kernel.spanOfBoxes(tree.boxes, tree.box(a), tree.box(b));
    if (span < collector.minimum) return false;
    return !(large && bound >= collector.minimum && span < collector.limit && this.takesWhole(a, b));
  }

  private takesWhole(a: number, b: number): boolean {
    const { tree } = this;
    if (tree.start(a) < this.first || tree.end(a) > this.end || !meetsGaps(tree, a, tree, b)) return false;
    return this.whole?.(a, b) ?? false;
  }

  private scanLeaves(a: number, b: number): void {
    if (this.tree.start(a) >= this.first) this.scan.scanAll(a, b, this.collector, a === b);
  }
}
