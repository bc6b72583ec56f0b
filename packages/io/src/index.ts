export type { Geometry, RegionOptions, Regions } from "@crcp/maps/internal";
export type {
  Axis,
  AxisKind,
  Categories,
  Cell,
  ColumnType,
  Dataset,
  FileCell,
  LeftOut,
  ReadOptions,
  ReferenceSystem,
  RowFilter,
  Source,
  Values,
} from "@crcp/table";
export { cellText, DataError, limits } from "@crcp/table";
export type { ArrowTable, Columns } from "./in-memory.js";
export type { TableSource } from "./open-table.js";
export { readPoints } from "./read-points.js";
export { readRegions } from "./read-regions.js";
export { type RawRow, type RawTable, readRows } from "./read-rows.js";
export { type ColumnBatch, type OutputColumn, writeTable } from "./write/write-table.js";
