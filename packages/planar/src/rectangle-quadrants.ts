/**
 * Closest bichromatic pair in a rectangle, within 1 + ε: the paper's first structure (section 4.2).
 * Space O(ε⁻¹ n log⁴ n). With the paper's sectors, query O(log⁴ n + ε⁻¹ log³ n + ε⁻² log n);
 * with the walk, O(ε⁻¹ log² n + ε⁻² log n).
 *
 * The lines of the box's two splitting nodes in a 2D range tree cut it into four quadrants. Any other
 * pair crosses one of those lines. It then lies in one canonical piece of the other axis, where a
 * strip finds it, or is anchored where the line meets a separator of those pieces: O(log n) anchors.
 */

import { ANCHORED_OPTIONS, type AnchoredOptions, anchoredSearch } from "@crcp/anchored";
import { type AnchoredSearch, BUCKET_BITS, Orthants } from "@crcp/anchored/internal";
import {
  type Collector,
  type Context,
  type Recipe,
  requireDims,
  type Structure,
  StructureIndex,
} from "@crcp/core";
import { lowerBound, POINTS_PER_STEP_BITS } from "@crcp/core/internal";
import { type CoresetMethod, coresetMethodFor, Orientation } from "@crcp/coreset";
import { type NodeCoresets, TreeLevel, TreeOrder } from "@crcp/coreset/internal";
import type { ColoredPoints } from "@crcp/geometry";
import type { Region } from "@crcp/geometry/internal";
import { DirectSearch } from "@crcp/kd-tree/internal";
import { crossRecipe, pieceEnd, RankAxis, ranksRecipe, rootBits } from "@crcp/range-tree/internal";
import { CORNERS, CornerLevel, EAST, listRecipe, NORTH } from "./quadrant-tree.js";

/** Every second level of a tree holds strips. That halves their space, and at most doubles the pieces. */
const LEVEL_STEP = 2;

/** @param bucketBits Tests make the buckets small, so that few points reach every part. */
export function rectangleQuadrants(
  context: Context,
  options?: AnchoredOptions,
  bucketBits: number = BUCKET_BITS,
): Structure {
  requireDims("rectangle-quadrants", context, 2);
  const anchored = anchoredSearch(context, "rectangle-quadrants", options?.anchoredMethod);
  return new RectangleQuadrants(context, coresetMethodFor(context, options), anchored, bucketBits);
}

export class RectangleQuadrantsIndex extends StructureIndex {
  constructor(points: ColoredPoints, options?: AnchoredOptions) {
    super(points, options, (context) => rectangleQuadrants(context, options), { schema: ANCHORED_OPTIONS });
  }
}

/** Heights in the 2D tree count from the first level above the buckets. */
class RectangleQuadrants implements Structure {
  /** By the primary node's height, then the secondary's. */
  private readonly cornerLevels: CornerLevel[][];
  /** By the axis that the strips bound, then from the buckets up. The tree is on the other axis. */
  private readonly strips: TreeLevel[][];
  private axes: RankAxis[] = [];
  /** By axis: each rank's rank on the other one. */
  private across: Int32Array[] = [];
  private lists: Int32Array[] = [];
  private corners: NodeCoresets[][][] = [];
  /** The box, in ranks. */
  private readonly start = new Int32Array(2);
  private readonly end = new Int32Array(2);
  private readonly orthants = new Orthants(2);
  private readonly direct: DirectSearch;
  /** The input positions of a bucket's points that lie in the box. */
  private readonly inside: Int32Array;

  constructor(
    private readonly context: Context,
    method: CoresetMethod,
    private readonly anchored: AnchoredSearch,
    private readonly bucketBits: number,
  ) {
    const above = Array.from(
      { length: rootBits(context.points.size) - bucketBits },
      (_, i) => bucketBits + 1 + i,
    );
    this.cornerLevels = above.map((primary, i) =>
      above.slice(0, i + 1).map((secondary) => new CornerLevel(context, method, primary, secondary)),
    );
    const treeOrder = new TreeOrder(context);
    this.strips = [0, 1].map((axis) =>
      above
        .filter((_, i) => i % LEVEL_STEP === 0)
        .map(
          (parent) => new TreeLevel(context, method, treeOrder, Orientation.slab(axis), 1 - axis, parent - 1),
        ),
    );
    this.direct = new DirectSearch(context.points.kernel);
    this.inside = new Int32Array(1 << bucketBits);
  }

  accepts(region: Region): boolean {
    return region.isBox;
  }

  plan(region?: Region): Recipe[] {
    region?.requireBox();
    const coresets = [...this.strips.flat(), ...this.cornerLevels.flat()].map(({ recipe }) => recipe);
    const crossings = [0, 1].map((axis) => crossRecipe(this.context, axis, 1 - axis));
    return [...coresets, ...this.anchored.plan(), ...crossings];
  }

  search(region: Region, best: Collector): void {
    region.requireBox();
    if (this.axes.length === 0) this.build();
    const { axes, start, end, bucketBits } = this;
    for (let axis = 0; axis < 2; axis++) {
      start[axis] = axes[axis].start(region.min[axis]);
      end[axis] = axes[axis].end(region.max[axis]);
    }
    best.steps += rootBits(this.context.points.size);
    if (end[0] - start[0] <= 1 << bucketBits) {
      this.solveBucket(0, start[0], end[0], best);
      return;
    }
    const primary = splittingBits(start[0], end[0]);
    const list = this.lists[primary - bucketBits - 1];
    const node = (start[0] >> primary) << primary;
    const nodeEnd = Math.min(list.length, node + (1 << primary));
    const low = lowerBound(list, node, nodeEnd, start[1]);
    const high = lowerBound(list, low, nodeEnd, end[1]);
    if (high - low <= 1 << bucketBits) {
      this.solveBucket(1, low, high, best, list);
      return;
    }
    const secondary = splittingBits(low, high);
    const corners = this.corners[primary - bucketBits - 1][secondary - bucketBits - 1];
    for (let corner = 0; corner < CORNERS; corner++) {
      const x = corner & EAST ? end[0] : start[0];
      const y = corner & NORTH ? end[1] : start[1];
      const length = this.lightest(corners[corner], CORNERS * (low >> secondary) + corner, x, y, best);
      best.offer(corners[corner].a, corners[corner].b, length);
    }
    this.crossLine(0, node + (1 << (primary - 1)), best);
    this.crossLine(1, list[((high - 1) >> (secondary - 1)) << (secondary - 1)], best);
  }

  /** Finds the pairs that cross the line just before the rank `line` of an axis. */
  private crossLine(axis: number, line: number, best: Collector): void {
    const { orthants, bucketBits } = this;
    const other = 1 - axis;
    const ranks = this.axes[axis];
    // A pair that beats the best stays near the line. Rounding is monotone, so these sums lose no point.
    const reach = this.context.points.kernel.reach(axis, best.limit);
    const from = Math.max(this.start[axis], ranks.start(ranks.sorted[line] - reach));
    const to = Math.min(this.end[axis], ranks.end(ranks.sorted[line - 1] + reach));
    if (from >= line || to <= line || best.limit === 0) return;
    if (to - from <= 1 << bucketBits) {
      this.solveBucket(axis, from, to, best);
      return;
    }
    const strips = this.strips[axis];
    const first = this.start[other];
    const last = this.end[other];
    // All strips come before any anchor: the shorter the best pair, the less an anchor costs.
    for (let piece = first, next = 0; piece < last; piece = next) {
      next = this.pieceEnd(piece, last);
      const bits = Math.max(bucketBits, rootBits(next - piece));
      const coresets = strips[(bits - bucketBits) / LEVEL_STEP].get();
      const length = this.lightest(coresets, piece >> bits, from, to, best);
      if (length >= best.cutoff) continue;
      // The strip of a partly covered bucket may give a pair outside the box, and so only a bound.
      if (next - piece < 1 << bucketBits) this.solveBucket(other, piece, next, best);
      else best.offer(coresets.a, coresets.b, length);
    }
    this.cut(axis, from, line, to);
    for (
      let piece = first, next = this.pieceEnd(first, last);
      next < last;
      next = this.pieceEnd(piece, last)
    ) {
      this.cut(other, piece, next, last);
      this.anchored.improve(orthants, best);
      piece = next;
    }
  }

  /** A canonical piece ends early if its level holds no strips. */
  private pieceEnd(start: number, end: number): number {
    const { bucketBits } = this;
    const whole = pieceEnd(start, end, bucketBits);
    const level = Math.min(
      Math.floor((rootBits(whole - start) - bucketBits) / LEVEL_STEP),
      this.strips[0].length - 1,
    );
    return Math.min(whole, start + (1 << (bucketBits + LEVEL_STEP * Math.max(0, level))));
  }

  private cut(axis: number, start: number, middle: number, end: number): void {
    const { orthants } = this;
    orthants.anchor[axis] = this.axes[axis].sorted[middle - 1];
    orthants.lowEnd[axis] = orthants.highStart[axis] = middle;
    orthants.start[axis] = start;
    orthants.end[axis] = end;
  }

  /** Leaves a node's lightest pair within two sides in `coresets`, and returns its length, or Infinity. */
  private lightest(
    coresets: NodeCoresets,
    node: number,
    uSide: number,
    vSide: number,
    best: Collector,
  ): number {
    best.steps += coresets.steps;
    return coresets.find(node, uSide, vSide)
      ? this.context.points.comparable(coresets.a, coresets.b)
      : Infinity;
  }

  /** Solves directly the box's points among the ranks `[from, to)` of an axis, or among that run of a list of them. */
  private solveBucket(axis: number, from: number, to: number, best: Collector, list?: Int32Array): void {
    const { order } = this.axes[axis];
    const { inside } = this;
    const across = this.across[axis];
    const start = this.start[1 - axis];
    const end = this.end[1 - axis];
    let count = 0;
    for (let i = from; i < to; i++) {
      const rank = list ? list[i] : i;
      inside[count] = order[rank];
      count += +(across[rank] >= start) & +(across[rank] < end);
    }
    best.steps += (to - from) >> POINTS_PER_STEP_BITS;
    this.direct.solveAmong(this.context.points, inside, count, best);
  }

  private build(): void {
    const { context, cornerLevels, bucketBits } = this;
    const { store } = context;
    for (const recipe of this.plan()) store.get(recipe);
    this.across = [0, 1].map((axis) => store.get(crossRecipe(context, axis, 1 - axis)).ranks);
    this.lists = cornerLevels.map((_, i) => store.get(listRecipe(context, bucketBits + 1 + i)).list);
    this.corners = cornerLevels.map((levels) => levels.map((level) => level.open()));
    this.axes = [0, 1].map((axis) => new RankAxis(store.get(ranksRecipe(context, axis))));
  }
}

/** The height of the lowest node that holds all of `[start, end)`. */
function splittingBits(start: number, end: number): number {
  return 32 - Math.clz32(start ^ (end - 1));
}
