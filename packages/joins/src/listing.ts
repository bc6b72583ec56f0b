/** What the tables with a row for each point share: which points are listed, and where their neighbors lie. */
import { FIRST, pick, rankSort, SECOND } from "@crcp/core/internal";
import { Region } from "@crcp/geometry/internal";
import { KdTree } from "@crcp/kd-tree/internal";
import type { End } from "./forest.js";
import { countingTo } from "./groups.js";
import type { Rows } from "./row-table.js";
import { ABSENT, Side } from "./side.js";
import type { Plan } from "./tasks.js";
import { isEverywhere, type Scope, Trees } from "./trees.js";

/** Fewer queries than this share of the points do not pay for a pass over all of them. */
const FEW = 1 / 32;

export interface Listing {
  queries: End;
  /** The trees of the points that neighbors are taken from. */
  among: Trees;
  /** One tree that holds the neighbors. */
  targets(): Plan<End>;
}

/** @param inside Whether neighbors too must lie in the region. */
export function* listingOf(scope: Scope, inside: boolean): Plan<Listing> {
  const { kernel, size } = scope.index.context.points;
  const closed = inside || isEverywhere(scope.region);
  const trees = new Trees(scope, closed);
  const among = closed ? trees : new Trees({ ...scope, region: new Region(kernel) }, false);
  const queries = yield* trees.having(FIRST);
  return { queries, among, targets: () => among.having(SECOND, closed || trees.points.size > FEW * size) };
}

export function rowsOf({ index, filter }: Scope, queries: End): Rows {
  const { kernel, size } = index.context.points;
  const { ids } = queries.tree;
  const side = new Side(new KdTree(kernel, queries.tree), filter, queries.role);
  if (!side.filters && ids.length === size) return { listed: countingTo(size), rows: ids };
  if (ids.length < FEW * size) return rowsBySorting(side, ids);
  const rowOfId = flagsOf(side, ids, size);
  const listed = new Int32Array(ids.length + 1);
  return { listed: listed.slice(0, numberFlagged(rowOfId, listed)), rows: pick(rowOfId, ids) };
}

function rowsBySorting(side: Side, ids: Int32Array): Rows {
  const positions = rankSort(ids).filter((position) => side.tag(position) !== ABSENT);
  const rows = new Int32Array(ids.length).fill(-1);
  for (let row = 0; row < positions.length; row++) rows[positions[row]] = row;
  return { listed: pick(ids, positions), rows };
}

/** For each id, 1 if it is a query. */
function flagsOf(side: Side, ids: Int32Array, size: number): Int32Array {
  const flags = new Int32Array(size);
  for (let i = 0; i < ids.length; i++) flags[ids[i]] = +(side.tag(i) !== ABSENT);
  return flags;
}

/** Lists the flagged ids, replaces each flag by its place in that list or −1, and counts them. */
function numberFlagged(flags: Int32Array, listed: Int32Array): number {
  let count = 0;
  for (let id = 0; id < flags.length; id++) {
    const flag = flags[id];
    flags[id] = count | (flag - 1);
    listed[count] = id;
    count += flag;
  }
  return count;
}
