/** The pieces that need no Node API, for siblings that also run in a browser. Nothing here is promised to stay. */

export { checkSameSystem } from "@crcp/maps/portable";
export {
  boundReader,
  counted,
  DataError,
  findColumn,
  listNames,
  matches,
  NumberReader,
  option,
  quote,
  roleOf,
  suggest,
  TextColumnBuilder,
} from "@crcp/table/portable";
