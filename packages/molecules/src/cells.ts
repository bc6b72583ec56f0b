/** The periodic cells that a file states for its models. */
import { msg, option } from "@crcp/geometry/internal";
import type { Context, FileCell } from "@crcp/table";

export type CellShape = Omit<FileCell, "model">;
type Vector = readonly number[];

/** Two cells of a PDB entry are one if they agree to this share of an edge, as their few decimals allow. */
const AGREEMENT = 2e-3;

export class Cells {
  /** The cell of each model that has its own. */
  readonly byModel = new Map<string, CellShape>();
  /** The cell of the others. */
  common: CellShape | undefined;
  spaceGroup = "";

  /** @param isSimulation Whether the atoms really repeat by the cell alone, so that distances do so by default. */
  constructor(public isSimulation = false) {}

  /** The cells of the models that were read. Says what is not applied. */
  of(models: Iterable<string>, context: Context): FileCell[] {
    const cells = [...models].flatMap((model) => {
      const shape = this.byModel.get(model) ?? this.common;
      return shape ? [{ model, ...shape }] : [];
    });
    const { periodic } = context.options;
    // A cell of side 1 is the PDB's way of saying that there is none.
    const isNone = cells.every(({ lengths }) => lengths.every((length) => length === 1));
    if (this.isSimulation || isNone || periodic === "none") return cells;
    if (!periodic) {
      context.notice(
        msg`distances are not periodic: the unit cell and its symmetry are not applied; ${option("periodic", "cell")} applies the cell`,
      );
    } else if (!/^(P ?1)?$/.test(this.spaceGroup)) {
      context.choice("the crystal's symmetry is not applied, so contacts with symmetry mates are not found");
    }
    return cells;
  }
}

/** A cell from its three lengths and three angles, if they make one. */
export function cellFromNumbers(numbers: readonly number[]): CellShape | undefined {
  const sound = numbers.length === 6 && numbers.every((value) => value > 0 && value < Infinity);
  return sound ? { lengths: numbers.slice(0, 3), angles: numbers.slice(3) } : undefined;
}

const dot = (u: Vector, v: Vector): number => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
const cross = (u: Vector, v: Vector): number[] =>
  [0, 1, 2].map((i) => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]);

/**
 * A cell from its three edges, if it repeats along any.
 * @param repeats For each edge, whether it does. One of no length does not.
 */
export function cellFromVectors(edges: number[][], repeats = [true, true, true]): CellShape | undefined {
  const lengths = edges.map((edge, i) => (repeats[i] && Math.hypot(...edge)) || Infinity);
  const vectors = edges.filter((_, i) => lengths[i] < Infinity);
  if (vectors.length === 0) return undefined;
  const angles = lengths.map((_, i) => {
    const [j, k] = [(i + 1) % 3, (i + 2) % 3];
    const cosine = dot(edges[j], edges[k]) / (lengths[j] * lengths[k]);
    return cosine === 0 ? 90 : (Math.acos(cosine) * 180) / Math.PI;
  });
  // Lengths and angles imply that the first edge lies along x, and the second in the plane of x and y.
  const isUsual = edges.every(
    (edge, i) =>
      lengths[i] === Infinity ||
      edge.every((x, axis) => (axis === i ? x > 0 : x === 0 || (axis < i && vectors.length === 3))),
  );
  return isUsual ? { lengths, angles } : { lengths, angles, vectors };
}

/**
 * A crystal's cell, turned as its matrix to fractional coordinates says. A matrix of another cell, such as the
 * placeholder that some programs leave, says nothing.
 */
export function turnedCell(cell: CellShape, toFractions: readonly Vector[]): CellShape {
  const volume = dot(toFractions[0], cross(toFractions[1], toFractions[2]));
  const edges = [0, 1, 2].map((i) =>
    cross(toFractions[(i + 1) % 3], toFractions[(i + 2) % 3]).map((x) => x / volume),
  );
  const { lengths = [], angles = [] } = cellFromVectors(edges) ?? {};
  const isSame = [0, 1, 2].every(
    (i) =>
      Math.abs(lengths[i] / cell.lengths[i] - 1) < AGREEMENT &&
      Math.abs(angles[i] / cell.angles[i] - 1) < AGREEMENT,
  );
  const isUsual = edges.every(
    (edge, i) => edge[i] > 0 && edge.slice(i + 1).every((x) => Math.abs(x) < 1e-5 * lengths[i]),
  );
  if (!isSame || isUsual) return cell;
  // The matrix has fewer digits than the lengths.
  return {
    ...cell,
    vectors: edges.map((edge, i) => edge.map((x) => (x * cell.lengths[i]) / lengths[i] + 0)),
  };
}
