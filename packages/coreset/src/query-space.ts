/** Query spaces: the families of ranges that a coreset can serve. */
import { type Box, OptionError } from "@crcp/geometry";
import { show } from "@crcp/geometry/internal";

/**
 * A family of ranges in which every pair has a smallest range around it. It is *well-behaved* on a
 * set of pairs if those ranges are nested for any two pairs that share a corner of their bounding box.
 */
export interface QuerySpace<Range = Box> {
  /** The range that holds both points and lies within every other range that does. */
  smallestRange(p: readonly number[], q: readonly number[]): Range;
  contains(range: Range, point: readonly number[]): boolean;
}

/** One bounded side of a box: `box[side][axis]`. */
export type BoxSide = readonly [axis: number, side: "min" | "max"];
export type TwoSides = readonly [BoxSide, BoxSide];

export const NORTHEAST: TwoSides = [
  [0, "min"],
  [1, "min"],
];

/** Slabs, or in the plane strips, that bound one axis. They are well-behaved on any pairs. */
export function slabSpace(axis: number = 0): QuerySpace {
  return boxSpace([
    [axis, "min"],
    [axis, "max"],
  ]);
}

/**
 * 2-boxes, or in the plane quadrants, by default those open to the northeast. These are well-behaved
 * on NW-SE pairs, where each side of the smallest range touches another end, but not on all pairs.
 */
export function twoBoxSpace(sides: TwoSides = NORTHEAST): QuerySpace {
  if (sides?.length !== 2 || sides[0]?.[0] === sides[1]?.[0]) {
    throw new OptionError('a 2-box takes sides on two different axes, such as [[0, "min"], [1, "max"]]');
  }
  return boxSpace(sides);
}

export function requireAxes(sides: TwoSides, dims: number): void {
  const beyond = sides.find(([axis]) => axis >= dims);
  if (beyond) throw new OptionError(`there is no axis ${beyond[0]}: the points have ${dims} axes`);
}

function boxSpace(sides: TwoSides): QuerySpace {
  for (const bound of sides) {
    if (!Number.isInteger(bound?.[0]) || bound[0] < 0) {
      throw new OptionError(`an axis must be a whole number from 0 up, but is ${show(bound?.[0])}`);
    }
    if (bound[1] !== "min" && bound[1] !== "max") {
      throw new OptionError(`a side must be "min" or "max", but is ${show(bound[1])}`);
    }
  }
  return {
    smallestRange(p: readonly number[], q: readonly number[]): Box {
      requireAxes(sides, p.length);
      const box = { min: p.map(() => -Infinity), max: p.map(() => Infinity) };
      for (const [axis, side] of sides) box[side][axis] = Math[side](p[axis], q[axis]);
      return box;
    },
    contains: ({ min, max }, point) => point.every((value, axis) => min[axis] <= value && value <= max[axis]),
  };
}
