/**
 * A table of boxes, one a row. The sides are found by their names; where those say nothing, or there is no
 * header, a box is its low sides and then its high sides. One more column may name it.
 */
import { type Message, msg, option } from "@crcp/geometry/internal";
import type { Axis } from "@crcp/table";
import {
  boundReader,
  type Cell,
  type Context,
  counted,
  DataError,
  kindOf,
  listNames,
  looksNumeric,
  NumberReader,
  peekAtLeast,
  quote,
  rowsOf,
  type Table,
  withRoom,
} from "@crcp/table";
import { addName, nameColumn } from "./names.js";
import { type Extent, findExtent, sideOf, wordsFor } from "./sides.js";
import type { Boxes, RegionOptions } from "./types.js";

const PLANE: Axis[] = ["x", "y"].map((name) => ({ name, kind: "number" }));
const ORDER = "a box is its low sides, then its high sides";
const SIDES = ["min_", "max_"];
const LOW = /min|low|west|south|left|from|start/i;
const HIGH = /max|high|east|north|right|end/i;

export async function readBoxTable(table: Table, options: RegionOptions, context: Context): Promise<Boxes> {
  const { axes = PLANE, decimal, dateOrder, regionId, like } = options;
  const bounds: Required<Boxes>["bounds"] = boundedColumns(table.columns, axes, like?.columns).map(
    (column) => ({ column, low: [], high: [] }),
  );
  const further = bounds.flatMap(({ column }) => SIDES.map((side) => table.columns.indexOf(side + column)));
  const own = [...table.columns.keys()].filter((i) => !further.includes(i));
  const columns = own.map((i) => table.columns[i]);
  const { seen, all } = await peekAtLeast(rowsOf(table, [...table.columns.keys()]), 1000);
  const ownCells = (cells: readonly Cell[]): readonly Cell[] =>
    further.length > 0 ? own.map((i) => cells[i]) : cells;
  const sample = seen.flat().map(ownCells);
  const extents =
    byName(columns, axes, like?.geographic === true || like?.crs !== undefined, context) ??
    byPosition(columns, axes, sample, regionId);
  const used = extents.flatMap((extent) => extent?.columns ?? []);
  const free = [...columns.keys()].filter((i) => !used.includes(i) && !sideOf(columns[i], axes));
  const id = nameColumn(columns, free, regionId);

  const numbers = new NumberReader(decimal, table.prefersComma);
  for (const row of sample) for (const column of used) numbers.study(row[column]);
  const readers = await Promise.all(axes.map(({ kind }) => boundReader(kind, numbers, dateOrder)));
  const dims = axes.length;
  const names: string[] = [];
  const sideIn = (cells: readonly Cell[], column: number, axis: number, isSize?: boolean): number => {
    try {
      const value = readers[axis](cells[column]);
      if (Number.isNaN(value)) throw new DataError("there is no value; inf or -inf leaves a side open");
      if (isSize && value < 0) throw new DataError(`the size ${value} is negative`);
      return value;
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      throw new DataError(`box ${names.length}, column ${own[column] + 1}: ${error.message}`);
    }
  };
  let sides = new Float64Array(0);
  for await (const batch of all) {
    sides = withRoom(sides, (names.length + batch.length) * 2 * dims);
    for (const whole of batch) {
      const cells = ownCells(whole);
      const at = names.length * 2 * dims;
      addName(names, cells, id);
      for (const [i, { low, high }] of bounds.entries()) {
        low.push(asSide(whole[further[2 * i]]));
        high.push(asSide(whole[further[2 * i + 1]]));
      }
      extents.forEach((extent, axis) => {
        [sides[at + axis], sides[at + dims + axis]] = extent?.sides(
          sideIn(cells, extent.columns[0], axis),
          sideIn(cells, extent.columns[1], axis, extent.sized),
        ) ?? [-Infinity, Infinity];
        if (axes[axis].single)
          for (const i of [at + axis, at + dims + axis]) sides[i] = Math.fround(sides[i]);
      });
    }
  }
  const idColumn = id === undefined ? undefined : columns[id];
  if (bounds.length > 0)
    context.notice(`the boxes also bound ${listNames(bounds.map(({ column }) => column))}`);
  return { kind: "boxes", sides: sides.subarray(0, names.length * 2 * dims), names, idColumn, bounds };
}

/** The points' columns that both sides name, other than the coordinates and what could stand for one. */
function boundedColumns(
  columns: readonly string[],
  axes: readonly Axis[],
  ofPoints: readonly string[] = [],
): string[] {
  const words = axes.flatMap(wordsFor);
  return ofPoints.filter(
    (name) =>
      SIDES.every((side) => columns.includes(side + name)) &&
      !words.includes(sideOf(SIDES[0] + name, axes)?.of ?? name) &&
      columns.length >= 2 * axes.length + 2,
  );
}

function asSide(cell: Cell): number | string {
  return typeof cell === "number" || cell instanceof Date ? Number(cell) : String(cell ?? "");
}

/** An extent for each axis that has one, if the names give at least a rectangle. */
function byName(
  columns: readonly string[],
  axes: readonly Axis[],
  northUp: boolean,
  context: Context,
): (Extent | undefined)[] | undefined {
  const find = (words: string[]): Extent | undefined => findExtent(words, columns, axes, northUp);
  // Coordinates with other names, such as `col` and `row`, are x, y and z in their order.
  const directions = ["x", "y", "z"];
  const undirected = axes.every((axis) => !directions.includes(wordsFor(axis)[0]));
  const extents = axes.map(
    (axis, i) =>
      find(wordsFor(axis)) ?? (undirected && axis.kind === "number" ? find([directions[i]]) : undefined),
  );
  const used = extents.flatMap((extent) => extent?.columns ?? []);
  const open = axes.filter((_, i) => !extents[i]);
  if (new Set(used).size < used.length) return undefined;
  if (open.length > 0 && (used.length < 4 || columns.length - used.length === 2 * open.length))
    return undefined;
  // Without directions to go by, sides that stand in the usual order mean what their places say.
  const sized = extents.some((extent) => extent?.sized);
  const guessed = undirected && axes.some((axis) => !find(wordsFor(axis)));
  if (guessed && !sized && columns.length === 2 * axes.length && !misplaced(columns, axes)) return undefined;

  if (open.length > 0) context.notice(`the boxes do not bound ${listNames(open.map(({ name }) => name))}`);
  const corner = extents.flatMap((extent) => (extent?.assumed ? [columns[extent.columns[0]]] : []));
  if (corner.length > 0) {
    context.notice(`took ${listNames(corner)} as a box's low corner; name a center like center_x`);
  }
  const unused = columns.filter(
    (name, i) => !used.includes(i) && /low|high/.test(sideOf(name, axes)?.part ?? ""),
  );
  if (unused.length > 0)
    context.warn(
      `${listNames(unused)} bound no coordinate, and are not used; min_NAME and max_NAME bound a further column`,
    );
  return extents;
}

function byPosition(
  columns: readonly string[],
  axes: readonly Axis[],
  sample: readonly (readonly Cell[])[],
  regionId: string | undefined,
): Extent[] {
  const dims = axes.length;
  let sides = [...columns.keys()];
  if (sides.length > 2 * dims) {
    const isSide = (cell: Cell): boolean =>
      looksNumeric(cell) || kindOf(cell) !== "number" || /^\s*[+-]?(inf|infinity|∞)\s*$/i.test(String(cell));
    const numeric = sides.filter((column) => sample.some((row) => isSide(row[column])));
    const id = numeric.length > 2 * dims ? nameColumn(columns, numeric, regionId) : undefined;
    sides = numeric.filter((column) => column !== id);
  }
  if (sides.length !== 2 * dims) {
    const hint = columns.length === 2 * dims + 1 ? msg`; ${option("regionId")} gives a column of names` : "";
    throw new DataError(
      msg`the table has no polygons, and ${counted(columns.length, "column")}, not ${2 * dims}: ${ORDER}${hint}`,
    );
  }
  const fault = misplaced(
    sides.map((column) => columns[column]),
    axes,
  );
  if (fault) throw new DataError(fault);
  return axes.map((_, axis) => ({
    columns: [sides[axis], sides[dims + axis]],
    sides: (low, high) => [low, high],
  }));
}

/** What is wrong, if a column's name contradicts its place. */
function misplaced(names: readonly string[], axes: readonly Axis[]): Message | undefined {
  const dims = axes.length;
  for (const [i, name] of names.entries()) {
    const [own, opposite] = i < dims ? [LOW, HIGH] : [HIGH, LOW];
    const side = sideOf(name, axes);
    const isSize = (side?.part === "size" && name.length > 1) || /^(radius|r|diameter)$/i.test(name);
    if ((opposite.test(name) && !own.test(name)) || isSize)
      return msg`column ${quote(name)} is out of place: ${ORDER}`;
    const [wanted] = wordsFor(axes[i % dims]);
    const direction = side?.of ?? wordsFor({ name: name.replace(/min|max/i, " "), kind: "number" })[0];
    if (/^[xyz]$/.test(direction) && /^[xyz]$/.test(wanted) && direction !== wanted) {
      const order = listNames(axes.map((axis) => axis.name));
      return msg`column ${quote(name)} is out of place: the sides go in the order ${order}; ${option("coords")} sets it`;
    }
  }
  return undefined;
}
