export type { KeyPaths } from "@crcp/table";
export {
  boundReader,
  ChoiceError,
  cellJson,
  counted,
  findColumn,
  fromWebMercator,
  Input,
  matches,
  NumberReader,
  option,
  quote,
  READ_OPTIONS,
  suggest,
  TextColumn,
  TextColumnBuilder,
  toLabel,
} from "@crcp/table";
export { readInput } from "./read-points.js";
export { readBoxes } from "./read-regions.js";
export { findKeys, openRows } from "./read-rows.js";
