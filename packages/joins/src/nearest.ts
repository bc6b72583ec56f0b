/** Each point's nearest neighbors. */
import { EITHER, FIRST, pick, Recoloring, rankSort, SECOND } from "@crcp/core/internal";
import { LimitError, OptionError, type PairColumns } from "@crcp/geometry";
import { type Region, show } from "@crcp/geometry/internal";
import { KdTree } from "@crcp/kd-tree/internal";
import type { Internals, NearestOptions, PointIndex, Terms } from "./host.js";
import { ABSENT, type Role, Side } from "./side.js";
import { type End, type Plan, perform } from "./tasks.js";
import { everyPointIn, isEverywhere, partOf, treeOf } from "./trees.js";

/** These take 4 GiB. */
const MOST_ENTRIES = 2 ** 28;
/** Fewer queries than this share of the points do not pay for a pass over all of them. */
const FEW = 1 / 32;

interface Roles {
  queries: Role;
  targets: Role;
}

export function nearest(
  inside: Internals,
  region: Region,
  terms: Terms,
  options: NearestOptions = {},
): Plan<PairColumns> {
  const { k = 1, inside: confined = false } = options;
  if (!Number.isInteger(k) || k < 1)
    throw new OptionError(`k must be a whole number, 1 or more, but is ${show(k)}`);
  if (typeof confined !== "boolean")
    throw new OptionError(`inside must be true or false, but is ${show(confined)}`);
  return neighbors(inside.whole, region, terms, rolesOf(terms), k, confined);
}

export function* nearestForeign(inside: Internals, region: Region, terms: Terms): Plan<PairColumns> {
  const table = yield* neighbors(inside.whole, region, terms, rolesOf(terms), 1, true);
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

function rolesOf(terms: Terms): Roles {
  const ends = terms.colorRoles || terms.pointRoles ? terms : undefined;
  const ownColor = terms.sameColor;
  return { queries: { ends, role: FIRST, ownColor }, targets: { ends, role: SECOND, ownColor } };
}

function* neighbors(
  index: PointIndex,
  region: Region,
  { ceiling, minimum }: Terms,
  roles: Roles,
  k: number,
  confined: boolean,
): Plan<PairColumns> {
  const { kernel, size } = index.context.points;
  const { queries, targets } = endsOf(index, region, roles, confined);
  const tree = new KdTree(kernel, queries.tree);
  const { listed, rows } = rowsOf(new Side(tree, queries), size);
  const entries = listed.length * k;
  if (entries > MOST_ENTRIES) {
    throw new LimitError(
      `${k} neighbors for each of ${listed.length} points are more than ${MOST_ENTRIES}; lower k`,
    );
  }
  const output = { rows, b: new Int32Array(entries), distance: new Float64Array(entries) };
  const items = entries === 0 ? 0 : tree.count(0);
  yield* perform({ kind: "neighbors", items, ceiling, minimum, queries, targets, k, output });
  const a = k === 1 ? listed : new Int32Array(entries);
  for (let row = 0; k > 1 && row < listed.length; row++) a.fill(listed[row], row * k, row * k + k);
  return { a, b: output.b, distance: output.distance };
}

/** There are no targets if they are the queries. */
function endsOf(
  index: PointIndex,
  region: Region,
  roles: Roles,
  confined: boolean,
): { queries: End; targets?: End } {
  const { size } = index.context.points;
  const everywhere = isEverywhere(region);
  const filtered = roles.targets.ends !== undefined;
  if (!filtered && (confined || everywhere))
    return { queries: { tree: partOf(treeOf(index, region)), ...roles.queries } };
  if (everywhere) {
    return {
      queries: everyPointIn(index, roles.queries, true),
      targets: everyPointIn(index, roles.targets, true),
    };
  }
  const role = roles.queries;
  const gathered = treeOf(index, region, role.ends && Recoloring.keeping(role.ends, EITHER));
  const tree = partOf(gathered);
  const targets = confined
    ? { tree, ...roles.targets }
    : everyPointIn(index, roles.targets, gathered.size > FEW * size);
  return { queries: { tree, ...role }, targets };
}

interface Rows {
  /** The queries' ids, rising. */
  listed: Int32Array;
  /** The row of each position in their tree, unless every point is a query. */
  rows?: Int32Array;
}

function rowsOf(side: Side, size: number): Rows {
  const ids = side.tree.ids.subarray(0, side.tree.count(0));
  if (!side.filters && ids.length === size) return { listed: countingTo(size) };
  if (ids.length < FEW * size) return rowsBySorting(side, ids);
  const rowOfId = flagsOf(side, ids, size);
  const listed = new Int32Array(ids.length + 1);
  return { listed: listed.slice(0, numberFlagged(rowOfId, listed)), rows: pick(rowOfId, ids) };
}

function countingTo(size: number): Int32Array {
  const numbers = new Int32Array(size);
  for (let i = 0; i < size; i++) numbers[i] = i;
  return numbers;
}

function rowsBySorting(side: Side, ids: Int32Array): Rows {
  const positions = rankSort(ids).filter((position) => side.tag(position) !== ABSENT);
  const rows = new Int32Array(ids.length);
  for (let row = 0; row < positions.length; row++) rows[positions[row]] = row;
  return { listed: pick(ids, positions), rows };
}

/** For each id, 1 if it is a query. */
function flagsOf(side: Side, ids: Int32Array, size: number): Int32Array {
  const flags = new Int32Array(size);
  for (let i = 0; i < ids.length; i++) flags[ids[i]] = +(side.tag(i) !== ABSENT);
  return flags;
}

/** Lists the flagged ids, replaces their flags by their places in that list, and counts them. */
function numberFlagged(flags: Int32Array, listed: Int32Array): number {
  let count = 0;
  for (let id = 0; id < flags.length; id++) {
    const flag = flags[id];
    flags[id] = count;
    listed[count] = id;
    count += flag;
  }
  return count;
}
