/**
 * Edges on the globe. An edge is straight in degrees, so it is a curve in space. It is halved into pieces of at most
 * a degree, each of which stays close to its chord. Boxes and chords rule out nearly all pieces. On the rest, the
 * nearest point is an end, or the root of the distance's slope along the piece, which is almost linear.
 *
 * A piece can hide a second minimum only from a point near its center of curvature. The two then differ by less
 * than one part in a million. So does, on the ellipsoid, the geodesic to the point with the shortest chord.
 */
import { grown } from "@crcp/core/internal";
import { LimitError } from "@crcp/geometry";
import {
  cosDegrees,
  DEGREE,
  type DistanceKernel,
  E2,
  type Globe,
  orientation,
  sinDegrees,
  wrapLongitude,
} from "@crcp/geometry/internal";
import type { Items } from "./box-tree.js";
import type { Geometries } from "./geometries.js";
import type { NearestShapes } from "./nearest-shapes.js";

const MOST_PIECES = 2 ** 25;
/** A row is a longitude, a latitude and a position in space. */
const ROW = 5;
/** A piece's numbers: the rows of both ends, the eastern end's longitude unwrapped, and how far it strays from its chord. */
const EAST = 2 * ROW;
const SAG = EAST + 1;
const PIECE = SAG + 1;
/** Covers the rounding of positions. */
const SLACK = 4e-15;
const MOST_ROUNDS = 12;

export class GlobeEdges implements Items {
  readonly reach = Infinity;
  readonly shapes: Int32Array;
  private pieces = new Float64Array(PIECE);
  private count = 0;
  private readonly foot = new Float64Array(ROW);
  private readonly globe: Globe;
  /** Squared. */
  private readonly eccentricity: number;

  constructor(
    { corners, paths }: Geometries,
    private readonly kernel: DistanceKernel,
  ) {
    this.globe = kernel.globe as Globe;
    this.eccentricity = kernel.metric.kind === "wgs84" ? E2 : 0;
    const ends = paths.map(([first, last]) => {
      for (let at = first; at === first || at < last; at += 2) {
        const next = Math.min(at + 2, last);
        this.add(corners[at], corners[at + 1], corners[next], corners[next + 1]);
      }
      return this.count;
    });
    this.shapes = new Int32Array(this.count);
    for (const [i, [, , shape]] of paths.entries()) this.shapes.fill(shape, ends[i - 1], ends[i]);
  }

  boxOf(piece: number, box: Float64Array): void {
    const { pieces } = this;
    const a = piece * PIECE;
    for (let axis = 1; axis < ROW; axis++) {
      const sag = axis < 2 ? 0 : pieces[a + SAG];
      box[axis] = Math.min(pieces[a + axis], pieces[a + ROW + axis]) - sag;
      box[ROW + axis] = Math.max(pieces[a + axis], pieces[a + ROW + axis]) + sag;
    }
    box[0] = pieces[a + EAST] > 180 ? -180 : pieces[a];
    box[ROW] = Math.min(180, pieces[a + EAST]);
  }

  offer(piece: number, rows: Float64Array, at: number, found: NearestShapes): void {
    const { pieces, kernel, foot } = this;
    const a = piece * PIECE;
    const least = this.toChord(a, rows, at) - pieces[a + SAG];
    if (least > 0 && least * least > found.cutoff) return;
    const shape = this.shapes[piece];
    for (let end = a; end <= a + ROW; end += ROW)
      found.offer(shape, kernel.comparable(rows, at, end, Infinity, pieces), pieces[end], pieces[end + 1]);
    if (!this.findFoot(a, rows, at)) return;
    this.globe.embed(foot, 0);
    found.offer(shape, kernel.comparable(rows, at, 0, Infinity, foot), foot[0], foot[1]);
  }

  /** The lesser end comes first, and halving is symmetric, so a shared border ties exactly. */
  private add(ax: number, ay: number, bx: number, by: number): void {
    if ((ax - bx || ay - by) > 0) {
      this.add(bx, by, ax, ay);
    } else if (bx - ax > 1 || Math.abs(by - ay) > 1) {
      this.add(ax, ay, (ax + bx) / 2, (ay + by) / 2);
      this.add((ax + bx) / 2, (ay + by) / 2, bx, by);
    } else {
      this.addPiece(ax, ay, bx, by);
    }
  }

  private addPiece(ax: number, ay: number, bx: number, by: number): void {
    if (this.count === MOST_PIECES)
      throw new LimitError(
        `the shapes have more than ${MOST_PIECES} edges, counting one for each degree of length`,
      );
    const a = this.count++ * PIECE;
    if (a === this.pieces.length) this.pieces = grown(this.pieces, 2 * a);
    const { pieces } = this;
    pieces[a] = wrapLongitude(ax);
    pieces[a + 1] = ay;
    pieces[a + ROW] = wrapLongitude(bx);
    pieces[a + ROW + 1] = by;
    this.globe.embed(pieces, a);
    this.globe.embed(pieces, a + ROW);
    pieces[a + EAST] = pieces[a] === ax ? bx : pieces[a] + (bx - ax);
    // A curve strays from its chord by at most an eighth of its greatest second derivative.
    pieces[a + SAG] = ((bx - ax + Math.abs(by - ay)) * DEGREE) ** 2 / 8 + SLACK;
  }

  /** The distance in space from the row at `at` to the chord of the piece at `a`. */
  private toChord(a: number, rows: Float64Array, at: number): number {
    const { pieces } = this;
    const x = rows[at + 2] - pieces[a + 2];
    const y = rows[at + 3] - pieces[a + 3];
    const z = rows[at + 4] - pieces[a + 4];
    const dx = pieces[a + ROW + 2] - pieces[a + 2];
    const dy = pieces[a + ROW + 3] - pieces[a + 3];
    const dz = pieces[a + ROW + 4] - pieces[a + 4];
    const t = Math.min(1, Math.max(0, (x * dx + y * dy + z * dz) / (dx * dx + dy * dy + dz * dz) || 0));
    return Math.sqrt((x - t * dx) ** 2 + (y - t * dy) ** 2 + (z - t * dz) ** 2);
  }

  /** Puts into `foot` the point between a piece's ends that is nearest to a place, if there is one, by false position. */
  private findFoot(a: number, rows: Float64Array, at: number): boolean {
    const { pieces, foot } = this;
    const longitude = rows[at];
    const y = rows[at + 1];
    const ax = pieces[a];
    const ay = pieces[a + 1];
    const bx = pieces[a + EAST];
    const by = pieces[a + ROW + 1];
    const x = longitude - ax < -180 ? longitude + 360 : longitude;
    const dx = bx - ax;
    const dy = by - ay;
    if (x >= ax && x <= bx && (y - ay) * (y - by) <= 0 && orientation(ax, ay, bx, by, x, y) === 0) {
      foot[0] = longitude;
      foot[1] = y;
      return true;
    }
    let low = 0;
    let high = 1;
    let falling = this.slope(rows, at, ax, ay, dx, dy);
    let rising = this.slope(rows, at, bx, by, dx, dy);
    if (!(falling < 0 && rising > 0)) return false;
    let t = -1;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const before = t;
      t = low + ((high - low) * falling) / (falling - rising);
      if (Math.abs(t - before) < 1e-13) break;
      const value = this.slope(rows, at, ax + t * dx, ay + t * dy, dx, dy);
      if (value < 0) {
        low = t;
        falling = value;
      } else {
        high = t;
        rising = value;
      }
    }
    // Along a parallel the foot is due north or south, which lets edges that overlap there tie exactly.
    const east = ax + t * dx;
    foot[0] = dy === 0 ? longitude : east < 180 ? east : east - 360;
    foot[1] = ay + t * dy;
    return true;
  }

  /** How fast the squared chord from the row at `at` grows, up to a factor, as the place (x, y) moves by (dx, dy). */
  private slope(rows: Float64Array, at: number, x: number, y: number, dx: number, dy: number): number {
    const { foot, eccentricity } = this;
    foot[0] = x;
    foot[1] = y;
    this.globe.embed(foot, 0);
    const sinX = sinDegrees(x);
    const cosX = cosDegrees(x);
    const sinY = sinDegrees(y);
    const cosY = cosDegrees(y);
    const outward = (foot[2] - rows[at + 2]) * cosX + (foot[3] - rows[at + 3]) * sinX;
    const eastward = (foot[3] - rows[at + 3]) * cosX - (foot[2] - rows[at + 2]) * sinX;
    const northward = (foot[4] - rows[at + 4]) * cosY - outward * sinY;
    return dx * cosY * eastward * (1 - eccentricity * sinY * sinY) + dy * northward * (1 - eccentricity);
  }
}
