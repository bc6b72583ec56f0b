/**
 * Closest bichromatic pair in any of the four quadrants, within 1 + ε (the paper's section 4.1).
 * Space O(ε⁻¹ n log² n), query O(log n + log 1/ε).
 *
 * A quadrant is a 2-box in the plane: the two-sided range on the keys (±x, ±y).
 */

import { type Context, requireDims, type Structure, StructureIndex } from "@crcp/core";
import { CORESET_OPTIONS, type CoresetOptions, twoBoxes } from "@crcp/coreset";
import type { ColoredPoints } from "@crcp/geometry";

export function quadrant(context: Context, options?: CoresetOptions): Structure {
  requireDims("quadrant", context, 2);
  return twoBoxes(context, options, "quadrant");
}

export class QuadrantIndex extends StructureIndex {
  constructor(points: ColoredPoints, options?: CoresetOptions) {
    super(points, options, (context) => quadrant(context, options), { schema: CORESET_OPTIONS });
  }
}
