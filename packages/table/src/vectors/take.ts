/** Choosing and joining entries of vectors of any type, by copying their buffers. */
import type { DataType, OffsetArray, TypedArray } from "@uwdata/flechette";
import { arrayLike } from "../values/columns.js";
import { cellAt, cellJson } from "./cells.js";
import {
  ALL_VALID,
  bitAt,
  bitsOf,
  blank,
  copyBytes,
  isNull,
  itemsAt,
  looseCells,
  looseText,
  packSpans,
  pickSpans,
  runAt,
  type Spans,
  spansOf,
  TYPE,
  type Vector,
} from "./vector.js";

/** Entry `i` of a result is entry `index[i]` of the part `part[i]`, or null if that index is negative. */
interface Picks {
  part: Int32Array;
  index: Int32Array;
}

/** The entries at `indices`, and null for each negative one. */
export function take(vector: Vector, indices: Int32Array): Vector {
  return gather([vector], { part: new Int32Array(indices.length), index: indices });
}

export function counting(start: number, end: number): Int32Array {
  const indices = new Int32Array(end - start);
  for (let i = 0; i < indices.length; i++) indices[i] = start + i;
  return indices;
}

/** One or more vectors of one type, end to end. */
export function concat(parts: readonly Vector[]): Vector {
  if (parts.length === 1) return parts[0];
  const total = parts.reduce((sum, { length }) => sum + length, 0);
  const picks = { part: new Int32Array(total), index: new Int32Array(total) };
  let at = 0;
  for (const [part, { length }] of parts.entries()) {
    picks.part.fill(part, at, at + length);
    picks.index.set(counting(0, length), at);
    at += length;
  }
  return gather(parts, picks);
}

export function nullsOf(type: DataType, length: number): Vector {
  return take(emptyOf(type), new Int32Array(length).fill(-1));
}

function emptyOf(type: DataType): Vector {
  const stored = type.typeId === TYPE.Dictionary ? type.indices : type;
  const offsets = "offsets" in type ? new type.offsets(1) : undefined;
  return {
    ...blank(type, 0, () => false),
    values: new (("values" in stored && stored.values) || Uint8Array)(0),
    offsets,
    sizes: type.typeId === TYPE.ListView || type.typeId === TYPE.LargeListView ? offsets : undefined,
    children: "children" in type ? type.children.map((child) => emptyOf(child.type)) : undefined,
    dictionary:
      type.typeId === TYPE.Dictionary
        ? { type: type.dictionary, data: [emptyOf(type.dictionary)] }
        : undefined,
    cells: type.typeId === TYPE.NONE ? [] : undefined,
  };
}

const joined = new WeakMap<object, Vector>();

/** The values that the keys of a dictionary vector point to. It is one object for all vectors that share them. */
export function dictionaryOf({ dictionary }: Vector): Vector {
  const { data = [] } = dictionary ?? {};
  if (data.length < 2) return data[0] ?? looseCells([]);
  if (!joined.has(data)) joined.set(data, concat(data));
  return joined.get(data) as Vector;
}

/** The keys of a dictionary vector, with −1 for null. */
export function keysOf(vector: Vector): Int32Array {
  const values = vector.values as TypedArray;
  const keys = new Int32Array(vector.length);
  if (values.BYTES_PER_ELEMENT === 8) for (let i = 0; i < keys.length; i++) keys[i] = Number(values[i]);
  else keys.set(values.subarray(0, keys.length) as Int32Array);
  if (vector.nullCount > 0) for (let i = 0; i < keys.length; i++) if (isNull(vector, i)) keys[i] = -1;
  return keys;
}

/** The same values without a dictionary. */
export function decoded(vector: Vector): Vector {
  return vector.dictionary ? take(dictionaryOf(vector), keysOf(vector)) : vector;
}

function gather(parts: readonly Vector[], picks: Picks): Vector {
  const { part, index } = picks;
  const { length } = index;
  const { type } = parts[0];
  const isMissing = (i: number): boolean => index[i] < 0 || isNull(parts[part[i]], index[i]);
  const childrenAt = (child: number): Vector[] => parts.map(({ children = [] }) => children[child]);
  if (type.typeId === TYPE.NONE) {
    if (parts.every(({ spans }) => spans)) return looseText(gatherBytes(parts, picks));
    return looseCells(Array.from(index, (at, i) => (at < 0 ? null : cellAt(parts[part[i]], at))));
  }
  if (type.typeId === TYPE.Union) return gatherUnion(parts, picks, type, childrenAt);
  if (type.typeId === TYPE.RunEndEncoded) {
    const runs = index.map((at, i) => (at < 0 ? at : runAt(parts[part[i]], at)));
    const ends = blank(type.children[0].type, length, () => false);
    ends.values = inArrayLike(childrenAt(0)[0].values as TypedArray, counting(1, length + 1));
    return { type, length, nullCount: 0, children: [ends, gather(childrenAt(1), { part, index: runs })] };
  }
  const vector = blank(type, length, isMissing);
  if (type.typeId === TYPE.Null) return vector;
  if (type.typeId === TYPE.Bool) {
    vector.values = bitsOf(
      length,
      (i) => index[i] >= 0 && bitAt(parts[part[i]].values as Uint8Array, index[i]),
    );
  } else if (type.typeId === TYPE.Struct) {
    vector.children = type.children.map((_, child) => gather(childrenAt(child), picks));
  } else if ("children" in type) {
    const stride = type.typeId === TYPE.FixedSizeList ? type.stride : 0;
    const offsets = new Int32Array(length + 1);
    const items = { part: [] as number[], index: [] as number[] };
    for (let i = 0; i < length; i++) {
      const [start, end] = isMissing(i) ? [-stride, 0] : itemsAt(parts[part[i]], index[i]);
      for (let item = start; item < end; item++) items.part[items.index.push(item) - 1] = part[i];
      offsets[i + 1] = items.index.length;
    }
    const inner = { part: Int32Array.from(items.part), index: Int32Array.from(items.index) };
    vector.children = [gather(childrenAt(0), inner)];
    const like = parts[0].offsets;
    if (like) vector.offsets = inArrayLike(like, parts[0].sizes ? offsets.subarray(0, length) : offsets);
    if (like && parts[0].sizes)
      vector.sizes = inArrayLike(
        like,
        index.map((_, i) => offsets[i + 1] - offsets[i]),
      );
  } else if (type.typeId === TYPE.Utf8View || type.typeId === TYPE.BinaryView) {
    Object.assign(vector, asViews(gatherBytes(parts, picks)));
  } else if ("offsets" in type) {
    const { bytes, offsets } = gatherBytes(parts, picks);
    vector.values = bytes;
    vector.offsets = inArrayLike(new type.offsets(0), offsets);
  } else if (
    type.typeId === TYPE.Dictionary &&
    parts.some(
      (one) =>
        dictionaryOf(one) !== dictionaryOf(parts[0]) ||
        one.values?.constructor !== parts[0].values?.constructor,
    )
  ) {
    return gatherKeys(parts, picks, type);
  } else {
    vector.values = gatherFixed(parts, picks);
    vector.dictionary = parts[0].dictionary;
  }
  return vector;
}

/** Whole numbers in an array of the same kind as `like`. */
function inArrayLike<T extends TypedArray | OffsetArray>(like: T, numbers: Int32Array): T {
  if (like instanceof Int32Array) return numbers as T;
  const Kind = like.constructor as Int16ArrayConstructor;
  return (like.BYTES_PER_ELEMENT === 8 ? Kind.from(numbers, BigInt as never) : Kind.from(numbers)) as T;
}

/** The items of `values` that one entry takes. */
function widthOf({ type, values }: Vector): number {
  if (type.typeId === TYPE.FixedSizeBinary) return type.stride;
  if (type.typeId === TYPE.Decimal) return type.bitWidth / 8 / (values as TypedArray).BYTES_PER_ELEMENT;
  return type.typeId === TYPE.Interval ? [1, 2, 16][type.unit] : 1;
}

function gatherFixed(parts: readonly Vector[], { part, index }: Picks): TypedArray {
  const sources = parts.map(({ values }) => values as Float64Array);
  const width = widthOf(parts[0]);
  const values = arrayLike(sources[0], index.length * width);
  for (let i = 0; i < index.length; i++) {
    const source = sources[part[i]];
    for (let j = 0; j < width && index[i] >= 0; j++) values[i * width + j] = source[index[i] * width + j];
  }
  return values;
}

function gatherBytes(parts: readonly Vector[], { part, index }: Picks): Spans & { offsets: Int32Array } {
  const lists: Spans[] = [];
  for (let start = 0, end = 0; start < index.length; start = end) {
    while (end < index.length && part[end] === part[start]) end++;
    lists.push(pickSpans(spansOf(parts[part[start]]) as Spans, index.subarray(start, end)));
  }
  const { values: bytes, offsets } = packSpans(lists);
  return { bytes, offsets, starts: offsets.subarray(0, index.length), ends: offsets.subarray(1) };
}

function asViews({ bytes, starts, ends }: Spans): Pick<Vector, "values" | "data"> {
  const words = new Int32Array(4 * ends.length);
  const values = new Uint8Array(words.buffer);
  for (let i = 0; i < ends.length; i++) {
    const size = ends[i] - starts[i];
    words[4 * i] = size;
    copyBytes(bytes, starts[i], size > 12 ? starts[i] + 4 : ends[i], values, 16 * i + 4);
    if (size > 12) words[4 * i + 3] = starts[i];
  }
  return { values, data: [bytes] };
}

/** Parts with different dictionaries get one that holds each of their values once, the first part's in their places. */
function gatherKeys(
  parts: readonly Vector[],
  { part, index }: Picks,
  type: DataType & { typeId: -1 },
): Vector {
  const dictionaries = [...new Set(parts.map(dictionaryOf))];
  const known = new Map<string, number>();
  const firsts = { part: [] as number[], index: [] as number[] };
  const merged = dictionaries.map((dictionary, which) =>
    counting(0, dictionary.length).map((key) => {
      const text = cellJson(cellAt(dictionary, key));
      if (!known.has(text)) known.set(text, firsts.index.push(key) - 1);
      firsts.part[known.get(text) as number] ??= which;
      return known.get(text) as number;
    }),
  );
  const recoded = parts.map((one) => {
    const mapping = merged[dictionaries.indexOf(dictionaryOf(one))];
    return keysOf(one).map((key) => mapping[key] ?? -1);
  });
  const keys = index.map((at, i) => recoded[part[i]][at] ?? -1);
  const isOld = known.size === dictionaries[0].length && !firsts.part.some(Boolean);
  const values = isOld
    ? dictionaries[0]
    : gather(dictionaries, { part: Int32Array.from(firsts.part), index: Int32Array.from(firsts.index) });
  const indices = { typeId: TYPE.Int, bitWidth: 32, signed: true, values: Int32Array } as const;
  const vector = blank({ ...type, indices }, keys.length, (i) => keys[i] < 0);
  return {
    ...vector,
    values: keys.map((key) => Math.max(key, 0)),
    dictionary: isOld ? parts[0].dictionary : { type: type.dictionary, data: [values] },
  };
}

/** A union has no nulls of its own, so a missing entry is a null of its first member. */
function gatherUnion(
  parts: readonly Vector[],
  { part, index }: Picks,
  type: DataType & { typeId: 14 },
  childrenAt: (child: number) => Vector[],
): Vector {
  const typeIds = Int8Array.from(index, (at, i) => parts[part[i]].typeIds?.[at] ?? type.typeIds[0]);
  const offsets = new Int32Array(index.length);
  const children = type.typeIds.map((id, child) => {
    if (type.mode === 0) return gather(childrenAt(child), { part, index });
    const own = counting(0, index.length).filter((i) => typeIds[i] === id);
    for (const [at, i] of own.entries()) offsets[i] = at;
    const inner = own.map((i) => Number(parts[part[i]].offsets?.[index[i]] ?? -1));
    return gather(childrenAt(child), { part: own.map((i) => part[i]), index: inner });
  });
  return { type, length: index.length, nullCount: 0, validity: ALL_VALID, typeIds, offsets, children };
}
