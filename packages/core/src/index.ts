export type { DistanceKernel, PointSet, Region } from "@crcp/geometry/internal";
export type { Collector } from "./collector.js";
export type { Context } from "./context.js";
export type { EndChoice, PairFilter, Selection } from "./pair-filter.js";
export type { Part, Recipe, Store } from "./store.js";
export { defineStructure, type Structure, type StructureDefinition } from "./structure.js";
export { StructureIndex } from "./structure-index.js";
