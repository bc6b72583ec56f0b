/** An explicit set of pairs, the paper's Π, for the procedures that look at every pair. */
import { LimitError, OptionError } from "@crcp/geometry";
import { type PointSet, show } from "@crcp/geometry/internal";
import type { QuerySpace } from "./query-space.js";

/** Two input positions. */
export interface PairEnds {
  readonly a: number;
  readonly b: number;
}

/** Checks the given pairs, or lists all bichromatic ones. Each comes back with `a < b`. */
export function listPairs(
  { size, colors }: PointSet,
  given: Iterable<PairEnds> | undefined,
  most: number,
): PairEnds[] {
  const pairs: PairEnds[] = [];
  const add = (a: number, b: number): void => {
    if (pairs.push({ a, b }) > most) throw new LimitError(`this procedure takes at most ${most} pairs`);
  };
  if (given === undefined) {
    for (let b = 0; b < size; b++) for (let a = 0; a < b; a++) if (colors[a] !== colors[b]) add(a, b);
    return pairs;
  }
  if (typeof given?.[Symbol.iterator] !== "function") {
    throw new OptionError(`pairs must be a list of { a, b }, but is ${show(given)}`);
  }
  const isPosition = (end: number): boolean => Number.isInteger(end) && end >= 0 && end < size;
  for (const pair of given) {
    if (!isPosition(pair?.a) || !isPosition(pair.b) || pair.a === pair.b) {
      throw new OptionError(`pairs[${pairs.length}] must be { a, b }, two different positions below ${size}`);
    }
    add(Math.min(pair.a, pair.b), Math.max(pair.a, pair.b));
  }
  return pairs;
}

export function coordinatesOf({ size, rows, kernel }: PointSet): number[][] {
  return Array.from({ length: size }, (_, i) => [
    ...rows.subarray(i * kernel.stride, i * kernel.stride + kernel.dims),
  ]);
}

/** A function that tells, for each point, whether it lies in a pair's smallest range. */
export function rangeMembers<Range>(
  coordinates: number[][],
  space: QuerySpace<Range>,
): (pair: PairEnds) => boolean[] {
  if (typeof space?.smallestRange !== "function" || typeof space.contains !== "function") {
    throw new OptionError("a query space must have the methods smallestRange and contains");
  }
  return ({ a, b }) => {
    const range = space.smallestRange(coordinates[a], coordinates[b]);
    return coordinates.map((point) => Boolean(space.contains(range, point)));
  };
}
