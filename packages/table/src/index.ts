export type { DataType, Field, Schema } from "@uwdata/flechette";
export type {
  Axis,
  AxisKind,
  Categories,
  Dataset,
  FileCell,
  FrameKind,
  LeftOut,
  Values,
} from "./dataset.js";
export { asDataError, ChoiceError, counted, DataError, inFile, quote } from "./errors.js";
export { Input, type RandomAccess, type Source } from "./input.js";
export { withLeaves } from "./leaves.js";
export { limits } from "./limits.js";
export { distinctNames, findColumn, fold, listNames, matches, suggest } from "./names.js";
export { namedColumns, READ_OPTIONS, type ReadOptions, type RowFilter } from "./options.js";
export { withDerived } from "./points/derived.js";
export { Flagged } from "./points/ledger.js";
export { pointsOf } from "./points/points.js";
export { ColumnFilter } from "./points/row-filter.js";
export { printable } from "./printable/index.js";
export * from "./reference-system.js";
export { fromRows, type Row, rowsIn, rowsOf } from "./rows.js";
export type { Geometry, System } from "./spatial.js";
export {
  type Added,
  type Batch,
  type Cell,
  type Context,
  contextOf,
  type KeyPaths,
  peek,
  peekAtLeast,
  remarked,
  type Shapes,
  Skip,
  type Table,
} from "./table.js";
export { coordinateCandidates, FILE_COLUMN, mapAxes, ROW_NAMES, roleOf } from "./usual-names.js";
export { boundReader, kindOf } from "./values/axes.js";
export { withRoom } from "./values/columns.js";
export { textAt, toLabel } from "./values/labels.js";
export { isMissing, looksNumeric, NumberReader } from "./values/numbers.js";
export { csvField } from "./values/spelling.js";
export { shortestDecimal } from "./values/typed.js";
export {
  type AnswerValues,
  type ColumnType,
  columnTypeOf,
  fieldOf,
  isAbsent,
  labelVector,
  numberVector,
  vectorFrom,
  vectorOf,
} from "./vectors/build.js";
export { cellAt, cellJson, cellsOf, cellText } from "./vectors/cells.js";
export { concat, counting, decoded, dictionaryOf, keysOf, nullsOf, take } from "./vectors/take.js";
export { ColumnTypes } from "./vectors/typing.js";
export {
  ALL_VALID,
  bitsOf,
  blank,
  copySpans,
  isNull,
  isSingle,
  isText,
  LOOSE,
  looseCells,
  looseText,
  pickSpans,
  type Spans,
  spansOf,
  TYPE,
  type Vector,
} from "./vectors/vector.js";
