/**
 * Numbers as people write them. A file has one decimal mark, learned from its values; a value that could
 * be read in two ways (`1,234`) is refused unless the rest of the file or an option settles it.
 */
import { msg, option } from "@crcp/geometry/internal";
import { DataError, quote } from "../errors.js";
import type { Cell } from "../table.js";

type Mark = "." | ",";

const POWERS = Array.from({ length: 16 }, (_, i) => Number(`1e${i}`));
const MISSING = /^(|[+-]?nan|na|n\/a|#n\/a|<na>|null|none|nat|\\n|-nan\(ind\))$/i;
const INFINITE = /^([+\-−]?)(inf|infinity|∞)$/i;
const PLAIN = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
/** The first separator parts thousands; the second, if any, is the decimal mark. */
const GROUPED = /^[+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3}){0,30}(?:(?!\1)([.,])\d*)?$/;
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

export function isMissing(cell: Cell): boolean {
  return cell === null || cell === undefined || (typeof cell === "string" && MISSING.test(cell.trim()));
}

export function looksNumeric(cell: Cell): boolean {
  if (typeof cell !== "string") return typeof cell === "number" || typeof cell === "bigint";
  const text = tidy(cell);
  return PLAIN.test(text) || GROUPED.test(text);
}

/** The infinity that a text spells, if it does. */
export function infinityIn(text: string): number | undefined {
  const sign = INFINITE.exec(text.trim())?.[1];
  return sign === undefined ? undefined : sign === "" || sign === "+" ? Infinity : -Infinity;
}

/** Undoes full-width digits, no-break spaces and the typographic minus. */
function tidy(text: string): string {
  if (!/[^ -~]/.test(text)) return text.trim();
  return text
    .replace(/[\uff0b-\uff19]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[\u00a0\u2009\u202f]/g, " ")
    .replace("\u2212", "-")
    .trim();
}

function other(mark: string): Mark {
  return mark === "." ? "," : ".";
}

export class NumberReader {
  private mark: Mark | undefined;
  /** The byte of the mark, or −1 while it is unknown. */
  markByte = -1;
  /** Whether the other mark is known to part thousands. */
  private grouping = false;

  constructor(
    decimal: "point" | "comma" | undefined,
    private readonly prefersComma = false,
  ) {
    if (decimal) this.settle(decimal === "point" ? "." : ",", true);
  }

  /** Learns the decimal mark from a value that shows it beyond doubt. */
  study(cell: Cell): void {
    // A value that fits the known mark has nothing more to show.
    if (typeof cell !== "string" || this.grouping || !Number.isNaN(this.readPlain(cell))) return;
    const text = tidy(cell);
    if (AMBIGUOUS.test(text)) return;
    const [, separator, decimal] = GROUPED.exec(text) ?? [];
    const grouping = separator === "." || separator === ",";
    const mark = grouping ? other(separator) : (decimal ?? (PLAIN.test(text) && /[.,]/.exec(text)?.[0]));
    if (mark && (this.mark ?? mark) === mark) this.settle(mark as Mark, grouping);
  }

  /** The value, or NaN if it is missing. */
  read(cell: Cell): number {
    if (typeof cell === "string") {
      const value = this.readPlain(cell);
      if (!Number.isNaN(value)) return value;
    }
    if (isMissing(cell)) return NaN;
    if (typeof cell === "object" || typeof cell === "boolean") {
      throw new DataError(`${cell instanceof Date ? "a date" : `this ${typeof cell}`} is not a number`);
    }
    if (typeof cell !== "string") return Number(cell);
    const value = infinityIn(cell) ?? this.readText(cell);
    if (Math.abs(value) === Infinity && /\d/.test(cell))
      throw new DataError(`${quote(cell)} is too large a number`);
    return value;
  }

  /** Digits with at most the known mark, else NaN. Up to 15 digits, one division rounds correctly. */
  private readPlain(text: string): number {
    const negative = text.charCodeAt(0) === 45;
    let digits = 0;
    let point = -1;
    let whole = 0;
    for (let i = negative ? 1 : 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code >= 48 && code <= 57) {
        whole = whole * 10 + (code - 48);
        digits++;
      } else if (code === this.markByte && point < 0) point = digits;
      else return NaN;
    }
    if (digits === 0 || digits > 100) return NaN;
    if (digits > 15) return Number(this.mark === "," ? text.replace(",", ".") : text);
    const value = point < 0 ? whole : whole / POWERS[digits - point];
    return negative ? -value : value;
  }

  private readText(cell: string): number {
    const text = tidy(cell);
    if (!PLAIN.test(text) && !GROUPED.test(text)) throw new DataError(`${quote(cell)} is not a number`);
    this.study(text);
    if (AMBIGUOUS.test(text)) {
      const written = text.includes(",") ? "," : ".";
      if (!this.mark && (written === "." || this.prefersComma)) this.settle(written, false);
      if (this.mark !== written && !this.grouping) {
        throw new DataError(
          msg`${quote(cell)} could be ${text.replace(",", ".")} or ${text.replace(written, "")}; settle it with ${option("decimal", "point")} or ${option("decimal", "comma")}`,
        );
      }
    }
    const mark = this.mark ?? ".";
    const [, separator] = GROUPED.exec(text) ?? [];
    const bare = separator && separator !== mark ? text.replaceAll(separator, "") : text;
    const value = bare.includes(other(mark)) ? NaN : Number(bare.replace(",", "."));
    if (Number.isNaN(value)) {
      throw new DataError(
        msg`${quote(cell)} does not fit the decimal ${mark === "." ? "point" : "comma"} of the other numbers; mend it, or set ${option("decimal")}`,
      );
    }
    return value;
  }

  private settle(mark: Mark, grouping: boolean): void {
    this.mark = mark;
    this.markByte = mark.charCodeAt(0);
    this.grouping = grouping;
  }
}
