/**
 * The images of a skewed cell under L2. Vectors have three components; a plane's third is 0. A slab repeats
 * along only two edges, and a wire along one.
 *
 * Rounding a vector's fractional coordinates nearly always gives its nearest image. Where that is too
 * long to be sure, it is shortened by lattice vectors until none helps. Seven vectors and their negatives
 * are enough for that: the shortest sums of a reduced base, which include every face of the Voronoi cell.
 */
import { OptionError } from "./errors.js";
import type { SkewedCell, VectorCell } from "./metric.js";

type Vector = readonly number[];

/** Flatter cells than this lose too many digits in their fractional coordinates. */
const LEAST_VOLUME = 1e-4;
/** Far more than the rounding of a dot product, as a share of the two lengths' product. */
const ROUNDING = 1e-14;

export class Lattice {
  /** The vector that the methods work on. */
  readonly vector = new Float64Array(3);
  /** The number of edges along which the cell repeats. */
  readonly rank: number;
  /** The sum of their lengths. */
  readonly size: number;
  /** The length of the shortest vector of the lattice. */
  readonly shortest: number;
  /** The distance between the cell's opposite faces. */
  readonly heights: Float64Array;
  /** Rows of three: the cell's edges, and the rows that give a vector's fractional coordinates. Past the rank, 0. */
  readonly edges = new Float64Array(9);
  readonly inverse = new Float64Array(9);
  private readonly faces: Float64Array;

  constructor(cell: SkewedCell | VectorCell) {
    const edges = "vectors" in cell ? cell.vectors.map(([x, y, z = 0]) => [x, y, z]) : edgesOf(cell);
    const lengths = edges.map((edge) => Math.hypot(...edge));
    const units = completed(edges.map((edge, i) => edge.map((x) => x / lengths[i])));
    const volume = dot(units[0], cross(units[1], units[2]));
    if (!(Math.abs(volume) >= LEAST_VOLUME)) {
      const fault =
        "vectors" in cell ? "vectors that lie along each other" : `the angles ${cell.angles.join(", ")}`;
      throw new OptionError(`periodic: no cell has ${fault}`);
    }
    const inverse = lengths.map((length, i) =>
      cross(units[(i + 1) % 3], units[(i + 2) % 3]).map((x) => x / (volume * length)),
    );
    this.rank = edges.length;
    this.size = lengths.reduce((sum, length) => sum + length);
    const faces = voronoiVectors(reduced(edges));
    this.edges.set(edges.flat());
    this.inverse.set(inverse.flat());
    this.faces = Float64Array.from(faces.flat());
    this.heights = Float64Array.from(inverse, (row) => 1 / Math.hypot(...row));
    this.shortest = Math.min(...faces.map((face) => Math.hypot(...face)));
  }

  fraction(i: number): number {
    const { inverse, vector } = this;
    return inverse[3 * i] * vector[0] + inverse[3 * i + 1] * vector[1] + inverse[3 * i + 2] * vector[2];
  }

  /** Moves the vector by whole cells, until its fractional coordinates lie in [−offset, 1 − offset). Says whether it moved. */
  wrap(offset: number): boolean {
    const { edges, vector } = this;
    const i = Math.floor(this.fraction(0) + offset);
    const j = Math.floor(this.fraction(1) + offset);
    const k = Math.floor(this.fraction(2) + offset);
    for (let axis = 0; axis < 3; axis++)
      vector[axis] -= i * edges[axis] + j * edges[3 + axis] + k * edges[6 + axis];
    return i !== 0 || j !== 0 || k !== 0;
  }

  /** Replaces the vector by its shortest image. */
  nearestImage(): void {
    const { faces, vector } = this;
    if (this.isSurelyNearest()) return;
    this.wrap(0.5);
    for (let moved = !this.isSurelyNearest(); moved; ) {
      moved = false;
      for (let at = 0; at < faces.length; at += 3) {
        const along = vector[0] * faces[at] + vector[1] * faces[at + 1] + vector[2] * faces[at + 2];
        const times = along / (faces[at] ** 2 + faces[at + 1] ** 2 + faces[at + 2] ** 2);
        if (Math.abs(times) <= 0.5) continue;
        const whole = Math.round(times);
        const x = vector[0] - whole * faces[at];
        const y = vector[1] - whole * faces[at + 1];
        const z = vector[2] - whole * faces[at + 2];
        // Only a move that shortens it is made, or rounding could move a vector on a face back and forth.
        if (!(x * x + y * y + z * z < this.square())) continue;
        vector[0] = x;
        vector[1] = y;
        vector[2] = z;
        moved = true;
      }
    }
  }

  private isSurelyNearest(): boolean {
    return 4 * this.square() <= this.shortest * this.shortest;
  }

  private square(): number {
    const { vector } = this;
    return vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2];
  }
}

/** As in PDB files, the first edge runs along x and the second lies in the xy plane. */
function edgesOf({ lengths, angles }: SkewedCell): Vector[] {
  const [a, b, c] = lengths;
  const [alpha, beta, gamma] = (lengths.length === 2 ? [90, 90, angles[0]] : angles).map((angle) =>
    angle === 90 ? 0 : Math.cos((angle * Math.PI) / 180),
  );
  const sine = Math.sqrt(1 - gamma * gamma);
  const y = (alpha - beta * gamma) / sine;
  const z = Math.sqrt(1 - beta * beta - y * y);
  return [
    [a, 0, 0],
    [b * gamma, b * sine, 0],
    [c * beta, c * y, c * z],
  ].slice(0, lengths.length);
}

/** Three unit vectors: those given, and others at right angles to them. */
function completed([a, b, c]: Vector[]): Vector[] {
  const across = (p: Vector, q: Vector): Vector => {
    const normal = cross(p, q);
    return normal.map((x) => x / Math.hypot(...normal));
  };
  const second = b ?? across(a, Math.abs(a[0]) < 0.5 ? [1, 0, 0] : [0, 1, 0]);
  return [a, second, c ?? across(a, second)];
}

/** Minkowski's reduction: each edge is shortened by multiples of the other two, their sum and their difference. */
function reduced(edges: Vector[]): Vector[] {
  const base = [...edges];
  for (let changed = true; changed; ) {
    changed = false;
    for (let i = 0; i < base.length; i++) {
      const others = base.filter((_, j) => j !== i);
      const [p, q] = others;
      for (const step of q ? [p, q, add(p, q), add(p, q, -1)] : others) {
        const along = dot(base[i], step);
        const margin = ROUNDING * Math.hypot(...base[i]) * Math.hypot(...step);
        if (Math.abs(along) <= dot(step, step) / 2 + margin) continue;
        base[i] = add(base[i], step, -Math.round(along / dot(step, step)));
        changed = true;
      }
    }
  }
  return base;
}

/** The sums of a reduced base's edges, each with the signs that make it shortest. */
function voronoiVectors(base: Vector[]): Vector[] {
  const [a, b, c] = base;
  const sums = (p: Vector, q: Vector): Vector[] => [add(p, q), add(p, q, -1)];
  const choices = b ? [sums(a, b)] : [];
  if (c)
    choices.push(
      sums(a, c),
      sums(b, c),
      sums(a, b).flatMap((sum) => sums(sum, c)),
    );
  return [...base, ...choices.map((list) => list.reduce((p, q) => (dot(q, q) < dot(p, p) ? q : p)))];
}

function add(p: Vector, q: Vector, times: number = 1): Vector {
  return p.map((x, axis) => x + times * q[axis]);
}

function dot(p: Vector, q: Vector): number {
  return p[0] * q[0] + p[1] * q[1] + p[2] * q[2];
}

function cross(p: Vector, q: Vector): Vector {
  return [p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]];
}
