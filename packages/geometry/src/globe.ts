/**
 * Distances on the globe. A point's row ends with its position in space, in units of `radius`, and pairs are
 * compared by a key: the squared chord of an arc of their length on a circle of that radius. So boxes around
 * the positions bound keys from below.
 *
 * This class is the sphere, where positions are unit vectors and the key is their squared chord. Their differences
 * lose digits at both ends of the scale. Below NEAR the key comes from the haversine formula. Above FAR it falls
 * with the chord to the other point's antipode.
 */
import { arcsine, cosDegrees, DEGREE, putCosineAndSine, sinDegrees } from "./trig.js";

export const RADIUS = 6_371_008.8;
const NEAR = 1e-8;
const FAR = 3.99;
/** A key above FAR is this less the chord to the antipode, which is 0.1 at FAR. */
const ANTIPODE = FAR + Math.sqrt(4 - FAR);
/** Covers the rounding of two positions. */
const SLACK = 2e-15;

export class Globe {
  /** What the metric is called. */
  readonly name: string = "greatCircle";
  /** In meters. */
  readonly radius: number = RADIUS;
  /** No path takes fewer meters than this for each radian that it turns through. */
  readonly leastRadius: number = RADIUS;
  /** Between these, a key is the squared chord itself. */
  readonly plainFrom: number = NEAR;
  readonly plainTo: number = FAR;

  /** @param dims The offset of the position in a row. */
  constructor(protected readonly dims: number) {}

  /** Completes the row at `at`. */
  embed(rows: Float64Array, at: number): void {
    embed(rows, at, this.dims);
  }

  /** The key of the rows at `p[a]` and `q[b]`. From the cutoff up, any result that is at least the cutoff will do. */
  key(p: Float64Array, a: number, q: Float64Array, b: number, _cutoff: number): number {
    const { dims } = this;
    const x = p[a + dims] - q[b + dims];
    const y = p[a + dims + 1] - q[b + dims + 1];
    const z = p[a + dims + 2] - q[b + dims + 2];
    const key = x * x + y * y + z * z;
    if (key < NEAR) return nearKey(p, a, q, b);
    return key > FAR ? farKey(p, a + dims, q, b + dims) : key;
  }

  /**
   * A lower bound on the keys between two boxes whose positions are at least √square apart. One has its minima at
   * `min` and its maxima at `max`, and the other at `box` and `top`.
   */
  bound(
    square: number,
    from: Float64Array,
    min: number,
    max: number,
    boxes: Float64Array,
    box: number,
    top: number,
  ): number {
    // Heaps of equal points need a bound with no slack, or every pair of them would be tried.
    if (isOnePlace(boxes, box, top) && isOnePlace(from, min, max))
      return this.key(from, min, boxes, box, Infinity);
    return this.leastKey(square);
  }

  /** A lower bound on the key of two points whose positions are at least √square apart. */
  leastKey(square: number): number {
    if (square > FAR) return ANTIPODE - Math.sqrt(4 - square + 4 * SLACK);
    return square > 2 * NEAR ? square : Math.max(0, Math.sqrt(square) - SLACK) ** 2;
  }

  /** An upper bound on the key of two points whose positions are at most √square apart. */
  span(square: number): number {
    return square > FAR - 0.01 ? Infinity : (Math.sqrt(square) + SLACK) ** 2;
  }

  toMeters(key: number): number {
    if (key <= FAR) return 2 * this.radius * arcsine(Math.sqrt(key) / 2);
    return key > ANTIPODE ? Infinity : 2 * this.radius * (Math.PI / 2 - arcsine((ANTIPODE - key) / 2));
  }

  toKey(meters: number): number {
    const half = meters / (2 * this.radius);
    if (half > Math.PI / 2) return Infinity;
    const key = (2 * sinDegrees(half / DEGREE)) ** 2;
    return key <= FAR ? key : ANTIPODE - 2 * cosDegrees(half / DEGREE);
  }
}

/** Completes the row at `at` with its unit vector. The antimeridian is stored as −180. */
export function embed(rows: Float64Array, at: number, dims: number): void {
  if (rows[at] === 180) rows[at] = -180;
  const to = at + dims;
  putCosineAndSine(rows[at + 1], rows, to + 1);
  const cos = rows[to + 1];
  putCosineAndSine(rows[at], rows, to);
  rows[to] *= cos;
  rows[to + 1] *= cos;
}

/** The difference of two longitudes, the short way round. */
export function longitudeGap(a: number, b: number): number {
  const gap = Math.abs(a - b);
  return gap <= 180 ? gap : 180 - Math.abs(a) + (180 - Math.abs(b));
}

/** Whether a box, by the offsets of its minima and maxima, is a single place on the globe. */
export function isOnePlace(box: Float64Array, min: number, max: number): boolean {
  return box[min + 1] === box[max + 1] && (box[min] === box[max] || Math.abs(box[min + 1]) === 90);
}

function nearKey(p: Float64Array, a: number, q: Float64Array, b: number): number {
  const north = sinDegrees((p[a + 1] - q[b + 1]) / 2);
  const east = sinDegrees(longitudeGap(p[a], q[b]) / 2);
  return 4 * (north * north + cosDegrees(p[a + 1]) * cosDegrees(q[b + 1]) * east * east);
}

function farKey(p: Float64Array, a: number, q: Float64Array, b: number): number {
  const x = p[a] + q[b];
  const y = p[a + 1] + q[b + 1];
  const z = p[a + 2] + q[b + 2];
  return ANTIPODE - Math.sqrt(x * x + y * y + z * z);
}
