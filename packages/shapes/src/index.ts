export type { ShapeInput } from "./geometries.js";
export { indexShapes, type ShapeIndex, type ShapeOptions, type ShapePairs } from "./shape-index.js";
