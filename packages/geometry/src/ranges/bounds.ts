/** A checked box, and the tests of rows and boxes against it. */
import { BoxError, show } from "../errors.js";
import type { DistanceKernel } from "../kernel.js";
import type { Box } from "../types.js";
import { arcHolds, wrapLongitude } from "./longitudes.js";
import type { FlatBox } from "./range.js";

/** Bits of `sides`. */
export const LOW = 1;
export const HIGH = 2;

export class Bounds {
  readonly dims: number;
  readonly min: Float64Array;
  readonly max: Float64Array;
  /** Whether the first axis is a circle, and the box runs from `min[0]` over its seam to `max[0]`. */
  wraps = false;
  private readonly stride: number;
  private readonly spherical: boolean;
  private longitudeSides = 0;

  constructor(kernel: DistanceKernel) {
    this.dims = kernel.dims;
    this.stride = kernel.stride;
    this.spherical = kernel.globe !== undefined;
    this.min = new Float64Array(this.dims).fill(-Infinity);
    this.max = new Float64Array(this.dims).fill(Infinity);
  }

  /** Which sides of an axis are bounded: LOW, HIGH, both or neither. */
  sides(axis: number): number {
    if (this.spherical && axis === 0) return this.longitudeSides;
    return (this.min[axis] > -Infinity ? LOW : 0) | (this.max[axis] < Infinity ? HIGH : 0);
  }

  /** Whether the row at `at` is between `min` and `max`. */
  boundsHold(rows: Float64Array, at: number): boolean {
    return this.overlaps(rows, at, at);
  }

  /** Whether a box (`stride` minima at `at`, then the maxima) has a point between them. */
  boundsMeet(boxes: Float64Array, at: number): boolean {
    return this.overlaps(boxes, at, at + this.stride);
  }

  /** Whether such a box lies wholly between them. */
  boundsCover(boxes: Float64Array, at: number): boolean {
    // The overlap test with minima and maxima exchanged.
    return this.overlaps(boxes, at + this.stride, at);
  }

  /** @internal */
  open(): void {
    for (let axis = 0; axis < this.dims; axis++) {
      this.min[axis] = -Infinity;
      this.max[axis] = Infinity;
    }
    this.wraps = false;
    this.longitudeSides = 0;
  }

  /** @internal Becomes a box that holds nothing, and that every structure answers. */
  close(): void {
    this.open();
    this.min[this.dims - 1] = Infinity;
  }

  /** @internal */
  read(box: Box | FlatBox): void {
    const { dims } = this;
    const { min, max } = (box ?? {}) as Box;
    if (min?.length === dims && max?.length === dims) this.readSides(min, 0, max, 0);
    else if (typeof box === "object" && (box as FlatBox)?.length === 2 * dims)
      this.readSides(box as FlatBox, 0, box as FlatBox, dims);
    else refuseShape(box as Box, dims);
  }

  /** @internal Takes the minima from `lows` at `low`, and the maxima from `highs` at `high`. */
  readSides(lows: ArrayLike<number>, low: number, highs: ArrayLike<number>, high: number): void {
    for (let axis = 0; axis < this.dims; axis++) {
      const min = lows[low + axis];
      const max = highs[high + axis];
      if (typeof min !== "number" || typeof max !== "number" || !(min <= max)) this.checkAxis(axis, min, max);
      this.min[axis] = min;
      this.max[axis] = max;
    }
    this.wrap();
  }

  /** @internal Brings longitudes that were just written to `min` and `max` into [−180, 180), where the points' are. */
  wrap(): void {
    if (!this.spherical) return;
    const { min, max } = this;
    const west = Number.isFinite(min[0]) ? min[0] : Math.sign(min[0]) * 180;
    const east = Number.isFinite(max[0]) ? max[0] : Math.sign(max[0]) * 180;
    const from = wrapLongitude(west);
    const to = wrapLongitude(east);
    // A whole turn in decimals may fall just short of 360 in float64.
    const whole = east - west >= 360 || (east - west > 359 && from <= to && to - from < 1);
    this.longitudeSides = whole ? 0 : (min[0] > -Infinity ? LOW : 0) | (max[0] < Infinity ? HIGH : 0);
    min[0] = whole ? -Infinity : from;
    max[0] = whole ? Infinity : to;
    this.wraps = min[0] > max[0];
  }

  /**
   * @internal Shrinks to the part that is also in another box. Two arcs of longitude can share two
   * pieces, which make no box. Then this keeps its own arc, and returns false.
   */
  clip(other: Bounds): boolean {
    const { min, max } = this;
    let empty = false;
    for (let axis = +this.spherical; axis < this.dims; axis++) {
      if (other.min[axis] > min[axis]) min[axis] = other.min[axis];
      if (other.max[axis] < max[axis]) max[axis] = other.max[axis];
      empty ||= min[axis] > max[axis] || min[axis] === Infinity;
    }
    if (empty) this.close();
    return empty || !this.spherical || other.longitudeSides === 0 || this.clipArc(other);
  }

  private clipArc(other: Bounds): boolean {
    const { min, max } = this;
    const whole = this.longitudeSides === 0;
    // A shared piece begins where one arc begins inside the other.
    const fromOwn = !whole && arcHolds(other.min[0], other.max[0], min[0]);
    const fromOther = arcHolds(min[0], max[0], other.min[0]);
    if (fromOwn && fromOther && min[0] !== other.min[0]) return false;
    if (!fromOwn && !fromOther) {
      this.close();
      return true;
    }
    const west = fromOwn ? min[0] : other.min[0];
    const east = whole || arcHolds(west, max[0], other.max[0]) ? other.max[0] : max[0];
    if (west === other.min[0] && east === other.max[0]) this.longitudeSides = other.longitudeSides;
    else if (west !== min[0] || east !== max[0]) this.longitudeSides = LOW | HIGH;
    min[0] = west;
    max[0] = east;
    this.wraps = west > east;
    return true;
  }

  private overlaps(values: Float64Array, low: number, high: number): boolean {
    const { min, max } = this;
    // Counting the tests that pass leaves one branch to predict, not four.
    const onX = +(values[high] >= min[0]) + +(values[low] <= max[0]) + +this.wraps;
    if (this.dims === 2)
      return ((onX >> 1) & +(values[high + 1] >= min[1]) & +(values[low + 1] <= max[1])) === 1;
    let inside = onX >> 1;
    for (let axis = 1; axis < this.dims; axis++) {
      inside &= +(values[high + axis] >= min[axis]) & +(values[low + axis] <= max[axis]);
    }
    return inside === 1;
  }

  private checkAxis(axis: number, low: unknown, high: unknown): void {
    if (typeof low !== "number" || Number.isNaN(low)) refuseSide("min", axis, low);
    if (typeof high !== "number" || Number.isNaN(high)) refuseSide("max", axis, high);
    if (this.spherical && axis === 0) return;
    const name = (this.spherical ? ["", " (latitude)"] : [" (x)", " (y)", " (z)"])[axis] ?? "";
    throw new BoxError(
      `the box is reversed on axis ${axis}${name}: min[${axis}] is ${low}, max[${axis}] is ${high}`,
    );
  }
}

function refuseSide(name: string, axis: number, value: unknown): never {
  throw new BoxError(`the box's ${name}[${axis}] must be a number, but is ${show(value)}`);
}

function refuseShape(box: Box, dims: number): never {
  if (typeof box !== "object" || box === null) {
    throw new BoxError(`a range must be a box { min, max } or another range, but is ${show(box)}`);
  }
  if ("length" in box) {
    throw new BoxError(
      `a flat box must have ${2 * dims} numbers, the minima and then the maxima, but has ${box.length}`,
    );
  }
  if ("type" in box && !box.min) throw new BoxError("GeoJSON is not a range by itself; pass it to polygon()");
  const name = box.min?.length === dims ? "max" : "min";
  const found = typeof box[name]?.length === "number" ? `has ${box[name].length}` : `is ${show(box[name])}`;
  throw new BoxError(`the box's ${name} must have ${dims} numbers, one for each axis, but ${found}`);
}
