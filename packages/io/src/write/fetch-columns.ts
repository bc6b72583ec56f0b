/** Chosen columns of chosen rows, with their types. */
import { concat, type Field, nullsOf, take, type Vector } from "@crcp/table";
import type { OwnFile } from "./own-file.js";
import { OwnTable } from "./own-table.js";

/**
 * Gives a vector for each name, with an entry for each wanted row. Each of those rows is held once.
 * @param wanted Positions in `files`, and rows from 1. A negative position or a row below 1 gives null.
 */
export async function fetchColumns(
  files: readonly OwnFile[],
  names: readonly string[],
  wanted: { file: Int32Array; row: Int32Array },
): Promise<{ fields: Field[]; vectors: Vector[] }> {
  const isWanted = (i: number): boolean => wanted.file[i] >= 0 && wanted.row[i] > 0;
  const counts = files.map(() => 0);
  for (const [i, file] of wanted.file.entries())
    if (isWanted(i)) counts[file] = Math.max(counts[file], wanted.row[i]);
  const chosen = counts.map((count) => new Uint8Array(count));
  for (const [i, file] of wanted.file.entries()) if (isWanted(i)) chosen[file][wanted.row[i] - 1] = 1;

  const own = await OwnTable.open(files, chosen, {
    format: "arrow",
    keep: names,
    inDegrees: false,
    warn: () => {},
    encoding: "WKT",
  });
  const parts = own.fields.map((): Vector[] => []);
  const entries = counts.map((count) => new Int32Array(count).fill(-1));
  let count = 0;
  for await (const { file, rows, vectors } of own.batches()) {
    for (const row of rows) entries[file][row] = count++;
    for (const [column, vector] of vectors.entries()) parts[column].push(vector);
  }
  const order = wanted.file.map((file, i) => (isWanted(i) ? entries[file][wanted.row[i] - 1] : -1));
  return {
    fields: own.fields.map((field) => ({ ...field, nullable: true })),
    vectors: parts.map((some, column) =>
      count > 0 ? take(concat(some), order) : nullsOf(own.fields[column].type, order.length),
    ),
  };
}
