/** A place that need not be one of the points, as a row that the kernel can measure from. */
import { BoxError, show } from "./errors.js";
import { apart } from "./intervals.js";
import { DistanceKernel } from "./kernel.js";
import { withinGaps } from "./metric.js";
import { wrapLongitude } from "./ranges/longitudes.js";

/** A number for each axis. Axes that only filter may be left out, by ending early or with `null`. */
export type Coordinates = ArrayLike<number | null>;

export class Place {
  /** The row twice, so that it is also a box. */
  readonly row: Float64Array;
  /** The index's kernel, less the gaps that do not hold for this place. */
  kernel: DistanceKernel;
  /** What `measure` found. */
  readonly lengths = new Float64Array(30);
  /** Whether lengths are mostly the sum of three squares, on these axes and in these units. */
  private isPlain = false;
  private readonly axisX: number;
  private readonly axisY: number;
  private readonly axisZ: number;
  private readonly unitX: number;
  private readonly unitY: number;
  private readonly unitZ: number;
  /** By a bit for each gap that is lifted. */
  private readonly kernels = new Map<number, DistanceKernel>();

  /** @param name What errors call it. */
  constructor(
    private readonly own: DistanceKernel,
    private readonly name: string,
  ) {
    this.kernel = own;
    this.row = new Float64Array(2 * own.stride);
    this.axisX = own.globe ? own.dims : 0;
    this.axisY = this.axisX + 1;
    this.axisZ = Math.min(this.axisX + 2, own.stride - 1);
    this.unitX = own.units[this.axisX];
    this.unitY = own.units[this.axisY] ?? 0;
    this.unitZ = own.units[this.axisX + 2] ?? 0;
  }

  /** @param keepsGaps Whether a point must be within the gaps of the place, on the axes that it gives. */
  set(coords: Coordinates, keepsGaps: boolean = true): this {
    const { own, row, name } = this;
    const { dims, stride, globe, units, gaps } = own;
    checkCoordinates(coords, name);
    if (coords.length > dims)
      throw new BoxError(`${name} has ${coords.length} numbers, but the points have ${dims} axes`);
    let lifted = 0;
    for (let axis = 0; axis < dims; axis++) {
      const value = axis < coords.length ? coords[axis] : null;
      if (value === null && (globe ? axis < 2 : units[this.measuring(axis)] > 0))
        throw new BoxError(`${name} needs a number for axis ${axis}, which counts toward the distance`);
      row[axis] = value ?? 0;
      if (gaps && gaps[axis] < Infinity && (value === null || !keepsGaps)) lifted |= 1 << axis;
    }
    if (globe) {
      if (Math.abs(row[1]) > 90)
        throw new BoxError(`${name}[1] must be a latitude from -90 to 90, but is ${row[1]}`);
      row[0] = wrapLongitude(row[0]);
    }
    own.embed(row, 0);
    for (let axis = 0; axis < stride; axis++) row[stride + axis] = row[axis];
    this.kernel = lifted === 0 ? own : this.without(lifted);
    this.isPlain = own.solid && !own.cell && !this.kernel.gaps;
    return this;
  }

  /**
   * Measures the rows `[start, end)`, at most 30, into `lengths`. It gives a bit for each that is below the cutoff.
   * The plain loop has no branch, so the processor fetches all the rows at once.
   */
  measure(rows: Float64Array, start: number, end: number, cutoff: number): number {
    const { kernel, row, lengths } = this;
    const { stride, solidFrom, solidTo } = kernel;
    let below = 0;
    let unsettled = (1 << (end - start)) - 1;
    if (this.isPlain) {
      const { axisX, axisY, axisZ } = this;
      const atX = row[axisX];
      const atY = row[axisY];
      const atZ = row[axisZ];
      const { unitX, unitY, unitZ } = this;
      let settled = 0;
      for (let i = 0, at = start * stride; i < end - start; i++, at += stride) {
        const x = (atX - rows[at + axisX]) * unitX;
        const y = (atY - rows[at + axisY]) * unitY;
        const z = (atZ - rows[at + axisZ]) * unitZ;
        const key = x * x + y * y + z * z;
        lengths[i] = key;
        below |= +(key < cutoff) << i;
        settled |= (+(key >= solidFrom) & +(key <= solidTo)) << i;
      }
      unsettled &= kernel.isTight ? ~settled : below;
      below &= ~unsettled;
    }
    for (; unsettled !== 0; unsettled &= unsettled - 1) {
      const i = 31 - Math.clz32(unsettled & -unsettled);
      lengths[i] = kernel.comparable(row, 0, (start + i) * stride, cutoff, rows);
      below |= +(lengths[i] < cutoff) << i;
    }
    return below;
  }

  /** For each `i` in `[start, end)`, puts a lower bound on the lengths to box number `picked[i]` into `bounds[i]`. */
  bound(boxes: Float64Array, picked: Int32Array, start: number, end: number, bounds: Float64Array): void {
    const { kernel, row, axisX, axisY, axisZ, unitX, unitY, unitZ } = this;
    const { stride, solidFrom, solidTo } = kernel;
    const atX = row[axisX];
    const atY = row[axisY];
    const atZ = row[axisZ];
    for (let i = start; i < end; i++) {
      const low = 2 * stride * picked[i];
      if (this.isPlain) {
        const high = low + stride;
        const x = apart(atX, atX, boxes[low + axisX], boxes[high + axisX]) * unitX;
        const y = apart(atY, atY, boxes[low + axisY], boxes[high + axisY]) * unitY;
        const z = apart(atZ, atZ, boxes[low + axisZ], boxes[high + axisZ]) * unitZ;
        const key = x * x + y * y + z * z;
        bounds[i] = key;
        if (+(key === 0) | (+(key > 2 * solidFrom) & +(key <= solidTo))) continue;
      }
      bounds[i] = kernel.boundToBox(row, 0, boxes, low);
    }
  }

  /** The row axis that measures a coordinate's axis: itself, or its copy that is wrapped into a periodic cell. */
  measuring(axis: number): number {
    return this.own.cell ? this.own.dims + axis : axis;
  }

  private without(lifted: number): DistanceKernel {
    let kernel = this.kernels.get(lifted);
    if (kernel) return kernel;
    let { metric } = this.own;
    while (metric.kind === "within-gaps") metric = metric.metric;
    const gaps = Array.from(this.own.gaps ?? [], (gap, axis) => ((lifted >> axis) & 1 ? Infinity : gap));
    kernel = new DistanceKernel(withinGaps(metric, gaps), this.own.dims);
    this.kernels.set(lifted, kernel);
    return kernel;
  }
}

export function checkCoordinates(coords: Coordinates, name: string): void {
  if (typeof coords !== "object" || !(coords?.length > 0))
    throw new BoxError(`${name} must be a list of one or more numbers, but is ${show(coords)}`);
  for (let axis = 0; axis < coords.length; axis++) {
    const value = coords[axis];
    if (value === null || (typeof value === "number" && Math.abs(value) <= 1e100)) continue;
    throw new BoxError(`${name}[${axis}] must be a number from -1e100 to 1e100, but is ${show(value)}`);
  }
}
