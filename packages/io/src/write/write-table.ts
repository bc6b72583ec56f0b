/** Writes a table as Parquet or Arrow, a group of rows at a time, so that it need not fit in memory. */
import { loadArrowWriter, loadParquetWriter } from "@crcp/columnar";
import type { Cell, ColumnType, Vector } from "@crcp/table";
import { DataError, fieldOf, isAbsent, peek, quote, toLabel, vectorOf } from "@crcp/table";

export interface OutputColumn {
  name: string;
  /** By default it is judged from the first group of rows. Text stays text, whatever it spells. */
  type?: ColumnType;
}

/** One array of cells for each column. `null`, `undefined` and NaN are missing values. */
export type ColumnBatch = readonly ArrayLike<Cell>[];

/** A group has this many rows, or fewer in a table so wide that they would pass the number of cells. */
const GROUP_ROWS = 1 << 16;
const GROUP_CELLS = 1 << 22;

/** The bytes of a Parquet or Arrow (Feather) file, in pieces. Batches may have any length. */
export async function* writeTable(
  format: "parquet" | "arrow",
  columns: readonly OutputColumn[],
  batches: Iterable<ColumnBatch> | AsyncIterable<ColumnBatch>,
): AsyncGenerator<Uint8Array> {
  const { seen, all } = await peek(inGroups(batches, columns.length), () => true);
  const typed = columns.map(({ name, type }, i) => ({ name, type: type ?? typeOf(seen[0][i]) }));
  async function* vectors(): AsyncGenerator<Vector[]> {
    let written = 0;
    for await (const group of all) {
      if (group[0].length === 0) continue;
      yield group.map((cells, i) =>
        vectorOf(
          cells.map((cell, row) => toValue(cell, typed[i], written + row)),
          typed[i].type,
        ),
      );
      written += group[0].length;
    }
  }
  const encode =
    format === "parquet" ? (await loadParquetWriter()).encodeParquet : (await loadArrowWriter()).encodeArrow;
  yield* encode({ fields: typed.map(({ name, type }) => fieldOf(name, type)) }, vectors());
}

/** The last group may be empty, so that a table with no rows has one. */
async function* inGroups(
  batches: Iterable<ColumnBatch> | AsyncIterable<ColumnBatch>,
  width: number,
): AsyncGenerator<Cell[][]> {
  if (width === 0) throw new DataError("a table needs at least one column");
  const size = Math.max(1, Math.min(GROUP_ROWS, Math.floor(GROUP_CELLS / width)));
  const empty = (): Cell[][] => Array.from({ length: width }, () => []);
  let group = empty();
  for await (const batch of batches) {
    if (batch.length !== width || batch.some(({ length }) => length !== batch[0].length)) {
      throw new DataError(`a batch must have ${width} columns of one length`);
    }
    for (let start = 0; start < batch[0].length; ) {
      const end = Math.min(batch[0].length, start + size - group[0].length);
      for (const [i, cells] of batch.entries()) {
        for (let row = start; row < end; row++) group[i].push(cells[row]);
      }
      start = end;
      if (group[0].length < size) break;
      yield group;
      group = empty();
    }
  }
  yield group;
}

function fitsInt64(value: bigint): boolean {
  return BigInt.asIntN(64, value) === value;
}

function typeOf(cells: readonly Cell[]): ColumnType {
  const present = cells.filter((cell) => !isAbsent(cell));
  if (present.length === 0) return "text";
  if (present.every((cell) => typeof cell === "number")) return "number";
  if (present.every((cell) => typeof cell === "bigint" && fitsInt64(cell))) return "integer";
  if (present.every((cell) => typeof cell === "boolean")) return "boolean";
  if (present.every((cell) => cell instanceof Date)) return "time";
  return present.every((cell) => cell instanceof Uint8Array) ? "binary" : "text";
}

function toValue(cell: Cell, { name, type }: Required<OutputColumn>, row: number): Cell {
  if (isAbsent(cell)) return null;
  if (type === "text") return typeof cell === "string" ? cell : toLabel(cell);
  if (typeof cell === "number") {
    if (type === "number") return cell;
    if (type === "integer" && Number.isSafeInteger(cell)) return BigInt(cell);
    if (type === "time" && Number.isFinite(cell)) return new Date(Math.round(cell));
  } else if (typeof cell === "bigint") {
    if (type === "integer" && fitsInt64(cell)) return cell;
    if (type === "number" && Number.isSafeInteger(Number(cell))) return Number(cell);
  } else if (type === "boolean" && typeof cell === "boolean") return cell;
  else if (type === "time" && cell instanceof Date) return cell;
  else if (type === "binary" && cell instanceof Uint8Array) return cell;
  else if (cell === "") return null;
  throw new DataError(
    `row ${row + 1}, column ${quote(name)}: ${quote(toLabel(cell))} does not fit a column of the type ${type}; write CSV or JSON instead`,
  );
}
