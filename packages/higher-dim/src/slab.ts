/**
 * Closest bichromatic pair in a slab on any axis of R^d, within 1 + ε (the paper's section 5.1).
 * Space O(ε⁻¹ n log^d n), query O(log n + log 1/ε).
 *
 * A time window is a slab on an axis of weight 0.
 */

import { type Context, type Structure, StructureIndex } from "@crcp/core";
import { CORESET_OPTIONS, type CoresetOptions, slabs } from "@crcp/coreset";
import type { ColoredPoints } from "@crcp/geometry";

export function slab(context: Context, options?: CoresetOptions): Structure {
  return slabs(context, options);
}

export class SlabIndex extends StructureIndex {
  constructor(points: ColoredPoints, options?: CoresetOptions) {
    super(points, options, (context) => slab(context, options), { schema: CORESET_OPTIONS });
  }
}
