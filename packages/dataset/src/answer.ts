/** An answer is batches of typed columns. Objects and lines of text are made from them at the edge, if at all. */
import type { Categories } from "@crcp/io";
import { distinctNames, type TextColumn } from "@crcp/io/portable";

export interface Field {
  name: string;
  type: "number" | "integer" | "time" | "text";
}

/** Text as one code for each row. The code −1 is null, and so is an empty id. */
export interface Coded {
  codes: Int32Array;
  labels: readonly string[] | TextColumn;
}

/** One column. Numbers and times, in milliseconds, have NaN for null. Integers have −1. */
export type Values = Float64Array | Int32Array | Coded;

export interface Batch<Row = object> {
  readonly length: number;
  /** One for each field. */
  columns(): Values[];
  /** A row as the library and JSON give it. */
  row(i: number): Row;
  /** A row as whole lines for people. */
  text?(i: number): string;
  geometry?(i: number): object | null;
}

export interface Answer<B extends Batch = Batch> {
  fields: Field[];
  /** Each is worked out as it is read. */
  batches: AsyncIterable<B>;
}

/** A field with the way to make its column from a batch's positions. */
export interface Column<From> extends Field {
  of(from: From): Values;
}

export const BATCH_ROWS = 1 << 15;
/** Results that come slowly are not held back for longer than this many milliseconds. */
const PATIENCE = 200;

/** Gathers rows of numbers, of which a table has too many to keep an object for each. */
export class RowBuffer {
  length = 0;
  private numbers = new Float64Array(1024);
  private since = Date.now();

  constructor(private readonly width: number) {}

  push(...row: number[]): void {
    const at = this.length++ * this.width;
    if (at + this.width > this.numbers.length) {
      const larger = new Float64Array(2 * this.numbers.length);
      larger.set(this.numbers);
      this.numbers = larger;
    }
    for (let i = 0; i < this.width; i++) this.numbers[at + i] = row[i];
  }

  get isFull(): boolean {
    return this.length >= BATCH_ROWS;
  }

  get isDue(): boolean {
    return this.isFull || (this.length > 0 && Date.now() - this.since > PATIENCE);
  }

  /** Gives the columns, and starts again. */
  take(): Float64Array[] {
    const { numbers, width, length } = this;
    const columns = Array.from({ length: width }, (_, at) => {
      const column = new Float64Array(length);
      for (let i = 0; i < length; i++) column[i] = numbers[i * width + at];
      return column;
    });
    [this.length, this.since] = [0, Date.now()];
    return columns;
  }
}

/** A column of the labels of some points. */
export function labelColumn<From>(
  name: string,
  { codes, labels }: Omit<Categories, "column">,
  points: (from: From) => Int32Array,
): Column<From> {
  return { name, type: "text", of: (from) => ({ codes: gather(codes, points(from)), labels }) };
}

export function fieldsOf(columns: readonly Field[]): Field[] {
  const names = distinctNames(columns.map(({ name }) => name));
  return columns.map(({ type }, i) => ({ name: names[i], type }));
}

/** The entries at some positions, and −1 for a negative position. With `width` entries for each, the one at `offset`. */
export function gather(column: Int32Array, positions: Int32Array, width = 1, offset = 0): Int32Array {
  const entries = new Int32Array(positions.length);
  for (let i = 0; i < positions.length; i++)
    entries[i] = positions[i] < 0 ? -1 : column[positions[i] * width + offset];
  return entries;
}

/** Text for some keys, which is spelled once for each distinct key. A key of −1 or NaN is null. */
export function spelled(keys: Int32Array | Float64Array, spell: (key: number) => string): Coded {
  const none = keys instanceof Int32Array ? -1 : NaN;
  const known = new Map<number, number>([[none, -1]]);
  const labels: string[] = [];
  const codes = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) {
    let code = i > 0 && keys[i] === keys[i - 1] ? codes[i - 1] : known.get(keys[i]);
    if (code === undefined) {
      code = labels.push(spell(keys[i])) - 1;
      known.set(keys[i], code);
    }
    codes[i] = code;
  }
  return { codes, labels };
}
