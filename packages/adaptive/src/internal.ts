/** For sibling packages. Nothing here is promised to stay. */
export { Adaptive } from "./adaptive.js";
export { ColorFirst } from "./color-first.js";
export { ThinSlices } from "./thin-slices.js";
