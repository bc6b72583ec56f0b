/** Vectors from numbers, labels and cells. */
import type { DataType, Field } from "@uwdata/flechette";
import { TextColumn, TextColumnBuilder } from "../values/columns.js";
import { cellText } from "./cells.js";
import { take } from "./take.js";
import { ALL_VALID, bitsOf, blank, type Cell, TYPE, type Vector } from "./vector.js";

/** Integers have 64 bits, and times are milliseconds in UTC. */
export type ColumnType = "number" | "integer" | "boolean" | "text" | "time" | "binary";

export const ARROW_TYPES: Record<ColumnType, DataType> = {
  number: { typeId: TYPE.Float, precision: 2, values: Float64Array },
  integer: { typeId: TYPE.Int, bitWidth: 64, signed: true, values: BigInt64Array },
  boolean: { typeId: TYPE.Bool },
  text: { typeId: TYPE.Utf8, offsets: Int32Array },
  time: { typeId: TYPE.Timestamp, unit: 1, timezone: "UTC", values: BigInt64Array },
  binary: { typeId: TYPE.Binary, offsets: Int32Array },
};

export function fieldOf(name: string, type: ColumnType | DataType): Field {
  return {
    name,
    type: typeof type === "string" ? ARROW_TYPES[type] : type,
    nullable: true,
    metadata: new Map(),
  };
}

/** The nearest of the simple types, if the values are numbers, booleans or times. */
export function columnTypeOf({ typeId }: DataType): ColumnType | undefined {
  if (typeId === TYPE.Float || typeId === TYPE.Decimal) return "number";
  if (typeId === TYPE.Date || typeId === TYPE.Timestamp) return "time";
  return typeId === TYPE.Int ? "integer" : typeId === TYPE.Bool ? "boolean" : undefined;
}

/** A column of an answer. NaN is null among doubles, and so is −1 among integers and codes. */
export type AnswerValues =
  Float64Array | Int32Array | { codes: Int32Array; labels: readonly string[] | TextColumn };

/** NaN becomes null. */
export function numberVector(values: Float64Array): Vector {
  return { ...blank(ARROW_TYPES.number, values.length, (i) => Number.isNaN(values[i])), values };
}

/** A list of labels stays a dictionary. Ids are copied, and an empty one is null. */
export function vectorFrom(type: ColumnType, given: AnswerValues): Vector {
  if ("codes" in given) {
    const { codes, labels } = given;
    if (!(labels instanceof TextColumn)) return labelVector(codes, labels);
    const ids = take(textVector(labels), codes);
    const { offsets = [] } = ids;
    return { ...ids, ...blank(ids.type, ids.length, (i) => offsets[i] === offsets[i + 1]) };
  }
  const { length } = given;
  if (type === "number" && given instanceof Float64Array) return numberVector(given);
  const isMissing =
    given instanceof Int32Array ? (i: number) => given[i] < 0 : (i: number) => Number.isNaN(given[i]);
  const vector = blank(ARROW_TYPES[type], length, isMissing);
  if (type === "number") return { ...vector, values: Float64Array.from(given) };
  // The two halves of each 64-bit integer are written apart, which makes no BigInt.
  const words = new Int32Array(2 * length);
  for (let i = 0; i < length; i++) {
    const value = Math.round(given[i]);
    words[2 * i] = value;
    words[2 * i + 1] = Math.floor(value / 2 ** 32);
  }
  return { ...vector, values: new BigInt64Array(words.buffer) };
}

const texts = new WeakMap<object, Vector>();

/** Each list is encoded once, however many batches use it. */
function textVector(labels: readonly string[] | TextColumn): Vector {
  let vector = texts.get(labels);
  if (vector && (labels instanceof TextColumn || vector.length === labels.length)) return vector;
  const builder = new TextColumnBuilder();
  if (!(labels instanceof TextColumn)) for (const label of labels) builder.push(label);
  const { bytes, ends } = labels instanceof TextColumn ? labels : builder.finish();
  const offsets = new Int32Array(ends.length + 1);
  offsets.set(ends, 1);
  const type = { ...ARROW_TYPES.text };
  vector = { type, length: ends.length, nullCount: 0, validity: ALL_VALID, values: bytes, offsets };
  texts.set(labels, vector);
  return vector;
}

export function labelVector(codes: Int32Array, labels: readonly string[]): Vector {
  const values = textVector(labels);
  const indices = { typeId: TYPE.Int, bitWidth: 32, signed: true, values: Int32Array } as const;
  const type = { typeId: TYPE.Dictionary, dictionary: values.type, indices, id: -1, ordered: false };
  const vector = blank(type, codes.length, (i) => codes[i] < 0);
  vector.values = vector.nullCount === 0 ? codes : codes.map((code) => Math.max(code, 0));
  vector.dictionary = { type: values.type, data: [values] };
  return vector;
}

/** Whether a cell stands for no value in a typed column. */
export function isAbsent(cell: Cell): boolean {
  return cell === null || cell === undefined || Number.isNaN(cell instanceof Date ? cell.getTime() : cell);
}

/** The cells must fit the type, but any cell can be text. */
export function vectorOf(cells: readonly Cell[], type: ColumnType): Vector {
  const vector = blank(ARROW_TYPES[type], cells.length, (i) => isAbsent(cells[i]));
  if (type === "number") vector.values = Float64Array.from(cells, Number);
  else if (type === "boolean") vector.values = bitsOf(cells.length, (i) => cells[i] === true);
  else if (type === "text") {
    const { values, offsets } = textVector(cells.map(cellText));
    return { ...vector, values, offsets };
  } else if (type === "binary") {
    const pieces = cells.map((cell) => (cell instanceof Uint8Array ? cell : ALL_VALID));
    const offsets = new Int32Array(cells.length + 1);
    for (const [i, { length }] of pieces.entries()) offsets[i + 1] = offsets[i] + length;
    return { ...vector, values: Buffer.concat(pieces), offsets };
  } else {
    const whole = (cell: Cell): bigint =>
      typeof cell === "bigint" ? cell : BigInt(Math.round(Number(cell)));
    vector.values = BigInt64Array.from(cells, (cell) => (isAbsent(cell) ? 0n : whole(cell)));
  }
  return vector;
}
