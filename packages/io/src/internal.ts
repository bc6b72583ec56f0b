/** For sibling packages. Nothing here is promised to stay. */

export { loadArrow } from "@crcp/columnar";
export { ChoiceError, counted, Input, READ_OPTIONS, take } from "@crcp/table";
export { type Opened, withSource } from "./open-table.js";
export { readColumns, readInput } from "./read-points.js";
export { encodeFeatures } from "./write/encode-features.js";
export {
  type Chunks,
  encodeTable,
  type NewField,
  type NewValues,
  type TableFormat,
  type Tally,
  tableOf,
} from "./write/encode-table.js";
export { type Additions, type AnsweredFile, extendTable, type Format } from "./write/extend-table.js";
export { fetchColumns } from "./write/fetch-columns.js";
export type { OwnFile } from "./write/own-file.js";
