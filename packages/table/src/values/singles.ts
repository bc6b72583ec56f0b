/**
 * A file that holds 0.7 in single precision gives 0.699999988079071. As a label, a filter or an extra axis it must
 * be 0.7 again, which is what its writer shows and what users type.
 */
import { type Cell, cellsOfRow, type Row, Several } from "../table.js";

const POWERS = Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));

/** The number of fewest decimals that rounds to this single-precision value. */
export function shortestDecimal(single: number): number {
  for (const power of POWERS) {
    const decimal = Math.round(single * power) / power;
    if (Math.fround(decimal) === single) return decimal;
  }
  return single;
}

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
