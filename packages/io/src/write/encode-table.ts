/** Batches of vectors as the bytes of a file, in any format of tables. */
import { loadArrowWriter, loadParquetWriter } from "@crcp/columnar";
import {
  type AnswerValues,
  type Batch,
  type ColumnType,
  counting,
  type Field,
  fieldOf,
  peek,
  type Schema,
  take,
  type Vector,
  vectorFrom,
} from "@crcp/table";
import { loadTextWriters } from "@crcp/text";
import type { ArrowTable } from "../in-memory.js";

/** "json" is an object a line, and "text" is aligned for a terminal. */
export type TableFormat = "csv" | "tsv" | "json" | "text" | "parquet" | "arrow";
export type Chunks = AsyncGenerator<Uint8Array | string>;

/** A column of an answer, with a simple type or one of Arrow's. */
export type NewField = { name: string; type: ColumnType } | Field;
export type NewValues = AnswerValues | Vector;

/** Counts the rows as they are written. */
export interface Tally {
  rows: number;
}

export const SEPARATORS: Partial<Record<string, string>> = { csv: ",", tsv: "\t" };
/** So many rows are held back to learn whether times need their milliseconds. */
const HELD_ROWS = 100_000;

export function isTyped(format: string): format is "parquet" | "arrow" {
  return format === "parquet" || format === "arrow";
}

export function arrowField(field: NewField): Field {
  return typeof field.type === "string" ? fieldOf(field.name, field.type) : (field as Field);
}

export function vectorsOf(fields: readonly NewField[], columns: readonly NewValues[]): Vector[] {
  return columns.map((values, i) =>
    "type" in values ? values : vectorFrom(fields[i].type as ColumnType, values),
  );
}

/** An answer's columns as a table in memory. */
export function tableOf(fields: readonly NewField[], columns: readonly NewValues[]): ArrowTable {
  const children = vectorsOf(fields, columns).map((vector) => ({ data: [vector] }));
  return { schema: { fields: fields.map(arrowField) }, children };
}

export interface NewTable {
  fields: readonly NewField[];
  batches: Iterable<readonly NewValues[]> | AsyncIterable<readonly NewValues[]>;
}

/** Nothing is given before the first batch has come, so that a question which is refused writes nothing. */
export async function* encodeTable(
  format: TableFormat,
  table: NewTable,
  { tally = { rows: 0 } }: { tally?: Tally } = {},
): Chunks {
  const schema = { fields: table.fields.map(arrowField) };
  yield* encodeBatches(format, schema, await startBatches(table, isTyped(format), tally), false);
}

/** Waits for the first batch. Unless the output has types, times become text, with one precision for each column. */
export async function startBatches(
  { fields, batches }: NewTable,
  hasTypes: boolean,
  tally: Tally,
): Promise<AsyncIterable<Batch>> {
  async function* converted(): AsyncGenerator<Batch> {
    for await (const columns of batches) {
      const vectors = vectorsOf(fields, columns);
      tally.rows += vectors[0].length;
      if (vectors[0].length > 0) yield { length: vectors[0].length, vectors };
    }
  }
  const { decimalsOf, hasTicks, timesAsText } = await loadTextWriters();
  const timed = fields.map((field) => !hasTypes && hasTicks(arrowField(field).type));
  const { seen, ended, all } = await peek(
    converted(),
    () => !timed.includes(true) || tally.rows >= HELD_ROWS,
  );
  if (hasTypes) return all;
  const decimals = timed.map((isTimed, i) =>
    isTimed ? seen.reduce((most, { vectors }) => Math.max(most, decimalsOf(vectors[i])), ended ? 0 : 3) : 0,
  );
  return (async function* spelled(): AsyncGenerator<Batch> {
    for await (const { length, vectors } of all) {
      yield { length, vectors: vectors.map((vector, i) => timesAsText(vector, decimals[i])) };
    }
  })();
}

/**
 * For Parquet and Arrow the vectors must have the schema's types. For the other formats, times must be text.
 * @param verbatim Whether the cells are the user's own, whose tabs and line breaks CSV must keep.
 */
export async function* encodeBatches(
  format: TableFormat,
  schema: Schema,
  batches: AsyncIterable<Batch>,
  verbatim: boolean,
): Chunks {
  const names = schema.fields.map(({ name }) => name);
  async function* vectors(): AsyncGenerator<Vector[]> {
    for await (const batch of batches) yield batch.vectors;
  }
  if (format === "parquet") return yield* (await loadParquetWriter()).encodeParquet(schema, vectors());
  if (format === "arrow") return yield* (await loadArrowWriter()).encodeArrow(schema, vectors());
  const { encodeAligned, encodeCsv, jsonRecords } = await loadTextWriters();
  const separator = SEPARATORS[format];
  if (separator) return yield* encodeCsv(names, batches, separator, verbatim);
  if (format === "text") return yield* encodeAligned(names, vectors());
  for await (const batch of batches) {
    for (const { vectors, length } of inPieces(batch))
      yield `${jsonRecords(names, vectors, length).join("\n")}\n`;
  }
}

/** JSON is made as strings, so it takes few cells at a time. */
export function* inPieces(batch: Batch): Generator<Batch> {
  const size = Math.ceil(2 ** 16 / (batch.vectors.length + 1));
  if (batch.length <= size) return yield batch;
  for (let start = 0; start < batch.length; start += size) {
    const entries = counting(start, Math.min(start + size, batch.length));
    yield { length: entries.length, vectors: batch.vectors.map((vector) => take(vector, entries)) };
  }
}
