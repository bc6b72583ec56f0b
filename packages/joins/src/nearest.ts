/** Each point's nearest neighbors. */
import { roleOf, SECOND } from "@crcp/core/internal";
import { LimitError, type PairColumns } from "@crcp/geometry";
import { type DistanceKernel, type Message, msg, option } from "@crcp/geometry/internal";
import type { End } from "./forest.js";
import { runSample, sampleSize } from "./leaf-scan.js";
import { pairColumns } from "./list-writer.js";
import { listingOf, rowsOf } from "./listing.js";
import { NeighborRows } from "./neighbor-rows.js";
import { PairJoin } from "./pair-join.js";
import { RowTable, repeat } from "./row-table.js";
import { MOST_ENTRIES, openColors, type Plan, perform, type Task } from "./tasks.js";
import type { Scope } from "./trees.js";

/** Meeting every pair within the limits pays up to this many for each entry of the answer, and a few more for each point. */
const PAIRS_PER_ENTRY = 4;
const PAIRS_PER_POINT = 16;

/** `k` entries for each point, with −1 and Infinity where there is no neighbor. */
export function* nearest(scope: Scope, k: number, inside: boolean): Plan<PairColumns> {
  const { queries, among, targets } = yield* listingOf(scope, inside);
  const advice = msg`lower ${option("k")}`;
  if (queries.band < 0) return yield* fullTable(scope, queries, yield* targets(), k, advice);
  const { points } = scope.index.context;
  const { listed } = rowsOf(scope, queries);
  checkEntries(listed, k, advice);
  const rows = new NeighborRows(points, scope.filter, listed, k);
  new PairJoin(points.kernel, yield* among.byRole(), rows).run();
  const a = k === 1 ? listed : new Int32Array(listed.length * k);
  if (k > 1) repeat(listed, 0, listed.length, k, a);
  return { a, b: rows.neighbors, distance: rows.distances };
}

/** An entry for each point that has a neighbor in the region. */
export function* nearestForeign(scope: Scope): Plan<PairColumns> {
  return withoutHoles(yield* nearest(scope, 1, true));
}

/** An entry for each point and each color in which it has a neighbor, by rising point and then color. */
export function* nearestByColor(scope: Scope, inside: boolean): Plan<PairColumns> {
  const { filter, index } = scope;
  const { kernel, labels, size } = index.context.points;
  let count = 0;
  const groups = Int32Array.from(labels, (_, color) =>
    (filter.colorRoles?.[color] ?? SECOND) & SECOND ? count++ : -1,
  );
  const { queries, among, targets: allTargets } = yield* listingOf(scope, inside);
  const isLimited = filter.ceiling < Infinity || kernel.gaps !== undefined;
  const common = { items: queries.tree.ids.length, filter, queries, listed: new Int32Array(1) };
  if (isLimited && (count > 1 || queries.flat)) {
    const task = { kind: "colors" as const, ...common, targets: yield* allTargets() };
    if (hasFewPairs(task, kernel, count)) return byPoint((yield* perform(task)).flat(), size);
  }
  const forest = yield* among.grouped(count, (color, id) =>
    roleOf(filter, color, id) & SECOND ? groups[color] : -1,
  );
  const targets = { ...forest, role: 0 };
  if (isLimited) return byPoint((yield* perform({ kind: "nearestOfEach", ...common, targets })).flat(), size);
  const advice = msg`give ${option("maxDistance")}, or fewer colors in ${option("to")}`;
  return withoutHoles(yield* fullTable(scope, queries, targets, 1, advice));
}

function hasFewPairs(task: Task<"colors">, kernel: DistanceKernel, colors: number): boolean {
  if (task.queries.flat) return true;
  const sampled = sampleSize(task.items);
  // A sample that shows the answer to be twice too long meets the limit, before memory is full.
  const listed = Int32Array.of(MOST_ENTRIES * Math.max(0, 1 - (2 * sampled) / task.items));
  const join = openColors({ ...task, listed }, kernel);
  join.mostPairs = sampled * (PAIRS_PER_POINT + PAIRS_PER_ENTRY * colors);
  runSample(join, task.items);
  return join.pairs <= Math.min(join.mostPairs, sampled * PAIRS_PER_POINT + PAIRS_PER_ENTRY * join.entries);
}

/** `k` entries for each query and each root of the targets. */
function* fullTable(scope: Scope, queries: End, targets: End, k: number, advice: Message): Plan<PairColumns> {
  const rows = rowsOf(scope, queries);
  const shape = { width: k * targets.roots.length, hasDistances: true };
  const items = checkEntries(rows.listed, shape.width, advice) === 0 ? 0 : queries.tree.ids.length;
  const table = new RowTable(rows, shape);
  yield* perform({ kind: "neighbors", items, filter: scope.filter, queries, targets, k, shape, table });
  return { a: table.owners, b: table.integers, distance: table.distances };
}

function checkEntries({ length }: Int32Array, width: number, advice: Message): number {
  if (length * width <= MOST_ENTRIES) return length * width;
  throw new LimitError(
    msg`${width} neighbors for each of ${length} points are more than ${MOST_ENTRIES}; ${advice}`,
  );
}

function withoutHoles(table: PairColumns): PairColumns {
  const { a, b, distance } = table;
  let count = b.indexOf(-1);
  if (count < 0) return table;
  for (let i = count; i < a.length; i++) {
    a[count] = a[i];
    b[count] = b[i];
    distance[count] = distance[i];
    count += +(b[i] >= 0);
  }
  return { a: a.slice(0, count), b: b.slice(0, count), distance: distance.slice(0, count) };
}

/** A counting sort by `a`, which keeps the order of each point's entries. */
function byPoint(pages: readonly PairColumns[], size: number): PairColumns {
  const next = new Int32Array(size + 1);
  for (const { a } of pages) for (let i = 0; i < a.length; i++) next[a[i] + 1]++;
  for (let id = 0; id < size; id++) next[id + 1] += next[id];
  const sorted = pairColumns(next[size]);
  for (const { a, b, distance } of pages) {
    for (let i = 0; i < a.length; i++) {
      const to = next[a[i]]++;
      sorted.a[to] = a[i];
      sorted.b[to] = b[i];
      sorted.distance[to] = distance[i];
    }
  }
  return sorted;
}
