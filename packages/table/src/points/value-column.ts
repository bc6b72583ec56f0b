/** A column of numbers or times. Its first value tells which. */
import { msg } from "@crcp/geometry/internal";
import type { TypedArray } from "@uwdata/flechette";
import type { AxisKind } from "../dataset.js";
import { DataError, quote } from "../errors.js";
import type { Batch } from "../table.js";
import { type Angle, readAngle } from "../values/angles.js";
import { kindOf, timeReader } from "../values/axes.js";
import { looksNumeric, type NumberReader } from "../values/numbers.js";
import { scanNumber, scanTime } from "../values/scan.js";
import type { DateOrder, TimeReader } from "../values/times.js";
import { shortestDecimal } from "../values/typed.js";
import { cellAt } from "../vectors/cells.js";
import { decoded } from "../vectors/take.js";
import {
  type Cell,
  isNull,
  isSingle,
  isText,
  type Spans,
  spansOf,
  TYPE,
  type Vector,
} from "../vectors/vector.js";

/** What all the columns of one file are read with. */
export interface Reading {
  columns: readonly string[];
  numbers: NumberReader;
  dateOrder?: DateOrder;
}

/** The entries of a batch that are to be read, and the row number of every entry. */
export interface Entries {
  batch: Batch;
  entries: Int32Array;
  rows: Int32Array;
}

/** Values by entry, NaN where one is missing. */
export interface Read {
  values: Float64Array;
  /** Where the order of day and month is still unknown, what to add to a value if the month turns out to be first. */
  shifts?: Float64Array;
}

export class ValueColumn {
  kind: AxisKind | undefined;
  /** Set if the column holds times. */
  times: TimeReader | undefined;
  /** Whether the file holds it in single precision. */
  single = false;

  /** @param role An angle may have minutes and a hemisphere. Only a coordinate keeps the exact value of a single. */
  constructor(
    readonly column: number,
    private readonly reading: Reading,
    private readonly role?: Angle | "coordinate" | "date",
  ) {
    if (role === "longitude" || role === "latitude") this.kind = "number";
  }

  /** Finds the kind, if the batch has a value. */
  async learn({ vectors, length }: Batch): Promise<void> {
    for (let i = 0; i < length && !this.kind; i++) this.kind = kindOf(this.cellAt(vectors[this.column], i));
    if (this.kind && this.kind !== "number")
      this.times ??= await timeReader(this.kind, this.reading.dateOrder);
  }

  read({ batch, entries, rows }: Entries): Read {
    const vector = decoded(batch.vectors[this.column]);
    const values = new Float64Array(batch.length);
    const read: Read = { values };
    if (this.readTyped(vector, values)) return read;
    const spans = vector.spans ?? (isText(vector.type) ? spansOf(vector) : undefined);
    for (let i = 0; i < entries.length; i++) {
      if (spans && this.kind !== "clock") i = this.scan(spans, entries, i, values);
      if (i === entries.length) break;
      const entry = entries[i];
      try {
        values[entry] = this.valueOf(this.cellAt(vector, entry));
      } catch (error) {
        throw this.placed(error, rows[entry]);
      }
      if (!this.times || Number.isNaN(this.times.monthFirst)) continue;
      read.shifts ??= new Float64Array(batch.length);
      read.shifts[entry] = this.times.monthFirst - values[entry];
    }
    return read;
  }

  /** Puts the column, and the row if one is at fault, before the message of an error in the data. */
  placed(error: unknown, row?: number): unknown {
    if (!(error instanceof DataError)) return error;
    const column = this.reading.columns[this.column];
    const place = `${row === undefined ? "" : `row ${row}, `}column ${quote(column)}`;
    return new DataError(msg`${place}: ${error.text}`, { row, column });
  }

  private cellAt(vector: Vector, i: number): Cell {
    const cell = cellAt(vector, i);
    if (this.role !== "date") return cell;
    const [, year, month, day] = /^\s*((?:19|20)\d\d)([01]\d)([0-3]\d)\s*$/.exec(String(cell)) ?? [];
    return year ? `${year}-${month}-${day}` : cell;
  }

  /** Reads entries for as long as their bytes have the usual spelling, and gives the position of the first other. */
  private scan(
    { bytes, starts, ends }: Spans,
    entries: Int32Array,
    from: number,
    values: Float64Array,
  ): number {
    const mark = this.reading.numbers.markByte;
    const isTime = this.kind === "time";
    for (let i = from; i < entries.length; i++) {
      const entry = entries[i];
      const value = isTime
        ? scanTime(bytes, starts[entry], ends[entry])
        : scanNumber(bytes, starts[entry], ends[entry], mark);
      if (Number.isNaN(value)) return i;
      values[entry] = value;
    }
    return entries.length;
  }

  private valueOf(cell: Cell): number {
    const { role, times } = this;
    if (times) return times.read(cell);
    const mayBeAngle =
      (role === "longitude" || role === "latitude") && typeof cell === "string" && !looksNumeric(cell);
    return (mayBeAngle ? readAngle(cell, role) : undefined) ?? this.reading.numbers.read(cell);
  }

  /** Reads a whole vector of numbers or times from its buffer, if it is one. */
  private readTyped(vector: Vector, values: Float64Array): boolean {
    const { type, length } = vector;
    const source = vector.values as TypedArray;
    const isNumber = type.typeId === TYPE.Int || (type.typeId === TYPE.Float && type.precision > 0);
    const isTime = type.typeId === TYPE.Timestamp || type.typeId === TYPE.Date;
    if (isNumber ? this.times : !(isTime && this.kind === "time")) return false;
    if (source instanceof BigInt64Array && type.typeId === TYPE.Timestamp && type.unit === 3) {
      // A double cannot hold nanoseconds since 1970.
      for (let i = 0; i < length; i++) values[i] = Number(source[i] / 1_000_000n);
    } else if (source instanceof BigInt64Array || source instanceof BigUint64Array) {
      const words = new (source instanceof BigInt64Array ? Int32Array : Uint32Array)(
        source.buffer as ArrayBuffer,
        source.byteOffset,
        2 * length,
      );
      for (let i = 0; i < length; i++) values[i] = words[2 * i + 1] * 2 ** 32 + (words[2 * i] >>> 0);
    } else values.set(source.subarray(0, length));
    if (type.typeId === TYPE.Date && type.unit === 0)
      for (let i = 0; i < length; i++) values[i] *= 86_400_000;
    if (type.typeId === TYPE.Timestamp && type.unit === 0) for (let i = 0; i < length; i++) values[i] *= 1000;
    if (type.typeId === TYPE.Timestamp && type.unit === 2)
      for (let i = 0; i < length; i++) values[i] = Math.trunc(values[i] / 1000);
    this.single = isSingle(type) && this.role !== undefined;
    if (isSingle(type) && !this.single)
      for (let i = 0; i < length; i++) values[i] = shortestDecimal(values[i]);
    if (vector.nullCount > 0) for (let i = 0; i < length; i++) if (isNull(vector, i)) values[i] = NaN;
    return true;
  }
}
