import type { DistanceLimits } from "./options.js";
import type { RangeLike } from "./ranges/range.js";
import type { Pair } from "./types.js";

/** What every structure offers. */
export interface ClosestPairIndex {
  /** The number of points. */
  readonly size: number;
  /** The memory held, in bytes. */
  readonly byteLength: number;
  /** The closest bichromatic pair in the range, within 1 + ε, if there is one. No range means everywhere. */
  closestPair(range?: RangeLike, options?: DistanceLimits): Pair | undefined;
}
