export type { AnchoredIndex, AnchoredIndexOptions, AnchoredMethod, AnchoredOptions } from "@crcp/anchored";
export { createAnchoredIndex } from "@crcp/anchored";
export * from "@crcp/geometry";
export { createIndex } from "./engine.js";
export { isSavedIndex, SavedIndexError } from "./saved/format.js";
export { type LoadOptions, loadIndex } from "./saved/load.js";
export type {
  Attachments,
  CrcpIndex,
  CreateIndexOptions,
  PairsOptions,
  QueryOptions,
  QueryReport,
  StructureName,
} from "./types.js";
