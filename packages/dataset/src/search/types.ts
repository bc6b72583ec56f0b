/** What the tables ask of one group, whether its second ends are points or shapes. Positions are the dataset's. */
import type { Pair, PairColumns, RangeLike } from "@crcp/geometry";
import type { Categories } from "@crcp/io";
import type { Ends } from "../ends.js";

export interface Terms {
  ends: Ends;
  maxDistance?: number;
  minDistance?: number;
  ordered?: boolean;
  tolerant?: boolean;
  /** Whether the question tells the neighbors' colors apart. */
  byColor?: boolean;
  /** Whether the nearest of each color includes that of the point's own. */
  ownColor?: boolean;
}

export interface Found extends Pair {
  /** With `per` and `maxDistance`, the number of pairs that this is the closest of. */
  count?: number;
  /** If `b` is a shape, the x and y of its point that is nearest to `a`. */
  foot?: ArrayLike<number>;
}

/** The points that ask for their neighbors. */
export interface Asking {
  range?: RangeLike;
  /** Whether neighbors must lie in the range too. */
  inside?: boolean;
  /** If it is given, only the points of these lists ask. */
  among?: readonly Int32Array[];
}

export interface Search {
  /** Gives a lookup of the closest pair in each of the study's regions. */
  closest(): Promise<(region: number) => Found | undefined>;
  top(range: RangeLike, k: number): Iterable<Found>;
  /** Each point in the range that has a neighbor, rising, with the nearest one. */
  nearestPairs(range: RangeLike): Promise<Iterable<Found>>;
  /** At least the closest pair for each two values of a column. Under `maxDistance`, the counts cover each pair once. */
  per(range: RangeLike, column: Categories): Promise<Iterable<Found>>;
  /** `k` entries for each point that asks, rising. */
  nearest(asking: Asking, k: number): Promise<PairColumns>;
  /** An entry for each point that asks and each of these colors that has a neighbor of it, rising by `a`. */
  nearestByColor(asking: Asking, colors: readonly number[]): Promise<PairColumns>;
  /** For each point that asks, rising, the neighbors within each radius of each of these colors. */
  count(
    asking: Asking,
    radii: number[],
    colors: readonly number[],
  ): Promise<{ a: Int32Array; counts: Int32Array }>;
}
