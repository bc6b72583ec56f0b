export type { AnchoredIndex, AnchoredIndexOptions, AnchoredMethod, AnchoredOptions } from "@crcp/anchored";
export { createAnchoredIndex } from "@crcp/anchored";
export { defineStructure, type Selection, type StructureDefinition, type Subset } from "@crcp/core";
export * from "@crcp/geometry";
export { createIndex } from "./engine.js";
export { isSavedIndex, SavedIndexError } from "./saved/format.js";
export { type LoadOptions, loadIndex } from "./saved/load.js";
export {
  CLOSEST_PAIRS_OPTIONS,
  CREATE_INDEX_OPTIONS,
  NEAREST_TO_OPTIONS,
  POINTS_IN_OPTIONS,
  QUERY_OPTIONS,
} from "./schemas.js";
export { type StructureName, structureNames } from "./structures.js";
export { COUNT_WITHIN_OPTIONS, NEAREST_BY_COLOR_OPTIONS, NEAREST_OPTIONS } from "./tables.js";
export type {
  Attachments,
  ColorPair,
  Counts,
  CountWithinOptions,
  CrcpIndex,
  CreateIndexOptions,
  FromToOptions,
  NearestByColorOptions,
  NearestOptions,
  NearestToOptions,
  Neighbor,
  PairsOptions,
  PointsInOptions,
  QueryOptions,
  QueryReport,
} from "./types.js";
