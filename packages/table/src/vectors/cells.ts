/** Single values of a vector, for the few rows and the rare types that need a JavaScript value. */
import type { TypedArray } from "@uwdata/flechette";
import { DataError } from "../errors.js";
import { bytesToText, textAt, toLabel } from "../values/labels.js";
import { fromDecimal, fromHalf, fromTimestamp, shortestDecimal, toClock } from "../values/typed.js";
import { bitAt, type Cell, isNull, isText, itemsAt, runAt, spansOf, TYPE, type Vector } from "./vector.js";

const DAY = 86_400_000;

/** A value as its writer would show it: a single-precision 0.7 is 0.7, and a decimal keeps all its digits. */
export function cellAt(vector: Vector, i: number): Cell {
  if (vector.cells) return vector.cells[i];
  if (vector.spans) return textAt(vector.spans.bytes, vector.spans.starts[i], vector.spans.ends[i]);
  if (isNull(vector, i)) return null;
  const { type, children = [] } = vector;
  const values = vector.values as TypedArray;
  switch (type.typeId) {
    case TYPE.Int:
    case TYPE.Duration:
      return values[i];
    case TYPE.Float:
      return type.precision === 2
        ? values[i]
        : (type.precision ? shortestDecimal : fromHalf)(values[i] as number);
    case TYPE.Bool:
      return bitAt(values as Uint8Array, i);
    case TYPE.Date:
      return new Date(Number(values[i]) * (type.unit === 0 ? DAY : 1));
    case TYPE.Time:
      return toClock(Number(values[i]), 3 * type.unit);
    case TYPE.Timestamp:
      return fromTimestamp(values[i] as bigint, 3 * type.unit);
    case TYPE.Decimal: {
      if (Math.abs(type.scale) > 1000) throw new DataError(`a decimal has the faulty scale ${type.scale}`);
      const words = Math.ceil(type.bitWidth / 64);
      let whole = 0n;
      for (let word = words - 1; word >= 0; word--) whole = (whole << 64n) | BigInt(values[i * words + word]);
      const unscaled = BigInt.asIntN(type.bitWidth, whole) * 10n ** BigInt(Math.max(-type.scale, 0));
      return fromDecimal(unscaled, Math.max(type.scale, 0));
    }
    case TYPE.Interval: {
      if (type.unit < 2) return type.unit === 0 ? values[i] : [values[2 * i], values[2 * i + 1]];
      const view = new DataView(values.buffer, values.byteOffset + 16 * i, 16);
      return [view.getInt32(0, true), view.getInt32(4, true), view.getBigInt64(8, true)];
    }
    case TYPE.Dictionary: {
      let key = Number(values[i]);
      for (const part of vector.dictionary?.data ?? []) {
        if (key >= 0 && key < part.length) return cellAt(part, key);
        key -= part.length;
      }
      return null;
    }
    case TYPE.Struct:
      return Object.fromEntries(type.children.map(({ name }, child) => [name, cellAt(children[child], i)]));
    case TYPE.Union: {
      const child = children[type.typeMap[vector.typeIds?.[i] ?? 0]];
      return child && cellAt(child, type.mode === 0 ? i : Number(vector.offsets?.[i]));
    }
    case TYPE.RunEndEncoded:
      return cellAt(children[1], runAt(vector, i));
  }
  const spans = spansOf(vector);
  if (spans) {
    const { bytes, starts, ends } = spans;
    return isText(type) ? textAt(bytes, starts[i], ends[i]) : bytes.subarray(starts[i], ends[i]);
  }
  if (children.length === 0) return null;
  const [start, end] = itemsAt(vector, i);
  const items = Array.from({ length: end - start }, (_, item) => cellAt(children[0], start + item));
  return type.typeId === TYPE.Map ? items.map((entry) => Object.values(entry as object)) : items;
}

export function cellsOf(vector: Vector, most = vector.length): readonly Cell[] {
  if (vector.cells && most >= vector.length) return vector.cells;
  return Array.from({ length: Math.min(most, vector.length) }, (_, i) => cellAt(vector, i));
}

/** A cell as text: text as it is, a time in ISO 8601, a list or a record as JSON, and no value as "". */
export function cellText(cell: Cell): string {
  if (typeof cell === "string") return cell;
  if (cell instanceof Uint8Array) return bytesToText(cell);
  return typeof cell === "object" && cell !== null && !(cell instanceof Date)
    ? cellJson(cell)
    : toLabel(cell);
}

/** A cell as JSON. Whole numbers keep all their digits, which a reader with 64-bit integers can use. */
export function cellJson(cell: Cell): string {
  if (typeof cell === "bigint") return String(cell);
  if (typeof cell !== "object" || cell === null || cell instanceof Date) return JSON.stringify(cell ?? null);
  if (cell instanceof Uint8Array) return JSON.stringify(bytesToText(cell));
  if (Symbol.iterator in cell) return `[${Array.from(cell as Iterable<Cell>, cellJson)}]`;
  return `{${Object.entries(cell).map(([key, value]) => `${JSON.stringify(key)}:${cellJson(value)}`)}}`;
}
