/** For sibling packages. Nothing here is promised to stay. */
export { Best } from "./best.js";
export { bruteForceStructure } from "./brute-force.js";
export { show } from "./errors.js";
export { asFactor, asNonNegative } from "./metric.js";
export { decodeMetric, encodeMetric, hasCustomNorm } from "./metric-json.js";
export { PointSet } from "./point-set.js";
export { countBoxes, HIGH, inBatch, LOW, Region } from "./region.js";
export { Ruler } from "./ruler.js";
export { type Part, type Recipe, Store, withNeeds } from "./store.js";
export type { Context, Structure } from "./structure.js";
export { contextOf, createContext, requireDims, StructureIndex } from "./structure.js";
