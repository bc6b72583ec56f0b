/**
 * One column of one batch, as plain data in Arrow's layout. A `Batch` of flechette is such a vector, and flechette
 * writes these. Only its types are imported, since loading it would slow the start of every command.
 */
import type { DataType, OffsetArray, Type, TypedArray } from "@uwdata/flechette";

export type Cell = string | number | bigint | boolean | Date | object | null | undefined;

/** Arrow's numbers for its types. The compiler checks them against the library's. */
// biome-ignore format: a table
export const TYPE: typeof Type = {
  Dictionary: -1, NONE: 0, Null: 1, Int: 2, Float: 3, Binary: 4, Utf8: 5, Bool: 6, Decimal: 7, Date: 8, Time: 9,
  Timestamp: 10, Interval: 11, List: 12, Struct: 13, Union: 14, FixedSizeBinary: 15, FixedSizeList: 16, Map: 17,
  Duration: 18, LargeBinary: 19, LargeUtf8: 20, LargeList: 21, RunEndEncoded: 22, BinaryView: 23, Utf8View: 24,
  ListView: 25, LargeListView: 26,
};

/** The type of a column whose format declares none. Such a vector has `spans` or `cells`. */
export const LOOSE: DataType = { typeId: TYPE.NONE };

export interface Vector {
  type: DataType;
  length: number;
  nullCount: number;
  validity?: Uint8Array;
  values?: TypedArray;
  offsets?: OffsetArray;
  sizes?: OffsetArray;
  children?: readonly Vector[];
  dictionary?: { type: DataType; data: readonly Vector[] };
  /** The buffers that views point into. */
  data?: readonly Uint8Array[];
  typeIds?: Int8Array;
  /** Loose text, where it stands in the file's own lines. */
  spans?: Spans;
  /** Loose values, as a parser of records made them. */
  cells?: readonly Cell[];
}

/** Value `i` is the bytes from `starts[i]` up to `ends[i]`. */
export interface Spans {
  bytes: Uint8Array;
  starts: Int32Array;
  ends: Int32Array;
}

/** The validity of a vector without nulls. */
export const ALL_VALID = new Uint8Array(0);

export function bitAt(bits: Uint8Array, i: number): boolean {
  return (bits[i >> 3] & (1 << (i & 7))) !== 0;
}

export function isNull({ type, nullCount, validity }: Vector, i: number): boolean {
  if (nullCount === 0) return false;
  return validity?.length ? !bitAt(validity, i) : type.typeId === TYPE.Null;
}

export function bitsOf(length: number, isSet: (i: number) => boolean): Uint8Array {
  const bits = new Uint8Array((length + 7) >> 3);
  for (let i = 0; i < length; i++) if (isSet(i)) bits[i >> 3] |= 1 << (i & 7);
  return bits;
}

/** What every vector starts from: its type, its length and its nulls. */
export function blank(type: DataType, length: number, isMissing: (i: number) => boolean): Vector {
  let nullCount = 0;
  for (let i = 0; i < length; i++) if (isMissing(i)) nullCount++;
  const validity = nullCount === 0 ? ALL_VALID : bitsOf(length, (i) => !isMissing(i));
  return { type, length, nullCount, validity };
}

export function looseCells(cells: readonly Cell[]): Vector {
  return { type: LOOSE, length: cells.length, nullCount: 0, cells };
}

export function looseText(spans: Spans): Vector {
  return { type: LOOSE, length: spans.ends.length, nullCount: 0, spans };
}

export function isText({ typeId }: DataType): boolean {
  return typeId === TYPE.Utf8 || typeId === TYPE.LargeUtf8 || typeId === TYPE.Utf8View;
}

export function isSingle(type: DataType | undefined): boolean {
  return type?.typeId === TYPE.Float && type.precision === 1;
}

const madeSpans = new WeakMap<Vector, Spans>();

/** The bytes of a vector of text or binary values, in which a null is empty. Other vectors give nothing. */
export function spansOf(vector: Vector): Spans | undefined {
  if (vector.spans) return vector.spans;
  const { type, length, nullCount, offsets } = vector;
  const bytes = vector.values as Uint8Array;
  const isSmall = type.typeId === TYPE.Utf8 || type.typeId === TYPE.Binary;
  if (isSmall && nullCount === 0) {
    const own = offsets as Int32Array;
    return { bytes, starts: own.subarray(0, length), ends: own.subarray(1, length + 1) };
  }
  const isLarge = type.typeId === TYPE.LargeUtf8 || type.typeId === TYPE.LargeBinary;
  const isView = type.typeId === TYPE.Utf8View || type.typeId === TYPE.BinaryView;
  const stride = type.typeId === TYPE.FixedSizeBinary ? type.stride : 0;
  if (!isSmall && !isLarge && !isView && type.typeId !== TYPE.FixedSizeBinary) return undefined;
  let spans = madeSpans.get(vector);
  if (spans) return spans;
  spans = isView
    ? packViews(vector)
    : { bytes, starts: new Int32Array(length), ends: new Int32Array(length) };
  for (let i = 0; i < length && !isView; i++) {
    if (isNull(vector, i)) continue;
    spans.starts[i] = offsets ? Number(offsets[i]) : i * stride;
    spans.ends[i] = offsets ? Number(offsets[i + 1]) : (i + 1) * stride;
  }
  madeSpans.set(vector, spans);
  return spans;
}

/** A view is 16 bytes: a length, and then up to 12 bytes or else a prefix, a buffer and an offset. */
function packViews(vector: Vector): Spans {
  const { length, data = [] } = vector;
  const views = vector.values as Uint8Array;
  const words = new DataView(views.buffer, views.byteOffset, views.length);
  const offsets = new Int32Array(length + 1);
  for (let i = 0; i < length; i++) {
    offsets[i + 1] = offsets[i] + (isNull(vector, i) ? 0 : words.getInt32(16 * i, true));
  }
  const bytes = new Uint8Array(offsets[length]);
  for (let i = 0; i < length; i++) {
    const size = offsets[i + 1] - offsets[i];
    const source = size > 12 ? data[words.getInt32(16 * i + 8, true)] : views;
    const start = size > 12 ? words.getInt32(16 * i + 12, true) : 16 * i + 4;
    copyBytes(source, start, start + size, bytes, offsets[i]);
  }
  return { bytes, starts: offsets.subarray(0, length), ends: offsets.subarray(1) };
}

/** Gives the position after the copy. A loop beats the system's copy on short values, for which it needs a view. */
export function copyBytes(from: Uint8Array, start: number, end: number, to: Uint8Array, at: number): number {
  if (end - start > 48) to.set(from.subarray(start, end), at);
  else for (let i = start, j = at; i < end; i++, j++) to[j] = from[i];
  return at + end - start;
}

/** Copies each span to its place in `to`, up to eight bytes at once. */
export function copySpans({ bytes, starts, ends }: Spans, to: Uint8Array, places: Int32Array): void {
  const source = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const target = new DataView(to.buffer, to.byteOffset, to.length);
  // Scattered spans miss the cache. A loop without branches has many of those misses under way at once.
  if (starts.subarray(1, 9).some((start, i) => start < starts[i])) {
    for (let i = 0; i < ends.length; i++) if (ends[i] > starts[i]) to[places[i]] = bytes[starts[i]];
  }
  for (let i = 0; i < ends.length; i++) {
    const end = ends[i];
    const shift = places[i] - starts[i];
    let at = starts[i];
    if (end - at < 4) for (; at < end; at++) target.setUint8(at + shift, source.getUint8(at));
    else {
      for (; at + 8 < end; at += 8) {
        target.setInt32(at + shift, source.getInt32(at, true), true);
        target.setInt32(at + shift + 4, source.getInt32(at + 4, true), true);
      }
      // The last words overlap those before them.
      if (end - at > 4) target.setInt32(at + shift, source.getInt32(at, true), true);
      target.setInt32(end + shift - 4, source.getInt32(end - 4, true), true);
    }
  }
}

/** Some of the spans, and an empty one for each negative index. */
export function pickSpans({ bytes, starts, ends }: Spans, indices: Int32Array): Spans {
  const picked = { bytes, starts: new Int32Array(indices.length), ends: new Int32Array(indices.length) };
  for (let i = 0; i < indices.length; i++) {
    if (indices[i] < 0) continue;
    picked.starts[i] = starts[indices[i]];
    picked.ends[i] = ends[indices[i]];
  }
  return picked;
}

/** The values of some lists of spans, end to end, as Arrow holds text. */
export function packSpans(lists: readonly Spans[]): { values: Uint8Array; offsets: Int32Array } {
  const offsets = new Int32Array(lists.reduce((sum, { ends }) => sum + ends.length, 1));
  let count = 0;
  for (const { starts, ends } of lists) {
    for (let i = 0; i < ends.length; i++, count++) offsets[count + 1] = offsets[count] + ends[i] - starts[i];
  }
  const values = new Uint8Array(offsets[count]);
  count = 0;
  for (const spans of lists) {
    copySpans(spans, values, offsets.subarray(count));
    count += spans.ends.length;
  }
  return { values, offsets };
}

/** Where the items of entry `i` lie in the child of a list or a map. */
export function itemsAt({ type, offsets, sizes }: Vector, i: number): [start: number, end: number] {
  if (type.typeId === TYPE.FixedSizeList) return [i * type.stride, (i + 1) * type.stride];
  const start = Number(offsets?.[i]);
  return [start, sizes ? start + Number(sizes[i]) : Number(offsets?.[i + 1])];
}

/** The run that holds entry `i` of a vector that is encoded by the ends of its runs. */
export function runAt({ children = [] }: Vector, i: number): number {
  const ends = children[0].values as TypedArray;
  let [low, high] = [0, children[0].length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ends[middle] > i) high = middle;
    else low = middle + 1;
  }
  return low;
}
