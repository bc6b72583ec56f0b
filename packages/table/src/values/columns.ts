/** Columns that grow as rows arrive, in typed arrays: nothing on the JavaScript heap for each row. */
import { LimitError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import { counted } from "../errors.js";
import { limits } from "../limits.js";
import { copySpans, packSpans, type Spans } from "../vectors/vector.js";
import { textAt } from "./labels.js";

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

/** One text for each point, as UTF-8 in one pool. Text `i` ends at `ends[i]`. */
export class TextColumn {
  constructor(
    readonly bytes: Uint8Array,
    readonly ends: Int32Array,
  ) {}

  at(i: number): string {
    return textAt(this.bytes, i === 0 ? 0 : this.ends[i - 1], this.ends[i]);
  }

  /** The texts at some positions. */
  pick(positions: Int32Array): TextColumn {
    const { bytes, ends } = this;
    const starts = positions.map((i) => (i === 0 ? 0 : ends[i - 1]));
    const { values, offsets } = packSpans([{ bytes, starts, ends: positions.map((i) => ends[i]) }]);
    return new TextColumn(values, offsets.subarray(1));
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
    checkSize(this.size);
    if (this.count === this.ends.length) this.ends = withRoom(this.ends, this.count + 1);
    this.ends[this.count++] = this.size;
  }

  /** Takes the bytes of some values, if all are ASCII with no space around them. Otherwise it takes none. */
  pushPlain(spans: Spans): boolean {
    const { bytes: source, starts, ends } = spans;
    const places = new Int32Array(ends.length + 1);
    places[0] = this.size;
    let size = this.size;
    for (let i = 0; i < ends.length; i++) {
      if (ends[i] > starts[i] && (source[starts[i]] <= 32 || source[ends[i] - 1] <= 32)) return false;
      size += ends[i] - starts[i];
      places[i + 1] = size;
    }
    checkSize(size);
    this.bytes = withRoom(this.bytes, size + 4);
    copySpans(spans, this.bytes.fill(0, size, size + 4), places);
    const words = new DataView(this.bytes.buffer);
    let bits = 0;
    for (let at = this.size; at < size; at += 4) bits |= words.getInt32(at, true);
    if ((bits & 0x80808080) !== 0) return false;
    this.ends = withRoom(this.ends, this.count + ends.length);
    this.ends.set(places.subarray(1), this.count);
    this.size = size;
    this.count += ends.length;
    return true;
  }

  finish(): TextColumn {
    return new TextColumn(this.bytes.subarray(0, this.size), this.ends.subarray(0, this.count));
  }
}

function checkSize(size: number): void {
  if (size <= limits.idBytes) return;
  throw new LimitError(
    msg`the ids pass ${counted(limits.idBytes, "byte")}; choose a shorter column with ${option("id")}`,
  );
}
