/** What a structure may need to know of a metric's axes, without knowing the metric. */
import type { DistanceKernel } from "./kernel.js";

/** An axis whose two ends are one place. Points there are stored at `start`, and a box may wrap over it. */
export interface Circle {
  readonly start: number;
  readonly end: number;
}

const LONGITUDES: Circle = { start: -180, end: 180 };

/** The circle that ranges see on an axis, if any. A periodic cell has none, since ranges ignore it. */
export function circleOf(kernel: DistanceKernel, axis: number): Circle | undefined {
  return kernel.globe && axis === 0 ? LONGITUDES : undefined;
}

/** The row axis that rises with an axis and best bounds distances along it. For latitude it is the height of the unit vector. */
export function orderedRowAxis(kernel: DistanceKernel, axis: number): number {
  return kernel.globe && axis === 1 ? kernel.stride - 1 : axis;
}

/** Whether points far apart on an axis are far apart, so that a sweep along it can stop early. */
export function separates(kernel: DistanceKernel, axis: number): boolean {
  return kernel.units[orderedRowAxis(kernel, axis)] > 0;
}

/** The name of what keeps a pair's length from being a norm of its offsets, or undefined if it is one. */
export function beyondNorm(kernel: DistanceKernel): string | undefined {
  if (kernel.globe) return kernel.globe.name;
  if (kernel.stride > kernel.dims) return "periodic";
  return kernel.gaps && "withinGaps";
}
