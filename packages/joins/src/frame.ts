/** How the rows of two trees become the vector unit's float32 columns. */
import type { DistanceKernel } from "@crcp/geometry/internal";
import type { KdTree } from "@crcp/kd-tree/internal";
import { type VectorUnit, vectorUnit } from "./vector-unit.js";

/** The points' extent is scaled to this, so that a sum of squares fits a float32 with room below. */
const EXTENT = 2 ** 40;
/** The square of a scale must fit a float64. */
const LARGEST_SCALE = 1e120;
/** Cover the rounding of two unit vectors, and that of a shift by a period, as a share of it. */
const SPHERE_SLACK = 1e-14;
const PERIOD_SLACK = 1e-15;

export interface Frame {
  unit: VectorUnit;
  /** The power, or 0 for L∞. */
  power: number;
  /** The row axis of each column: first the `measured` that measure, and then those with a gap. */
  axes: number[];
  measured: number;
  /** Four numbers for each column, as assembly/layout.ts lists them. The first is its scale. */
  settings: number[];
  /** These turn a distance between rows, and a comparable distance, into those of the vector code. */
  scale: number;
  lengthScale: number;
  /** The scaled distance by which the kernel may differ from exact arithmetic on the rows, beyond a share of it. */
  slack: number;
}

/** Nothing if there is no vector unit, or if it cannot bound the kernel's lengths. */
export function frameOf(queries: KdTree, targets: KdTree): Frame | undefined {
  const { kernel } = targets;
  const { power, units, stride, dims, cell } = kernel;
  const axes = [...units.keys()].filter((axis) => units[axis] > 0);
  const unit = power !== undefined && axes.length > 0 ? vectorUnit() : undefined;
  if (!unit || power === undefined) return undefined;
  const [p, q] = [queries.boxes, targets.boxes];
  const extentOf = (axis: number): number =>
    Math.max(p[stride + axis], q[stride + axis]) - Math.min(p[axis], q[axis]);
  const scaleFor = (extent: number): number => Math.min(EXTENT / extent, LARGEST_SCALE);
  const measured = axes.length;
  const scale = scaleFor(Math.max(...axes.map((axis) => extentOf(axis) * units[axis])));
  const settings: number[] = [];
  let slack = kernel.globe ? SPHERE_SLACK : 0;
  for (const axis of axes) {
    const period = cell?.periods[axis - dims] ?? Infinity;
    settings.push(scale * units[axis], period, 0, 0);
    if (period < 4 * extentOf(axis)) slack += PERIOD_SLACK * period * units[axis];
  }
  for (let axis = 0; kernel.gaps && axis < stride; axis++) {
    const gap = kernel.plainReach(axis, Infinity);
    if (gap === Infinity) continue;
    const own = scaleFor(extentOf(axis));
    axes.push(axis);
    settings.push(own, Infinity, gap * own, 0);
  }
  const lengthScale = power === 2 ? scale * scale : scale;
  return {
    unit,
    power: power === Infinity ? 0 : power,
    axes,
    measured,
    settings,
    scale,
    lengthScale,
    slack: slack * scale,
  };
}

/** On the globe, the most by which the root of a key below `length` exceeds the chord that the vector code measures. */
export function excessOf(kernel: DistanceKernel, length: number): number {
  const { globe } = kernel;
  if (!globe) return 0;
  return length === Infinity ? length : Math.sqrt(globe.span(length)) - Math.sqrt(length);
}
