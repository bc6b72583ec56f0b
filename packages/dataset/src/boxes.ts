/** Boxes on the stored axes, from sides in the order of the coordinates and from bounds on single columns. */
import { type Box, OptionError } from "@crcp/geometry";
import { type Message, msg, option } from "@crcp/geometry/internal";
import type { Axis, Dataset } from "@crcp/io";
import { DataError, quote } from "@crcp/io/portable";
import { axisOf, coordinateNames } from "./axes.js";
import type { Bound, Side } from "./options/types.js";
import { sideReader } from "./spelling.js";
import { DAY } from "./units.js";

/** Boxes in the layout of a batch. */
export class Boxes {
  /** The boxes that narrowing has left with nothing. Their sides mean nothing. */
  readonly empty = new Set<number>();
  readonly sides: Float64Array;
  private readonly dims: number;
  private readonly geographic: boolean;

  /** They start open on every side. */
  constructor(
    readonly count: number,
    { dims, geographic }: Dataset,
  ) {
    this.dims = dims;
    this.geographic = geographic;
    this.sides = new Float64Array(2 * dims * count).map((_, i) =>
      i % (2 * dims) < dims ? -Infinity : Infinity,
    );
  }

  at(box: number): Box {
    const start = 2 * this.dims * box;
    const middle = start + this.dims;
    return { min: this.sides.subarray(start, middle), max: this.sides.subarray(middle, middle + this.dims) };
  }

  /** Intersects one axis of a box with an interval. Two arcs of longitude can meet in two pieces, which it declines. */
  narrow(box: number, axis: number, low: number, high: number): boolean {
    if (low === -Infinity && high === Infinity) return true;
    const { sides } = this;
    const min = 2 * this.dims * box + axis;
    const max = min + this.dims;
    if (this.geographic && axis === 0) {
      if (sides[min] > -Infinity || sides[max] < Infinity) return false;
      [sides[min], sides[max]] = [low, high];
      return true;
    }
    sides[min] = Math.max(sides[min], low);
    sides[max] = Math.min(sides[max], high);
    if (sides[min] > sides[max]) {
      this.empty.add(box);
      sides[max] = sides[min];
    }
    return true;
  }

  /** Intersects every box with another, and says whether the results are exact. If not, they are larger. */
  narrowAll({ min, max }: Box): boolean {
    let exact = true;
    for (let axis = 0; axis < this.dims; axis++) {
      for (let box = 0; box < this.count; box++)
        exact = this.narrow(box, axis, min[axis], max[axis]) && exact;
    }
    return exact;
  }

  /** One box for each pattern of open and closed sides. */
  shapes(): Box[] {
    const shapes = new Map<number, Box>();
    const width = 2 * this.dims;
    for (let box = 0; box < this.count; box++) {
      let shape = 0;
      for (let i = 0; i < width; i++)
        shape = 2 * shape + Number(Number.isFinite(this.sides[box * width + i]));
      if (!shapes.has(shape)) shapes.set(shape, this.at(box));
    }
    return [...shapes.values()];
  }
}

/** A box as it is typed: its low sides, then its high sides. `name` is the option that gave it. */
export async function typedBox(sides: readonly Side[], name: string, data: Dataset): Promise<Box> {
  const axes = [...data.coordinateAxes, ...data.coordinateAxes];
  if (sides.length !== axes.length) {
    throw new OptionError(
      msg`${option(name)} has ${sides.length} values, but needs ${axes.length}: ${order(data)}`,
    );
  }
  const given: number[] = [];
  for (const [i, side] of sides.entries())
    given.push(await readSide(side, data.axes[axes[i]], option(name), data.dateOrder));
  const usage = option(name, Array.from(sides));
  return arrange(given, data, (_, fault) => new OptionError(msg`${usage}: ${fault}`)).at(0);
}

export async function boundBox(bound: Bound, data: Dataset): Promise<Box> {
  const axis = axisOf(bound.column, data);
  const box = new Boxes(1, data);
  // With no points there is no telling whether the column holds times.
  if (data.rows.length === 0) return box.at(0);
  const wraps = data.geographic && axis === 0;
  box.narrow(0, axis, ...(await readBound(bound, "where", data.axes[axis], data.dateOrder, wraps)));
  return box.at(0);
}

/**
 * The two ends of a bound. One from a date to the same date is that whole day.
 * @param wraps Whether the axis is the longitude, on which the low end may lie beyond the high one.
 */
export async function readBound(
  { column, low = "", high = "" }: Bound,
  name: string,
  axis: Axis,
  dateOrder: Dataset["dateOrder"],
  wraps: boolean,
): Promise<[number, number]> {
  const usage = msg`${option(name)} ${column}=${low}..${high}`;
  const min = await readSide(low === "" ? -Infinity : low, axis, usage, dateOrder);
  const max = await readSide(high === "" ? Infinity : high, axis, usage, dateOrder);
  if (min > max && !wraps) throw new OptionError(msg`${usage}: ${reversal(axis)}`);
  const isDay = axis.kind === "time" && min === max && typeof high === "string" && !/[:T]\d/.test(high);
  return [min, isDay ? justBefore(max + DAY) : max];
}

/** From the order of the coordinates to that of the stored axes. */
export function arrange(
  given: ArrayLike<number>,
  data: Dataset,
  error: (box: number, fault: string) => Error,
): Boxes {
  const width = data.coordinateAxes.length;
  const boxes = new Boxes(given.length / (2 * width), data);
  for (let box = 0; box < boxes.count; box++) {
    data.coordinateAxes.forEach((axis, i) => {
      const low = given[2 * width * box + i];
      const high = given[2 * width * box + width + i];
      // A west side beyond the east side is no fault: the box crosses the antimeridian.
      if (!(low <= high) && !(data.geographic && axis === 0))
        throw error(box, `${reversal(data.axes[axis])} (${low} > ${high}); the order is ${order(data)}`);
      if (data.geographic && axis === 1 && (low > 90 || high < -90))
        throw error(box, `the box lies past a pole; the order is ${order(data)}`);
      boxes.narrow(box, axis, low, high);
    });
  }
  return boxes;
}

export async function readSide(
  side: Side,
  axis: Axis,
  usage: Message,
  dateOrder: Dataset["dateOrder"],
): Promise<number> {
  if (typeof side === "number" && !Number.isNaN(side)) return axis.single ? Math.fround(side) : side;
  const read = await sideReader(axis, dateOrder);
  try {
    return read(String(side));
  } catch (error) {
    throw error instanceof DataError ? new OptionError(msg`${usage}: ${error.text}`) : error;
  }
}

function justBefore(time: number): number {
  return time - Math.max(Math.abs(time), 1) * Number.EPSILON;
}

function reversal({ name }: Axis): string {
  return `the low side of ${quote(name)} is above its high side`;
}

function order(data: Dataset): string {
  return ["min", "max"].flatMap((side) => coordinateNames(data).map((name) => `${side} ${name}`)).join(", ");
}
