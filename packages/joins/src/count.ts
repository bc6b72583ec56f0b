/** For each point, the number of its neighbors of each color within each of several radii. */
import { LimitError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import { listingOf, rowsOf } from "./listing.js";
import { allocate, unshared } from "./memory.js";
import { type Plan, perform } from "./tasks.js";
import type { Scope } from "./trees.js";

/** These take 4 GiB. */
const MOST_COUNTS = 2 ** 30;

/**
 * The filter's ceiling is not read.
 * @param colors The color of each column, or −1 for one that no point has. Every neighbor's color must be there.
 */
export function* countWithin(
  scope: Scope,
  distances: readonly number[],
  colors: readonly number[],
  inside: boolean,
): Plan<{ a: Int32Array; counts: Int32Array }> {
  const { filter, index, shared } = scope;
  const { kernel, labels } = index.context.points;
  const { queries, targets } = yield* listingOf(scope, inside);
  const { listed, rows } = rowsOf(scope, queries);
  const entries = listed.length * distances.length * colors.length;
  if (entries > MOST_COUNTS) {
    throw new LimitError(
      msg`${distances.length * colors.length} counts for each of ${listed.length} points are more than ${MOST_COUNTS}; give fewer colors in ${option("to")}, or fewer radii`,
    );
  }
  const lengths = distances.map((distance) => kernel.comparableAbove(distance));
  const limits = Float64Array.from(
    new Set(filter.minimum > 0 ? [filter.minimum, ...lengths] : lengths),
  ).sort();
  const columnOf = new Int32Array(labels.length).fill(-1);
  for (const [column, color] of colors.entries()) if (color >= 0) columnOf[color] = column;
  const table = {
    rows,
    limits,
    radii: Int32Array.from(lengths, (length) => limits.indexOf(length)),
    least: filter.minimum > 0 ? limits.indexOf(filter.minimum) : -1,
    columnOf,
    columns: colors.length,
    counts: allocate(Int32Array, entries, shared),
  };
  if (entries > 0)
    yield* perform({ kind: "counts", items: rows.length, filter, queries, targets: yield* targets(), table });
  return { a: listed, counts: unshared(table.counts) };
}
