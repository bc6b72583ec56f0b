/** From blocks of delimited text to batches. Only a row that may be no plain row of data is looked at as text. */
import { type Batch, looseText, withRoom } from "@crcp/table";
import { isBlank } from "./cells.js";
import { DOUBLED } from "./cutter.js";
import type { Layout } from "./grid.js";
import { respelled } from "./own-lines.js";
import type { RowReader } from "./row-reader.js";
import { runsOf } from "./runs.js";
import { checkBlankLines } from "./text.js";

const NEWLINE = 10;
const SPACE = 32;

/** Where the fields from `first` to `last` lie in each row of a block. */
class Places {
  starts = new Int32Array(0);
  ends = new Int32Array(0);

  constructor(
    readonly first: number,
    readonly last: number,
  ) {}

  set(row: number, start: number, end: number): void {
    if (row >= this.ends.length) this.reserve(row + 1);
    this.starts[row] = start;
    this.ends[row] = end;
  }

  /** Takes the rows of a run that begins at `start`. */
  setRun(row: number, count: number, start: number, fieldEnds: Int32Array, width: number): void {
    this.reserve(row + count);
    const { starts, ends, first, last } = this;
    for (let i = 0, field = 0; i < count; i++, field += width) {
      starts[row + i] = field + first === 0 ? start : fieldEnds[field + first - 1] + 1;
      ends[row + i] = fieldEnds[field + last];
    }
  }

  private reserve(rows: number): void {
    this.starts = withRoom(this.starts, rows);
    this.ends = withRoom(this.ends, rows);
  }
}

export class Scanner {
  /** Where the bytes start that the latest scan left over. */
  end = 0;
  /** For each byte, 1 if a row that starts with it may be a comment. */
  private readonly signs = new Uint8Array(256);
  /** For each byte, 1 if a row that starts with it is neither a comment nor blank. */
  private readonly openers: Uint8Array;
  /** The header's second field, by which a repeat of the header is known. */
  private readonly second: Buffer;
  private readonly places: Places[];
  private blanks = 0;

  /** @param givesLines Whether whole lines are wanted, in place of columns. */
  constructor(
    private readonly reader: RowReader,
    private readonly layout: Layout,
    private readonly wanted: readonly number[],
    private readonly givesLines: boolean,
    comment = "",
  ) {
    this.second = Buffer.from(String(layout.header[1] ?? "\n"));
    for (const sign of [..."#%/`", comment]) this.signs[Buffer.from(sign)[0]] = 1;
    // The spaces past ASCII, and the byte-order mark, start with one of five bytes.
    const blank = [reader.separator, 127, 0xc2, 0xe1, 0xe2, 0xe3, 0xef];
    this.openers = this.signs.map((sign, byte) => Number(!sign && byte > SPACE && !blank.includes(byte)));
    this.places = givesLines
      ? [new Places(0, layout.columns.length - 1)]
      : wanted.map((column) => new Places(column, column));
  }

  /** The whole rows of a block. */
  scan(block: Buffer, isLast: boolean): Batch {
    const { reader, layout, places, givesLines, second } = this;
    const { width } = layout;
    const end = block.lastIndexOf(NEWLINE) + 1;
    const runs = width > 1 ? runsOf(block, this.openers) : undefined;
    const quote = Math.max(reader.quote, reader.stripped, 0);
    /** The block, and after it the lines that are spelled anew. */
    const pieces = [block];
    let size = block.length;
    let length = 0;
    let at = 0;
    let lastRow = 0;
    while (at < end) {
      const count =
        layout.toSkip > 0
          ? 0
          : (runs?.cut(
              at,
              end,
              width,
              reader.separator,
              quote,
              +givesLines,
              second.length,
              second[0] ?? reader.separator,
            ) ?? 0);
      if (runs && count > 0) {
        for (const one of places) one.setRun(length, count, at, runs.ends, width);
        lastRow = count > 1 ? runs.ends[(count - 1) * width - 1] + 1 : at;
        at = runs.ends[count * width - 1] + 1;
        length += count;
        layout.count += count;
        reader.line += count;
        if (at === end) break;
      }
      const start = at;
      const next = reader.read(block, start, end, isLast);
      if (next < 0) break;
      at = next;
      if (this.isPlain(block)) layout.count++;
      else if (!this.isData(block, next - start)) continue;
      const line = givesLines ? respelled(reader, layout.columns.length, block, start, next - 1) : undefined;
      if (line) {
        pieces.push(line);
        places[0].set(length, size, size + line.length);
        size += line.length;
      } else if (givesLines) places[0].set(length, start, next - 1);
      else this.takeFields(block, length);
      lastRow = start;
      length++;
    }
    this.end = at;
    if (length > 0)
      layout.lastTitle = titleIn(block.toString("utf8", lastRow, lastRow + 100), reader.separator);
    const bytes = pieces.length > 1 ? Buffer.concat(pieces) : block;
    const spans = places.map(({ starts, ends }) => ({
      bytes,
      starts: starts.slice(0, length),
      ends: ends.slice(0, length),
    }));
    const batch: Batch = { length, vectors: [], lines: givesLines ? spans[0] : undefined };
    for (const [i, column] of this.wanted.entries()) batch.vectors[column] = looseText(spans[i]);
    return batch;
  }

  private takeFields(block: Buffer, row: number): void {
    const { reader } = this;
    if (reader.quotes & DOUBLED) reader.unescape(block);
    const { bounds, count } = reader;
    for (const places of this.places) {
      if (places.first < count) places.set(row, bounds[2 * places.first], bounds[2 * places.first + 1]);
      else places.set(row, 0, 0);
    }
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

/** The first field of a line that is not empty. */
function titleIn(line: string, separator: number): string {
  const fields = line.split("\n")[0].replaceAll('"', "").split(String.fromCharCode(separator));
  return fields.find((field) => field.trim() !== "") ?? "";
}
