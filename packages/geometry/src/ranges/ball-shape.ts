/** A ball's tests. They are the kernel's own, so a point is inside exactly if `distance` says so. */
import type { DistanceKernel } from "../kernel.js";
import { Place } from "../place.js";
import { DEGREE } from "../trig.js";
import type { Bounds } from "./bounds.js";
import type { Ball } from "./range.js";
import type { Shape } from "./shape.js";

/** Far more than the rounding of any distance, as a share of it. */
const MARGIN = 1e-9;

export class BallShape implements Shape {
  private readonly center: Place;
  private radius = 0;
  /** Comparable distances below `inner` are inside, and those from `outer` up are not. */
  private inner = 0;
  private outer = 0;

  constructor(kernel: DistanceKernel) {
    this.center = new Place(kernel, "the ball's center");
  }

  set(ball: Ball, bounds: Bounds): this {
    const comparable = this.center.set(ball.center, ball.gaps).kernel.toComparable(ball.radius);
    this.radius = ball.radius;
    this.inner = comparable * (1 - MARGIN);
    this.outer = comparable * (1 + MARGIN) + Number.MIN_VALUE;
    this.fit(bounds);
    return this;
  }

  holds(rows: Float64Array, at: number): boolean {
    const { kernel, row } = this.center;
    const length = kernel.comparable(row, 0, at, this.outer, rows);
    return length < this.inner || (length < this.outer && kernel.toDistance(length) <= this.radius);
  }

  /** A bit for each of the rows `[start, end)`, at most 30, that it holds. */
  sift(rows: Float64Array, start: number, end: number): number {
    const { center, inner } = this;
    const { lengths } = center;
    let mask = center.measure(rows, start, end, this.outer);
    for (let rest = mask; rest !== 0; rest &= rest - 1) {
      const length = lengths[31 - Math.clz32(rest & -rest)];
      if (length >= inner && center.kernel.toDistance(length) > this.radius) mask ^= rest & -rest;
    }
    return mask;
  }

  meets(boxes: Float64Array, at: number): boolean {
    const { kernel, row } = this.center;
    return kernel.boundToBox(row, 0, boxes, at) < this.outer;
  }

  covers(boxes: Float64Array, at: number): boolean {
    const { kernel, row } = this.center;
    const { dims, stride, gaps } = kernel;
    // The kernel's span leaves out the pairs that break a gap.
    for (let axis = 0; gaps && axis < dims; axis++) {
      const farthest = Math.max(row[axis] - boxes[at + axis], boxes[at + stride + axis] - row[axis]);
      if (farthest > gaps[axis] * (1 - MARGIN)) return false;
    }
    return kernel.spanOfBoxes(row, 0, at, boxes) < this.inner;
  }

  private fit(bounds: Bounds): void {
    const { kernel, row } = this.center;
    for (let axis = 0; axis < kernel.dims; axis++) {
      let reach = kernel.reach(this.center.measuring(axis), this.outer);
      if (kernel.globe && axis < 2)
        reach = Math.min(reach, this.reachInDegrees(axis, kernel.globe.leastRadius));
      reach = reach * (1 + MARGIN) + Math.abs(row[axis]) * 1e-15;
      bounds.min[axis] = row[axis] - reach;
      bounds.max[axis] = row[axis] + reach;
    }
    if (kernel.globe && bounds.max[0] - bounds.min[0] < 360) {
      // These sides were not written in decimals, so plain arithmetic may wrap them.
      if (bounds.min[0] < -180) bounds.min[0] += 360;
      if (bounds.max[0] >= 180) bounds.max[0] -= 360;
    }
    bounds.wrap();
  }

  /** A cap that reaches a pole, or nearly, has every longitude. */
  private reachInDegrees(axis: number, leastRadius: number): number {
    const angle = (this.radius / leastRadius) * (1 + MARGIN) + 1e-14;
    if (axis === 1) return angle / DEGREE;
    const toPole = (90 - Math.abs(this.center.row[1])) * DEGREE;
    const sine = Math.sin(angle) / Math.sin(toPole);
    return angle < toPole && sine < 0.9999 ? Math.asin(sine) / DEGREE : Infinity;
  }
}
