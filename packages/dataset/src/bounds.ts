/** Bounds on columns that a box cannot say as they stand: times of day, and numbers that no index can hold. */
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { Axis, Dataset } from "@crcp/io";
import { quote } from "@crcp/io/portable";
import { axisOf, columnOf, extraAxes } from "./axes.js";
import { readBound } from "./boxes.js";
import type { Bound } from "./options/types.js";
import { DAY } from "./units.js";

const PLAIN_CLOCK = /^[\d\s:.,]*([ap]\.?m\.?)?$/i;
const CLOCK = /^\s*\d\d?:\d\d/;
/** An index holds 0 and the magnitudes from 1e-100 to 1e100. The last is kept for points that a bound rules out. */
const [SMALLEST, LARGEST, BEYOND] = [1e-100, 1e99, 1e100];
const CENTURY = 36_525 * DAY;

export interface Restated<Data> {
  data: Data;
  bounds: Bound[];
  /** By axis, the values that the file has, where the coordinates now differ. */
  exact: Map<number, Float64Array>;
}

/** The test that a bound makes of a value. On a column of dates and times, times of day hold for each day. */
export async function testOf(
  bound: Bound,
  name: string,
  axis: Axis,
  data: Dataset,
): Promise<(value: number) => boolean> {
  const daily = isDaily(bound, axis);
  const wraps = daily || (data.geographic && axis === data.axes[0]);
  const [low, high] = await readBound(
    bound,
    name,
    daily ? { ...axis, kind: "clock" } : axis,
    data.dateOrder,
    wraps,
  );
  const within = (value: number): boolean =>
    low <= high ? low <= value && value <= high : low <= value || value <= high;
  return daily ? (value) => within(timeOfDay(value)) : within;
}

/**
 * Gives points and bounds that a box can say. Where it cannot say a bound, the points that fail it are moved far up
 * their axis, and the bound becomes one that leaves those out.
 * @param tracks Whether the points are fixes, which must not be moved in time.
 */
export async function restate<Data extends Dataset>(
  given: Data,
  bounds: readonly Bound[],
  tracks: boolean,
): Promise<Restated<Data>> {
  const { data: tame, exact } = tamed(given);
  let data = tame;
  const change = (axis: number, value: (old: number, point: number) => number): void => {
    const { dims } = data;
    data = {
      ...data,
      coords: data.coords.map((old, i) => (i % dims === axis ? value(old, (i - axis) / dims) : old)),
    };
  };
  const restated: Bound[] = [];
  for (const bound of bounds) {
    const axis = axisOf(bound.column, data);
    const about = data.axes[axis];
    const daily = isDaily(bound, about) && data.rows.length > 0;
    if (!daily && !exact.has(axis)) {
      if (about.kind === "clock" && (await crossesMidnight(bound, axis, data)))
        change(axis, (value) => (value === DAY ? value : timeOfDay(value)));
      restated.push(bound);
      continue;
    }
    const values = exact.get(axis) ?? columnOf(data, axis);
    const last = daily ? values.reduce((most, value) => Math.max(most, value)) : LARGEST;
    const midnight = last - timeOfDay(last);
    if (daily && values.every((value) => value >= midnight)) {
      const [low, high] = await readBound(bound, "where", { ...about, kind: "clock" }, data.dateOrder, false);
      restated.push({ column: bound.column, low: midnight + low, high: midnight + high });
      continue;
    }
    if (daily && tracks)
      throw new OptionError(
        msg`the tracks span several days, so ${option("where")} needs dates with its times in ${quote(about.name)}`,
      );
    const holds = await testOf(bound, "where", about, data);
    exact.set(axis, values);
    change(axis, (old, point) => (holds(values[point]) ? old : daily ? last + CENTURY : BEYOND));
    restated.push({ column: bound.column, high: last });
  }
  return { data, bounds: restated, exact };
}

/** A column that only filters may hold any number. This brings them within what an index holds, in order. */
export function tamed<Data extends Dataset>(data: Data): Omit<Restated<Data>, "bounds"> {
  const exact = new Map<number, Float64Array>();
  let coords: Float64Array | undefined;
  for (const axis of extraAxes(data)) {
    const values = columnOf(data, axis);
    if (!values.some(isWild)) continue;
    exact.set(axis, values);
    coords ??= data.coords.slice();
    for (const [i, value] of values.entries())
      coords[i * data.dims + axis] =
        Math.sign(value) * Math.min(LARGEST, Math.max(SMALLEST, Math.abs(value)));
  }
  return { data: coords ? { ...data, coords } : data, exact };
}

/** A saved index has its numbers tamed, so it cannot tell them apart beyond those limits. */
export function refuseWild(bounds: readonly Bound[]): void {
  const bound = bounds.find(({ low, high }) =>
    [low, high].map(Number).some((side) => Number.isFinite(side) && isWild(side)),
  );
  if (bound)
    throw new OptionError(
      `a saved index holds ${quote(bound.column)} only from 1e-100 to 1e99; use the data file`,
    );
}

function isDaily({ low = "", high = "" }: Bound, { kind }: Axis): boolean {
  return kind === "time" && [low, high].some((side) => CLOCK.test(String(side)));
}

function isWild(value: number): boolean {
  return value !== 0 && !(Math.abs(value) >= SMALLEST && Math.abs(value) <= LARGEST);
}

/**
 * Times of day that carry a zone can fall before 00:00 or after 24:00 in UTC, and so can those of a timetable.
 * A bound with no zone that lies within one day means them as a clock shows them.
 */
async function crossesMidnight(bound: Bound, axis: number, data: Dataset): Promise<boolean> {
  const { low = "", high = "" } = bound;
  if (`${low}${high}` === "" || ![low, high].every((side) => PLAIN_CLOCK.test(String(side)))) return false;
  const sides = await readBound(bound, "where", data.axes[axis], data.dateOrder, false);
  return (
    sides.every((side) => side <= DAY || side === Infinity) &&
    columnOf(data, axis).some((value) => value < 0 || value > DAY)
  );
}

function timeOfDay(time: number): number {
  return ((time % DAY) + DAY) % DAY;
}
