/** The user's own table, read a second time as a stream, so that a wide one need not fit in memory. */
import { distinctNames, FILE_COLUMN, type OpenedFile } from "@crcp/dataset/internal";
import { type Cell, cellText, type Geometry, type OutputColumn, type RawTable } from "@crcp/io";
import { findColumn, findKeys, Input, type KeyPaths, openRows } from "@crcp/io/internal";
import type { InputFile } from "../input-file.js";
import { warn } from "../terminal.js";
import { ColumnTypes } from "./column-types.js";
import { inDegrees, type Shape, toShape, wellKnownText } from "./own-shapes.js";
import { type OwnRow, savedColumns, savedRows } from "./saved-table.js";

export type { OwnRow };

type LoadedFile = OpenedFile<InputFile>;

/** A column that the files do not list, such as the name of each row's file. */
interface Supplied {
  name: string;
  /** Whether it is given only if it is asked for. */
  optional?: boolean;
  cell(row: OwnRow, file: LoadedFile): Cell;
}

type Heading = Pick<RawTable, "columns" | "types"> & { keys?: KeyPaths };

export class OwnTable {
  /** Of all the files, without repeats. */
  readonly names: string[] = [];
  /** For each file and each of `names`, the file's column, or −1. */
  private readonly places: number[][];
  /** For each of `names`, where its cells come from if not from a column. */
  private readonly supplied: (Supplied | undefined)[];
  /** The files that have been said to lose a geometry. */
  private readonly warned = new Set<LoadedFile>();

  /**
   * @param keep The columns to give, by default all.
   * @param isMap Whether the output has geometries. If not, they come back as a column of WKT.
   */
  static async open(
    files: readonly LoadedFile[],
    keep: readonly string[] | undefined,
    isMap: boolean,
  ): Promise<OwnTable> {
    const headings: Heading[] = [];
    for (const file of files) headings.push(await headingOf(file));
    return new OwnTable(files, headings, keep, isMap);
  }

  private constructor(
    private readonly files: readonly LoadedFile[],
    private readonly headings: readonly Heading[],
    keep: readonly string[] | undefined,
    private readonly isMap: boolean,
  ) {
    const kinds = files.map(({ data }) => data.geometries);
    const supplied: Supplied[] = [];
    if (kinds.includes("shapes") || kinds.includes("points")) {
      const optional = isMap || !kinds.includes("shapes");
      supplied.push({ name: "geometry", optional, cell: ({ shape }) => shape && wellKnownText(shape) });
    }
    if (files.length > 1) supplied.push({ name: FILE_COLUMN, cell: (_, { input }) => input.name });
    // Two columns of one file may share a name, so each goes by its name and by how many had it before.
    const keysOf = (columns: readonly string[]): string[] => {
      const seen = new Map<string, number>();
      return columns.map((name) => `${seen.set(name, (seen.get(name) ?? 0) + 1).get(name)} ${name}`);
    };
    const own = headings.map(({ columns }) => keysOf(columns));
    const all = [...new Set(own.flat())];
    const nameOf = (key: string): string => key.slice(key.indexOf(" ") + 1);
    const added = distinctNames([...all.map(nameOf), ...supplied.map(({ name }) => name)])
      .slice(all.length)
      .map((name) => `0 ${name}`);
    all.push(...added);
    const real = new Set(
      files.flatMap(({ data: { columns, derivedColumns = [] } }, i) =>
        own[i].filter((key) => !derivedColumns.some((at) => columns[at] === nameOf(key))),
      ),
    );
    const chosen = keep
      ? [...new Set(keep.map((name) => all[findColumn(name, all.map(nameOf))]))]
      : all.filter((key) => (added.includes(key) ? !supplied[added.indexOf(key)].optional : real.has(key)));
    this.names = chosen.map(nameOf);
    this.supplied = chosen.map((key) => supplied[added.indexOf(key)]);
    this.places = own.map((keys) => {
      const columns = new Map(keys.map((key, column) => [key, column]));
      return chosen.map((key) => columns.get(key) ?? -1);
    });
  }

  /** The rows that the flags choose, in order, each with the points that it gave. */
  async *rows(): AsyncGenerator<[file: number, rows: OwnRow[]]> {
    let start = 0;
    for (const [i, file] of this.files.entries()) {
      const places = this.places[i];
      const batches = file.saved
        ? savedRows(file.data, start)
        : fileRows(file, this.headings[i], places, start, (geometry) => this.shapeOf(geometry, file));
      for await (const batch of batches) {
        for (const row of batch) {
          const { cells } = row;
          row.cells = places.map((column, at) => this.supplied[at]?.cell(row, file) ?? cells[column]);
        }
        yield [i, batch];
      }
      start += file.data.rows.length;
    }
  }

  private shapeOf(geometry: Geometry, file: LoadedFile): Shape | null {
    const shape = toShape(geometry);
    const { geographic, crs, geometries } = file.data;
    if (shape) return this.isMap && geographic && crs?.kind === "web-mercator" ? inDegrees(shape) : shape;
    if ((this.isMap || geometries === "shapes") && !this.warned.has(file)) {
      this.warned.add(file);
      warn(`${file.input.name}: curves, surfaces and faulty geometries are not given back as geometries`);
    }
    return null;
  }

  /**
   * For the formats that have types, the columns and a way to give cells their type. It takes a pass over the files.
   * @param isJson Whether the output can hold lists, records and values of several types in one column.
   */
  async typed(isJson: boolean): Promise<{ columns: OutputColumn[]; convert(cells: Cell[]): Cell[] }> {
    // Colors, ids and groups are text in every result, even where they are all digits.
    const labels = this.files.flatMap(({ data }) => [data.colorColumn, data.idColumn, data.groups?.column]);
    const axes = this.files.flatMap(({ data }) => data.axes.map(({ name }) => name));
    const types = new ColumnTypes(
      this.names.map((name) => (labels.includes(name) ? "label" : axes.includes(name) ? "axis" : undefined)),
      this.files[0].readOptions.decimal,
    );
    for (const [i, heading] of this.headings.entries()) {
      for (const [at, column] of this.places[i].entries()) {
        const type = heading.types?.[column];
        if (type) types.declare(at, type);
      }
    }
    for await (const [, batch] of this.rows()) for (const { cells } of batch) types.study(cells);
    const columns = this.names.map((name, i) => ({ name, type: types.typeOf(i) }));
    return {
      columns,
      convert: (cells) =>
        cells.map((cell, i) => {
          if (cell === null || cell === undefined) return null;
          if (columns[i].type === "text") return isJson ? cell : cellText(cell);
          return typeof cell === "string" ? ColumnTypes.numberOf(cell) : cell;
        }),
    };
  }
}

async function headingOf({ input: file, readOptions: options, data, saved }: LoadedFile): Promise<Heading> {
  if (saved) return { columns: savedColumns(data) };
  const read = <T>(use: (input: Input) => Promise<T>): Promise<T> =>
    file.named(async () => {
      const input = await Input.open(file.source);
      return use(input).finally(() => input.close());
    });
  const keys = data.format.includes("JSON") ? await read((input) => findKeys(input, options)) : undefined;
  const { columns, types } = await read((input) => openRows(input, options, keys));
  return { columns, types, keys };
}

/** @param start The position of the file's first point among those of all the files. */
async function* fileRows(
  { input: file, readOptions, data, rows: read }: LoadedFile,
  { keys }: Heading,
  places: readonly number[],
  start: number,
  shapeOf: (geometry: Geometry) => Shape | null,
): AsyncGenerator<OwnRow[]> {
  const input = await file.named(() => Input.open(file.source));
  try {
    const table = await file.named(() => openRows(input, readOptions, keys));
    let point = 0;
    let seen = 0;
    for await (const batch of table.rows(places.filter((column) => column >= 0))) {
      const rows: OwnRow[] = [];
      for (const { row, cells, chosen, geometry } of batch) {
        const from = point;
        while (data.rows[point] === row) point++;
        const gavePoints = read[seen] === row;
        while (read[seen] === row) seen++;
        if (point > from || (chosen && !gavePoints)) {
          rows.push({
            cells: cells as Cell[],
            from: start + from,
            to: start + point,
            shape: geometry && shapeOf(geometry),
          });
        }
      }
      yield rows;
    }
    if (point < data.rows.length) throw new Error(`${file.name} changed while it was being read`);
  } finally {
    await input.close();
  }
}
