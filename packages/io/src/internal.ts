export type { KeyPaths } from "@crcp/table";
export {
  boundReader,
  ChoiceError,
  counted,
  findColumn,
  fromWebMercator,
  Input,
  matches,
  NumberReader,
  option,
  quote,
  suggest,
  TextColumn,
  TextColumnBuilder,
  toLabel,
} from "@crcp/table";
export { readInput } from "./read-points.js";
export { readBoxes } from "./read-regions.js";
export { cellJson, findKeys, openRows } from "./read-rows.js";
