export { type GreedyOptions, greedyCoreset } from "./greedy.js";
export { CORESET_OPTIONS, type CoresetMethod, type CoresetOptions, coresetMethodFor } from "./methods.js";
export { Orientation } from "./orientation.js";
export type { PairEnds } from "./pair-set.js";
export { type BoxSide, type QuerySpace, slabSpace, type TwoSides, twoBoxSpace } from "./query-space.js";
export { sweepCoreset, type TwoSidedCoreset, type TwoSidedKeys } from "./sweep-coreset.js";
export { twoBoxCoreset } from "./two-box-coreset.js";
export { slabs, twoBoxes } from "./two-sided.js";
export { findMisbehavior } from "./well-behaved.js";
