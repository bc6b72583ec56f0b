/**
 * The paper's greedy procedure: an ε-coreset of any pairs, for any query space.
 * If the space is well-behaved on them and the metric a monotone norm, it keeps O(ε⁻¹ n logᵈ n) pairs.
 *
 * Take the pairs from the smallest range outward, and keep one only if it beats every kept pair in
 * its range by more than 1 + ε. For m pairs, k of them kept, that takes O(m (n + k + log m)) time.
 */

import type { Context } from "@crcp/core";
import { createContext } from "@crcp/core/internal";
import type { ColoredPoints, Metric, Pair } from "@crcp/geometry";
import { INDEX_OPTIONS, type Schema } from "@crcp/geometry/internal";
import { coordinatesOf, listPairs, type PairEnds, rangeMembers } from "./pair-set.js";
import type { QuerySpace } from "./query-space.js";

export interface GreedyOptions {
  /** Default `lp(2)`. */
  metric?: Metric;
  /** Default 0, which keeps the *candidate pairs*: those that answer some query exactly. */
  epsilon?: number;
  /** The pairs to choose from, by input positions. Default: all bichromatic pairs. */
  pairs?: Iterable<PairEnds>;
}

export const GREEDY_OPTIONS: Schema<GreedyOptions> = {
  metric: INDEX_OPTIONS.metric,
  epsilon: INDEX_OPTIONS.epsilon,
  pairs: { kind: "other" },
};

export const MOST_GREEDY_PAIRS = 2 ** 20;

/** Every range of the space that holds one of the pairs holds a returned one at most 1 + ε times as long. */
export function greedyCoreset<Range>(
  points: ColoredPoints,
  space: QuerySpace<Range>,
  options?: GreedyOptions,
): Pair[] {
  const context = createContext(points, options, GREEDY_OPTIONS);
  return keepGreedily(context, space, listPairs(context.points, options?.pairs, MOST_GREEDY_PAIRS));
}

export function keepGreedily<Range>(
  { points, epsilon }: Context,
  space: QuerySpace<Range>,
  pairs: PairEnds[],
): Pair[] {
  const { kernel } = points;
  const membersOf = rangeMembers(coordinatesOf(points), space);
  // A smallest range strictly within another misses an end of that one's pair, so it holds fewer
  // points. The range with the fewest is therefore minimal, as the procedure asks.
  const queue = pairs
    .map(({ a, b }) => ({
      a,
      b,
      length: points.comparable(a, b),
      held: membersOf({ a, b }).filter(Boolean).length,
    }))
    .filter(({ length }) => length < Infinity)
    .sort((one, other) => one.held - other.held || one.length - other.length);
  const kept: (PairEnds & { length: number; limit: number })[] = [];
  for (const { a, b, length } of queue) {
    const inside = membersOf({ a, b });
    if (kept.some((pair) => inside[pair.a] && inside[pair.b] && pair.limit <= length)) continue;
    kept.push({ a, b, length, limit: kernel.shrink(length, 1 + epsilon) });
  }
  return kept.map(({ a, b, length }) => ({ a, b, distance: kernel.toDistance(length) }));
}
