/** For spreadsheets: one row a pair. Text that a spreadsheet would run as a formula gets an apostrophe. */
import type { Dataset } from "@crcp/io";
import { printable } from "../terminal.js";
import { flatten, type Writer } from "./result.js";

const FORMULA = /^\s*[=+\-@＝＋－＠]/;
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?$/;

export function csvWriter(data: Dataset): Writer {
  const { names, cells } = flatten(data);
  const line = (values: (string | number | null)[]): string => `${values.map(field).join(",")}\n`;
  return { start: line(names), write: (result) => line(cells(result)) };
}

function field(value: string | number | null): string {
  if (typeof value !== "string") return String(value ?? "");
  const text = printable(FORMULA.test(value) && !NEGATIVE_NUMBER.test(value) ? `'${value}` : value);
  // Semicolons too, since some spreadsheets split at them.
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
