/**
 * Closest bichromatic pair in a 2-box of R^d, within 1 + ε (the paper's section 5.1).
 * Space O(ε⁻¹ n log^d n), query O(log n + log 1/ε).
 *
 * A 2-box bounds one side each of two axes.
 */

import { type Context, type Structure, StructureIndex } from "@crcp/core";
import { CORESET_OPTIONS, type CoresetOptions, twoBoxes } from "@crcp/coreset";
import { type ColoredPoints, UnsupportedError } from "@crcp/geometry";

export function twoBox(context: Context, options?: CoresetOptions): Structure {
  if (context.points.kernel.dims < 2) throw new UnsupportedError("two-box needs points with 2 axes or more");
  return twoBoxes(context, options);
}

export class TwoBoxIndex extends StructureIndex {
  constructor(points: ColoredPoints, options?: CoresetOptions) {
    super(points, options, (context) => twoBox(context, options), { schema: CORESET_OPTIONS });
  }
}
