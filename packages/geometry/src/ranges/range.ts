/**
 * The ranges that a question takes. Like metrics, ours are plain, frozen descriptions, so that one range
 * serves any index. A `Region` turns one into tests.
 */
import { BoxError, show } from "../errors.js";
import { checkCoordinates } from "../place.js";
import { checkOptions } from "../schema.js";
import type { Box } from "../types.js";
import type { Polygon } from "./polygon.js";

/**
 * A range of your own. Every list has one number for each axis, and is reused: do not keep it.
 * Only `holds` decides what is inside. The tests of closed boxes let a search skip work.
 */
export interface Range {
  /** Whether the point is inside. */
  holds(point: ArrayLike<number>): boolean;
  /** It must be true if any point of the box is inside. When in doubt, say true. */
  meets(min: ArrayLike<number>, max: ArrayLike<number>): boolean;
  /** It must be false if any point of the box is outside. When in doubt, say false. */
  covers(min: ArrayLike<number>, max: ArrayLike<number>): boolean;
  /** A box around the range. Nothing outside it is tested or counts. */
  readonly bounds?: Box | FlatBox;
}

/** A box as one list: its minima and then its maxima, such as `[minX, minY, maxX, maxY]`. */
export type FlatBox = ArrayLike<number>;

export interface Ball {
  readonly kind: "ball";
  readonly center: readonly (number | null)[];
  readonly radius: number;
  readonly gaps: boolean;
}

export interface Intersection {
  readonly kind: "intersection";
  readonly ranges: readonly RangeLike[];
}

/** Whatever a question takes as its range. All ranges are closed. */
export type RangeLike = Box | FlatBox | Polygon | Ball | Intersection | Range;

/**
 * The points at most `radius` from `center`, by the index's own distance.
 *
 * @param center It may leave out axes that only filter, by ending early or with `null`. They are then free.
 * @param options Under `withinGaps`, a point must also be within the gaps of the center, on the axes that
 * the center gives. `gaps: false` lifts that.
 */
export function ball(center: ArrayLike<number | null>, radius: number, options?: { gaps?: boolean }): Ball {
  checkCoordinates(center, "the ball's center");
  if (typeof radius !== "number" || !(radius >= 0)) {
    throw new BoxError(`the ball's radius must be a number that is not negative, but is ${show(radius)}`);
  }
  checkOptions(options, { gaps: { kind: "boolean" } }, "ball");
  return Object.freeze({ kind: "ball", center: Array.from(center), radius, gaps: options?.gaps !== false });
}

/** The points that are in all of the ranges. As in a question, `undefined` means everywhere. */
export function intersection(...ranges: readonly (RangeLike | undefined)[]): Intersection {
  for (const [i, range] of ranges.entries()) {
    if (range === undefined || (typeof range === "object" && range !== null)) continue;
    throw new BoxError(`range ${i} of the intersection must be a range, but is ${show(range)}`);
  }
  return Object.freeze({ kind: "intersection", ranges: ranges.filter((range) => range !== undefined) });
}
