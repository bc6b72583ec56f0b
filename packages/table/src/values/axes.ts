/** An axis holds numbers, dates with times, or times of day. Its first value tells which. */
import type { Axis, AxisKind } from "../dataset.js";
import { DataError, quote } from "../errors.js";
import type { Cell } from "../table.js";
import { infinityIn, isMissing, looksNumeric, type NumberReader } from "./numbers.js";
import type { DateOrder, TimeReader } from "./times.js";

export function kindOf(cell: Cell): AxisKind | undefined {
  if (isMissing(cell)) return undefined;
  if (cell instanceof Date) return "time";
  if (typeof cell !== "string" || cell.length > 100 || looksNumeric(cell)) return "number";
  if (/^\s*\d\d?:\d\d/.test(cell)) return "clock";
  return /\d:\d\d|\dT\d|\d[-/.]\w+[-/.]\d|\d(?:st|nd|rd|th)?[ ,].*\b\d{4}\b|^\d\d?[a-z]{3}\d{4}|\d年|^\d\d?\. \d\d?\. \d/i.test(
    cell,
  )
    ? "time"
    : "number";
}

/** The date library is loaded only for a file that holds times. */
export async function timeReader(kind: AxisKind, order?: DateOrder): Promise<TimeReader> {
  const { TimeReader } = await import("./times.js");
  return new TimeReader(kind === "clock", order);
}

/**
 * Gives a reader of the sides of boxes on one axis. `inf` and `-inf` are open sides, and a missing value
 * gives NaN.
 */
export async function boundReader(
  axis: AxisKind | Axis,
  numbers: Pick<NumberReader, "read">,
  order?: DateOrder,
): Promise<(cell: Cell) => number> {
  const { kind, single } = typeof axis === "string" ? { kind: axis, single: false } : axis;
  const times = kind === "number" ? undefined : await timeReader(kind, order);
  return (cell) => {
    const open = infinityIn(String(cell));
    if (open) return open;
    if (!times) return single ? Math.fround(numbers.read(cell)) : numbers.read(cell);
    if (looksNumeric(cell)) {
      throw new DataError(
        `${quote(cell)} is not a time like ${kind === "time" ? "2024-01-31T12:00" : "12:00"}`,
      );
    }
    // Pages and plots show a time of day as one on the first day of 1970.
    const value = times.read(kind === "clock" ? String(cell).replace(/^1970-01-01[T ]/, "") : cell);
    times.checkOrder();
    return value;
  };
}
