/** The columns that `crcp nearest` adds to a table. */
import { type Column, gather, labelColumn } from "../answer.js";
import { refuse } from "../options/parse.js";
import type { NearestTableOptions } from "../options/types.js";
import type { Study } from "../study.js";
import { type Additions, Asked, distances } from "./additions.js";
import { namedIfFew } from "./named.js";
import { byColorInTurns, Rounds, type Turn } from "./rounds.js";

export interface Neighboring extends Additions {
  k: number;
  /** The positions of these points' neighbors, or −1. The nearest has the rank 0. */
  neighbors(points: Int32Array, rank?: number): Int32Array;
  /** The distances to them, or NaN. */
  distances(points: Int32Array, rank?: number): Float64Array;
}

const MOST_NEIGHBORS = 1000;

export async function findNeighbors(study: Study, options: NearestTableOptions): Promise<Neighboring> {
  const { k = 1, toEach } = options;
  if (k > MOST_NEIGHBORS) refuse("k", `a whole number from 1 to ${MOST_NEIGHBORS}`, k);
  const rounds = await Rounds.open(study, options, false);
  const targets = toEach ? rounds.targets() : [];
  const asked = new Asked(study, k + targets.length, toEach ? "to" : "k");
  const { size, regions } = asked;
  const codes = targets.map(({ code }) => code).filter((code) => code >= 0);
  const toTargets = new Float64Array(size * codes.length).fill(Infinity);

  const spread = ({ first, a, target, distance }: Turn, only: number | undefined): void => {
    for (let at = 0; at < a.length; at++) {
      if (only === undefined || regions[a[at]] === only)
        toTargets[a[at] * codes.length + first + target[at]] = distance[at];
    }
  };

  let found: { b: Int32Array; distance: Float64Array } | undefined;
  const blank = () => ({
    b: new Int32Array(size * k).fill(-1),
    distance: new Float64Array(size * k).fill(Infinity),
  });
  for (const round of rounds) {
    const table = await round.search.nearest(round, k);
    const only = asked.mark(round, table.a, k);
    // A table that lists every point is already in the layout that is needed.
    if (!found && table.a.length === size * k) found = { b: table.b, distance: table.distance };
    else {
      found ??= blank();
      for (let at = 0; at < table.a.length; at++) {
        const point = table.a[at];
        if (only !== undefined && regions[point] !== only) continue;
        found.b[point * k + (at % k)] = table.b[at];
        found.distance[point * k + (at % k)] = table.distance[at];
      }
    }
    if (table.a.length === 0 || !toEach) continue;
    for await (const turn of byColorInTurns(round, table.a.length / k, codes, study.data.colors))
      spread(turn, only);
  }

  const { b, distance } = found ?? blank();
  const neighbors = (points: Int32Array, rank = 0): Int32Array => gather(b, points, k, rank);
  const lengths = (points: Int32Array, rank = 0): Float64Array => distances(distance, k, rank, points);
  const columns: Column<Int32Array>[] = [];
  const named = namedIfFew(b, study.data.rows.length);
  const ofNeighbor = neighborColumns(study, named?.points);
  for (let rank = 0; rank < k; rank++) {
    const suffix = rank === 0 ? "" : `_${rank + 1}`;
    columns.push({
      name: `nearest_distance${suffix}`,
      type: "number",
      of: (points) => lengths(points, rank),
    });
    const places = (points: Int32Array): Int32Array => gather(named?.places ?? b, points, k, rank);
    for (const { name, type, of } of ofNeighbor)
      columns.push({ name: `nearest_${name}${suffix}`, type, of: (points) => of(places(points)) });
  }
  for (const { code, label } of targets) {
    const at = codes.indexOf(code);
    columns.push({
      name: `distance_${label}`,
      type: "number",
      of: (points) =>
        at < 0 ? new Float64Array(points.length).fill(NaN) : distances(toTargets, codes.length, at, points),
    });
  }
  return { ...asked.additions(columns, (point) => distance[point * k]), k, neighbors, distances: lengths };
}

/** @param named If given, the columns take places in this list, and not points. */
function neighborColumns({ data, split }: Study, named: Int32Array | undefined): Column<Int32Array>[] {
  const { labels, files } = data;
  const own = (column: Int32Array): Int32Array => (named ? gather(column, named) : column);
  const rows = own(data.rows);
  const ids = named ? data.ids?.pick(named) : data.ids;
  const same = (points: Int32Array): Int32Array => points;
  // A row's number says enough where the neighbors are all in one file.
  const inSeveral = files && (split === undefined || files.codes[split] !== files.codes.at(-1));
  return [
    { name: "row", type: "integer", of: isCounting(rows) ? plusOne : (points) => gather(rows, points) },
    {
      name: "id",
      type: "text",
      of: (points) => ({ codes: ids ? points : points.fill(-1), labels: ids ?? [] }),
    },
    labelColumn("color", { codes: own(data.colors), labels }, same),
    ...(inSeveral ? [labelColumn("file", { ...files, codes: own(files.codes) }, same)] : []),
  ];
}

/** Neighbors lie all over the table, so it pays not to look up rows that only count the points. */
function isCounting(rows: Int32Array): boolean {
  for (let i = 0; i < rows.length; i++) if (rows[i] !== i + 1) return false;
  return true;
}

/** In place, since each column is given positions of its own. */
function plusOne(points: Int32Array): Int32Array {
  for (let i = 0; i < points.length; i++) if (points[i] >= 0) points[i]++;
  return points;
}
