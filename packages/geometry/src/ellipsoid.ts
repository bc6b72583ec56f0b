/**
 * Distances on the WGS 84 ellipsoid. Positions are the true ones, in units of its largest radius of curvature.
 * No geodesic is shorter than the arc of that radius over its chord, so a key is at least the squared chord, and
 * searches bound it as they do on the sphere. The two differ by a share of about chord² / 600 at most.
 */
import { A, B, E2, Geodesics } from "./geodesic.js";
import { Globe, isOnePlace, longitudeGap } from "./globe.js";
import { cosDegrees, DEGREE } from "./trig.js";

const UNIT = (A * A) / B;
/** The ellipsoid is EQUATORIAL (x² + y²) + POLAR z² = 1. */
const EQUATORIAL = (UNIT * UNIT) / (A * A);
const POLAR = (UNIT * UNIT) / (B * B);
/** Up to this squared chord, about 60 km, a geodesic is within 10 nm of the circle that osculates it. */
const SHORT = 1e-4;
/**
 * Up to LONG, that circle's key rules most pairs out. Its error grows as the chord's sixth power, and is measured
 * to be less than a third of ROUGH times that.
 */
const LONG = 2;
const ROUGH = 3e-4;
/** Far more than the error of a geodesic, in meters. */
const MARGIN = 1e-6;

export class Ellipsoid extends Globe {
  override readonly name = "wgs84";
  override readonly radius = UNIT;
  override readonly leastRadius = (B * B) / A;
  override readonly plainFrom = Infinity;
  private readonly geodesics = new Geodesics();

  override embed(rows: Float64Array, at: number): void {
    super.embed(rows, at);
    const x = at + this.dims;
    const scale = A / UNIT / Math.sqrt(1 - E2 * rows[x + 2] * rows[x + 2]);
    rows[x] *= scale;
    rows[x + 1] *= scale;
    rows[x + 2] *= scale * (1 - E2);
  }

  override key(p: Float64Array, a: number, q: Float64Array, b: number, cutoff: number): number {
    const i = a + this.dims;
    const j = b + this.dims;
    const x = p[i] - q[j];
    const y = p[i + 1] - q[j + 1];
    const z = p[i + 2] - q[j + 2];
    const square = x * x + y * y + z * z;
    if (square >= cutoff || square === 0) return square;
    if (square > LONG) return this.longKey(p, a, q, b, square);
    // The squared curvature along the chord, above its middle.
    const along = EQUATORIAL * (x * x + y * y) + POLAR * z * z;
    const outward = EQUATORIAL ** 2 * ((p[i] + q[j]) ** 2 + (p[i + 1] + q[j + 1]) ** 2);
    const upward = POLAR ** 2 * (p[i + 2] + q[j + 2]) ** 2;
    const curvature = ((along / square) ** 2 * (4 - along)) / (outward + upward);
    const key =
      square * (1 + Math.max(0, curvature - 1) * square * (1 / 12 + (square * (4 * curvature - 1)) / 360));
    if (square <= SHORT) return key;
    const least = key - ROUGH * square * square * square;
    return least >= cutoff ? least : this.longKey(p, a, q, b, square);
  }

  private longKey(p: Float64Array, a: number, q: Float64Array, b: number, square: number): number {
    return Math.max(square, this.toKey(this.geodesics.length(p[a + 1], q[b + 1], longitudeGap(p[a], q[b]))));
  }

  /** Far apart, a chord is a weaker bound than small boxes deserve. The triangle inequality then does better. */
  override bound(
    square: number,
    from: Float64Array,
    min: number,
    max: number,
    boxes: Float64Array,
    box: number,
    top: number,
  ): number {
    if (isOnePlace(boxes, box, top) && isOnePlace(from, min, max))
      return this.key(from, min, boxes, box, Infinity);
    if (square <= SHORT) return square;
    const gain = square > 3 ? 0.25 : (square * Math.sqrt(square)) / 1000;
    if ((boxes[top + 1] - boxes[box + 1]) * DEGREE > 2 * gain) return square;
    const reach = reachOf(from, min, max) + reachOf(boxes, box, top);
    if (reach > gain) return square;
    const meters = this.geodesics.length(
      (from[min + 1] + from[max + 1]) / 2,
      (boxes[box + 1] + boxes[top + 1]) / 2,
      longitudeGap((from[min] + from[max]) / 2, (boxes[box] + boxes[top]) / 2),
    );
    return Math.max(square, this.toKey(meters - reach * UNIT - MARGIN));
  }

  override span(square: number): number {
    return square > 1 ? Infinity : super.span(square) * (1 + square / 256);
  }
}

/** An upper bound on the way from the middle of a box of degrees to any place in it. */
function reachOf(box: Float64Array, min: number, max: number): number {
  const north = box[max + 1] - box[min + 1];
  const east = (box[max] - box[min]) * cosDegrees(Math.max(0, box[min + 1], -box[max + 1]));
  return (Math.sqrt(north * north + east * east) * DEGREE) / 2;
}
