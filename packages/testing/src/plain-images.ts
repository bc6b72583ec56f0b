/** The nearest image in a periodic cell, by trying every image that could be it. */
import type { Metric } from "@crcp/geometry";

export type Cell = Extract<Metric, { kind: "periodic" }>["cell"];

export function lengthsOf(cell: Cell): readonly number[] {
  if ("vectors" in cell) return cell.vectors.map((vector) => Math.hypot(...vector));
  return "lengths" in cell ? cell.lengths : cell;
}

/** Gives a function that moves a vector, in place, to its shortest image. */
export function plainImages(cell: Cell): (vector: number[]) => void {
  if ("vectors" in cell) return imagesAlong(cell.vectors);
  if (!("lengths" in cell)) {
    return (vector) => {
      for (let axis = 0; axis < cell.length; axis++) {
        const rest = Math.abs(vector[axis]) % cell[axis];
        vector[axis] = Math.min(rest, cell[axis] - rest);
      }
    };
  }
  // As in crystallography, the first edge lies along x, and the second in the plane of x and y.
  const [a, b, c] = cell.lengths;
  const [alpha, beta, gamma] = (c ? cell.angles : [90, 90, ...cell.angles]).map(
    (degrees) => (degrees * Math.PI) / 180,
  );
  const [bx, by] = [b * Math.cos(gamma), b * Math.sin(gamma)];
  if (!c)
    return imagesAlong([
      [a, 0],
      [bx, by],
    ]);
  const cx = c * Math.cos(beta);
  const cy = (c * (Math.cos(alpha) - Math.cos(beta) * Math.cos(gamma))) / Math.sin(gamma);
  return imagesAlong([
    [a, 0, 0],
    [bx, by, 0],
    [cx, cy, Math.sqrt(c * c - cx * cx - cy * cy)],
  ]);
}

function imagesAlong(edges: readonly (readonly number[])[]): (vector: number[]) => void {
  const dot = (p: readonly number[], q: readonly number[]): number =>
    p[0] * q[0] + p[1] * q[1] + (p.length > 2 ? p[2] * q[2] : 0);
  // In these directions, at right angles, the first edge has one component and the second two.
  const frame: number[][] = [];
  for (const edge of edges) {
    const rest = edge.map((x, axis) => frame.reduce((left, unit) => left - dot(unit, edge) * unit[axis], x));
    frame.push(rest.map((x) => x / Math.hypot(...rest)));
  }
  const [[a], [bx, by] = [0, 0], [cx, cy, cz] = [0, 0, 0]] = edges.map((edge) =>
    frame.map((unit) => dot(unit, edge)),
  );
  // Rounding on each axis in turn gives an image at most this long, so no longer one can be the nearest.
  const reach = Math.hypot(a, by, cz) / 2;
  return (vector) => {
    const x = dot(frame[0], vector);
    const y = by && dot(frame[1], vector);
    const z = cz && dot(frame[2], vector);
    let least = Infinity;
    let shifts = [0, 0, 0];
    for (let k = cz && Math.ceil((z - reach) / cz); k <= (cz && (z + reach) / cz); k++) {
      const dz = z - k * cz;
      for (let j = by && Math.ceil((y - k * cy - reach) / by); j <= (by && (y - k * cy + reach) / by); j++) {
        const dy = y - k * cy - j * by;
        const along = x - k * cx - j * bx;
        const i = Math.round(along / a);
        const square = (along - a * i) ** 2 + dy * dy + dz * dz;
        if (square >= least) continue;
        least = square;
        shifts = [i, j, k];
      }
    }
    for (let i = 0; i < edges.length; i++) {
      for (let axis = 0; axis < edges[i].length; axis++) vector[axis] -= shifts[i] * edges[i][axis];
    }
  };
}
