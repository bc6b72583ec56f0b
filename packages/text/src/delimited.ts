/**
 * Delimited text as batches. The wanted fields stay where they are, as spans of the file's bytes, and only a row that
 * may be no plain row of data is looked at as text.
 */
import {
  type Batch,
  type Context,
  contextOf,
  limits,
  looseText,
  peek,
  type Spans,
  type Table,
  withRoom,
} from "@crcp/table";
import { type Cells, isBlank } from "./cells.js";
import { DOUBLED } from "./cutter.js";
import { Layout, TOP } from "./grid.js";
import { OwnLines } from "./own-lines.js";
import { RowReader } from "./row-reader.js";
import { checkBlankLines, checkLength } from "./text.js";

const [NEWLINE, SPACE] = [10, 32];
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

/** For each byte, whether a row that starts with it may be a comment. */
const SIGNS = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number("#%/`".includes(String.fromCharCode(byte))),
);

class Scanner {
  /** Where the bytes start that the latest scan left over. */
  end = 0;
  private readonly signs = SIGNS.slice();
  private readonly wanted: Int32Array;
  /** The header's second field, by which a repeat of the header is known. */
  private readonly second: Buffer;
  private readonly lines: OwnLines | undefined;
  private room = 256;
  private blanks = 0;

  constructor(
    private readonly reader: RowReader,
    private readonly layout: Layout,
    wanted: readonly number[],
    givesLines: boolean,
    comment = "",
  ) {
    this.wanted = Int32Array.from(wanted);
    this.second = Buffer.from(String(layout.header[1] ?? "\n"));
    this.lines = givesLines ? new OwnLines(reader, layout.columns.length) : undefined;
    if (comment !== "") this.signs[Buffer.from(comment)[0]] = 1;
  }

  /** The whole rows of a block. */
  scan(bytes: Buffer, isLast: boolean): Batch {
    const { reader, layout, wanted, lines } = this;
    const end = bytes.lastIndexOf(NEWLINE) + 1;
    let { room } = this;
    let columns = Array.from(
      wanted,
      (): Spans => ({ bytes, starts: new Int32Array(room), ends: new Int32Array(room) }),
    );
    let length = 0;
    let at = 0;
    let [lastStart, lastEnd] = [0, 0];
    while (at < end) {
      const start = at;
      const next = reader.read(bytes, start, end, isLast);
      if (next < 0) break;
      at = next;
      if (this.isPlain(bytes)) layout.count++;
      else if (!this.isData(bytes, next - start)) continue;
      if (lines) lines.add(bytes, start, next - 1);
      else if (reader.quotes & DOUBLED) reader.unescape(bytes);
      if (length === room) {
        room *= 2;
        columns = columns.map(({ starts, ends }) => ({
          bytes,
          starts: withRoom(starts, room),
          ends: withRoom(ends, room),
        }));
      }
      const { bounds, count } = reader;
      for (let i = 0; i < wanted.length; i++) {
        if (wanted[i] >= count) continue;
        columns[i].starts[length] = bounds[2 * wanted[i]];
        columns[i].ends[length] = bounds[2 * wanted[i] + 1];
      }
      const titled = bounds[0] === bounds[1] && count > 1 ? 2 : 0;
      lastStart = bounds[titled];
      lastEnd = bounds[titled + 1];
      length++;
    }
    this.end = at;
    this.room = length + (length >> 3) + 1;
    if (length > 0) layout.lastTitle = bytes.toString("utf8", lastStart, Math.min(lastEnd, lastStart + 50));
    const batch: Batch = { length, vectors: [], lines: lines?.take(bytes) };
    for (const [i, { starts, ends }] of columns.entries()) {
      batch.vectors[wanted[i]] = looseText({
        bytes,
        starts: starts.subarray(0, length),
        ends: ends.subarray(0, length),
      });
    }
    return batch;
  }

  /** Whether the latest row is surely one of data: as wide as the header, and no comment, blank or header. */
  private isPlain(bytes: Buffer): boolean {
    const { second, layout } = this;
    const { bounds, count } = this.reader;
    if (count !== layout.width || layout.toSkip > 0) return false;
    let at = bounds[0];
    while (at < bounds[1] && bytes[at] <= SPACE) at++;
    if (at < bounds[1] && this.signs[bytes[at]] === 1) return false;
    if (count > 1 && bounds[3] - bounds[2] === second.length) {
      let same = 0;
      while (same < second.length && bytes[bounds[2] + same] === second[same]) same++;
      if (same === second.length) return false;
    }
    for (let slot = 0; slot < 2 * count; slot += 2) {
      for (at = bounds[slot]; at < bounds[slot + 1]; at++)
        if (bytes[at] > SPACE && bytes[at] < 127) return true;
    }
    return false;
  }

  private isData(bytes: Buffer, size: number): boolean {
    const cells = size === 1 ? [] : this.reader.cells(bytes);
    if (!isBlank(cells)) return this.layout.isData(cells);
    // Some writers put a blank line after every row.
    checkBlankLines(++this.blanks - this.layout.count);
    return false;
  }
}
