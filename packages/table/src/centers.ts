/** Gives a table of bounding boxes, as HALO writes its cells, further columns for their centers. */
import { DataError, quote } from "./errors.js";
import { recognize } from "./known-exports.js";
import { findColumn, matches } from "./names.js";
import { fromRows, type Row, rowsOf } from "./rows.js";
import { type Cell, type Context, Skip, type Table } from "./table.js";
import { coordinateCandidates } from "./usual-names.js";
import { NumberReader } from "./values/numbers.js";

export function withCenters(table: Table, context: Context): Table {
  const { columns } = table;
  const { centers } = recognize(table) ?? {};
  if (!centers || table.native || coordinateCandidates(columns).length > 0) return table;
  const names = centers.map(([name]) => name);
  const { coords, decimal } = context.options;
  if (coords?.every((name) => matches(name, names).length === 0)) return table;

  const sides = centers.map(([, ...pair]) => pair.map((name) => findColumn(name, columns)));
  context.notice(
    `each point is the center of the box in ${sides
      .flat()
      .map((i) => columns[i])
      .join(", ")}`,
  );
  const numbers = new NumberReader(decimal, table.prefersComma);
  let count = 0;
  const side = (row: readonly Cell[], column: number): number => {
    try {
      return numbers.read(row[column]);
    } catch (error) {
      throw new DataError(`row ${count}, column ${quote(columns[column])}: ${(error as Error).message}`);
    }
  };
  const extend = (row: Row): Row => {
    count++;
    if (row instanceof Skip) return row;
    const cells = row as Cell[];
    for (const [i, [low, high]] of sides.entries()) {
      cells[columns.length + i] = (side(cells, low) + side(cells, high)) / 2;
    }
    return cells;
  };
  async function* rows(wanted: readonly number[]): AsyncGenerator<Row[]> {
    const own = new Set([...wanted.filter((column) => column < columns.length), ...sides.flat()]);
    for await (const batch of rowsOf(table, [...own])) yield batch.map(extend);
  }
  return { ...table, columns: [...columns, ...names], batches: fromRows(rows) };
}
