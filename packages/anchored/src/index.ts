export { type AnchoredIndex, type AnchoredIndexOptions, createAnchoredIndex } from "./anchored-index.js";
export { Descent, type DescentShape } from "./descent.js";
export { ANCHORED_OPTIONS, type AnchoredOptions, anchoredSearch } from "./methods.js";
export type { AnchoredMethod, AnchoredMethodDefinition, AnchoredSearch, Orthants } from "./orthants.js";
