/** Formats made of records are parsed a row at a time. These turn their rows into batches of columns, and back. */
import { type Batch, Skip, type Table } from "./table.js";
import { cellsOf } from "./vectors/cells.js";
import { type Cell, looseCells, type Vector } from "./vectors/vector.js";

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

/** A table's `batches`, from a reader of rows in which only the wanted cells need be filled. */
export function fromRows(
  read: (wanted: readonly number[]) => AsyncIterable<readonly Row[]>,
): Table["batches"] {
  return async function* (wanted) {
    for await (const rows of read(wanted)) if (rows.length > 0) yield batchOf(rows, wanted);
  };
}

export function batchOf(rows: readonly Row[], wanted: readonly number[]): Batch {
  const batch: Batch = { length: rows.length, vectors: [] };
  let entries = rows as (readonly Cell[])[];
  if (!rows.every(Array.isArray)) {
    entries = [];
    const further: number[] = [];
    for (const row of rows) {
      if (row instanceof Skip) {
        batch.skips ??= [];
        batch.skips[entries.length] = row;
      }
      entries.push(cellsOfRow(row));
      if (row instanceof Several)
        for (const point of row.points.slice(1)) further.push(entries.push(point) - 1);
    }
    batch.length = entries.length;
    if (further.length > 0) batch.continues = new Uint8Array(entries.length);
    for (const entry of further) (batch.continues as Uint8Array)[entry] = 1;
  }
  for (const column of wanted) batch.vectors[column] = looseCells(entries.map((cells) => cells[column]));
  return batch;
}

/** The rows of any table. It makes a value for each wanted cell, so it is for tables of few rows or few columns. */
export async function* rowsOf(
  table: Pick<Table, "batches">,
  wanted: readonly number[],
): AsyncGenerator<Row[]> {
  for await (const batch of table.batches(wanted)) yield rowsIn(batch, wanted);
}

export function rowsIn({ length, vectors, skips, continues }: Batch, wanted: readonly number[]): Row[] {
  const entries = Array.from({ length }, (): Cell[] => []);
  for (const column of wanted) {
    const cells = cellsOf(vectors[column] as Vector);
    for (let i = 0; i < length; i++) entries[i][column] = cells[i];
  }
  if (!skips && !continues) return entries;
  const rows: Row[] = [];
  for (let i = 0, end = 1; i < length; i = end++) {
    while (continues?.[end]) end++;
    rows.push(
      skips?.[i]?.with(entries[i]) ?? (end - i > 1 ? new Several(entries.slice(i, end)) : entries[i]),
    );
  }
  return rows;
}
