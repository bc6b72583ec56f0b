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
/** The bytes of one batch. They stay in the processor's cache while their columns are read. */
const BLOCK = 1 << 19;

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
    return size > (lines > 2 * TOP ? head.length : lines > 20 ? 2 * BLOCK : limits.lineLength);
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
    for await (const chunk of all) {
      held.push(chunk);
      size += chunk.length;
      // Waiting for the bytes to double keeps a very long row from being cut once for every block.
      if (size < Math.max(BLOCK, 2 * unfinished)) continue;
      const bytes = Buffer.concat(held);
      const batch = scanner.scan(bytes, false);
      held = [bytes.subarray(scanner.end)];
      size = unfinished = held[0].length;
      checkLength(
        size,
        `the row at line ${reader.line}${held[0].includes(NEWLINE) ? ", whose quote is never closed," : ""}`,
      );
      yield batch;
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
