/**
 * Even motion from one row to another: along a straight line, or on the globe along a great circle.
 *
 * Distances between moving points are solved on *places*: three numbers whose plain Euclidean distance is in
 * order with the metric's. They are the weighted coordinates, or the unit vector. A move's *angle* is how far
 * its path turns, which is 0 for a straight line.
 */
import { OptionError, show, UnsupportedError } from "./errors.js";
import { embed, RADIUS } from "./globe.js";
import { DistanceKernel } from "./kernel.js";
import { asMetric, lp, type Metric, weighted } from "./metric.js";
import { perAxis } from "./norm.js";
import { DEGREE } from "./trig.js";

export class Motion {
  /** The metric's kernel, with time as an axis that only filters. */
  readonly kernel: DistanceKernel;
  /** A path this close to straight, between places, is taken as straight. It is a quarter of a millimeter. */
  readonly tolerance = 2.5e-4 / RADIUS;
  private readonly round: boolean;
  /** The row axes that make a place. */
  private readonly measured: number[];

  constructor(metric: Metric, dims: number, timeAxis: number) {
    this.round = asMetric(metric, "metric").kind === "great-circle";
    if (!Number.isInteger(timeAxis) || timeAxis < (this.round ? 2 : 0) || timeAxis >= dims) {
      const rule = this.round ? "an axis after longitude and latitude" : "an axis";
      throw new OptionError(
        `timeAxis must be ${rule}, but is ${show(timeAxis)}, and the fixes have ${dims} axes`,
      );
    }
    this.kernel = new DistanceKernel(
      this.round ? metric : weighted(lp(2), weightsOf(metric, dims).with(timeAxis, 0)),
      dims,
    );
    const { units, stride } = this.kernel;
    this.measured = Array.from({ length: stride }, (_, axis) => axis).filter((axis) => units[axis] > 0);
    if (this.measured.length === 0 || this.measured.length > 3) {
      throw new UnsupportedError(
        `tracks move on 1 to 3 axes besides time, but ${this.measured.length} count toward the distance`,
      );
    }
  }

  /** Writes the place of the row at `at`. */
  place(rows: Float64Array, at: number, places: Float64Array, to: number): void {
    const { measured } = this;
    for (let i = 0; i < measured.length; i++)
      places[to + i] = rows[at + measured[i]] * this.kernel.units[measured[i]];
  }

  /** The angle of the move between two places. It is NaN for antipodes, which no one great circle joins. */
  angle(places: Float64Array, a: number, b: number): number {
    if (!this.round) return 0;
    let apart = 0;
    let together = 0;
    for (let i = 0; i < 3; i++) {
      apart += (places[a + i] - places[b + i]) ** 2;
      together += (places[a + i] + places[b + i]) ** 2;
    }
    return together < 1e-12 ? NaN : 2 * Math.atan2(Math.sqrt(apart), Math.sqrt(together));
  }

  /** Writes the place at a share of the way from the place at `a` to that at `b`. */
  placeBetween(
    places: Float64Array,
    a: number,
    b: number,
    angle: number,
    share: number,
    into: Float64Array,
    to: number,
  ): void {
    if (angle === 0) {
      into[to] = places[a] + share * (places[b] - places[a]);
      into[to + 1] = places[a + 1] + share * (places[b + 1] - places[a + 1]);
      into[to + 2] = places[a + 2] + share * (places[b + 2] - places[a + 2]);
      return;
    }
    const sine = Math.sin(angle);
    const first = Math.sin((1 - share) * angle) / sine;
    const second = Math.sin(share * angle) / sine;
    for (let i = 0; i < 3; i++) into[to + i] = first * places[a + i] + second * places[b + i];
  }

  /** The same for whole rows. A coordinate that the move does not change is kept exactly. */
  rowBetween(
    rows: Float64Array,
    a: number,
    b: number,
    angle: number,
    share: number,
    into: Float64Array,
    to: number,
  ): void {
    const { dims, stride } = this.kernel;
    for (let axis = 0; axis < stride; axis++)
      into[to + axis] = rows[a + axis] + share * (rows[b + axis] - rows[a + axis]);
    if (angle === 0 || share === 0) return;
    this.placeBetween(rows, a + dims, b + dims, angle, share, into, to + dims);
    const x = into[to + dims];
    const y = into[to + dims + 1];
    // On one meridian the latitude changes evenly, so both coordinates are right as they stand.
    if (rows[a] !== rows[b]) {
      into[to] = Math.atan2(y, x) / DEGREE;
      into[to + 1] = Math.atan2(into[to + dims + 2], Math.sqrt(x * x + y * y)) / DEGREE;
    }
    embed(into, to, dims);
  }

  /** Widens the box around a move's two places, with minima at `low` and maxima at `high`, to hold its path. */
  widen(boxes: Float64Array, low: number, high: number, angle: number): void {
    if (angle === 0) return;
    // A point of the arc is a point of the chord, moved outward by at most this factor.
    const outward = 1 / Math.cos(angle / 2);
    for (let i = 0; i < 3; i++) {
      if (boxes[low + i] < 0) boxes[low + i] = Math.max(-1, boxes[low + i] * outward);
      if (boxes[high + i] > 0) boxes[high + i] = Math.min(1, boxes[high + i] * outward);
    }
  }

  /** Writes a box, as regions test them, around the move between the rows at `a` and `b`. */
  boxOfMove(rows: Float64Array, a: number, b: number, angle: number, boxes: Float64Array, box: number): void {
    const { dims, stride } = this.kernel;
    const top = box + stride;
    for (let axis = 0; axis < stride; axis++) {
      boxes[box + axis] = Math.min(rows[a + axis], rows[b + axis]);
      boxes[top + axis] = Math.max(rows[a + axis], rows[b + axis]);
    }
    if (angle === 0) return;
    this.widen(boxes, box + dims, top + dims, angle);
    if (rows[a] === rows[b]) return;
    if (boxes[top] - boxes[box] >= 180) {
      boxes[box] = -180;
      boxes[top] = 180;
    }
    // The path bulges toward the pole. Its latitude's second derivative is at most angle² · tan(latitude).
    const bulge = angle ** 2 / (8 * DEGREE);
    const steepness = Math.tan(
      Math.min(90, Math.max(-boxes[box + 1], boxes[top + 1]) + angle / DEGREE) * DEGREE,
    );
    const most = Math.min(bulge * steepness, angle / DEGREE);
    if (boxes[box + 1] < 0) boxes[box + 1] = Math.max(-90, boxes[box + 1] - most);
    if (boxes[top + 1] > 0) boxes[top + 1] = Math.min(90, boxes[top + 1] + most);
  }

  /**
   * How far the offset between two moving places can stray from a straight line: an eighth of the
   * greatest difference of their accelerations, each of which is its angle squared, toward the center.
   * @param farthest The greater length of the offset at its two ends.
   */
  stray(first: number, second: number, farthest: number): number {
    const a = first * first;
    const b = second * second;
    return (Math.abs(a - b) + Math.min(a, b) * (farthest + (a + b) / 8)) / 8;
  }

  /** The distance of two places, from the square of their offset. */
  toDistance(square: number): number {
    return this.round ? 2 * RADIUS * Math.asin(Math.min(1, Math.sqrt(square) / 2)) : Math.sqrt(square);
  }

  toSquare(distance: number): number {
    if (!this.round) return distance * distance;
    return distance >= Math.PI * RADIUS ? Infinity : (2 * Math.sin(distance / (2 * RADIUS))) ** 2;
  }

  /** The least square that is past a distance. On the globe it allows for the rounding of unit vectors. */
  squareAbove(distance: number): number {
    return this.round
      ? (Math.sqrt(this.toSquare(distance)) + 2e-15) ** 2
      : this.kernel.comparableAbove(distance);
  }
}

/** The weights of a metric that is L2, however it is wrapped. */
function weightsOf(metric: Metric, dims: number): number[] {
  if (metric.kind === "lp" && metric.p === 2) return Array.from({ length: dims }, () => 1);
  if (metric.kind === "weighted") {
    const inner = weightsOf(metric.metric, dims);
    return perAxis(metric.weights, dims, "weights").map((weight, axis) => weight * inner[axis]);
  }
  const found = metric.kind === "lp" ? `lp(${metric.p})` : metric.kind;
  const hint = metric.kind === "within-gaps" ? "; the gap in time is `maxGap`" : "";
  throw new UnsupportedError(
    `tracks are measured by lp(2), with or without weights, or by greatCircle(), not by ${found}${hint}`,
  );
}
