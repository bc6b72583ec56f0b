/** A table for the terminal: columns parted by spaces, with numbers to the right. */
import { type Cell, cellsOf, cellText, looksNumeric, peek, printable, type Vector } from "@crcp/table";

/** The first rows set the widths, and a later value that is wider pushes the rest of its line along. */
const MEASURED = 1000;
const WIDEST = 60;

function spell(cell: Cell): string {
  const isLong = typeof cell === "number" && Math.abs(cell) < 1e7 && !Number.isInteger(cell);
  return printable(cellText(isLong ? Number(cell.toPrecision(10)) : cell));
}

export async function* encodeAligned(
  names: readonly string[],
  batches: AsyncIterable<readonly Vector[]>,
): AsyncGenerator<string> {
  let count = 0;
  const { seen, all } = await peek(batches, ([{ length }]) => {
    count += length;
    return count >= MEASURED;
  });
  const padders = names.map((name, column) => {
    const texts = seen.flatMap((vectors) => cellsOf(vectors[column], MEASURED).map(spell)).filter(Boolean);
    const width = Math.min(WIDEST, Math.max(spell(name).length, ...texts.map(({ length }) => length)));
    const isNumber = texts.length > 0 && texts.every(looksNumeric);
    return (text: string): string => (isNumber ? text.padStart(width) : text.padEnd(width));
  });
  const line = (cells: readonly Cell[]): string =>
    `${cells
      .map((cell, i) => padders[i](spell(cell)))
      .join("  ")
      .trimEnd()}\n`;
  yield line(names);
  for await (const vectors of all) {
    const columns = vectors.map((vector) => cellsOf(vector));
    yield columns[0].map((_, row) => line(columns.map((cells) => cells[row]))).join("");
  }
}
