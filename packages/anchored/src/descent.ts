/**
 * The paper's reduction of a box to two-sided and anchored queries, for any number of range trees.
 *
 * Each axis has a range tree whose nodes hold a coreset for the box's sides on the other axes. The
 * closest pair has both ends in one piece of some tree, where a coreset or a bucket finds it, or else
 * it crosses a separator of every tree, and is anchored where those separators meet.
 *
 * The descent stops early. A node is settled when its coreset has no pair, a pair in the box, or one
 * no better than the best so far. A separator is settled by a scan if no more than a bucket of ranks
 * is near enough to it to matter. Only what is left unresolved makes anchors.
 */

import type { Collector, Context, Recipe, Structure } from "@crcp/core";
import { POINTS_PER_STEP_BITS } from "@crcp/core/internal";
import type { CoresetMethod, Orientation } from "@crcp/coreset";
import { TreeLevel, TreeOrder } from "@crcp/coreset/internal";
import type { Region } from "@crcp/geometry/internal";
import { DirectSearch } from "@crcp/kd-tree/internal";
import { crossRecipe, RankAxis, ranksRecipe, rootBits } from "@crcp/range-tree/internal";
import { type AnchoredSearch, Orthants } from "./orthants.js";
import { UnresolvedNodes } from "./unresolved-nodes.js";

export const BUCKET_BITS = 8;

export interface DescentShape {
  /** For each axis's tree, the sides that its coresets answer. */
  readonly orientations: readonly Orientation[];
  readonly method: CoresetMethod;
  readonly anchored: AnchoredSearch;
  /**
   * The heights of the levels that hold coresets: that of the buckets, and then at most four apart.
   * Fewer levels take less space and time to build, and leave a query more nodes.
   */
  heights(bucketBits: number, rootBits: number): number[];
  readonly bucketBits?: number;
}

/** What the queries of a descent read besides the coresets. */
interface Ranks {
  axes: RankAxis[];
  /** By tree, then by axis: each rank's rank on that other axis. */
  across: Int32Array[][];
}

/** Answers a box by a range tree on each axis, with coresets at its nodes and anchored queries where they meet. */
export class Descent implements Structure {
  /** By tree, then by height. */
  private readonly levels: (TreeLevel | undefined)[][];
  private readonly unresolved: UnresolvedNodes[];
  private readonly anchored: AnchoredSearch;
  /** For each height, the next lower one that holds coresets. */
  private readonly nextHeights: number[];
  private readonly bucketBits: number;
  private readonly start: Int32Array;
  private readonly end: Int32Array;
  private readonly orthants: Orthants;
  private readonly direct: DirectSearch;
  /** The input positions of a bucket's points that lie in the box. */
  private readonly inside: Int32Array;
  private readonly rootBits: number;
  private ranks: Ranks | undefined = undefined;

  constructor(
    private readonly context: Context,
    { orientations, method, anchored, heights, bucketBits = BUCKET_BITS }: DescentShape,
  ) {
    this.anchored = anchored;
    this.bucketBits = bucketBits;
    const { size, kernel } = context.points;
    this.rootBits = Math.max(bucketBits, rootBits(size));
    // The root's sweep would cost the most and settle the least, so it has no coreset.
    const held = heights(bucketBits, this.rootBits).filter((bits) => bits < this.rootBits);
    this.nextHeights = Array.from({ length: this.rootBits + 1 }, (_, bits) =>
      Math.max(0, ...held.filter((lower) => lower < bits)),
    );
    const treeOrder = new TreeOrder(context);
    this.levels = orientations.map((orientation, axis) =>
      Array.from({ length: this.rootBits + 1 }, (_, bits) =>
        held.includes(bits) ? new TreeLevel(context, method, treeOrder, orientation, axis, bits) : undefined,
      ),
    );
    this.unresolved = orientations.map(() => new UnresolvedNodes());
    this.start = new Int32Array(kernel.dims);
    this.end = new Int32Array(kernel.dims);
    this.orthants = new Orthants(kernel.dims);
    this.direct = new DirectSearch(kernel);
    this.inside = new Int32Array(1 << bucketBits);
  }

  /** Whoever chose the orientations has checked the shape. */
  accepts(region: Region): boolean {
    return region.isBox;
  }

  /** The costliest parts come first, which keeps threads evenly busy. */
  plan(region?: Region): Recipe[] {
    region?.requireBox();
    const { context, levels } = this;
    const coresets = levels[0]
      .flatMap((_, bits) => levels.flatMap((tree) => tree[bits]?.recipe ?? []))
      .reverse();
    const crossings = levels.flatMap((_, tree) =>
      this.others(tree).map((axis) => crossRecipe(context, tree, axis)),
    );
    return [...coresets, ...this.anchored.plan(), ...crossings];
  }

  search(region: Region, best: Collector): void {
    region.requireBox();
    const { start, end, unresolved } = this;
    const { axes } = this.ranks ?? this.build();
    let narrowest = 0;
    for (let axis = 0; axis < axes.length; axis++) {
      start[axis] = axes[axis].start(region.min[axis]);
      end[axis] = axes[axis].end(region.max[axis]);
      if (end[axis] - start[axis] < end[narrowest] - start[narrowest]) narrowest = axis;
    }
    best.steps += this.rootBits;
    if (end[narrowest] - start[narrowest] <= 1 << this.bucketBits) {
      this.solveRanks(narrowest, start[narrowest], end[narrowest], best);
      return;
    }
    // Every pair lies in one bucket of a tree or crosses one of its separators, so one resolved tree is enough.
    for (let tree = 0; tree < unresolved.length; tree++) {
      unresolved[tree].count = 0;
      unresolved[tree].path.set(this.rootBits + 1, 0, -1, -1);
      this.descend(tree, this.rootBits, 0, region, best);
      if (this.scanIfNarrow(tree, best)) return;
    }
    for (let tree = 0; tree < unresolved.length; tree++) {
      if (unresolved[tree].dropSettled(best) === 0) return;
    }
    for (let tree = 0; tree < unresolved.length; tree++) {
      this.solveBuckets(tree, best);
      if (this.scanIfNarrow(tree, best)) return;
    }
    for (const nodes of unresolved) nodes.findSubtrees(best);
    this.orthants.start.set(start);
    this.orthants.end.set(end);
    this.joinSeparators(0, 0, best);
  }

  private descend(tree: number, bits: number, node: number, region: Region, best: Collector): void {
    const from = Math.max(node, this.start[tree]);
    const to = Math.min(node + (1 << bits), this.end[tree]);
    if (to - from < 2) return;
    const unresolved = this.unresolved[tree];
    const { path } = unresolved;
    const level = this.levels[tree][bits];
    const isBucket = bits === this.bucketBits;
    best.steps++;
    // A node's pairs are settled once the best is as good as any ancestor's coreset pair.
    path.copy(bits, path, bits + 1);
    if (path.isSettled(bits, best)) return;
    // If the box lies within one node of the next coreset level, that node's answer says more.
    const nextBits = this.nextHeights[bits];
    if (level && (isBucket || from >> nextBits !== (to - 1) >> nextBits)) {
      const { points } = this.context;
      const coresets = level.get();
      best.steps += coresets.steps;
      if (!level.find(node >> bits, this.start, this.end)) return;
      const { a, b } = coresets;
      const length = points.comparable(a, b);
      path.raise(bits, length, a, b);
      if (path.isSettled(bits, best)) return;
      if (region.holds(points.rows, a * region.dims) && region.holds(points.rows, b * region.dims)) {
        best.offer(a, b, length);
        return;
      }
    }
    if (isBucket) {
      unresolved.add(bits, from, -1, to);
      return;
    }
    const middle = node + (1 << (bits - 1));
    if (from < middle && middle < to) unresolved.add(bits, from, middle, to);
    // The child with more of the box goes first: its pair is likely the shorter, and settles more.
    const first = middle - from >= to - middle ? node : middle;
    this.descend(tree, bits - 1, first, region, best);
    this.descend(tree, bits - 1, node + middle - first, region, best);
  }

  /** Resolves a whole tree directly if, at each separator, the ranks within reach fit a bucket. Says whether it did. */
  private scanIfNarrow(tree: number, best: Collector): boolean {
    const nodes = this.unresolved[tree];
    const { starts, middles, ends, bounds } = nodes;
    const { sorted } = (this.ranks as Ranks).axes[tree];
    const half = 1 << (this.bucketBits - 1);
    const reach = this.context.points.kernel.reach(tree, best.limit);
    const count = best.limit > 0 ? nodes.dropSettled(best) : 0;
    for (let i = 0; i < count; i++) {
      const middle = middles[i];
      if (middle < 0) continue;
      if (middle - starts[i] > half && sorted[middle] - sorted[middle - half - 1] <= reach) return false;
      if (ends[i] - middle > half && sorted[middle + half] - sorted[middle - 1] <= reach) return false;
    }
    for (let i = 0; i < count; i++) {
      const middle = middles[i];
      if (middle < 0) continue;
      let from = middle;
      let to = middle;
      while (from > starts[i] && sorted[middle] - sorted[from - 1] <= reach) from--;
      while (to < ends[i] && sorted[to] - sorted[middle - 1] <= reach) to++;
      if (!bounds.isSettled(i, best)) this.solveRanks(tree, from, to, best);
    }
    this.solveBuckets(tree, best);
    return true;
  }

  private solveBuckets(tree: number, best: Collector): void {
    const nodes = this.unresolved[tree];
    for (let i = 0; i < nodes.count; i++) {
      if (nodes.middles[i] >= 0 || nodes.bounds.isSettled(i, best)) continue;
      this.solveRanks(tree, nodes.starts[i], nodes.ends[i], best);
      nodes.settle(i);
    }
  }

  /**
   * Tries each way to take one unresolved separator from this tree and every later one. An anchor covers
   * only the points that those nodes share. Where these have one color, so have those of all nodes under them.
   * @param outer The node taken from the tree before.
   */
  private joinSeparators(tree: number, outer: number, best: Collector): void {
    const { orthants, unresolved, anchored } = this;
    const { count, bounds, starts, middles, ends, subtreeEnds, oneColorUntil } = unresolved[tree];
    const { sorted } = (this.ranks as Ranks).axes[tree];
    const inner = unresolved[tree + 1];
    inner?.oneColorUntil.fill(0, 0, inner.count);
    for (let i = 0; i < count; i++) {
      if (bounds.isSettled(i, best)) continue;
      orthants.start[tree] = starts[i];
      orthants.end[tree] = ends[i];
      if (tree > 0 && outer < oneColorUntil[i]) {
        i = subtreeEnds[i] - 1;
        continue;
      }
      if (anchored.holdsTwoColors?.(orthants.start, orthants.end, best) === false) {
        if (tree > 0) oneColorUntil[i] = unresolved[tree - 1].subtreeEnds[outer];
        i = subtreeEnds[i] - 1;
        continue;
      }
      // No short pair crosses a separator whose two neighbors are already far apart.
      if (sorted[middles[i]] - sorted[middles[i] - 1] > this.context.points.kernel.reach(tree, best.limit))
        continue;
      orthants.lowEnd[tree] = orthants.highStart[tree] = middles[i];
      orthants.anchor[tree] = sorted[middles[i] - 1];
      if (inner) this.joinSeparators(tree + 1, i, best);
      else anchored.improve(orthants, best);
    }
    orthants.start[tree] = this.start[tree];
    orthants.end[tree] = this.end[tree];
  }

  /** Solves directly the box's points among a bucket's worth of ranks on one axis. */
  private solveRanks(tree: number, from: number, to: number, best: Collector): void {
    const { start, end, direct, inside } = this;
    const { axes, across } = this.ranks as Ranks;
    const { order } = axes[tree];
    // There are one or two other axes; with one, it is tested twice.
    const p = (tree + 1) % axes.length;
    const q = (tree + axes.length - 1) % axes.length;
    const ps = across[tree][p];
    const qs = across[tree][q];
    let count = 0;
    for (let rank = from; rank < to; rank++) {
      inside[count] = order[rank];
      count +=
        +(ps[rank] >= start[p]) & +(ps[rank] < end[p]) & +(qs[rank] >= start[q]) & +(qs[rank] < end[q]);
    }
    best.steps += (to - from) >> POINTS_PER_STEP_BITS;
    direct.solveAmong(this.context.points, inside, count, best);
  }

  private build(): Ranks {
    const { context, levels } = this;
    const { store } = context;
    for (const recipe of this.plan()) store.get(recipe);
    const axes = levels.map((_, axis) => new RankAxis(store.get(ranksRecipe(context, axis))));
    const across = levels.map((_, tree) =>
      levels.map((_, axis) =>
        axis === tree ? axes[tree].order : store.get(crossRecipe(context, tree, axis)).ranks,
      ),
    );
    this.ranks = { axes, across };
    return this.ranks;
  }

  private others(tree: number): number[] {
    return this.levels.map((_, axis) => axis).filter((axis) => axis !== tree);
  }
}
