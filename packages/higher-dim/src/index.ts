export { DominanceIndex } from "./dominance.js";
export { SlabIndex } from "./slab.js";
export { TwoBoxIndex } from "./two-box.js";
