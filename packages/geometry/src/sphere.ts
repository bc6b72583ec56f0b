/**
 * Great-circle distance. A point's row ends with its unit vector, and pairs are compared by a key:
 * the squared chord, which boxes around unit vectors bound from below.
 *
 * Differences of unit vectors lose digits at both ends of the scale. Below NEAR the key comes from
 * the haversine formula. Above FAR it falls with the chord to the other point's antipode.
 */
import { arcsine, cosDegrees, DEGREE, sinDegrees } from "./trig.js";

export const RADIUS = 6_371_008.8;
export const NEAR = 1e-8;
export const FAR = 3.99;
/** A key above FAR is this less the chord to the antipode, which is 0.1 at FAR. */
const ANTIPODE = FAR + Math.sqrt(4 - FAR);
/** Covers the rounding of two unit vectors. */
const SLACK = 2e-15;

/** Completes the row at `at`. The antimeridian is stored as −180. */
export function embed(rows: Float64Array, at: number, dims: number): void {
  if (rows[at] === 180) rows[at] = -180;
  const cos = cosDegrees(rows[at + 1]);
  rows[at + dims] = cos * cosDegrees(rows[at]);
  rows[at + dims + 1] = cos * sinDegrees(rows[at]);
  rows[at + dims + 2] = sinDegrees(rows[at + 1]);
}

/** The difference of two longitudes, the short way round. */
function longitudeGap(a: number, b: number): number {
  const gap = Math.abs(a - b);
  return gap <= 180 ? gap : 180 - Math.abs(a) + (180 - Math.abs(b));
}

/** The key of the rows at `p[a]` and `q[b]`. */
export function sphereKey(p: Float64Array, a: number, q: Float64Array, b: number, dims: number): number {
  const x = p[a + dims] - q[b + dims];
  const y = p[a + dims + 1] - q[b + dims + 1];
  const z = p[a + dims + 2] - q[b + dims + 2];
  const key = x * x + y * y + z * z;
  if (key < NEAR) return nearKey(p, a, q, b);
  return key > FAR ? farKey(p, a + dims, q, b + dims) : key;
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

/** Whether a box, by the offsets of its minima and maxima, is a single place on the globe. */
export function isOnePlace(box: Float64Array, min: number, max: number): boolean {
  return box[min + 1] === box[max + 1] && (box[min] === box[max] || Math.abs(box[min + 1]) === 90);
}

/** A lower bound on the key of two points whose unit vectors are at least √squaredChord apart. */
export function sphereBound(squaredChord: number): number {
  if (squaredChord > FAR) return ANTIPODE - Math.sqrt(4 - squaredChord + 4 * SLACK);
  if (squaredChord > 2 * NEAR) return squaredChord;
  return Math.max(0, Math.sqrt(squaredChord) - SLACK) ** 2;
}

/** An upper bound on the key of two points whose unit vectors are at most √squaredChord apart. */
export function sphereSpan(squaredChord: number): number {
  return squaredChord > FAR - 0.01 ? Infinity : (Math.sqrt(squaredChord) + SLACK) ** 2;
}

export function keyToMeters(key: number): number {
  if (key <= FAR) return 2 * RADIUS * arcsine(Math.sqrt(key) / 2);
  return key > ANTIPODE ? Infinity : 2 * RADIUS * (Math.PI / 2 - arcsine((ANTIPODE - key) / 2));
}

export function metersToKey(meters: number): number {
  const half = meters / (2 * RADIUS);
  if (half > Math.PI / 2) return Infinity;
  const key = (2 * sinDegrees(half / DEGREE)) ** 2;
  return key <= FAR ? key : ANTIPODE - 2 * cosDegrees(half / DEGREE);
}
