/** The contract between a structure and whoever runs it: its own public class, or the engine. */
import { Best } from "./best.js";
import { OptionError, show, UnsupportedError } from "./errors.js";
import { asFactor, asNonNegative, type Metric } from "./metric.js";
import { PointSet } from "./point-set.js";
import { Region } from "./region.js";
import { type Recipe, Store } from "./store.js";
import type { Box, ClosestPairIndex, ColoredPoints, Pair } from "./types.js";

export interface IndexOptions {
  /** Default `lp(2)`. */
  metric?: Metric;
  /** Answers are at most 1 + ε times as long as the closest pair. Default 0: exact. */
  epsilon?: number;
  /** The most memory that the index may hold. Default 4 GiB, or 1,024 bytes a point if that is more. */
  maxBytes?: number;
}

/** What the structures on one set of points share. */
export interface Context {
  readonly points: PointSet;
  readonly epsilon: number;
  readonly store: Store;
}

export interface Structure {
  /** Whether the region has a shape that this structure answers. */
  accepts(region: Region): boolean;
  /** The parts that regions with these bounded sides need, or without a region, all parts. */
  plan(region?: Region): Recipe[];
  /**
   * Leaves in `best` a pair within 1 + ε of the region's closest, unless it holds one already.
   * Builds the parts that are missing. Throws a BoxError for a region that it does not accept.
   */
  search(region: Region, best: Best): void;
}

export function createContext(input: ColoredPoints, options: IndexOptions = {}): Context {
  if (typeof options !== "object" || options === null) {
    throw new OptionError(`the options must be an object, but are ${show(options)}`);
  }
  const epsilon = asFactor(options.epsilon ?? 0, "epsilon");
  return contextOf(PointSet.from(input, options.metric), epsilon, options.maxBytes);
}

export function contextOf(points: PointSet, epsilon: number, maxBytes?: number): Context {
  const most = asNonNegative(maxBytes ?? Math.max(2 ** 32, 1024 * points.size), "maxBytes");
  return { points, epsilon, store: new Store(points.byteLength, most) };
}

export function requireDims(name: string, { points }: Context, dims: number): void {
  if (points.ruler.dims === dims) return;
  throw new UnsupportedError(`${name} needs points with ${dims} axes, but these have ${points.ruler.dims}`);
}

/** The public face of one structure on points of its own. It builds each orientation on first use. */
export class StructureIndex implements ClosestPairIndex {
  readonly #context: Context;
  readonly #structure: Structure;
  readonly #region: Region;
  readonly #best: Best;

  constructor(
    points: ColoredPoints,
    options: IndexOptions | undefined,
    create: (context: Context) => Structure,
  ) {
    this.#context = createContext(points, options);
    this.#structure = create(this.#context);
    this.#region = new Region(this.#context.points.ruler);
    this.#best = new Best(this.#context.points.ruler, this.#context.epsilon);
  }

  get size(): number {
    return this.#context.points.size;
  }

  get byteLength(): number {
    return this.#context.store.byteLength;
  }

  closestPair(box?: Box): Pair | undefined {
    this.#structure.search(this.#region.set(box), this.#best.reset());
    return this.#best.toPair();
  }

  /** Builds now what boxes with these open and closed sides need. */
  prepare(box?: Box): void {
    for (const recipe of this.#structure.plan(this.#region.set(box))) this.#context.store.get(recipe);
  }
}
