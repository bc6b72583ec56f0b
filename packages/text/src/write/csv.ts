/** CSV and TSV. Each column is spelled as spans of bytes, which are then copied into lines. */
import {
  cellAt,
  cellText,
  copySpans,
  csvField,
  dictionaryOf,
  isNull,
  isSingle,
  isText,
  keysOf,
  pickSpans,
  type Spans,
  shortestDecimal,
  spansOf,
  TYPE,
  type Vector,
  withRoom,
} from "@crcp/table";
import { joinInVectors, spellInVectors } from "./vectors.js";

export interface CsvBatch {
  /** The start of each line, if it is copied from the input. */
  lines?: Spans;
  vectors: readonly Vector[];
}

const NEWLINE = 10;
const MINUS = 45;
/** Bits for each byte: it needs quotes; it may be unsafe; it may start a formula; it is no part of a plain number. */
const NEEDS_QUOTES = 1;
const UNSAFE = 2;
const FORMULA = 4;
const WORDY = 8;
const KINDS = Uint8Array.from({ length: 256 }, (_, byte) => {
  const bit = (form: RegExp, value: number): number => (form.test(String.fromCharCode(byte)) ? value : 0);
  // Of the characters past ASCII, those that matter start with one of five bytes.
  const isUnsafe = byte < 32 || byte === 127 || byte === 0xc2 || byte === 0xe2;
  return (
    bit(/[",;]/, NEEDS_QUOTES) +
    (isUnsafe ? UNSAFE : 0) +
    bit(/[=+\-@ \xe1\xe3\xef]/, FORMULA) +
    bit(/[^\d.]/, WORDY)
  );
});

/** Whether a field can surely be written as it stands. Most others can too, but `csvField` must judge them. */
export function isInert(bytes: Uint8Array, start: number, end: number, isQuoted: boolean): boolean {
  if (start === end) return true;
  let kinds = 0;
  for (let at = start + 1; at < end; at++) kinds |= KINDS[bytes[at]];
  if (bytes[start] === MINUS) return kinds === 0;
  const first = KINDS[bytes[start]];
  return (first & FORMULA) === 0 && ((kinds | first) & (isQuoted ? UNSAFE : UNSAFE | NEEDS_QUOTES)) === 0;
}

/** @param verbatim Whether the cells are the user's own, whose tabs and line breaks stay. */
export async function* encodeCsv(
  names: readonly string[],
  batches: AsyncIterable<CsvBatch>,
  separator: string,
  verbatim: boolean,
): AsyncGenerator<Uint8Array> {
  const fieldOf = (text: string): string => csvField(text, verbatim, separator);
  const dictionaries = new WeakMap<Vector, Spans>();
  const spell = (vector: Vector): Spans => {
    if (!vector.dictionary) return spellNumbers(vector) ?? spellText(vector, fieldOf);
    const values = dictionaryOf(vector);
    if (!dictionaries.has(values)) dictionaries.set(values, spell(values));
    return pickSpans(dictionaries.get(values) as Spans, keysOf(vector));
  };
  yield Buffer.from(`${names.map(fieldOf).join(separator)}\n`);
  for await (const { lines, vectors } of batches) {
    const columns = [...(lines ? [lines] : []), ...vectors.map(spell)];
    yield joinInVectors(columns, separator.charCodeAt(0)) ?? joinLines(columns, separator.charCodeAt(0));
  }
}

/** The values of a vector of doubles or of integers that doubles can hold. */
function doublesOf({ type, values, length }: Vector): Float64Array | undefined {
  if (type.typeId === TYPE.Float && type.precision === 2) return values as Float64Array;
  if (!values || (type.typeId !== TYPE.Int && !isSingle(type))) return undefined;
  const doubles = new Float64Array(length);
  if (values.BYTES_PER_ELEMENT < 8) {
    doubles.set(values.subarray(0, length) as Float32Array);
    return isSingle(type) ? doubles.map(shortestDecimal) : doubles;
  }
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * length);
  const least = values instanceof BigInt64Array ? -(2 ** 20) : 0;
  for (let i = 0; i < length; i++) {
    if (words[2 * i + 1] < least || words[2 * i + 1] > 2 ** 20) return undefined;
    doubles[i] = words[2 * i + 1] * 2 ** 32 + (words[2 * i] >>> 0);
  }
  return doubles;
}

function spellNumbers(vector: Vector): Spans | undefined {
  const values = doublesOf(vector)?.subarray(0, vector.length);
  if (!values) return undefined;
  return spellInVectors(
    vector.nullCount === 0 ? values : values.map((value, i) => (isNull(vector, i) ? NaN : value)),
  );
}

/** Text that is inert stays where it is. The rest is spelled anew, after it. */
function spellText(vector: Vector, fieldOf: (text: string) => string): Spans {
  const { length } = vector;
  const own = vector.spans ?? (isText(vector.type) ? spansOf(vector) : undefined);
  const respelled: number[] = [];
  for (let i = 0; i < length; i++)
    if (!own || !isInert(own.bytes, own.starts[i], own.ends[i], false)) respelled.push(i);
  if (own && respelled.length === 0) return own;
  const starts = own ? own.starts.slice() : new Int32Array(length);
  const ends = own ? own.ends.slice() : new Int32Array(length);
  let bytes = own?.bytes ?? new Uint8Array(0);
  let size = bytes.length;
  const encoder = new TextEncoder();
  for (const i of respelled) {
    const cell = cellAt(vector, i);
    const text = typeof cell === "number" && !Number.isNaN(cell) ? String(cell) : fieldOf(cellText(cell));
    bytes = withRoom(bytes, size + 3 * text.length);
    starts[i] = size;
    size += encoder.encodeInto(text, bytes.subarray(size)).written;
    ends[i] = size;
  }
  return { bytes, starts, ends };
}

/** Fills the lines a column at a time. */
function joinLines(columns: readonly Spans[], separator: number): Uint8Array {
  const { length } = columns[0].ends;
  const cursors = new Int32Array(length + 1);
  for (const spans of columns) addSizes(cursors, spans);
  for (let i = 0; i < length; i++) cursors[i + 1] += cursors[i];
  const lines = Buffer.allocUnsafe(cursors[length]);
  for (const [column, spans] of columns.entries())
    fill(lines, cursors, spans, column < columns.length - 1 ? separator : NEWLINE);
  return lines;
}

function addSizes(sizes: Int32Array, { starts, ends }: Spans): void {
  for (let i = 0; i < ends.length; i++) sizes[i + 1] += ends[i] - starts[i] + 1;
}

function fill(lines: Uint8Array, cursors: Int32Array, spans: Spans, after: number): void {
  const { starts, ends } = spans;
  copySpans(spans, lines, cursors);
  for (let i = 0; i < ends.length; i++) {
    cursors[i] += ends[i] - starts[i] + 1;
    lines[cursors[i] - 1] = after;
  }
}
