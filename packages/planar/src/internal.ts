/** For sibling packages. Nothing here is promised to stay. */
export { quadrant } from "./quadrant.js";
export { rectangle } from "./rectangle.js";
export { strip } from "./strip.js";
