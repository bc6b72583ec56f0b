/** Decides which column plays which part, from the options, the format and the usual names. */

import { LimitError, OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { FrameKind } from "../dataset.js";
import { ChoiceError, quote } from "../errors.js";
import { type KnownExport, knownCoords, recognize } from "../known-exports.js";
import { limits } from "../limits.js";
import { findColumn, listNames, matches } from "../names.js";
import { type Conversion, nameOfCrs, toDegrees } from "../reference-system.js";
import type { Context, Skip, Table } from "../table.js";
import { coordinateCandidates, ROW_NAMES, roleOf, usualColumns } from "../usual-names.js";
import { askForColor } from "./colors.js";
import { Flagged } from "./ledger.js";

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
  known?: KnownExport;
  /** The columns that give the colors together. There are none without colors, or while there are `candidates`. */
  colors: number[];
  /** The columns that may give the colors, the best first. Their values decide. */
  candidates: number[];
  /** The columns that have no part. */
  unused: number[];
  id?: number;
  group?: number;
  kept: number[];
  keptValues: number[];
  frames: { column: number; kind: FrameKind }[];
  /** The column that marks bad rows, and its values that do. */
  flag?: { column: number; bad: RegExp; skip: Skip };
}

/** So many columns are followed for a part that their names leave open. */
const FOLLOWED = 6;
const PANDAS_INDEX = "__index_level_0__";

export async function chooseColumns(table: Table, context: Context): Promise<Choice> {
  const { options } = context;
  const known = recognize(table);
  const { columns, native } = table;
  const find = (name?: string): number | undefined =>
    name === undefined ? name : findColumn(String(name), columns);
  const findAll = (names: readonly string[] = []): number[] =>
    names.map((name) => findColumn(String(name), columns));
  const given =
    (options.coords && findAll(options.coords)) ?? native?.coords ?? findCoords(table, known, context);
  if (given.length === 0) throw new OptionError(msg`${option("coords")} needs at least one column`);
  const twice = given.find((column, i) => given.indexOf(column) !== i);
  if (twice !== undefined)
    throw new OptionError(msg`${option("coords")} names ${quote(columns[twice])} twice`);

  const isNative = native?.coords.slice(0, 2).every((column) => given.includes(column)) ?? false;
  if (isNative && options.geographic && native?.crs?.kind === "other" && native.crs.unit) {
    throw new OptionError(
      msg`the file is in ${nameOfCrs(native.crs)}, and nothing is reprojected; measure in its plane with ${option("geographic", false)}, or convert it to longitude and latitude`,
    );
  }
  const unproject = isNative && options.geographic !== false ? toDegrees(native?.crs) : undefined;
  const globe = unproject ? native?.coords.slice(0, 2) : globeColumns(table, given);
  const geographic = options.geographic ?? globe !== undefined;
  if (geographic && given.length < 2)
    throw new OptionError(msg`${option("geographic", true)} needs a longitude and a latitude`);
  const extra = findAll(options.extraAxes);
  const axes = [...new Set([...(geographic ? (globe ?? []) : []), ...given, ...extra])];
  if (axes.length > limits.axes) throw new LimitError(`${axes.length} axes pass the limit of ${limits.axes}`);

  const group = find(options.by);
  const namedId = find(options.id);
  const kept = findAll(options.keep);
  const keptValues = findAll(options.keepValues);
  const mentioned = [...kept, ...keptValues];
  const namedColors = [...new Set(findAll([options.color ?? []].flat()))];
  const isOpen = namedColors.length === 0 && !options.colorless;
  const colors = isOpen && native?.color !== undefined ? [native.color] : namedColors;
  const taken = [...axes, group, namedId];
  const candidates = isOpen && colors.length === 0 ? await findColors(table, taken, mentioned, known) : [];
  const id =
    namedId ??
    native?.id ??
    usualColumns("id", columns, [...axes, ...colors, candidates[0], table.serial], known)[0]?.[0] ??
    table.serial;
  const isMap = geographic || (isNative && native?.crs !== undefined);
  const frames = [...(table.frames ?? []), ...(isMap ? [] : findFrames(table, given, known))].filter(
    ({ column }, i, all) =>
      ![...axes, group, id, ...colors].includes(column) &&
      all.findIndex((other) => other.column === column) === i,
  );
  const unused = unusedColumns(table, [...taken, id, ...frames.map(({ column }) => column)]);
  const flag = findFlag(columns, known, context);
  return {
    given,
    axes,
    geographic,
    isNative,
    unproject,
    known,
    colors,
    candidates,
    unused,
    id,
    group,
    kept,
    keptValues,
    frames,
    flag,
  };
}

/** The columns whose names say that they part images, time points, planes or zones. */
function findFrames({ columns }: Table, given: readonly number[], known?: KnownExport): Choice["frames"] {
  const isGlobal = knownCoords(known, columns)?.every((column) => given.includes(column));
  const isTile = (column: number): boolean =>
    isGlobal === true && matches(columns[column], known?.tiles ?? []).length > 0;
  // A plain `zone` beside x and y may be one of a tissue or of a city.
  const isUtm = (column: number): boolean =>
    !/^zone/i.test(columns[column]) || given.some((axis) => /easting|northing|utm/i.test(columns[axis]));
  const kinds = { time: () => true, image: (column: number) => !isTile(column), zone: isUtm };
  return (["time", "image", "zone"] as const).flatMap((kind) =>
    usualColumns(kind, columns, given, known)
      .flat()
      .filter(kinds[kind])
      .slice(0, FOLLOWED)
      .map((column) => ({ column, kind })),
  );
}

/** A filter on a column of flags takes the place of the default. */
function findFlag(
  columns: readonly string[],
  known: KnownExport | undefined,
  { options }: Context,
): Choice["flag"] {
  const flags = (known?.flags ?? []).flatMap(([name, bad]) =>
    matches(name, columns).map((column) => ({ column, bad })),
  );
  const isFiltered = options.where?.some(({ column }) =>
    flags.some((flag) => flag.column === findColumn(String(column), columns)),
  );
  if (flags.length === 0 || options.keepFlagged || isFiltered) return undefined;
  return {
    ...flags[0],
    skip: new Flagged(`${known?.name} marks outliers in ${quote(columns[flags[0].column])}`),
  };
}

function unusedColumns({ columns, native, serial }: Table, taken: readonly (number | undefined)[]): number[] {
  const places = [serial, ...(native?.places ?? native?.coords ?? [])];
  return [...columns.keys()].filter(
    (i) => !taken.includes(i) && !places.includes(i) && ![ROW_NAMES, PANDAS_INDEX].includes(columns[i]),
  );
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
    context.notice(
      msg`took the usual coordinates of ${known.name} exports; ${option("coords")} names others`,
    );
    return usual;
  }
  if (candidates.length === 0) {
    throw new ChoiceError(
      msg`no columns are named like coordinates; choose them with ${option("coords")} from ${listNames(columns, 30)}`,
      format,
      columns,
    );
  }
  const repeated = (i: number): boolean => columns.indexOf(columns[i]) !== columns.lastIndexOf(columns[i]);
  const choices = candidates
    .slice(0, 5)
    .map((set) => set.map((i) => (repeated(i) ? i + 1 : columns[i])).map(String));
  throw new ChoiceError(
    msg`the coordinates could be ${choices.map((set) => quote(set)).join(" or ")}; choose with ${option("coords")}`,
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
  const { columns } = table;
  const free = usualColumns("color", columns, [...taken, ...mentioned], known);
  const usual = free.length > 0 ? free : usualColumns("color", columns, taken, known);
  if (usual[0]?.length === 1) return usual.flat().slice(0, FOLLOWED);
  const left = unusedColumns(table, taken);
  const unused = left.length > 1 ? left.filter((i) => !mentioned.includes(i)) : left;
  // Ids would make every point a color of its own, which has to be asked for.
  const isId = usualColumns("id", columns, taken, known).flat().includes(unused[0]);
  if (unused.length === 1 && !isId) return unused;
  throw await askForColor(table, usual[0] ?? left);
}
