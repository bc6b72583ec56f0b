/** Checked points in flat arrays, with the kernel that measures them. */
import { LimitError, OptionError, PointsError, show } from "./errors.js";
import { DistanceKernel } from "./kernel.js";
import { asMetric, lp, type Metric } from "./metric.js";
import type { Color, ColoredPoints } from "./types.js";

const MAX_DIMS = 16;
/** Offsets into the rows must fit a 32-bit integer. */
const MAX_NUMBERS = 2 ** 31 - 1;
const MAX_POINTS = 2 ** 28;
/** The most keys that a Map holds. */
const MAX_NAMED_COLORS = 2 ** 24;
const SMALLEST = 1e-100;
const LARGEST = 1e100;

export class PointSet {
  readonly size: number;
  private numbers: Map<Color, number> | undefined = undefined;

  /**
   * @param rows `kernel.stride` numbers a point.
   * @param colors For each point, its color's position in `labels`.
   */
  constructor(
    readonly kernel: DistanceKernel,
    readonly rows: Float64Array,
    readonly colors: Int32Array,
    readonly labels: readonly Color[],
  ) {
    this.size = colors.length;
  }

  /** Checks and copies the caller's points. */
  static from(points: ColoredPoints, metric: Metric = lp(2)): PointSet {
    for (const name of ["coords", "colors"] as const) {
      const list = points?.[name];
      if (typeof list !== "object" || !Number.isInteger(list?.length)) {
        throw new PointsError(`points.${name} must be an array, but is ${show(list)}`);
      }
    }
    const { coords, colors, dims = 2 } = points;
    if (!Number.isInteger(dims) || dims < 1 || dims > MAX_DIMS) {
      throw new PointsError(`dims must be a whole number from 1 to ${MAX_DIMS}, but is ${show(dims)}`);
    }
    if (coords.length !== colors.length * dims) {
      throw new PointsError(
        `coords has ${coords.length} numbers, but ${colors.length} colors on ${dims} axes need ${colors.length * dims}`,
      );
    }
    const kernel = new DistanceKernel(asMetric(metric, "metric"), dims);
    const most = Math.min(MAX_POINTS, Math.floor(MAX_NUMBERS / kernel.stride));
    if (colors.length > most)
      throw new LimitError(`${colors.length} points are more than the limit of ${most}`);
    const labels: Color[] = [];
    return new PointSet(kernel, copyRows(coords, kernel), numberColors(colors, labels), labels);
  }

  get byteLength(): number {
    return this.rows.byteLength + this.colors.byteLength;
  }

  /** Each label's number. */
  get colorNumbers(): ReadonlyMap<Color, number> {
    this.numbers ??= new Map(this.labels.map((label, number) => [label, number]));
    return this.numbers;
  }

  /** The comparable distance of the points at two input positions. */
  comparable(a: number, b: number): number {
    return this.kernel.comparable(this.rows, a * this.kernel.stride, b * this.kernel.stride);
  }

  /** Every point's coordinate on one axis. */
  column(axis: number): Float64Array {
    const { rows, size } = this;
    const { stride } = this.kernel;
    const column = new Float64Array(size);
    for (let i = 0; i < size; i++) column[i] = rows[i * stride + axis];
    return column;
  }
}

/** The distance of two points. It is Infinity if they break a gap of `withinGaps`. */
export function distance(p: ArrayLike<number>, q: ArrayLike<number>, metric?: Metric): number {
  const coords = [...Array.from(p), ...Array.from(q)];
  const points = PointSet.from({ coords, colors: [0, 1], dims: p.length }, metric);
  return points.kernel.toDistance(points.comparable(0, 1));
}

/** Builds points from rows of any kind. */
export function pointsFrom<Row>(
  rows: Iterable<Row>,
  accessors: {
    coords: (row: Row, position: number) => ArrayLike<number>;
    color: (row: Row, position: number) => Color;
  },
): Required<ColoredPoints> {
  for (const name of ["coords", "color"] as const) {
    const accessor = accessors?.[name];
    if (typeof accessor !== "function")
      throw new OptionError(`${name} must be a function, but is ${show(accessor)}`);
  }
  const coords: number[] = [];
  const colors: Color[] = [];
  let dims = 2;
  for (const row of rows) {
    const i = colors.length;
    const point = accessors.coords(row, i);
    if (typeof point !== "object" || !point?.length) {
      throw new PointsError(`row ${i} has ${show(point)} for its coordinates, not a list of numbers`, i);
    }
    if (i === 0) dims = point.length;
    if (point.length !== dims) {
      throw new PointsError(`row ${i} has ${point.length} coordinates, but row 0 has ${dims}`, i);
    }
    for (let axis = 0; axis < dims; axis++) coords.push(point[axis]);
    colors.push(accessors.color(row, i));
  }
  return { coords, colors, dims };
}

function copyRows(coords: ArrayLike<number>, kernel: DistanceKernel): Float64Array {
  const { dims, stride } = kernel;
  const rows = new Float64Array((coords.length / dims) * stride);
  // The coordinates are copied to the end, from where longer rows can be spread out in place.
  const values = rows.subarray(rows.length - coords.length);
  if (coords instanceof Float64Array) values.set(coords);
  else copyNumbers(coords, values);
  const fault = settle(values);
  if (fault >= 0) {
    const wanted =
      typeof coords[fault] === "number" ? "0, or a finite number of magnitude 1e-100 to 1e100" : "a number";
    refuseCoordinate(coords[fault], Math.floor(fault / dims), fault % dims, wanted);
  }
  if (stride > dims) embedAll(values, rows, kernel);
  return rows;
}

function copyNumbers(from: ArrayLike<unknown>, to: Float64Array): void {
  for (let i = 0; i < to.length; i++) {
    const value = from[i];
    to[i] = typeof value === "number" ? value : NaN;
  }
}

/** Turns −0 into 0, so that equal coordinates have equal bits. Gives the place of the first value out of range, or −1. */
function settle(values: Float64Array): number {
  for (let i = 0; i < values.length; i++) {
    const magnitude = Math.abs(values[i]);
    if (magnitude >= SMALLEST && magnitude <= LARGEST) continue;
    if (magnitude !== 0) return i;
    values[i] = 0;
  }
  return -1;
}

function embedAll(values: Float64Array, rows: Float64Array, kernel: DistanceKernel): void {
  const { dims, stride, globe } = kernel;
  for (let i = 0, at = 0; at < rows.length; i++, at += stride) {
    for (let axis = 0; axis < dims; axis++) rows[at + axis] = values[i * dims + axis];
    if (globe && Math.abs(rows[at]) > 180) refuseCoordinate(rows[at], i, 0, "a longitude from -180 to 180");
    if (globe && Math.abs(rows[at + 1]) > 90)
      refuseCoordinate(rows[at + 1], i, 1, "a latitude from -90 to 90");
    kernel.embed(rows, at);
  }
}

function refuseCoordinate(value: unknown, position: number, axis: number, wanted: string): never {
  throw new PointsError(
    `point ${position} has ${show(value)} on axis ${axis}; it must be ${wanted}`,
    position,
  );
}

/** Numbers the colors by first appearance, and lists them in `labels`. */
function numberColors(colors: ArrayLike<Color>, labels: Color[]): Int32Array {
  const size = colors.length;
  const numbers = new Int32Array(size);
  // Small whole numbers skip the Map. Both tables hold a color's number plus one.
  const small = new Int32Array(size + 1);
  const named = new Map<Color, number>();
  for (let i = 0; i < size; i++) {
    const color = colors[i];
    if (typeof color === "number" && color >>> 0 === color && color <= size) {
      small[color] ||= labels.push(color);
      numbers[i] = small[color] - 1;
      continue;
    }
    let number = named.get(color);
    if (number === undefined) {
      if (typeof color !== "string" && !Number.isFinite(color)) {
        throw new PointsError(
          `point ${i} has the color ${show(color)}; it must be text or a finite number`,
          i,
        );
      }
      if (named.size === MAX_NAMED_COLORS) {
        throw new LimitError(`more than ${MAX_NAMED_COLORS} colors must be given as the numbers 0, 1, 2, …`);
      }
      number = labels.push(color);
      named.set(color, number);
    }
    numbers[i] = number - 1;
  }
  return numbers;
}
