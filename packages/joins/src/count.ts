/** For each point, the number of its neighbors of each color within each of several radii. */
import { LimitError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import { listingOf, rowsOf } from "./listing.js";
import { RowTable } from "./row-table.js";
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
  const { filter, index } = scope;
  const { kernel, labels } = index.context.points;
  const { queries, targets } = yield* listingOf(scope, inside);
  const rows = rowsOf(scope, queries);
  const { listed } = rows;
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
  const terms = {
    limits,
    radii: Int32Array.from(lengths, (length) => limits.indexOf(length)),
    least: filter.minimum > 0 ? limits.indexOf(filter.minimum) : -1,
    columnOf,
    columns: colors.length,
  };
  const shape = { width: distances.length * colors.length, hasDistances: false };
  const table = new RowTable(rows, shape);
  const task = { kind: "counts" as const, items: rows.rows.length, filter, queries, terms, shape, table };
  if (entries > 0) yield* perform({ ...task, targets: yield* targets() });
  return { a: listed, counts: table.integers };
}
