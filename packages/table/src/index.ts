export { withCenters } from "./centers.js";
export { chooseColumns } from "./choose.js";
export { Collector, noValueIn } from "./collector.js";
export { Variety } from "./colors.js";
export type {
  Axis,
  AxisKind,
  Categories,
  Dataset,
  LeftOut,
  PeriodicCell,
  Values,
} from "./dataset.js";
export { flatNotice, settleLongitudes } from "./degrees.js";
export { dropPoints } from "./drop-points.js";
export type { ColumnType, Encoder, TypedColumn, Value } from "./encoder.js";
export { asDataError, ChoiceError, counted, DataError, option, quote } from "./errors.js";
export { ColumnFilter } from "./filters.js";
export { Input, type RandomAccess, type Source } from "./input.js";
export { limits } from "./limits.js";
export { findColumn, fold, listNames, matches, suggest } from "./names.js";
export * from "./reference-system.js";
export { pooledWarning, review } from "./review.js";
export type { Geometry, System } from "./spatial.js";
export {
  type Cell,
  type Context,
  cellsOfRow,
  type KeyPaths,
  namedColumns,
  peek,
  peekAtLeast,
  type ReadOptions,
  type Row,
  type RowFilter,
  Several,
  type Shapes,
  Skip,
  type Table,
} from "./table.js";
export { coordinateCandidates, ROW_NAMES, roleOf } from "./usual-names.js";
export { boundReader, kindOf } from "./values/axes.js";
export { TextColumn, TextColumnBuilder, withRoom } from "./values/columns.js";
export { bytesToText, toLabel } from "./values/labels.js";
export { isMissing, looksNumeric, NumberReader } from "./values/numbers.js";
export { withDecimals } from "./values/singles.js";
export { fromDecimal, fromTimestamp, toClock } from "./values/typed.js";
export { ValueColumn } from "./values/value-column.js";
