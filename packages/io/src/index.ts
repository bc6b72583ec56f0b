export type { Axis, Categories, Dataset, LeftOut } from "./dataset.js";
export { DataError } from "./errors.js";
export type { Source } from "./input.js";
export { limits } from "./limits.js";
export { readPoints } from "./read-points.js";
export type { ReadOptions, RowFilter } from "./table.js";
export type { AxisKind } from "./values/axes.js";
