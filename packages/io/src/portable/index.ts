/** The pieces that need no Node API, for siblings that also run in a browser. Nothing here is promised to stay. */

export {
  boundReader,
  ChoiceError,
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
  READ_OPTIONS,
  roleOf,
  suggest,
  TextColumn,
  TextColumnBuilder,
} from "@crcp/table/portable";
