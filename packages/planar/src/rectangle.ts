/**
 * Closest bichromatic pair in a rectangle, within 1 + ε: the paper's second structure (section 4.2).
 * Space O(ε⁻¹ n log³ n). With the paper's sectors, query O(log⁵ n + ε⁻¹ log⁴ n + ε⁻² log² n);
 * with the walk, O(ε⁻¹ log³ n + ε⁻² log² n).
 *
 * A tree on x holds horizontal strips, a tree on y vertical ones, and their separators meet in anchors.
 */

import { ANCHORED_OPTIONS, type AnchoredOptions, anchoredSearch, Descent } from "@crcp/anchored";
import { type Context, requireDims, type Structure, StructureIndex } from "@crcp/core";
import { coresetMethodFor, Orientation } from "@crcp/coreset";
import type { ColoredPoints } from "@crcp/geometry";

/** About every third level holds strips. The highest has four nodes, since anchors between large nodes cost the most. */
function heights(bucketBits: number, rootBits: number): number[] {
  const span = Math.max(0, rootBits - 2 - bucketBits);
  const gaps = Math.round(span / 3);
  return Array.from({ length: gaps + 1 }, (_, i) => bucketBits + (i && Math.ceil((i * span) / gaps)));
}

/** @param bucketBits Tests make the buckets small, so that few points reach every part. */
export function rectangle(context: Context, options?: AnchoredOptions, bucketBits?: number): Structure {
  requireDims("rectangle", context, 2);
  const anchored = anchoredSearch(context, "rectangle", options?.anchoredMethod);
  return new Descent(context, {
    orientations: [Orientation.slab(1), Orientation.slab(0)],
    method: coresetMethodFor(context, options),
    anchored,
    heights,
    bucketBits,
  });
}

export class RectangleIndex extends StructureIndex {
  constructor(points: ColoredPoints, options?: AnchoredOptions) {
    super(points, options, (context) => rectangle(context, options), { schema: ANCHORED_OPTIONS });
  }
}
