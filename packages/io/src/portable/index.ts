/** The pieces that need no Node API, for siblings that also run in a browser. Nothing here is promised to stay. */

export {
  boundReader,
  checkSameSystem,
  counted,
  DataError,
  findColumn,
  keptLabels,
  listNames,
  matches,
  metersPerUnit,
  NumberReader,
  option,
  quote,
  roleOf,
  suggest,
  TextColumnBuilder,
} from "@crcp/table/portable";
