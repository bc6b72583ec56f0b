/**
 * Closest bichromatic pair in a vertical or horizontal strip, within 1 + ε (the paper's section 4.1).
 * Space O(ε⁻¹ n log² n), query O(log n + log 1/ε).
 *
 * A strip is a slab in the plane: [low, high] is the two-sided range x ≥ low, −x ≥ −high.
 */

import { type Context, requireDims, type Structure, StructureIndex } from "@crcp/core";
import { CORESET_OPTIONS, type CoresetOptions, slabs } from "@crcp/coreset";
import type { ColoredPoints } from "@crcp/geometry";

export function strip(context: Context, options?: CoresetOptions): Structure {
  requireDims("strip", context, 2);
  return slabs(context, options, "strip");
}

export class StripIndex extends StructureIndex {
  constructor(points: ColoredPoints, options?: CoresetOptions) {
    super(points, options, (context) => strip(context, options), { schema: CORESET_OPTIONS });
  }
}
