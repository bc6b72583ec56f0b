import { type ColoredPoints, type IndexOptions, UnsupportedError } from "@crcp/geometry";
import { checkIndexOptions, PointSet, type Schema } from "@crcp/geometry/internal";
import { Store } from "./store.js";

/** What the structures on one set of points share. */
export interface Context {
  readonly points: PointSet;
  readonly epsilon: number;
  readonly store: Store;
}

export function createContext(input: ColoredPoints, options?: IndexOptions, schema?: Schema): Context {
  const { metric, epsilon, maxBytes } = checkIndexOptions(options, schema);
  return contextOf(PointSet.from(input, metric), epsilon ?? 0, maxBytes);
}

export function contextOf(points: PointSet, epsilon: number, maxBytes?: number): Context {
  const most = maxBytes ?? Math.max(2 ** 32, 1024 * points.size);
  return { points, epsilon, store: new Store(points.byteLength, most) };
}

/** The paper's structures order points along axes, which a periodic cell closes into circles. */
export function refusePeriodic(name: string, { points }: Context): void {
  if (!points.kernel.cell) return;
  throw new UnsupportedError(`${name} cannot serve periodic; the structures "auto" and "adaptive" can`);
}

/** Throws an UnsupportedError, in the name of a structure, unless the points have this many axes. */
export function requireDims(name: string, { points }: Context, dims: number): void {
  if (points.kernel.dims === dims) return;
  throw new UnsupportedError(`${name} needs points with ${dims} axes, but these have ${points.kernel.dims}`);
}
