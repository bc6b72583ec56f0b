/** Decides which column plays which part, from the options, the format and the usual names. */

import { LimitError, OptionError } from "@crcp/geometry";
import { askForColor } from "./colors.js";
import { ChoiceError, option, quote } from "./errors.js";
import { type KnownExport, knownCoords, recognize } from "./known-exports.js";
import { limits } from "./limits.js";
import { findColumn, fold, listNames } from "./names.js";
import { type Conversion, toDegrees } from "./reference-system.js";
import type { Context, Table } from "./table.js";
import { coordinateCandidates, ROW_NAMES, roleOf, usualColumns } from "./usual-names.js";

/** Column numbers. */
export interface Choice {
  /** The coordinates in the user's order. */
  given: number[];
  /** All axes in stored order: longitude and latitude first, extra axes last. */
  axes: number[];
  geographic: boolean;
  /** Whether the coordinates include the first two of the format's own. */
  isNative: boolean;
  /** Set if they are in Web Mercator or in grads, and are to become degrees. */
  unproject?: Conversion;
  /** The columns that may give the colors, the best first; none if the file is read without colors. */
  colors: number[];
  id?: number;
  group?: number;
  kept: number[];
  keptValues: number[];
  /** Columns that look like images or samples, and that the options give no part. */
  frames: number[];
}

/** So many columns are followed for a part that their names leave open. */
const FOLLOWED = 6;
const PANDAS_INDEX = "__index_level_0__";

export async function chooseColumns(table: Table, context: Context): Promise<Choice> {
  const { options } = context;
  const known = recognize(table);
  const { columns, native } = table;
  const find = (name?: string): number | undefined => (name === undefined ? name : findColumn(name, columns));
  const given =
    options.coords?.map((name) => findColumn(name, columns)) ??
    native?.coords ??
    findCoords(table, known, context);
  if (given.length === 0) throw new OptionError("`coords` needs at least one column");
  const twice = given.find((column, i) => given.indexOf(column) !== i);
  if (twice !== undefined) throw new OptionError(`${option("coords")} names ${quote(columns[twice])} twice`);

  const isNative = native?.coords.slice(0, 2).every((column) => given.includes(column)) ?? false;
  const unproject = isNative && options.geographic !== false ? toDegrees(native?.crs) : undefined;
  const globe = unproject ? native?.coords.slice(0, 2) : globeColumns(table, given);
  const geographic = options.geographic ?? globe !== undefined;
  if (geographic && given.length < 2)
    throw new OptionError("`geographic: true` needs a longitude and a latitude");
  const extra = (options.extraAxes ?? []).map((name) => findColumn(name, columns));
  const axes = [...new Set([...(geographic ? (globe ?? []) : []), ...given, ...extra])];
  if (axes.length > limits.axes) throw new LimitError(`${axes.length} axes pass the limit of ${limits.axes}`);

  const group = find(options.by);
  const namedId = find(options.id);
  const kept = (options.keep ?? []).map((name) => findColumn(name, columns));
  const keptValues = (options.keepValues ?? []).map((name) => findColumn(name, columns));
  const mentioned = [...kept, ...keptValues];
  const color = find([options.color].flat()[0]) ?? (options.colorless ? undefined : native?.color);
  let colors = color === undefined ? [] : [color];
  if (color === undefined && !options.colorless) {
    colors = await findColors(table, [...axes, group, namedId], mentioned, known);
  }
  const id =
    namedId ??
    native?.id ??
    usualColumns("id", columns, [...axes, colors[0], table.serial], known)[0]?.[0] ??
    table.serial;

  const isGlobal = knownCoords(known, columns)?.every((column) => given.includes(column));
  const frames = usualColumns("frame", columns, [...axes, group, colors[0], id])
    .flat()
    .filter((column) => !(isGlobal && known?.tiles?.includes(fold(columns[column]))));
  const isMap = geographic || (isNative && native?.crs !== undefined);
  // The caller may be about to part the points by a column that it keeps.
  const watched = isMap || frames.some((i) => mentioned.includes(i)) ? [] : frames.slice(0, FOLLOWED);
  return {
    given,
    axes,
    geographic,
    isNative,
    unproject,
    colors,
    id,
    group,
    kept,
    keptValues,
    frames: watched,
  };
}

/** The longitude and the latitude among the coordinates, if the format or their names show them. */
function globeColumns({ columns, native }: Table, given: readonly number[]): number[] | undefined {
  const own = native?.coords.slice(0, 2);
  if (own?.every((column) => given.includes(column))) return native?.geographic ? own : undefined;
  const found = ["longitude", "latitude"].map((role) =>
    given.filter((i) => roleOf(columns[i])?.role === role),
  );
  return found.every(({ length }) => length === 1) ? found.flat() : undefined;
}

function findCoords({ format, columns }: Table, known: KnownExport | undefined, context: Context): number[] {
  const all = coordinateCandidates(columns);
  // A record's own position comes before those of the records in a list that it holds.
  const own = all.filter(([x]) => !/\.\d+\./.test(columns[x]));
  const candidates = own.length > 0 ? own : all;
  if (candidates.length === 1) return candidates[0];
  const usual = knownCoords(known, columns);
  if (known && usual) {
    context.notice(`took the usual coordinates of ${known.name} exports; ${option("coords")} names others`);
    return usual;
  }
  if (candidates.length === 0) {
    throw new ChoiceError(
      `no columns are named like coordinates; choose them with ${option("coords")} from ${listNames(columns, 30)}`,
      format,
      columns,
    );
  }
  const repeated = (i: number): boolean => columns.indexOf(columns[i]) !== columns.lastIndexOf(columns[i]);
  const choices = candidates
    .slice(0, 5)
    .map((set) => set.map((i) => (repeated(i) ? i + 1 : columns[i])).map(String));
  throw new ChoiceError(
    `the coordinates could be ${choices.map((set) => quote(set)).join(" or ")}; choose with ${option("coords")}`,
    format,
    columns,
    option("coords", choices[0]),
  );
}

/** @param mentioned Columns that have another use, and give the colors only if no other has a usual name. */
async function findColors(
  table: Table,
  taken: readonly (number | undefined)[],
  mentioned: readonly number[],
  known?: KnownExport,
): Promise<number[]> {
  const { columns, native } = table;
  const free = usualColumns("color", columns, [...taken, ...mentioned], known);
  const usual = free.length > 0 ? free : usualColumns("color", columns, taken, known);
  if (usual[0]?.length === 1) return usual.flat().slice(0, FOLLOWED);
  const isPlace = (i: number): boolean =>
    i === table.serial || ((native?.places ?? native?.coords)?.includes(i) ?? false);
  const left = columns.flatMap((name, i) =>
    taken.includes(i) || isPlace(i) || [ROW_NAMES, PANDAS_INDEX].includes(name) ? [] : [i],
  );
  const unused = left.length > 1 ? left.filter((i) => !mentioned.includes(i)) : left;
  // Ids would make every point a color of its own, which has to be asked for.
  const isId = usualColumns("id", columns, taken, known).flat().includes(unused[0]);
  if (unused.length === 1 && !isId) return unused;
  throw await askForColor(table, usual[0] ?? left);
}
