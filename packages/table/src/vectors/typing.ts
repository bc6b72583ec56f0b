/**
 * Types for columns that have none, or a different one in each file, from all their values. Text becomes a number only
 * where nothing is lost, so "007" stays text.
 */
import { infinityIn } from "../values/numbers.js";
import { scanNumber } from "../values/scan.js";
import { ARROW_TYPES, type ColumnType, isAbsent, numberVector, vectorFrom, vectorOf } from "./build.js";
import { cellAt, cellsOf } from "./cells.js";
import { ALL_VALID, type Cell, looseCells, packSpans, type Spans, TYPE, type Vector } from "./vector.js";

const MISSING = /^\s*(|NA|N\/A|NaN|null)\s*$/i;
const WHOLE = /^\s*-?(0|[1-9]\d{0,14})\s*$/;
/** An exponent follows a single digit, since a name such as 2310009E13 is no number. */
const DECIMAL = /^\s*-?((0|[1-9]\d{0,14})[.,]\d*|[.,]\d+|\d([.,]\d*)?e[+-]?\d{1,3})\s*$/i;
const THOUSANDS = /^\s*-?[1-9]\d{0,2},\d{3}\s*$/;
/** Programs print a float64 with up to this many digits, unless they are asked for more. */
const USUAL_DIGITS = 17;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

type Mark = "point" | "comma";

interface Seen {
  types: Set<ColumnType>;
  marks: Set<Mark>;
  /** Whether it has text from a format that can also hold numbers. */
  hasStrings: boolean;
  hasText: boolean;
  hasInfinity: boolean;
}

export class ColumnTypes {
  private readonly seen: Seen[];
  /** A file that has numbers of its own means its text as text. */
  private hasNumbers = false;

  /**
   * @param roles For each column: a label stays text, and an axis is known to hold numbers.
   * @param mark The table's decimal mark. By default it is a point, unless an axis shows a comma.
   */
  constructor(
    private readonly roles: readonly ("label" | "axis" | undefined)[],
    private mark: Mark | undefined,
  ) {
    this.seen = roles.map(() => ({
      types: new Set(),
      marks: new Set(),
      hasStrings: false,
      hasText: false,
      hasInfinity: false,
    }));
  }

  /** Takes note of a file's own word, since numbers that are all whole, or all missing, do not show their type. */
  declare(column: number, type: ColumnType): void {
    this.seen[column].types.add(type);
  }

  study(column: number, vector: Vector): void {
    const seen = this.seen[column];
    for (let i = 0; i < vector.length && !seen.types.has("text"); i++) {
      if (vector.spans) i = studyPlain(vector.spans, i, seen);
      const cell = i < vector.length ? cellAt(vector, i) : undefined;
      if (isAbsent(cell)) continue;
      if (typeof cell !== "string") {
        this.hasNumbers ||= vector.cells !== undefined;
        seen.types.add(typeOfValue(cell));
      } else if (vector.type.typeId !== TYPE.NONE) seen.types.add("text");
      else {
        seen.hasText ||= cell !== "";
        seen.hasStrings ||= cell !== "" && !vector.spans;
        this.studyText(cell, column);
      }
    }
  }

  typeOf(column: number): ColumnType {
    const { types, marks, hasStrings, hasText, hasInfinity } = this.seen[column];
    if ((hasStrings && this.hasNumbers) || (hasText && this.roles[column] === "label")) return "text";
    if (marks.has(this.mark === "comma" ? "point" : "comma")) return "text";
    const names = [...types].sort().join();
    if (names === "integer,number" || (names === "integer" && hasInfinity)) return "number";
    return types.size === 1 ? (names as ColumnType) : "text";
  }

  /**
   * The vector in its column's type.
   * @param isLoose Whether the output can hold lists, records and values of several types in one column.
   */
  convert(column: number, vector: Vector, isLoose: boolean): Vector {
    const type = this.typeOf(column);
    const { spans, length } = vector;
    if (type === "text") {
      if (isLoose) return vector;
      if (!spans) return vectorOf(cellsOf(vector), type);
      return { type: ARROW_TYPES.text, length, nullCount: 0, validity: ALL_VALID, ...packSpans([spans]) };
    }
    if (!spans || (type !== "number" && type !== "integer")) {
      const cells = cellsOf(vector).map((cell) => (typeof cell === "string" ? numberOf(cell) : cell));
      return isLoose ? looseCells(cells) : vectorOf(cells, type);
    }
    const values = new Float64Array(length);
    for (let i = 0; i < length; i++) {
      const value = scanNumber(spans.bytes, spans.starts[i], spans.ends[i], POINT);
      values[i] = Number.isNaN(value) ? (numberOf(cellAt(vector, i) as string) ?? NaN) : value;
    }
    return type === "number" ? numberVector(values) : vectorFrom(type, values);
  }

  private studyText(cell: string, column: number): void {
    const seen = this.seen[column];
    if (MISSING.test(cell)) return;
    // Alone, "Inf" may as well be a word.
    if (infinityIn(cell)) seen.hasInfinity = true;
    else if (WHOLE.test(cell)) seen.types.add("integer");
    else if (!DECIMAL.test(cell) || !keepsDigits(cell)) seen.types.add("text");
    else {
      seen.types.add("number");
      if (cell.includes(".")) seen.marks.add("point");
      if (!cell.includes(",")) return;
      seen.marks.add("comma");
      if (this.roles[column] === "axis" && !THOUSANDS.test(cell)) this.mark ??= "comma";
    }
  }
}

/** Passes over the plainest numbers, and gives the position of the first other value. */
function studyPlain({ bytes, starts, ends }: Spans, from: number, seen: Seen): number {
  let [wholes, decimals] = [0, 0];
  let i = from;
  for (; i < ends.length; i++) {
    const start = starts[i] + Number(bytes[starts[i]] === MINUS);
    const end = ends[i];
    let point = end;
    let at = start;
    for (; at < end; at++) {
      if (bytes[at] === POINT && point === end) point = at;
      else if (bytes[at] < ZERO || bytes[at] > ZERO + 9) break;
    }
    if (at < end || point <= start || point > start + 15 || end > start + USUAL_DIGITS + 1) break;
    if (bytes[start] === ZERO && point > start + 1) break;
    if (point < end) decimals++;
    else wholes++;
  }
  if (wholes > 0) seen.types.add("integer");
  if (decimals > 0) seen.types.add("number");
  if (decimals > 0) seen.marks.add("point");
  seen.hasText ||= i > from;
  return i;
}

function numberOf(text: string): number | null {
  return MISSING.test(text) ? null : (infinityIn(text) ?? Number(text.replace(",", ".")));
}

/** Whether a decimal says no more than a float64 does. */
function keepsDigits(text: string): boolean {
  const digitsOf = (number: string): string => number.replace(/e.*|\D/gis, "").replace(/^0+|0+$/g, "");
  const digits = digitsOf(text);
  const value = Number(text.replace(",", "."));
  if (!Number.isFinite(value) || (value === 0 && digits !== "")) return false;
  return (
    digits.length <= USUAL_DIGITS ||
    (digits.length <= 100 && digitsOf(value.toPrecision(digits.length)) === digits)
  );
}

function typeOfValue(cell: Cell): ColumnType {
  if (typeof cell === "number") return Number.isSafeInteger(cell) ? "integer" : "number";
  if (typeof cell === "bigint") return BigInt.asIntN(64, cell) === cell ? "integer" : "text";
  if (typeof cell === "boolean") return "boolean";
  return cell instanceof Date ? "time" : cell instanceof Uint8Array ? "binary" : "text";
}
