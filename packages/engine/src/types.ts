import type { AnchoredOptions } from "@crcp/anchored";
import type { Selection, StructureDefinition, Subset } from "@crcp/core";
import type { DirectedOptions, EndOptions } from "@crcp/core/internal";
import type {
  ClosestPairIndex,
  Color,
  DistanceLimits,
  Metric,
  Pair,
  PairColumns,
  RangeLike,
} from "@crcp/geometry";
import type { StructureName } from "./structures.js";

/** `Name` is that of a structure of your own, here and in the types below. */
export interface CreateIndexOptions<Name extends string = never> extends AnchoredOptions {
  /** A name, or what `defineStructure` gave. Default `"auto"`. */
  structure?: StructureName | StructureDefinition<Name, AnchoredOptions>;
  /** Build nothing until a query needs it. `"auto"` then scans the points until its index would have paid. */
  lazy?: boolean;
}

export interface QueryOptions extends DistanceLimits, EndOptions {
  /** With `between`, `a` is the first end. The pairs and their order are the same. */
  ordered?: boolean;
  /** A pair within 1 + ε of `maxDistance` may be missed, and in return the worst-case bound holds. */
  tolerant?: boolean;
}

export interface PairsOptions extends QueryOptions {
  /** The most pairs to give. */
  k?: number;
}

/** Of the tables that list points with their neighbors. */
export interface FromToOptions
  extends DirectedOptions,
    Pick<QueryOptions, "only" | "sameColor" | "minDistance"> {
  /** Whether neighbors too must lie in the range. Default false. */
  inside?: boolean;
}

export interface NearestOptions extends QueryOptions, FromToOptions {
  /** The neighbors for each point. Default 1. */
  k?: number;
}

/** `sameColor` is true by default. */
export interface NearestByColorOptions extends FromToOptions, DistanceLimits {}

/** `sameColor` is true by default. */
export interface CountWithinOptions extends FromToOptions {
  /** Finite distances above 0, in any order. */
  radii: ArrayLike<number>;
}

export interface Counts {
  /** The positions of the listed points, rising. */
  a: Int32Array;
  /** The colors of `to` if it lists colors, and otherwise all. */
  colors: Color[];
  /**
   * At `(i * radii.length + r) * colors.length + c`, the number of other points of the color `colors[c]` that are
   * at most `radii[r]` from the point `a[i]`.
   */
  counts: Int32Array;
}

export interface PointsInOptions {
  /** The points that take part. By default, all. */
  only?: Subset;
}

export interface NearestToOptions extends DistanceLimits, PointsInOptions {
  /** The most points to give. Default 1, or with `maxDistance` all within it. */
  k?: number;
  /** The points that may be neighbors. By default, all. */
  to?: Subset;
  /** Neighbors must lie in it. The place need not. */
  range?: RangeLike;
}

/** A point near a place. */
export interface Neighbor {
  position: number;
  distance: number;
}

/** The closest pair of two colors. */
export interface ColorPair extends Pair {
  /** The colors of `a` and of `b`. */
  colors: [Color, Color];
  /** With `maxDistance`, the number of pairs that these colors have within it. */
  count?: number;
}

export interface QueryReport<Name extends string = never> {
  /** Who answered. `"scratch"` is a scan of all points and a search of those in the box. */
  structure: Exclude<StructureName, "auto"> | "scratch" | Name;
  /** About one for each node, lookup level or few points looked at. The same calls give the same counts. */
  steps: number;
}

/** Data of the caller's own that travels with a saved index. */
export interface Attachments {
  /** Anything that JSON can hold. */
  meta?: unknown;
  arrays?: Record<string, Uint8Array | Int32Array | Float64Array>;
}

export interface CrcpIndex<Name extends string = never> extends ClosestPairIndex {
  readonly dims: number;
  readonly metric: Metric;
  readonly epsilon: number;
  readonly structure: StructureName | Name;
  /** The distinct colors, in order of first appearance. */
  readonly colors: readonly Color[];
  /** What the index was loaded with. */
  readonly attachments: Attachments;
  /** About the last call of `closestPair`, or the last box of a batch. */
  readonly lastQuery: QueryReport<Name> | undefined;

  /** The point at an input position. On the globe, longitude 180 comes back as −180. */
  point(position: number): { coords: number[]; color: Color };

  closestPair(range?: RangeLike, options?: QueryOptions): Pair | undefined;
  /**
   * Answers a list of ranges, or boxes in one list of numbers, each as its `min` and then its `max`.
   * A range with no pair gives −1, −1, Infinity.
   */
  closestPairBatch(
    ranges: ArrayLike<number> | readonly (RangeLike | undefined)[],
    options?: QueryOptions,
  ): PairColumns;
  /** The `k` closest pairs, or all within `maxDistance`, by rising distance. Exact. */
  closestPairs(range: RangeLike | undefined, options: PairsOptions): Pair[];
  /** All pairs by rising distance, found as they are read, in bounded memory. Exact. */
  pairsWithin(range?: RangeLike, options?: QueryOptions): IterableIterator<Pair>;
  /**
   * Each point `a` in the box, rising, with its nearest point `b` of another color in the box. Points that
   * have none are left out. With `between`, `a` has a color of the first list and `b` of the second. Exact.
   */
  nearestForeign(range?: RangeLike, options?: QueryOptions): PairColumns;
  /**
   * `k` entries for each point `a` in the range, rising: its nearest neighbors `b`, the nearest first, and
   * then −1 and Infinity if there are fewer. A point is never its own neighbor. Exact.
   */
  nearest(range?: RangeLike, options?: NearestOptions): PairColumns;
  /**
   * For each point `a` in the range, rising, its nearest neighbor `b` of each color, in the order of `colors`.
   * A color in which it has none has no entry. Exact.
   */
  nearestByColor(range?: RangeLike, options?: NearestByColorOptions): PairColumns;
  /** For each point in the range, its neighbors of each color within each radius, counted. Exact. */
  countWithin(range: RangeLike | undefined, options: CountWithinOptions): Counts;
  /** All pairs, as a rule those within `maxDistance`, in no stated order. Exact. */
  allPairs(range?: RangeLike, options?: QueryOptions): PairColumns;
  /** The closest pair of each two colors that have one, by rising distance. Exact. */
  closestPairsByColor(range?: RangeLike, options?: QueryOptions): ColorPair[];

  /**
   * The points nearest to any place, by distance and then position. Exact.
   * @param coords It may leave out axes that only filter, as the center of a `ball` may.
   */
  nearestTo(coords: ArrayLike<number | null>, options?: NearestToOptions): Neighbor[];
  /** The positions of the points in the range, in no stated order. */
  pointsIn(range?: RangeLike, options?: PointsInOptions): Int32Array;

  /**
   * A copy of a selection as it is now. A mask or function of your own may change, so each call reads it again.
   * The copy cannot, so queries with it are as fast as those by colors.
   */
  select(selection: Selection): (position: number) => boolean;
  /** Builds now whatever speeds up boxes with these open and closed sides, and an index for the ends that the options choose. */
  prepare(range?: RangeLike, options?: QueryOptions): void;
  /** Builds every orientation of a named structure. Under `"auto"`, builds the adaptive index. */
  prepareAll(): void;

  /** Everything built so far as one buffer, for `loadIndex`. */
  toBuffer(attachments?: Attachments): Uint8Array<ArrayBuffer>;
  /** The same bytes in pieces that share the index's memory, for files of any size. Do not change them. */
  toChunks(attachments?: Attachments): Uint8Array[];
}
