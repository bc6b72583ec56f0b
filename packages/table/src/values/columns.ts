/** Columns that grow as rows arrive, in typed arrays: nothing on the JavaScript heap for each row. */
import { LimitError } from "@crcp/geometry";
import { counted, option } from "../errors.js";
import { limits } from "../limits.js";

/** The array, or a larger copy if it cannot hold `length` items. Room that is never written costs no memory. */
export function withRoom<T extends Uint8Array | Int32Array | Float64Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const growth = array.byteLength < 1 << 25 ? 8 : 2;
  const larger = new (array.constructor as new (length: number) => T)(
    Math.max(length, growth * array.length),
  );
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
    if (this.size > limits.idBytes) {
      throw new LimitError(
        `the ids pass ${counted(limits.idBytes, "byte")}; choose a shorter column with ${option("id")}`,
      );
    }
    if (this.count === this.ends.length) this.ends = withRoom(this.ends, this.count + 1);
    this.ends[this.count++] = this.size;
  }

  finish(): TextColumn {
    return new TextColumn(this.bytes.subarray(0, this.size), this.ends.subarray(0, this.count));
  }
}
