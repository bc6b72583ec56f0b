/** Writes any table of results as they are found, in the format and to the place that the flags ask for. */
import { extname } from "node:path";
import {
  type Answer,
  type Batch,
  cellOf,
  csvLine,
  type CsvField as Field,
  mapPosition as positionOnMap,
  printable,
  type Values,
  valueOn,
} from "@crcp/dataset/internal";
import { OptionError } from "@crcp/engine";
import { type Cell, type ColumnBatch, cellText, type Dataset, type OutputColumn, writeTable } from "@crcp/io";
import { cellJson, counted } from "@crcp/io/internal";
import { writeAtomically } from "../files.js";
import type { Flags, Format } from "../flags.js";
import { print, say, streams, warn } from "../terminal.js";

export interface Output<Row> {
  columns: readonly OutputColumn[];
  /** One for each column. A time may be text in ISO 8601. */
  cells(row: Row): Cell[];
  /** By default, the cells under the names of their columns. */
  json?(row: Row): object;
  /** Whole lines, for the format `text`. */
  text?(row: Row): string;
  /** For the format `geojson`. */
  geometry?(row: Row): object | null;
  /** Whether the cells are the user's own, whose line breaks CSV must keep. */
  verbatim?: boolean;
}

export type Batches<Row> = Iterable<Iterable<Row>> | AsyncIterable<Iterable<Row>>;

const ENDINGS = new Map<string, Format>([
  [".txt", "text"],
  [".csv", "csv"],
  [".json", "json"],
  [".jsonl", "json"],
  [".ndjson", "json"],
  [".geojson", "geojson"],
  [".parquet", "parquet"],
  [".arrow", "arrow"],
  [".feather", "arrow"],
]);
const BLOCK = 1 << 16;
/** Results that come slowly are not held back for longer than this many milliseconds. */
const PATIENCE = 200;

/**
 * The format that `--format` or the name of the output asks for.
 * @param formats Those that the command has, the default first.
 */
export function formatOf({ format, output = "" }: Flags, formats: readonly Format[]): Format {
  const ending = extname(output).toLowerCase();
  const chosen = format ?? (ending === "" ? formats[0] : ENDINGS.get(ending));
  if (!chosen || !formats.includes(chosen)) {
    if (format)
      throw new OptionError(`this table has no --format ${format}; there are ${formats.join(", ")}`);
    const known = [...ENDINGS].flatMap(([name, some]) => (formats.includes(some) ? name : []));
    throw new OptionError(
      `cannot tell the format of ${output}; end its name in ${known.join(" ")}, or add --format`,
    );
  }
  if (output === "" && streams.stdout.isTTY && (chosen === "parquet" || chosen === "arrow")) {
    throw new OptionError(`${chosen} is not for a terminal; name a file with -o`);
  }
  return chosen;
}

/** Gives the x and y of a point's stored coordinates. It refuses points that no map can show. */
export function mapPosition(data: Dataset): (coords: ArrayLike<number>) => number[] {
  const position = positionOnMap(data);
  if (!data.geographic)
    warn("a GIS takes GeoJSON for longitude and latitude; set the layer's reference system there");
  return position;
}

/** The cells of one row of a batch's columns. */
export function cellsAt(fields: Answer["fields"], columns: Values[], i: number): Cell[] {
  return columns.map((values, at) => {
    const cell = cellOf(values, i);
    return fields[at].type === "time" && typeof cell === "number" ? valueOn({ kind: "time" }, cell) : cell;
  });
}

/** @param watch Sees each batch before it is written. */
export function writeAnswer<B extends Batch>(
  { fields, batches }: Answer<B>,
  format: Format,
  flags: Flags,
  watch?: (batch: B) => void,
): Promise<void> {
  type Row = { batch: B; columns: Values[]; i: number };
  async function* rows(): AsyncGenerator<Row[]> {
    for await (const batch of batches) {
      watch?.(batch);
      const columns = batch.columns();
      yield Array.from({ length: batch.length }, (_, i) => ({ batch, columns, i }));
    }
  }
  const output: Output<Row> = {
    columns: fields,
    cells: ({ columns, i }) => cellsAt(fields, columns, i),
    json: ({ batch, i }) => batch.row(i),
    text: ({ batch, i }) => batch.text?.(i) ?? "",
    geometry: ({ batch, i }) => batch.geometry?.(i) ?? null,
  };
  return writeResults(output, rows(), format, flags);
}

export async function writeResults<Row>(
  output: Output<Row>,
  batches: Batches<Row>,
  format: Format,
  flags: Flags,
): Promise<void> {
  const tally = { rows: 0 };
  const chunks =
    format === "parquet" || format === "arrow"
      ? writeTable(format, output.columns, columnBatches(output, batches, tally))
      : blocks(spelling(output, format), batches, tally);
  if (flags.output === undefined) return print(chunks);
  await writeAtomically(flags.output, chunks);
  if (!flags.quiet) say(`wrote ${flags.output}: ${counted(tally.rows, "row")}`);
}

interface Spelling<Row> {
  start?: string;
  line(row: Row, first: boolean): string;
  end?: string;
}

function spelling<Row>(output: Output<Row>, format: Format): Spelling<Row> {
  const { columns, cells, text, geometry, verbatim } = output;
  const names = columns.map(({ name }) => name);
  // Written by hand, since an object would put names such as "1" first.
  const keys = names.map((name, i) => `${i === 0 ? "" : ","}${JSON.stringify(name)}:`);
  const record = (row: Row): string =>
    `{${cells(row).reduce((all, cell, i) => all + keys[i] + cellJson(cell), "")}}`;
  if (format === "text" && text) return { line: text };
  if (format === "json") {
    const { json } = output;
    return { line: (row) => `${printable(json ? JSON.stringify(json(row)) : record(row))}\n` };
  }
  if (format === "geojson") {
    const feature = (row: Row): string =>
      `{"type":"Feature","properties":${record(row)},"geometry":${JSON.stringify(geometry?.(row) ?? null)}}`;
    return {
      start: '{"type":"FeatureCollection","features":[',
      line: (row, first) => `${first ? "" : ","}\n${printable(feature(row))}`,
      end: "\n]}\n",
    };
  }
  return { start: csvLine(names, verbatim), line: (row) => csvLine(cells(row).map(fieldOf), verbatim) };
}

function fieldOf(cell: Cell): Field {
  return typeof cell === "string" || Number.isFinite(cell) ? (cell as Field) : cellText(cell);
}

/** The start is held back with the first block, so that a question which is refused prints nothing. */
async function* blocks<Row>(
  { start = "", line, end = "" }: Spelling<Row>,
  batches: Batches<Row>,
  tally: { rows: number },
): AsyncGenerator<string> {
  let block = start;
  let due = Date.now() + PATIENCE;
  for await (const batch of batches) {
    for (const row of batch) {
      block += line(row, tally.rows++ === 0);
      if (block.length < BLOCK) continue;
      yield block;
      block = "";
    }
    if (Date.now() < due) continue;
    yield block;
    block = "";
    due = Date.now() + PATIENCE;
  }
  yield block + end;
}

async function* columnBatches<Row>(
  { columns, cells }: Output<Row>,
  batches: Batches<Row>,
  tally: { rows: number },
): AsyncGenerator<ColumnBatch> {
  let held: Cell[][] = [];
  const take = (): ColumnBatch => {
    const rows = held;
    held = [];
    return columns.map(({ type }, i) =>
      rows.map(({ [i]: cell }) => (type === "time" && typeof cell === "string" ? Date.parse(cell) : cell)),
    );
  };
  for await (const batch of batches) {
    for (const row of batch) {
      tally.rows++;
      if (held.push(cells(row)) * columns.length >= BLOCK) yield take();
    }
  }
  yield take();
}
