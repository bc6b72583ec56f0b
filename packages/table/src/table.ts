/** What every format's reader gives: named columns and a stream of rows. */
import type { Dataset, PeriodicCell } from "./dataset.js";
import type { ColumnType } from "./encoder.js";
import type { ReferenceSystem } from "./reference-system.js";
import type { Geometry, System } from "./spatial.js";

export type Cell = string | number | bigint | boolean | Date | object | null | undefined;

/** Stands for a row that gives no point, so that later rows keep their numbers. */
export class Skip {
  /** @param faulty Whether the row is at fault, as opposed to left out by choice. */
  constructor(
    readonly reason: string,
    readonly faulty: boolean,
    readonly cells?: readonly Cell[],
  ) {}

  /** The same reason with the row's cells, for a context that is `raw`. */
  with(cells: readonly Cell[]): Skip {
    return new Skip(this.reason, this.faulty, cells);
  }
}

/** One row that gives several points, such as a MultiPoint. They share its number. */
export class Several {
  constructor(readonly points: readonly (readonly Cell[])[]) {}
}

export type Row = readonly Cell[] | Skip | Several;

/** The cells of a row, or those of its first point. */
export function cellsOfRow(row: Row): readonly Cell[] {
  if (Array.isArray(row)) return row;
  return (row instanceof Skip ? row.cells : (row as Several).points[0]) ?? [];
}

/** A column of geometries. */
export interface Shapes {
  column: number;
  /** Gives nothing for an empty cell. */
  read(cell: Cell): Geometry | undefined;
  system: System;
  /** Whether it is an ordinary column too, as one of WKT is. */
  visible?: boolean;
  /** Whether the file says that edges follow great circles. */
  spherical?: boolean;
}

export interface Table {
  format: string;
  columns: string[];
  /** The names in further header rows, which help to tell what wrote the file. */
  otherNames?: string[];
  /** The columns of single-precision numbers. */
  singles?: number[];
  /** By column, the type that the file declares, where cells alone may not show it. */
  types?: (ColumnType | undefined)[];
  /** The columns that the format itself gives a meaning, and what it says of their values. */
  native?: {
    coords: number[];
    /** The columns that tell a place and so give no colors; by default `coords`. */
    places?: number[];
    geographic: boolean;
    color?: number;
    id?: number;
    unit?: string;
    /** This and `cells` are read after the last row, so a reader may fill them as it goes. */
    crs?: ReferenceSystem;
    cells?: PeriodicCell[];
  };
  shapes?: Shapes;
  /** Columns that the reader added and that say nothing new. This and `geometries` are read after the last row. */
  derived?: number[];
  /** Set once `shapes` have become coordinates. In a `raw` context each row then ends in one more cell, its geometry. */
  geometries?: Dataset["geometries"];
  /** A key that the format gives each row. It is never the color, and the id only if no other column is. */
  serial?: number;
  /** Whether `rows` may be called again, as for a file that is read by columns. */
  rereadable?: boolean;
  /** Whether a lone `1,234` has a decimal comma, as in files separated by semicolons. */
  prefersComma?: boolean;
  /** Batches of rows. Only the `wanted` columns need be filled. */
  rows(wanted: readonly number[]): AsyncIterable<Row[]>;
}

/** Keeps the rows whose `column` is `value`, or with `negate` the others. */
export interface RowFilter {
  column: string;
  value: string;
  negate?: boolean;
}

export interface ReadOptions {
  /** Coordinate columns. By default they are found by their names. */
  coords?: readonly string[];
  color?: string;
  /** Look for no column of colors. Unless `color` names one, every point has the one color "". */
  colorless?: boolean;
  id?: string;
  /** More columns to give as labels, in `kept`. An empty cell in them leaves no row out. */
  keep?: readonly string[];
  /** More columns to give as numbers or times, in `values`. An empty cell in them leaves no row out. */
  keepValues?: readonly string[];
  /** A column that splits the rows into groups. */
  by?: string;
  /** More columns of numbers or times, to become axes after the coordinates. */
  extraAxes?: readonly string[];
  /** Values given for one column are alternatives; different columns must all match. */
  where?: readonly RowFilter[];
  /** Whether the coordinates are longitude and latitude. By default their names or the format decide. */
  geographic?: boolean;
  /** Refuse a faulty row instead of leaving it out. */
  strict?: boolean;
  /** `false` for a table without a header; its columns are named 1, 2, 3 and so on. */
  header?: boolean;
  /** One character, "tab" or "space". */
  delimiter?: string;
  /** The character around fields of delimited text. By default it is `"`, unless the file shows otherwise. */
  quote?: "double" | "single" | "none";
  /** What starts a line that is a comment, or "none". By default the file shows it. */
  comment?: string;
  decimal?: "point" | "comma";
  dateOrder?: "dmy" | "mdy" | "ymd";
  encoding?: string;
  /** The name of a worksheet. */
  sheet?: string;
  /** A layer of a GeoPackage, a shapefile in a zip, a kind of points in GPX, or an entry of AnnData's `obsm`. */
  layer?: string;
  /** A column of WKT, WKB or GeoJSON geometries, in place of the coordinates or of the format's own. */
  geometry?: string;
  /** Whether a polygon counts as its centroid. By default it does in a file with no points. */
  centroids?: boolean;
  /** Set if distances will be periodic, which the notice on a molecule's cell then takes into account. */
  periodic?: unknown;
  /** Atoms to leave out of a molecule. */
  without?: readonly ("waters" | "hydrogens" | "hetero")[];
  /** The alternate location to keep, in place of the first. */
  altLoc?: string;
}

/** For each column of JSON, the keys that lead to its value. */
export type KeyPaths = Map<string, string[]>;

export interface Context {
  options: ReadOptions;
  /** A table of bare numbers is welcome without `header: false`. */
  headerOptional?: boolean;
  /** The file is read for its regions, so geometries come before columns named like coordinates. */
  regions?: boolean;
  /** The rows are wanted for themselves, so one that gives no point should still carry its cells. */
  raw?: boolean;
  /** The keys of JSON. If it is empty, reading the rows fills it. Either way few records need be held to find them. */
  keys?: KeyPaths;
  /** Says what was assumed. */
  notice(message: string): void;
  /** Says what may be wrong with the data. */
  warn(message: string): void;
}

/** The names of all the columns that the options mention. */
export function namedColumns({
  coords = [],
  extraAxes = [],
  where = [],
  keep = [],
  keepValues = [],
  color,
  id,
  by,
}: ReadOptions): string[] {
  const names = [
    ...coords,
    ...extraAxes,
    ...keep,
    ...keepValues,
    ...where.map(({ column }) => column),
    color,
    id,
    by,
  ];
  return names.filter((name) => name !== undefined);
}

/** Reads ahead until `enough` says so. Gives what it read, and the whole stream again. */
export async function peek<T>(
  stream: AsyncIterable<T>,
  enough: (latest: T) => boolean,
): Promise<{ seen: T[]; ended: boolean; all: AsyncIterable<T> }> {
  const iterator = stream[Symbol.asyncIterator]();
  const seen: T[] = [];
  let next = await iterator.next();
  for (; !next.done; next = await iterator.next()) {
    seen.push(next.value);
    if (enough(next.value)) break;
  }
  async function* all(): AsyncGenerator<T> {
    yield* seen;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { seen, ended: next.done === true, all: all() };
}

/** Reads ahead by at least `count` rows or characters, if there are so many. */
export function peekAtLeast<T extends { length: number }>(
  stream: AsyncIterable<T>,
  count: number,
): ReturnType<typeof peek<T>> {
  let size = 0;
  return peek(stream, ({ length }) => {
    size += length;
    return size >= count;
  });
}
