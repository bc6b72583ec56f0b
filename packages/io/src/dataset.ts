import type { AxisKind } from "./values/axes.js";
import type { TextColumn } from "./values/columns.js";

export interface Axis {
  name: string;
  kind: AxisKind;
}

/** A text column as one code for each point: point `i` has `labels[codes[i]]`. */
export interface Categories {
  column: string;
  codes: Int32Array;
  labels: string[];
}

/** The rows that gave no point for one reason. */
export interface LeftOut {
  reason: string;
  count: number;
  firstRow: number;
  /** Whether the rows are at fault, as opposed to left out by choice. */
  faulty: boolean;
}

/** The points of a file. With `coords`, `colors` and `dims` it can go straight to `createIndex`. */
export interface Dataset {
  coords: Float64Array;
  /** Positions in `labels`. */
  colors: Int32Array;
  dims: number;
  labels: string[];
  /** Each point's data row, counted from 1. */
  rows: Int32Array;
  ids?: TextColumn;
  groups?: Categories;

  format: string;
  /** Every column of the file. */
  columns: string[];
  axes: Axis[];
  /** The axes that are coordinates, in the order in which they were named. The others are extra axes. */
  coordinateAxes: number[];
  /** Whether axes 0 and 1 are longitude and latitude in degrees. */
  geographic: boolean;
  /** The unit of the coordinates, where the format states one. */
  unit?: string;
  colorColumn: string;
  idColumn?: string;
  /** Whether dates like 01/02/2024 had the day or the month first, if there were any. */
  dateOrder?: "dmy" | "mdy";

  leftOut: LeftOut[];
  /** What was assumed. */
  notices: string[];
  /** What may be wrong with the data. */
  warnings: string[];
}
