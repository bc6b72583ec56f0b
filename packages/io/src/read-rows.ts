/** A file's rows as they stand, numbered as `readPoints` numbers them, for giving users their table back. */

import type { Geometry } from "@crcp/maps/internal";
import type { ColumnType } from "@crcp/table";
import { type Cell, ColumnFilter, contextOf, type ReadOptions, rowsIn } from "@crcp/table";
import { type Opened, openTable, type TableSource, withSource } from "./open-table.js";

export interface RawRow {
  /** The number that the row has in a dataset's `rows`. */
  row: number;
  /** By column. Delimited text gives each cell's own text, and other formats their typed values. */
  cells: readonly Cell[];
  /** False if an option such as `where` leaves the row out. A faulty row is still chosen. */
  chosen: boolean;
  /**
   * In a file that has geometries, the row's own in GeoJSON's form, unchecked, or `null` if it is missing or damaged.
   * A curve has only its type.
   */
  geometry?: Geometry | null;
}

export interface RawTable {
  format: string;
  /** JSON is searched further for keys than by `readPoints`, so it may have more columns here. */
  columns: string[];
  /** By column, the type of numbers, booleans or times that the file declares, if it does. */
  types?: (ColumnType | undefined)[];
  /** Batches of rows, which can be read once. Only the `wanted` columns need be filled; by default all are. */
  rows(wanted?: readonly number[]): AsyncIterable<RawRow[]>;
}

/**
 * Opens a file for `use` to stream its rows, and closes it afterwards.
 * @param options Those that `readPoints` was given, since they help to find the header.
 */
export async function readRows<T>(
  source: TableSource,
  options: ReadOptions,
  use: (table: RawTable) => Promise<T>,
): Promise<T> {
  return withSource(source, async (opened) => use(await openRows(opened, options)));
}

async function openRows(input: Opened, options: ReadOptions): Promise<RawTable> {
  const context = { ...contextOf(options), raw: true };
  const table = await openTable(input, context);
  const { format, columns, types, geometries } = table;
  const filters = await ColumnFilter.all(options, columns);
  async function* rows(wanted: readonly number[] = [...columns.keys()]): AsyncGenerator<RawRow[]> {
    let count = 0;
    const used = [...new Set([...wanted, ...filters.map(({ column }) => column)])];
    if (geometries) used.push(columns.length);
    for await (const batch of table.batches(used)) {
      const verdicts = filters.map((filter) => filter.keeps(batch));
      yield rowsIn(batch, used).map((cells, i) => {
        const chosen = batch.skips?.[i]?.faulty !== false && verdicts.every((kept) => kept[i]);
        if (!geometries) return { row: ++count, cells, chosen };
        const geometry = (cells[columns.length] as Geometry | undefined) ?? null;
        return { row: ++count, cells: cells.slice(0, columns.length), chosen, geometry };
      });
    }
  }
  return { format, columns, types, rows };
}
