/**
 * The paper's anchored structures: sectors in 2D, cones in 3D.
 * 2D: space O(ε⁻¹ n log³ n), query O(log³ n + ε⁻¹ log² n + ε⁻²).
 * 3D: space O(ε⁻² n log⁶ n), query O(ε⁻² log⁶ n + ε⁻⁴).
 *
 * Cut each orthant into angles of O(ε) at the anchor. Within one, a point that is L1-nearer to the
 * anchor serves within 1 + ε as well as a farther one, so the two nearest of different colors stand
 * for all. Then try every pair of representatives from opposite orthants.
 */

import type { Collector, Context, Recipe } from "@crcp/core";
import { LimitError, UnsupportedError } from "@crcp/geometry";
import { beyondNorm, msg, option } from "@crcp/geometry/internal";
import { HALFSPACE_BUCKET_BITS, type RankPart, ranksRecipe } from "@crcp/range-tree/internal";
import { fanSize } from "./fans.js";
import type { AnchoredSearch, Orthants } from "./orthants.js";
import { SectorOrthant, sectorBytes } from "./sector-orthant.js";

/** Every plane of a fan is an object on the JavaScript heap, which `maxBytes` does not count. */
const LARGEST_FAN = 2 ** 15;
/** No coordinate but 0 is this small, and products with it do not underflow. */
const TINY = 1e-101;

/** @param bucketBits An orthant that spans at most 2^bucketBits ranks of some axis is scanned. */
export function sectorSearch(context: Context, bucketBits: number = HALFSPACE_BUCKET_BITS): AnchoredSearch {
  const { points, epsilon, store } = context;
  const { size, kernel } = points;
  const unserved = [
    epsilon === 0 && "ε = 0",
    beyondNorm(kernel),
    kernel.units.includes(0) && "an axis of weight 0",
    kernel.dims !== 2 && kernel.dims !== 3 && `points with ${kernel.dims} axes`,
  ].find(Boolean);
  if (unserved) throw new UnsupportedError(`the sectors method cannot serve ${unserved}`);
  const fan = fanSize(kernel, epsilon);
  if (size > 1 << bucketBits) {
    const what = `${fan ** (kernel.dims - 1)} sectors in each orthant (the walk method needs none)`;
    store.checkRoom(sectorBytes(size, kernel.dims, fan, bucketBits), what);
    if (fan > LARGEST_FAN) throw new LimitError(msg`${what} are too many; raise ${option("epsilon")}`);
  }
  return new Sectors(context, fan, bucketBits);
}

/** Orthants are numbered by bits: bit `axis` is set on the high side of that axis. */
class Sectors implements AnchoredSearch {
  private readonly ranks: Recipe<RankPart>[];
  private readonly built: SectorOrthant[] = [];

  constructor(
    private readonly context: Context,
    private readonly fanSize: number,
    private readonly bucketBits: number,
  ) {
    this.ranks = Array.from({ length: context.points.kernel.dims }, (_, axis) => ranksRecipe(context, axis));
  }

  plan(): Recipe[] {
    return this.ranks;
  }

  improve(orthants: Orthants, best: Collector): void {
    const { points } = this.context;
    const { start, lowEnd, highStart, end } = orthants;
    if (start.some((first, axis) => first >= lowEnd[axis] || highStart[axis] >= end[axis])) return;
    const all = (1 << start.length) - 1;
    for (let orthant = 0; 2 * orthant < all; orthant++) {
      const near = this.representatives(orthants, orthant, best);
      if (near.length === 0) continue;
      const far = this.representatives(orthants, all - orthant, best);
      best.steps += near.length * far.length;
      for (const a of near) {
        for (const b of far)
          if (points.colors[a] !== points.colors[b]) best.offer(a, b, points.comparable(a, b));
      }
    }
  }

  private representatives(
    { anchor, start, lowEnd, highStart, end }: Orthants,
    orthant: number,
    best: Collector,
  ): number[] {
    const { context, fanSize, bucketBits } = this;
    const axes = this.ranks.map((recipe) => context.store.get(recipe));
    const signs = axes.map((_, axis) => ((orthant >> axis) & 1 ? 1 : -1));
    const corner = anchor.map((_, axis) => axes[axis].sorted[signs[axis] > 0 ? end[axis] - 1 : start[axis]]);
    const bucket = axes
      .map(({ order }, axis) =>
        signs[axis] > 0
          ? order.subarray(highStart[axis], end[axis])
          : order.subarray(start[axis], lowEnd[axis]),
      )
      .find(({ length }) => length <= 1 << bucketBits);
    if (bucket) {
      best.steps++;
      return [...bucket].filter((point) => this.isBetween(point, anchor, corner));
    }
    const apex = anchor.map((value) => (Math.abs(value) < TINY ? Math.sign(value) * TINY : value));
    const found = new Set<number>();
    this.built[orthant] ??= new SectorOrthant(context, signs, fanSize, bucketBits);
    best.steps += this.built[orthant].collect(apex, corner, found);
    return [...found];
  }

  private isBetween(point: number, anchor: Float64Array, corner: Float64Array): boolean {
    const { rows, kernel } = this.context.points;
    return anchor.every((from, axis) => {
      const value = rows[point * kernel.stride + axis];
      return Math.min(from, corner[axis]) <= value && value <= Math.max(from, corner[axis]);
    });
  }
}
