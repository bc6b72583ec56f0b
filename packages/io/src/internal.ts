export type { KeyPaths } from "@crcp/table";
export {
  boundReader,
  ChoiceError,
  cellJson,
  counted,
  findColumn,
  fromWebMercator,
  Input,
  inFile,
  matches,
  NumberReader,
  option,
  quote,
  READ_OPTIONS,
  suggest,
  TextColumn,
  TextColumnBuilder,
  take,
  toLabel,
  type Vector,
} from "@crcp/table";
export { type Opened, withSource } from "./open-table.js";
export { readColumns, readInput } from "./read-points.js";
export { findKeys, openRows } from "./read-rows.js";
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
