/** Users' text stays text: it cannot act on a terminal, and what a spreadsheet would run gets an apostrophe. */
import { printable } from "../printable/index.js";

const PLAIN = /^[\w.][\w .:+/-]*$/;
const FORMULA = /^\s*[=+\-@＝＋－＠]/;
/** A number, or a sign with nothing after it that could call a function or another program. */
const HARMLESS = /^\s*[+-]([\p{L}\p{N} .%]*|(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?\s*)$/iu;

/** @param verbatim Whether it is a user's own cell, whose tabs and line breaks stay as they are. */
export function csvField(value: string, verbatim: boolean, separator = ","): string {
  if (PLAIN.test(value)) return value;
  const inert = FORMULA.test(value) && !(value.length < 1000 && HARMLESS.test(value)) ? `'${value}` : value;
  const text = verbatim ? inert.replace(/(?:(?!\r\n)[^\n\t])+/g, printable) : printable(inert);
  // Semicolons and tabs too, since some spreadsheets split at them.
  const isBare = !/[";\n\t]/.test(text) && !(separator === "," ? /,/ : /,\s*[=+\-@＝＋－＠]/).test(text);
  return isBare ? text : `"${text.replaceAll('"', '""')}"`;
}

export function csvLine(fields: readonly (string | number | null | undefined)[], verbatim = false): string {
  return `${fields.map((value) => (typeof value === "string" ? csvField(value, verbatim) : (value ?? ""))).join(",")}\n`;
}
