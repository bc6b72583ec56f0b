/**
 * The paper's ε-coreset for quadrants and 2-boxes, of O(ε⁻¹ n logᵈ n) pairs.
 *
 * Northeast quadrants are well-behaved on NW-SE pairs, so the greedy procedure thins those. Of the
 * NE-SW pairs it keeps all that answer some quadrant. Such a pair joins its southwest end to that
 * point's nearest foreign point to the northeast, so there are at most n.
 */

import { createContext } from "@crcp/core/internal";
import type { ColoredPoints, Pair } from "@crcp/geometry";
import { GREEDY_OPTIONS, type GreedyOptions, keepGreedily, MOST_GREEDY_PAIRS } from "./greedy.js";
import { listPairs, type PairEnds } from "./pair-set.js";
import { NORTHEAST, requireAxes, type TwoSides, twoBoxSpace } from "./query-space.js";

/** @param sides The two bounded sides. By default `min` on axes 0 and 1: ranges open to the northeast. */
export function twoBoxCoreset(
  input: ColoredPoints,
  sides: TwoSides = NORTHEAST,
  options?: GreedyOptions,
): Pair[] {
  const context = createContext(input, options, GREEDY_OPTIONS);
  const { points } = context;
  const space = twoBoxSpace(sides);
  requireAxes(sides, points.kernel.dims);
  const [x, y] = sides.map(([axis, side]) =>
    points.column(axis).map((value) => (side === "min" ? value : -value)),
  );
  const isSouthwest = (a: number, b: number): boolean => x[a] <= x[b] && y[a] <= y[b];
  const across: PairEnds[] = [];
  const nearest = new Map<number, PairEnds>();
  for (const pair of listPairs(points, options?.pairs, MOST_GREEDY_PAIRS)) {
    const { a, b } = pair;
    // A pair with a tie is of both kinds. It must count as NE-SW, or the ranges would not be nested.
    if (!isSouthwest(a, b) && !isSouthwest(b, a)) {
      across.push(pair);
      continue;
    }
    const southwest = isSouthwest(a, b) ? a : b;
    const rival = nearest.get(southwest);
    if (!rival || points.comparable(a, b) < points.comparable(rival.a, rival.b)) nearest.set(southwest, pair);
  }
  const exact = { ...context, epsilon: 0 };
  return [...keepGreedily(context, space, across), ...keepGreedily(exact, space, [...nearest.values()])];
}
