/** For sibling packages. Nothing here is promised to stay. */
export { quadrant } from "./quadrant.js";
export { rectangle } from "./rectangle.js";
export { rectangleQuadrants } from "./rectangle-quadrants.js";
export { strip } from "./strip.js";
