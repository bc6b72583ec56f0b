/** Columns that grow as rows arrive, in typed arrays: nothing on the JavaScript heap for each row. */
import { LimitError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import { counted } from "../errors.js";
import { limits } from "../limits.js";
import type { Spans } from "../vectors/vector.js";

/** A new array of the same kind. For a `Buffer` it is a plain one of bytes. */
export function arrayLike<T extends ArrayBufferView>(array: T, length: number): T {
  const Kind = array instanceof Uint8Array ? Uint8Array : array.constructor;
  return new (Kind as new (length: number) => T)(length);
}

/** The array, or a larger copy if it cannot hold `length` items. Room that is never written costs no memory. */
export function withRoom<T extends Uint8Array | Int32Array | Float64Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const growth = array.byteLength < 1 << 25 ? 8 : 2;
  const larger = arrayLike(array, Math.max(length, growth * array.length));
  larger.set(array);
  return larger;
}

const SHORT = 12;
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** One text for each point, as UTF-8 in one pool. Text `i` ends at `ends[i]`. */
export class TextColumn {
  constructor(
    readonly bytes: Uint8Array,
    readonly ends: Int32Array,
  ) {}

  at(i: number): string {
    const start = i === 0 ? 0 : this.ends[i - 1];
    const end = this.ends[i];
    // A decoder takes longer to start than this loop takes over a short id in ASCII.
    let text = "";
    for (let at = start; at < end; at++) {
      if (this.bytes[at] > 127 || end - start > SHORT) return decoder.decode(this.bytes.subarray(start, end));
      text += String.fromCharCode(this.bytes[at]);
    }
    return text;
  }
}

const encoder = new TextEncoder();

export class TextColumnBuilder {
  private bytes = new Uint8Array(1 << 12);
  private ends = new Int32Array(1 << 10);
  private size = 0;
  private count = 0;

  push(text: string): void {
    const most = this.size + 3 * text.length;
    if (most > this.bytes.length) this.bytes = withRoom(this.bytes, most);
    const { bytes, size } = this;
    let length = 0;
    for (; length < text.length && text.charCodeAt(length) < 128; length++) {
      bytes[size + length] = text.charCodeAt(length);
    }
    this.size += length === text.length ? length : encoder.encodeInto(text, bytes.subarray(size)).written;
    this.checkSize();
    if (this.count === this.ends.length) this.ends = withRoom(this.ends, this.count + 1);
    this.ends[this.count++] = this.size;
  }

  /**
   * Copies the bytes of `entries` from position `from` on, for as long as they are ASCII with no space around it.
   * Gives the position of the first other.
   */
  pushPlain({ bytes: source, starts, ends }: Spans, entries: Int32Array, from: number): number {
    this.ends = withRoom(this.ends, this.count + entries.length - from);
    let { bytes, size, count } = this;
    let at = from;
    for (; at < entries.length; at++) {
      const start = starts[entries[at]];
      const end = ends[entries[at]];
      if (size + end - start > bytes.length) bytes = withRoom(bytes, size + end - start);
      let bits = 0;
      for (let i = start, to = size; i < end; i++, to++) {
        bits |= source[i];
        bytes[to] = source[i];
      }
      if (end > start && (bits > 127 || source[start] <= 32 || source[end - 1] <= 32)) break;
      size += end - start;
      this.ends[count++] = size;
    }
    this.bytes = bytes;
    this.size = size;
    this.count = count;
    this.checkSize();
    return at;
  }

  private checkSize(): void {
    if (this.size <= limits.idBytes) return;
    throw new LimitError(
      msg`the ids pass ${counted(limits.idBytes, "byte")}; choose a shorter column with ${option("id")}`,
    );
  }

  finish(): TextColumn {
    return new TextColumn(this.bytes.subarray(0, this.size), this.ends.subarray(0, this.count));
  }
}
