/**
 * Delimited text as batches. The wanted fields stay where they are, as spans of the file's bytes, and only a row that
 * may be no plain row of data is looked at as text.
 */
import { type Batch, type Context, contextOf, limits, peek, type Table } from "@crcp/table";
import { type Cells, isBlank } from "./cells.js";
import { Layout, TOP } from "./grid.js";
import { RowReader } from "./row-reader.js";
import { Scanner } from "./scanner.js";
import { checkLength } from "./text.js";

const NEWLINE = 10;
/** The bytes that the header is looked for in, unless they hold only a few lines. */
const TOP_BYTES = 1 << 20;

export interface Dialect {
  format: string;
  separator: string;
  /** The quote, or "" for none. */
  mark: string;
  quotesFirst: boolean;
}

export async function openDelimited(
  chunks: AsyncIterable<Buffer>,
  head: string,
  dialect: Dialect,
  context: Context,
): Promise<Table> {
  const { format, separator, mark } = dialect;
  let [size, lines] = [0, 0];
  const { seen, ended, all } = await peek(chunks, (chunk) => {
    for (let at = chunk.indexOf(NEWLINE); at >= 0 && lines <= 2 * TOP; at = chunk.indexOf(NEWLINE, at + 1))
      lines++;
    size += chunk.length;
    return size > (lines > 2 * TOP ? head.length : lines > 20 ? TOP_BYTES : limits.lineLength);
  });
  const top = topRows(seen, ended, new RowReader(head, separator, mark, contextOf(context.options)));
  const layout = new Layout(top, context, "warn", dialect);
  const copiesLines = separator === context.lines && mark === '"';
  async function* batches(wanted: readonly number[]): AsyncGenerator<Batch> {
    const reader = new RowReader(head, separator, mark, context);
    const scanner = new Scanner(
      reader,
      layout,
      wanted,
      copiesLines && wanted.length === 0,
      context.options.comment,
    );
    let held: Buffer[] = [];
    let size = 0;
    let unfinished = 0;
    for await (const piece of apart(all)) {
      held.push(piece);
      size += piece.length;
      const isOpen = unfinished > 0 ? ", whose quote is never closed," : "";
      if (piece.at(-1) !== NEWLINE) checkLength(size, `the row at line ${reader.line}${isOpen}`);
      // Waiting for the bytes to double keeps a very long row from being cut once for every piece.
      if (piece.at(-1) !== NEWLINE || size < 2 * unfinished) continue;
      // Doubled quotes are undone in place, which must not change the caller's bytes.
      const block = held.length === 1 && !piece.includes(mark + mark) ? piece : Buffer.concat(held);
      yield scanner.scan(block, false);
      size = unfinished = block.length - scanner.end;
      held = size > 0 ? [block.subarray(scanner.end)] : [];
      checkLength(size, `the row at line ${reader.line}, whose quote is never closed,`);
    }
    yield scanner.scan(Buffer.concat([...held, Buffer.of(NEWLINE)]), true);
  }
  return { ...layout.table(format, batches), copiesLines };
}

function topRows(chunks: readonly Buffer[], isAll: boolean, reader: RowReader): Cells[] {
  const bytes = Buffer.concat(isAll ? [...chunks, Buffer.of(NEWLINE)] : chunks);
  const end = bytes.lastIndexOf(NEWLINE) + 1;
  const rows: Cells[] = [];
  let at = 0;
  while (at < end && rows.length < TOP) {
    const next = reader.read(bytes, at, end, isAll);
    if (next < 0) break;
    const cells = reader.cells(bytes);
    if (!isBlank(cells)) rows.push(cells);
    at = next;
  }
  if (rows.length < 2) checkLength(bytes.length - at, `the row at line ${reader.line}`);
  return rows;
}

/** The whole lines of each chunk, and the parts of lines around them, so that only those need be copied. */
async function* apart(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let short: Buffer[] = [];
  let size = 0;
  for await (const given of chunks) {
    short.push(given);
    size += given.length;
    // A stream may give a line at a time, which would make a batch of each.
    if (size < 1 << 15) continue;
    const chunk = short.length > 1 ? Buffer.concat(short) : given;
    [short, size] = [[], 0];
    const first = chunk.indexOf(NEWLINE) + 1;
    const last = chunk.lastIndexOf(NEWLINE) + 1;
    yield* [chunk.subarray(0, first), chunk.subarray(first, last), chunk.subarray(last)].filter(
      ({ length }) => length > 0,
    );
  }
  yield* size > 0 ? [Buffer.concat(short)] : [];
}
