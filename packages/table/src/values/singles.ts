/**
 * A file that holds 0.7 in single precision gives 0.699999988079071. As a label, a filter or an extra axis it must
 * be 0.7 again, which is what its writer shows and what users type.
 */
import { cellsOfRow, type Row, Several } from "../rows.js";
import type { Cell } from "../table.js";
import { shortestDecimal } from "./typed.js";

export function withDecimals(
  rows: AsyncIterable<Row[]>,
  columns: readonly number[] = [],
): AsyncIterable<Row[]> {
  async function* shortened(): AsyncGenerator<Row[]> {
    for await (const batch of rows) {
      for (const row of batch) {
        if (row instanceof Several) row.points.forEach(shorten);
        else shorten(cellsOfRow(row));
      }
      yield batch;
    }
  }
  function shorten(cells: readonly Cell[]): void {
    for (const column of columns) {
      const cell = cells[column];
      if (typeof cell === "number") (cells as Cell[])[column] = shortestDecimal(cell);
    }
  }
  return columns.length === 0 ? rows : shortened();
}
