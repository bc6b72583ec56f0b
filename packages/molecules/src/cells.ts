/** The periodic cells that a file states for its models. */
import type { Context, PeriodicCell } from "@crcp/table";
import { option } from "@crcp/table";

export type CellShape = Omit<PeriodicCell, "model">;

export class Cells {
  /** The cell of each model that has its own. */
  readonly byModel = new Map<string, CellShape>();
  /** The cell of the others. */
  common: CellShape | undefined;
  spaceGroup = "";

  /** The cells of the models that were read. Says what is not applied. */
  of(models: Iterable<string>, context: Context): PeriodicCell[] {
    const cells = [...models].flatMap((model) => {
      const shape = this.byModel.get(model) ?? this.common;
      return shape ? [{ model, ...shape }] : [];
    });
    // A cell of side 1 is the PDB's way of saying that there is none.
    if (cells.every(({ lengths }) => lengths.every((length) => length === 1))) return cells;
    if (!context.options.periodic) {
      context.notice(
        `distances are not periodic: the unit cell and its symmetry are not applied; ${option("periodic", "cell")} applies the cell`,
      );
    } else if (!/^(P ?1)?$/.test(this.spaceGroup)) {
      context.notice("the crystal's symmetry is not applied, so contacts with symmetry mates are not found");
    }
    return cells;
  }
}

/** A cell from its three lengths and three angles, if they make one. */
export function cellFromNumbers(numbers: readonly number[]): CellShape | undefined {
  const sound = numbers.length === 6 && numbers.every((value) => value > 0 && value < Infinity);
  return sound ? { lengths: numbers.slice(0, 3), angles: numbers.slice(3) } : undefined;
}

/** A cell from its edges, if the first lies along x and the second in the plane of x and y. */
export function cellFromVectors(a: number[], b: number[], c: number[]): CellShape | undefined {
  if (a[1] !== 0 || a[2] !== 0 || b[2] !== 0 || !(a[0] > 0 && b[1] > 0 && c[2] > 0)) return undefined;
  const angle = (u: number[], v: number[]): number => {
    const cosine = (u[0] * v[0] + u[1] * v[1] + u[2] * v[2]) / (Math.hypot(...u) * Math.hypot(...v));
    return cosine === 0 ? 90 : (Math.acos(cosine) * 180) / Math.PI;
  };
  return cellFromNumbers([
    ...[a, b, c].map((edge) => Math.hypot(...edge)),
    angle(b, c),
    angle(a, c),
    angle(a, b),
  ]);
}
