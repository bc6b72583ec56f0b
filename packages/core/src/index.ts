export type { DistanceKernel, PointSet, Region } from "@crcp/geometry/internal";
export type { Collector } from "./collector.js";
export { type Context, requireDims } from "./context.js";
export type { PairFilter, Selection, Subset } from "./pair-filter.js";
export type { Part, Recipe, Store } from "./store.js";
export { defineStructure, type Structure, type StructureDefinition } from "./structure.js";
export { StructureIndex } from "./structure-index.js";
