/** A place that need not be one of the points, as a row that the kernel can measure from. */
import { BoxError, show } from "./errors.js";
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
  /** By a bit for each gap that is lifted. */
  private readonly kernels = new Map<number, DistanceKernel>();

  /** @param name What errors call it. */
  constructor(
    private readonly own: DistanceKernel,
    private readonly name: string,
  ) {
    this.kernel = own;
    this.row = new Float64Array(2 * own.stride);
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
    return this;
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
