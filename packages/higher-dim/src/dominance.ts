/**
 * Closest bichromatic pair in a 3D dominance range, at any of the eight corners, within 1 + ε
 * (the paper's section 5.2). With the paper's cones, space O(ε⁻² n log⁶ n) and query
 * O(ε⁻² log⁹ n + ε⁻⁴ log³ n); with the walk, O(ε⁻¹ n log⁴ n) and O(ε⁻² log⁵ n + ε⁻⁴ log³ n).
 *
 * The tree on each axis holds 2-boxes on the other two, and the trees' separators meet in anchors.
 * Corners share what they can: twelve trees serve all eight.
 */

import { ANCHORED_OPTIONS, type AnchoredOptions, anchoredSearch, Descent } from "@crcp/anchored";
import { type Context, requireDims, type Structure, StructureIndex } from "@crcp/core";
import { BySides, sidesOf } from "@crcp/core/internal";
import { coresetMethodFor, Orientation } from "@crcp/coreset";
import { describeSides } from "@crcp/coreset/internal";
import { BoxError, type ColoredPoints } from "@crcp/geometry";

/** Each corner as its three sides: twice the axis, plus 1 for a high side. */
const CORNERS = Array.from({ length: 8 }, (_, corner) =>
  [0, 1, 2].map((axis) => 2 * axis + ((corner >> axis) & 1)),
);

/** Every second level of a tree holds 2-boxes. With fewer, the anchors of three trees would be too many. */
function heights(bucketBits: number, rootBits: number): number[] {
  return Array.from({ length: (rootBits - bucketBits + 1) >> 1 }, (_, i) => bucketBits + 2 * i);
}

/** @param bucketBits Tests make the buckets small, so that few points reach every part. */
export function dominance(context: Context, options?: AnchoredOptions, bucketBits?: number): Structure {
  requireDims("dominance", context, 3);
  const anchored = anchoredSearch(context, "dominance", options?.anchoredMethod);
  const method = coresetMethodFor(context, options);
  const descents = CORNERS.map(([x, y, z]) => {
    const orientations = [new Orientation(y, z), new Orientation(x, z), new Orientation(x, y)];
    return new Descent(context, { orientations, method, anchored, heights, bucketBits });
  });
  const serving = (sides: number): Descent[] =>
    descents.filter((_, corner) => CORNERS[corner].reduce((rest, side) => rest & ~(1 << side), sides) === 0);
  const chosen = new BySides(context.store, (region): Descent => {
    const fitting = serving(sidesOf(region.requireBox()));
    if (fitting.length === 0) {
      throw new BoxError(
        `a dominance range bounds one side of each axis, but this box bounds ${describeSides(region)}`,
      );
    }
    return (
      fitting.find((descent) => descent.plan().every((recipe) => context.store.has(recipe))) ?? fitting[0]
    );
  });

  return {
    accepts: (region) => serving(sidesOf(region)).length > 0,
    plan: (region) => (region ? [chosen.get(region)] : descents).flatMap((descent) => descent.plan()),
    search: (region, best) => chosen.get(region).search(region, best),
  };
}

export class DominanceIndex extends StructureIndex {
  constructor(points: ColoredPoints, options?: AnchoredOptions) {
    super(points, options, (context) => dominance(context, options), { schema: ANCHORED_OPTIONS });
  }
}
