/** How oriented boxes are stored. Their vectors are on the axes that measure, times those axes' weights. */
import type { DistanceKernel } from "@crcp/geometry/internal";

export type OrientedPart = {
  /** A record for each node. */
  oriented: Float64Array;
  /** One number. Under L1, every distance is a multiple of it, unless it is 0. */
  grain: Float64Array;
};

// A record starts with the box's center, from the least corner of the node's upright box.
/** Three vectors, each half a side. */
export const SIDES = 3;
/** Half the diagonal. */
export const RADIUS = 12;
/** The vector to the center from the node's *focus*, which is a nearby point of another color. */
export const FROM_FOCUS = 13;
/** The least distance from the focus to a point of the node, or 0 if it has no focus. */
export const CLEARANCE = 16;
export const RECORD = 17;

export const ORIENTED_LAYOUT = `oriented boxes of ${RECORD}`;

/** This share of a length is well above all that rounding adds to it here. */
export const MARGIN = 2 ** -46;
/** A vector whose square is smaller has too few digits to give a direction. */
export const LEAST_SQUARE = 1e-300;

/** Whether at most three axes count toward distances. */
export function canOrient(kernel: DistanceKernel): boolean {
  return kernel.units.filter(Boolean).length <= 3;
}

/** The row axes that measure, and their weights. With fewer than three, the others have weight 0. */
export class Space {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly unitX: number;
  readonly unitY: number;
  readonly unitZ: number;

  constructor(kernel: DistanceKernel) {
    const { units } = kernel;
    const axes = [...units.keys()].filter((axis) => units[axis] > 0);
    [this.x = 0, this.y = 0, this.z = 0] = axes;
    [this.unitX = 0, this.unitY = 0, this.unitZ = 0] = axes.map((axis) => units[axis]);
  }
}
