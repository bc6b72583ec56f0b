/** Users' text stays text: it cannot act on a terminal, and what a spreadsheet would run gets an apostrophe. */

/** Control characters, and the marks that reorder a line. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const PLAIN = /^[\w.][\w .:+/-]*$/;
const FORMULA = /^\s*[=+\-@＝＋－＠]/;
/** A number, or a sign with nothing after it that could call a function or another program. */
const HARMLESS = /^\s*[+-]([\p{L}\p{N} .%]*|(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?\s*)$/iu;

/** Unsafe characters are written as JSON writes them, so JSON stays valid. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (unsafe) => `\\u${unsafe.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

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
