/** Distances and spans of time as people write them: `3km`, `4 Å`, `10min`. */
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { Axis, Dataset, Values } from "@crcp/io";
import { metersPerUnit, quote } from "@crcp/io/portable";
import type { Say } from "./notices.js";
import type { Amount, DistanceLimits } from "./options/types.js";

/** Times are kept in milliseconds, in which gaps compare exactly, and measured in seconds. */
export const SECOND = 1000;
export const DAY = 86_400 * SECOND;
const DURATIONS: [RegExp, number][] = [
  [/^ms$/, 1],
  [/^s(ec(ond)?s?)?$/, SECOND],
  [/^m(in(ute)?s?)?$/, 60 * SECOND],
  [/^h((ou)?rs?)?$/, 3600 * SECOND],
  [/^d(ays?)?$/, DAY],
  [/^w(eeks?)?$/, 7 * DAY],
];

/** The meters in each unit. A distance converts only within a family, so that a sailor's `nm` is never nanometers. */
const LENGTHS = [
  {
    names: "m, km, mi, nmi and ft",
    sizes: { m: 1, km: 1000, mi: 1609.344, nmi: 1852, ft: 0.3048, cm: 0.01, mm: 1e-3 },
  },
  {
    names: "A, nm, µm and mm",
    sizes: { å: 1e-10, a: 1e-10, nm: 1e-9, µm: 1e-6, μm: 1e-6, um: 1e-6, mm: 1e-3, cm: 0.01 },
  },
].map(({ names, sizes }) => ({ names, sizes: new Map(Object.entries(sizes)) }));

/** Counted in seconds, these are the years from 1979 to 2128. */
const SINCE_1970 = [3e8, 5e9];
const EPOCH_UNITS = Object.entries({
  seconds: SECOND,
  milliseconds: 1,
  microseconds: 1e-3,
  nanoseconds: 1e-6,
});

type Measured = Pick<Dataset, "geographic" | "unit" | "crs">;

/** A number that is not negative, and the unit after it in lower case, which may be empty. */
export function quantity(amount: Amount): { value: number; unit: string } | undefined {
  const match = /^\s*\+?((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(\p{L}*)\s*$/iu.exec(
    String(amount).normalize(),
  );
  const value = Number(match?.[1]);
  return match && value < Infinity ? { value, unit: match[2].toLowerCase() } : undefined;
}

/** Undoes the rounding of one product, which makes 4.1 minutes the whole number of milliseconds that it is. */
export function rounded(value: number): number {
  return Number(value.toPrecision(15));
}

/** The meters in one unit of distance, where that is known. */
export function metersIn(data: Measured): number | undefined {
  const unit = data.unit?.normalize().toLowerCase() ?? "";
  if (!unit && !data.geographic) return undefined;
  return metersPerUnit(data) ?? LENGTHS.find(({ sizes }) => sizes.has(unit))?.sizes.get(unit);
}

/** A distance in the unit of the data. `name` is the option that gave it. */
export function readDistance(amount: Amount, data: Measured, name: string): number {
  if (amount === Infinity) return amount;
  const { value, unit } = quantity(amount) ?? {};
  if (value === undefined || unit === undefined) {
    throw new OptionError(
      msg`${option(name)} needs a distance that is not negative, such as 4.5 or 3km, but has ${quote(amount)}`,
    );
  }
  // On a map in US survey feet, "ft" means those.
  if (unit === "" || (!data.geographic && unit === data.unit?.split(" ").at(-1))) return value;
  const own = metersIn(data);
  const family = own === undefined ? undefined : LENGTHS[own > 0.01 ? 0 : 1];
  const size = family?.sizes.get(unit);
  if (own && size) return rounded((value * size) / own);
  const wanted = family
    ? `here the units are ${family.names}`
    : data.unit
      ? `the coordinates are in ${data.unit}, so give a plain number in that unit`
      : "the coordinates have no known unit, so give a plain number in theirs";
  throw new OptionError(msg`${option(name)} cannot take ${quote(amount)}: ${wanted}`);
}

export function readLimits(
  data: Measured,
  limits: DistanceLimits,
): { maxDistance?: number; minDistance?: number } {
  const [maxDistance, minDistance] = (["maxDistance", "minDistance"] as const).map((name) =>
    limits[name] === undefined ? undefined : readDistance(limits[name], data, name),
  );
  if ((minDistance ?? 0) > (maxDistance ?? Infinity)) {
    throw new OptionError(
      msg`${option("minDistance")} is above ${option("maxDistance")}, so no pair could count`,
    );
  }
  return { maxDistance, minDistance };
}

/**
 * Where a span has a unit of time and its column holds plain numbers, those may count from 1970. Their size tells
 * in which unit.
 * @returns The milliseconds in one of that unit, if they do.
 */
export function epochUnit({ column, kind, values }: Values, span: Amount, say?: Say): number | undefined {
  if (kind !== "number" || !quantity(span)?.unit) return undefined;
  let [min, max] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  const [low, high] = SINCE_1970.map((seconds) => seconds * SECOND);
  const [name, size] =
    EPOCH_UNITS.find(([, size]) => min <= max && min * size >= low && max * size <= high) ?? [];
  if (size) say?.("choice", `${quote(column)} is taken as ${name} since 1970`, "epoch");
  return size;
}

/** A column as times, if a span and its numbers show that they count from 1970. */
export function asTimes(column: Values, span: Amount, say: Say): Values {
  const size = epochUnit(column, span, say);
  return size ? { ...column, kind: "time", values: column.values.map((value) => value * size) } : column;
}

/**
 * A difference along one axis: a plain number, or for times a duration, which is given in milliseconds.
 * @param epoch What `epochUnit` gave for an axis of numbers.
 */
export function readSpan(amount: Amount, axis: Axis, name: string, epoch?: number): number {
  const { value, unit } = quantity(amount) ?? { value: NaN, unit: "?" };
  if (unit === "" && (axis.kind === "number" || value === 0)) return value;
  const scale =
    axis.kind === "number" && !epoch ? undefined : DURATIONS.find(([pattern]) => pattern.test(unit))?.[1];
  if (scale) return rounded((value * scale) / (epoch ?? 1));
  const wanted =
    axis.kind === "number"
      ? "plain numbers, so give a number in their unit that is not negative"
      : "times, so the number needs a unit: ms, s, min, h, d or w";
  throw new OptionError(
    msg`${option(name)} cannot take ${quote(amount)}: ${quote(axis.name)} holds ${wanted}`,
  );
}

/** The number of the step that holds a value. Steps start at the multiples of their size, in decimals. */
export function stepOf(value: number, size: number): number {
  const step = Math.floor(value / size);
  const rest = value / size - step;
  if (rest > 1e-6 && rest < 1 - 1e-6) return step;
  if (rounded((step + 1) * size) <= value) return step + 1;
  return rounded(step * size) > value ? step - 1 : step;
}
