/** What a row of cells looks like, before anything is known about its table. */
import type { Cell } from "@crcp/table";
import { looksNumeric } from "@crcp/table";

export type Cells = readonly Cell[];

const COMMENT = /^\s*(#|\/\/|%|```)/;
/** A color as the web writes it, or an error of a spreadsheet. */
const HASH_VALUE = /^\s*#((?=\d*[a-f])[\da-f]{3}|[\da-f]{6}|[\da-f]{8}|N\/A|[A-Z/0]+[!?])\s*$/i;
const TIME_OR_INFINITY = /^([+-]?inf(inity)?|(\d{4}-\d\d-\d\d[T ]?|\d\d?:)[\d:.]*(Z|[+-][\d:]+)?)$/i;
/** An angle with its hemisphere, or with a degree sign. */
const ANGLE =
  /^([NSEW] ?\d+[ .,°][\d .,°'"′″]{1,20}|\d+[ .,°][\d .,°'"′″]{1,20}[NSEW]|-?[\d.,]{1,20}°[\d .,'"′″]{0,20})$/;
/** A whole geometry, which holds two coordinates at least: as WKT, as WKB in hexadecimal, and as GeoJSON. */
const GEOMETRIES = [
  /^\s*(SRID=-?\d+;|<\S+>\s*)?(MULTI)?((POINT|LINESTRING|GEOMETRYCOLLECTION)\s*Z?M?\s*\(|POLYGON\s*Z?M?\s*\(\s*\().*\)\s*$/is,
  /^\s*(\\x|0x)?(01[\da-f]{4}00[\da-f]0|00[\da-f]000[\da-f]{4})[\da-f]{32}/i,
  /^\s*\{.*"coordinates"\s*:\s*\[/s,
];

export function isFilled(cell: Cell): boolean {
  if (typeof cell !== "string") return cell !== null && cell !== undefined;
  return cell.trim() !== "";
}

export function isBlank(row: Cells): boolean {
  // Nearly every row starts with a visible ASCII character.
  const code = typeof row[0] === "string" && row[0] !== "" ? row[0].charCodeAt(0) : 0;
  return !(code > 32 && code < 127) && !row.some(isFilled);
}

/** Whether the row starts as a comment does. */
export function isComment([first]: Cells): boolean {
  return typeof first === "string" && COMMENT.test(first) && !HASH_VALUE.test(first);
}

/** The number of cells that could be a coordinate or the side of a box. */
export function valueCount(row: Cells): number {
  const isValue = (cell: Cell): boolean =>
    looksNumeric(cell) ||
    cell instanceof Date ||
    (typeof cell === "string" && (TIME_OR_INFINITY.test(cell.trim()) || ANGLE.test(cell.trim())));
  const isGeometry = (cell: Cell): boolean =>
    typeof cell === "string" && GEOMETRIES.some((form) => form.test(cell));
  return row.filter((cell) => isGeometry(cell) || isValue(cell)).length + row.filter(isGeometry).length;
}

/** The most frequent number; the larger wins a tie. */
export function mode(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}
