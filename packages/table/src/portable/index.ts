/** The pieces that need no Node API, for siblings that also run in a browser. */
export { ChoiceError, counted, DataError, inFile, quote } from "../errors.js";
export { distinctNames, findColumn, matches, suggest } from "../names.js";
export { READ_OPTIONS } from "../options.js";
export { printable } from "../printable/index.js";
export * from "../reference-system.js";
export { FILE_COLUMN, mapAxes, roleOf } from "../usual-names.js";
export { boundReader } from "../values/axes.js";
export { TextColumn, TextColumnBuilder } from "../values/columns.js";
export { keptLabels } from "../values/filters.js";
export { NumberReader } from "../values/numbers.js";
export { csvLine } from "../values/spelling.js";
