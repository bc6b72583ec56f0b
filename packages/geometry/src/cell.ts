/**
 * A periodic cell. A point's row ends with a copy of its coordinates that is wrapped into the cell:
 * ranges test the coordinates as given, and distances use the copy.
 *
 * The methods fill in the absolute differences that the norm then measures.
 */
import { OptionError } from "./errors.js";
import { apartAround, span } from "./intervals.js";
import { Lattice } from "./lattice.js";
import type { PeriodicCell } from "./metric.js";
import { perAxis } from "./norm.js";

/** Covers the rounding of a shift by whole cells, as a share of the cell's size. */
const SLACK = 1e-13;
/**
 * Wrapped copies start this share of the cell before 0. A coordinate just below 0 is then kept as it is,
 * where adding the length of a huge cell would round its digits away.
 */
const SEAM = 2 ** -20;
/** Wrapping a point that is very far from a skewed cell leaves a rounding error, which is wrapped again. */
const MOST_WRAPS = 32;

export class Cell {
  /** For each axis, its length if it is a circle by itself, and otherwise Infinity. */
  readonly periods: Float64Array;
  /** The number of leading axes that a skewed cell ties together. */
  readonly skewed: number;
  /** Two points whose wrapped copies are closer than this are at their nearest image. */
  readonly safeDistance: number;
  private readonly lattice: Lattice | undefined;
  private readonly slack: number;
  private readonly halves = new Float64Array(3);

  /** @param units The length of each axis's unit vector. */
  constructor(
    cell: PeriodicCell,
    private readonly dims: number,
    private readonly units: Float64Array,
  ) {
    const along =
      "vectors" in cell
        ? cell.vectors[0]
        : "lengths" in cell
          ? cell.lengths
          : perAxis(cell, dims, "the cell");
    if (along.length > dims) perAxis(along, dims, "the cell");
    const isSkewed = "vectors" in cell || ("lengths" in cell && cell.angles.some((angle) => angle !== 90));
    this.lattice = isSkewed ? new Lattice(cell) : undefined;
    this.skewed = isSkewed ? along.length : 0;
    this.periods = new Float64Array(dims).fill(Infinity);
    if (!isSkewed) this.periods.set(along);
    if (units.subarray(0, this.skewed).some((unit) => unit !== units[0] || unit === 0)) {
      throw new OptionError("a skewed cell needs one weight, above 0, on all of its axes");
    }
    const circles = Array.from(this.periods, (period, axis) =>
      units[axis] > 0 ? period * units[axis] : Infinity,
    );
    this.safeDistance = (this.lattice ? this.lattice.shortest * units[0] : Math.min(...circles)) * 0.499;
    this.slack = SLACK * (this.lattice?.size ?? 0);
  }

  wraps(axis: number): boolean {
    return axis < this.skewed || this.periods[axis] < Infinity;
  }

  /** Completes the row at `at`. */
  embed(rows: Float64Array, at: number): void {
    const { dims, periods, lattice, skewed } = this;
    for (let axis = 0; axis < dims; axis++) {
      const value = rows[at + axis];
      const period = periods[axis];
      rows[at + dims + axis] = (period === Infinity ? value : wrapped(value, period)) + 0;
    }
    if (!lattice) return;
    for (let axis = 0; axis < skewed; axis++) lattice.vector[axis] = rows[at + axis];
    for (let wraps = 0; wraps < MOST_WRAPS; wraps++) if (!lattice.wrap(SEAM)) break;
    for (let axis = 0; axis < skewed; axis++) rows[at + dims + axis] = lattice.vector[axis];
  }

  /** The differences to the nearest image. The offsets are those of the wrapped copies. */
  differences(p: Float64Array, a: number, q: Float64Array, b: number, into: number[]): void {
    const { dims, periods, lattice, skewed } = this;
    for (let axis = skewed; axis < dims; axis++) {
      const direct = Math.abs(p[a + axis] - q[b + axis]);
      const around = periods[axis] - direct;
      into[axis] = Math.min(around, direct);
    }
    if (!lattice) return;
    // Both orders of the two points must round alike, so the first difference that is not 0 is made positive.
    let sign = 0;
    for (let axis = 0; axis < skewed; axis++) {
      sign ||= Math.sign(p[a + axis] - q[b + axis]);
      lattice.vector[axis] = sign * (p[a + axis] - q[b + axis]);
    }
    lattice.nearestImage();
    for (let axis = 0; axis < skewed; axis++) into[axis] = Math.abs(lattice.vector[axis]);
  }

  /** Differences that are no longer than those of any pair of two boxes. */
  leastDifferences(
    a: Float64Array,
    aMin: number,
    aMax: number,
    b: Float64Array,
    bMin: number,
    bMax: number,
    into: number[],
  ): void {
    const { dims, periods, lattice, skewed, halves, slack } = this;
    for (let axis = 0; axis < dims; axis++) {
      into[axis] = apartAround(a[aMin + axis], a[aMax + axis], b[bMin + axis], b[bMax + axis], periods[axis]);
    }
    if (!lattice || this.areNear(lattice, a, aMin, aMax, b, bMin, bMax)) return;
    if (this.centerDifference(lattice, a, aMin, aMax, b, bMin, bMax) === 0) {
      this.differences(a, aMin, b, bMin, into);
      return;
    }
    const moved = lattice.wrap(0.5);
    let square = 0;
    for (let axis = 0; axis < skewed; axis++) {
      if (moved) into[axis] = Math.max(0, Math.abs(lattice.vector[axis]) - halves[axis] - slack);
      square += into[axis] * into[axis];
    }
    // That bounds one image of the boxes. Every other is at least a cell away across some pair of faces.
    let others = Infinity;
    let all = 0;
    for (let i = 0; i < lattice.rank; i++) {
      const center = Math.abs(lattice.fraction(i));
      const half = this.halfFraction(lattice, i);
      others = Math.min(others, (1 - center - half) * lattice.heights[i] - slack);
      all = Math.max(all, (center - half) * lattice.heights[i] - slack);
    }
    const length = Math.max(all, others);
    if (length * length >= square) return;
    into[0] = length;
    for (let axis = 1; axis < skewed; axis++) into[axis] = 0;
  }

  /** A lower bound on the distance of two boxes' points by any image but that of their wrapped copies. */
  imageDistance(
    a: Float64Array,
    aMin: number,
    aMax: number,
    b: Float64Array,
    bMin: number,
    bMax: number,
  ): number {
    const { dims, periods, lattice, units } = this;
    let least = Infinity;
    for (let axis = 0; axis < dims; axis++) {
      if (units[axis] === 0) continue;
      const around = periods[axis] - span(a[aMin + axis], a[aMax + axis], b[bMin + axis], b[bMax + axis]);
      least = Math.min(least, around * units[axis]);
    }
    if (lattice) {
      this.centerDifference(lattice, a, aMin, aMax, b, bMin, bMax);
      for (let i = 0; i < lattice.rank; i++) {
        const around = 1 - Math.abs(lattice.fraction(i)) - this.halfFraction(lattice, i);
        least = Math.min(least, (around * lattice.heights[i] - this.slack) * units[0]);
      }
    }
    return Math.max(0, least * (1 - SLACK));
  }

  /** Whether all pairs of two boxes are so close on the skewed axes that no other image is closer. */
  private areNear(
    { shortest }: Lattice,
    a: Float64Array,
    aMin: number,
    aMax: number,
    b: Float64Array,
    bMin: number,
    bMax: number,
  ): boolean {
    let square = 0;
    for (let axis = 0; axis < this.skewed; axis++) {
      const most = span(a[aMin + axis], a[aMax + axis], b[bMin + axis], b[bMax + axis]);
      square += most * most;
    }
    return square < 0.249 * shortest * shortest;
  }

  /** The differences of two boxes' points fill a box. Gives its center to the lattice, keeps its half sides, and sums them. */
  private centerDifference(
    lattice: Lattice,
    a: Float64Array,
    aMin: number,
    aMax: number,
    b: Float64Array,
    bMin: number,
    bMax: number,
  ): number {
    let sum = 0;
    for (let axis = 0; axis < this.dims; axis++) {
      const low = a[aMin + axis] - b[bMax + axis];
      const high = a[aMax + axis] - b[bMin + axis];
      sum += high - low;
      if (axis >= this.skewed) continue;
      lattice.vector[axis] = (low + high) / 2;
      this.halves[axis] = (high - low) / 2;
    }
    return sum;
  }

  private halfFraction({ inverse }: Lattice, i: number): number {
    const { halves } = this;
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) sum += Math.abs(inverse[3 * i + axis]) * halves[axis];
    return sum;
  }
}

function wrapped(value: number, period: number): number {
  const end = period * (1 - SEAM);
  const rest = Math.abs(value) < period ? value : value % period;
  if (rest >= end) return rest - period;
  return rest < end - period ? rest + period : rest;
}
