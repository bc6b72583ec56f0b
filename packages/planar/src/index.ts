export { QuadrantIndex } from "./quadrant.js";
export { RectangleIndex } from "./rectangle.js";
export { RectangleQuadrantsIndex } from "./rectangle-quadrants.js";
export { StripIndex } from "./strip.js";
