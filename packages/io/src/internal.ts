export { ChoiceError, counted, quote } from "./errors.js";
export { Input } from "./input.js";
export { findColumn, matches, suggest } from "./names.js";
export { readBoxes } from "./read-boxes.js";
export { readInput } from "./read-points.js";
export { boundReader } from "./values/axes.js";
export { TextColumn, TextColumnBuilder } from "./values/columns.js";
export { toLabel } from "./values/labels.js";
export { NumberReader } from "./values/numbers.js";
