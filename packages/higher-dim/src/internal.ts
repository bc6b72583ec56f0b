/** For sibling packages. Nothing here is promised to stay. */
export { dominance } from "./dominance.js";
export { slab } from "./slab.js";
export { twoBox } from "./two-box.js";
