/** For sibling packages. Nothing here is promised to stay. */
export { grown, invert, lowerBound, medianOf, pick } from "./arrays.js";
export { countOnes, hashOfTwo, lowestBit, onesBefore } from "./bits.js";
export { bruteForceStructure } from "./brute-force.js";
export { BySides, sidesOf } from "./by-sides.js";
export { ClosestPair, Collector, POINTS_PER_STEP_BITS, precedes, ROUNDING } from "./collector.js";
export { contextOf, createContext, refusePeriodic } from "./context.js";
export * from "./pair-filter.js";
export { PairList } from "./pair-list.js";
export { PairQueue } from "./pair-queue.js";
export { QueryState } from "./query-state.js";
export { rankSort } from "./rank-sort.js";
export * from "./read-ends.js";
export { DROPPED, layersOf, mixedRoles, Recoloring } from "./recoloring.js";
export { ShortestPairs } from "./shortest-pairs.js";
export { bytesOf, Store, withNeeds } from "./store.js";
