import type { AnchoredOptions } from "@crcp/anchored";
import type { Box, ClosestPairIndex, Color, Metric, Pair, PairColumns } from "@crcp/geometry";

export type StructureName =
  | "auto"
  | "adaptive"
  | "brute-force"
  | "strip"
  | "quadrant"
  | "rectangle"
  | "rectangle-quadrants"
  | "slab"
  | "two-box"
  | "dominance";

export interface CreateIndexOptions extends AnchoredOptions {
  /** Default `"auto"`. */
  structure?: StructureName;
  /** Build nothing until a query needs it. `"auto"` then scans the points until its index would have paid. */
  lazy?: boolean;
}

export interface QueryOptions {
  /** Only pairs at most this long count. */
  maxDistance?: number;
  /** Only pairs with one end's color in each list count. A color that no point has matches nothing. */
  between?: readonly [readonly Color[], readonly Color[]];
}

export interface PairsOptions extends QueryOptions {
  /** The most pairs to give. */
  k?: number;
}

export interface QueryReport {
  /** Who answered. `"scratch"` is a scan of all points and a search of those in the box. */
  structure: Exclude<StructureName, "auto"> | "scratch";
  /** About one for each node, lookup level or few points looked at. The same calls give the same counts. */
  steps: number;
}

/** Data of the caller's own that travels with a saved index. */
export interface Attachments {
  /** Anything that JSON can hold. */
  meta?: unknown;
  arrays?: Record<string, Uint8Array | Int32Array | Float64Array>;
}

export interface CrcpIndex extends ClosestPairIndex {
  readonly dims: number;
  readonly metric: Metric;
  readonly epsilon: number;
  readonly structure: StructureName;
  /** The distinct colors, in order of first appearance. */
  readonly colors: readonly Color[];
  /** What the index was loaded with. */
  readonly attachments: Attachments;
  /** About the last call of `closestPair`, or the last box of a batch. */
  readonly lastQuery: QueryReport | undefined;

  /** The point at an input position. Under `greatCircle()`, longitude 180 comes back as −180. */
  point(position: number): { coords: number[]; color: Color };

  closestPair(box?: Box, options?: QueryOptions): Pair | undefined;
  /** Answers many boxes, each given as its `min` and then its `max`. A box with no pair gives −1, −1, Infinity. */
  closestPairBatch(boxes: ArrayLike<number>, options?: QueryOptions): PairColumns;
  /** The `k` closest pairs, or all within `maxDistance`, by rising distance. Exact. */
  closestPairs(box: Box | undefined, options: PairsOptions): Pair[];
  /** All pairs by rising distance, found as they are read, in bounded memory. Exact. */
  pairsWithin(box?: Box, options?: QueryOptions): IterableIterator<Pair>;
  /**
   * Each point `a` in the box, rising, with its nearest point `b` of another color in the box. Points that
   * have none are left out. With `between`, `a` has a color of the first list and `b` of the second. Exact.
   */
  nearestForeign(box?: Box, options?: QueryOptions): PairColumns;

  /** Builds now whatever bounds the worst case for boxes with these open and closed sides. */
  prepare(box?: Box): void;
  /** Builds every orientation of a named structure. Under `"auto"`, builds the adaptive index. */
  prepareAll(): void;

  /** Everything built so far as one buffer, for `loadIndex`. */
  toBuffer(attachments?: Attachments): Uint8Array;
  /** The same bytes in pieces that share the index's memory, for files of any size. Do not change them. */
  toChunks(attachments?: Attachments): Uint8Array[];
}
