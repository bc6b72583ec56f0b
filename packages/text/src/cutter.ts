/**
 * Cuts the bytes of delimited text into fields, a row at a time, and makes no string. Quotes follow RFC 4180, and
 * spaces around them do not count.
 */
import { textAt, withRoom } from "@crcp/table";

const NEWLINE = 10;
const SPACE = 32;
export const NO_QUOTE = -1;

/** What the quotes of a row were found to be, as bits. */
const QUOTED = 1;
export const DOUBLED = 2;
export const MULTILINE = 4;
export const TEXT_AFTER = 8;
export const UNCLOSED = 16;

export class Cutter {
  /** Of the latest row: the number of its fields, the start and the end of each, and its quotes. */
  count = 0;
  bounds = new Int32Array(256);
  quotes = 0;
  /** Where the quoted field starts that is at fault. */
  fault = 0;
  /** A quote that is dropped from both ends of a field although it does not quote. */
  stripped = NO_QUOTE;

  constructor(
    readonly separator: number,
    public quote: number,
  ) {}

  /**
   * Cuts the row that starts at `start`, and gives the start of the next.
   * @param end The position after a line end.
   */
  cut(bytes: Uint8Array, start: number, end: number): number {
    const { separator, quote } = this;
    let { bounds } = this;
    let at = start;
    let used = 0;
    this.quotes = 0;
    for (; ; at++, used += 2) {
      if (used === bounds.length) bounds = this.bounds = withRoom(bounds, used + 2);
      let byte = bytes[at];
      bounds[used] = at;
      const after = byte === quote || byte === SPACE ? this.cutQuoted(bytes, at, end, used) : at;
      if (after > at) {
        at = after;
        byte = bytes[at];
      } else {
        while (byte !== separator && byte !== NEWLINE) byte = bytes[++at];
        bounds[used + 1] = at;
      }
      if (byte === NEWLINE) break;
    }
    this.count = used / 2 + 1;
    if (this.stripped !== NO_QUOTE) this.strip(bytes);
    return at + 1;
  }

  /** Gives the position of the separator or line end after a quoted field, or `start` if the field is none. */
  private cutQuoted(bytes: Uint8Array, start: number, end: number, slot: number): number {
    const { separator, quote } = this;
    let at = start;
    while (bytes[at] === SPACE) at++;
    if (bytes[at] !== quote) return start;
    const first = ++at;
    let found = QUOTED;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (byte === NEWLINE) found |= MULTILINE;
      if (byte !== quote) continue;
      if (bytes[at + 1] !== quote) break;
      found |= DOUBLED;
      at++;
    }
    const last = at++;
    while (at < end && bytes[at] === SPACE) at++;
    if (last >= end) found |= UNCLOSED;
    else if (bytes[at] !== separator && bytes[at] !== NEWLINE) found |= TEXT_AFTER;
    if (found >= TEXT_AFTER && this.quotes < TEXT_AFTER) this.fault = start;
    this.quotes |= found;
    if (found >= TEXT_AFTER) return start;
    this.bounds[slot] = first;
    this.bounds[slot + 1] = last;
    return at;
  }

  private strip(bytes: Uint8Array): void {
    const { bounds, stripped } = this;
    for (let slot = 0; slot < 2 * this.count; slot += 2) {
      const last = bounds[slot + 1] - 1;
      if (
        bytes[bounds[slot]] !== stripped ||
        bytes.subarray(0, last + 1).indexOf(stripped, bounds[slot] + 1) !== last
      )
        continue;
      bounds[slot]++;
      bounds[slot + 1]--;
    }
  }

  /** Makes each doubled quote of the latest row a single one, in the bytes themselves. */
  unescape(bytes: Uint8Array): void {
    const { bounds, quote } = this;
    for (let slot = 0; slot < 2 * this.count; slot += 2) {
      if (bytes[bounds[slot] - 1] !== quote) continue;
      let to = bounds[slot];
      for (let at = to; at < bounds[slot + 1]; at++) {
        bytes[to++] = bytes[at];
        if (bytes[at] === quote) at++;
      }
      bounds[slot + 1] = to;
    }
    this.quotes &= ~DOUBLED;
  }

  /** The fields of the latest row as text. */
  cells(bytes: Uint8Array): string[] {
    const { bounds, quote } = this;
    const mark = String.fromCharCode(quote);
    const cells: string[] = [];
    for (let slot = 0; slot < 2 * this.count; slot += 2) {
      const text = textAt(bytes, bounds[slot], bounds[slot + 1]);
      cells.push(
        this.quotes & DOUBLED && bytes[bounds[slot] - 1] === quote
          ? text.replaceAll(mark + mark, mark)
          : text,
      );
    }
    return cells;
  }
}

/**
 * The rows of a short text. A field whose quotes are at fault is taken as it stands.
 * @param mark The quote, or "" for none.
 */
export function splitRows(text: string, separator: string, mark: string): string[][] {
  const bytes = Buffer.from(`${text}\n`);
  const cutter = new Cutter(separator.charCodeAt(0), mark ? mark.charCodeAt(0) : NO_QUOTE);
  const rows: string[][] = [];
  for (let at = 0; at < bytes.length; rows.push(cutter.cells(bytes)))
    at = cutter.cut(bytes, at, bytes.length);
  return rows;
}
