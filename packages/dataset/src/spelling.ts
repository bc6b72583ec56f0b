/** Numbers, times and distances as text, and back. */
import type { Axis, Dataset } from "@crcp/io";
import { boundReader, DataError, NumberReader, quote } from "@crcp/io/portable";
import { type Column, spelled } from "./answer.js";
import { DAY } from "./units.js";

/** A value on an axis as results give it: a number as it is, and a time in ISO 8601. */
export function valueOn({ kind }: Pick<Axis, "kind">, value: number): number | string {
  if (kind === "number") return value;
  const time = new Date(value).toISOString().replace(".000Z", "Z");
  if (kind === "time") return time;
  // A timetable runs past 24:00.
  return value >= DAY ? Math.floor(value / (DAY / 24)) + time.slice(13, -1) : time.slice(11, -1);
}

/** An axis as a column of results. Times of day are text, since a column of times would give them a date. */
export function axisColumn<From>(
  name: string,
  kind: Axis["kind"],
  of: (from: From) => Float64Array,
): Column<From> {
  if (kind !== "clock") return { name, type: kind, of };
  return { name, type: "text", of: (from) => spelled(of(from), (time) => String(valueOn({ kind }, time))) };
}

/** On the globe to the millimeter, in a molecule to four decimals, and else to seven digits. */
export function distanceText(
  distance: number,
  { geographic, unit }: Pick<Dataset, "geographic" | "unit">,
): string {
  if (geographic)
    return `${distance > 0 && distance < 0.1 ? distance.toPrecision(3) : distance.toFixed(3)} m`;
  if (unit === "Å") return `${distance.toFixed(4)} ${unit}`;
  const number = distance >= 1e7 ? Math.round(distance) : Number(distance.toPrecision(7));
  return unit ? `${number} ${unit}` : String(number);
}

/** Gives a reader of typed sides of boxes on one axis. It throws a `DataError` for what is no side. */
export async function sideReader(
  axis: Axis,
  dateOrder?: Dataset["dateOrder"],
): Promise<(text: string) => number> {
  // Each text stands alone, so the decimal mark of one must not decide the next.
  const read = await boundReader(axis, { read: (cell) => new NumberReader(undefined).read(cell) }, dateOrder);
  return (text) => {
    const value = read(text);
    if (Number.isNaN(value))
      throw new DataError(`${quote(text)} is no bound; inf or -inf leaves a side open`);
    return value;
  };
}
