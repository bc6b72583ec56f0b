/** Formats made of records are parsed a row at a time. These turn their rows into batches of columns, and back. */
import { type Batch, Skip, type Table } from "./table.js";
import { cellAt } from "./vectors/cells.js";
import { type Cell, looseCells, type Vector } from "./vectors/vector.js";

export type Row = readonly Cell[] | Skip;

/** A table's `batches`, from a reader of rows in which only the wanted cells need be filled. */
export function fromRows(
  read: (wanted: readonly number[]) => AsyncIterable<readonly Row[]>,
): Table["batches"] {
  return async function* (wanted) {
    for await (const rows of read(wanted)) {
      const vectors: Vector[] = [];
      for (const column of wanted) vectors[column] = looseCells(rows.map((row) => (row as Cell[])[column]));
      const skips = rows.every(Array.isArray)
        ? undefined
        : rows.map((row) => (row instanceof Skip ? row : undefined));
      if (rows.length > 0) yield { length: rows.length, vectors, skips };
    }
  };
}

/** The rows that are not left out by choice. It makes a value for each wanted cell, so it is for small tables. */
export async function* rowsOf(table: Table, wanted: readonly number[]): AsyncGenerator<Cell[][]> {
  for await (const batch of table.batches(wanted)) {
    yield rowsIn(batch, wanted).filter((_, i) => batch.skips?.[i]?.faulty !== false);
  }
}

export function rowsIn({ length, vectors }: Batch, wanted: readonly number[]): Cell[][] {
  const rows = Array.from({ length }, (): Cell[] => []);
  for (const column of wanted) for (let i = 0; i < length; i++) rows[i][column] = cellAt(vectors[column], i);
  return rows;
}
