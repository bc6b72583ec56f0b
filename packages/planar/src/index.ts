export { QuadrantIndex } from "./quadrant.js";
export { RectangleIndex } from "./rectangle.js";
export { StripIndex } from "./strip.js";
