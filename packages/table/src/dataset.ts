import type { Notice } from "@crcp/geometry/internal";
import type { ReferenceSystem } from "./reference-system.js";
import type { Geometry } from "./spatial.js";
import type { TextColumn } from "./values/columns.js";

/** "time" counts milliseconds since 1970 in UTC, and "clock" milliseconds since midnight. */
export type AxisKind = "number" | "time" | "clock";

export interface Axis {
  name: string;
  kind: AxisKind;
  /** Whether the file holds it in single precision, to which a bound is rounded before it is compared. */
  single?: boolean;
  /** Whether its column holds times of day, which were put on the dates of another column. */
  dated?: boolean;
}

/** A text column as one code for each point: point `i` has `labels[codes[i]]`. */
export interface Categories {
  column: string;
  codes: Int32Array;
  labels: string[];
}

/**
 * What a column parts: images or samples, which may each have their own origin; time points or planes, whose points
 * never meet; or the zones of a projection.
 */
export type FrameKind = "image" | "time" | "zone";

/** A column of numbers or times, one for each point. NaN stands for none. A number may be infinite. */
export interface Values {
  column: string;
  kind: AxisKind;
  values: Float64Array;
  /** As for an axis. */
  dated?: boolean;
}

/** The periodic cell of one model or frame: lengths in the unit of the coordinates, angles in degrees. */
export interface FileCell {
  /** The value in the column `model`. */
  model: string;
  lengths: number[];
  angles: number[];
  /** The edges along which it repeats, where the lengths and angles do not tell them. */
  vectors?: number[][];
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
  /** Each point's data row, counted from 1. The points of one MultiPoint share a row. */
  rows: Int32Array;
  ids?: TextColumn;
  groups?: Categories;
  /** The columns of the option `keep`, in its order. An empty cell has the label "". */
  kept?: Categories[];
  /** The columns of the option `keepValues`, in its order. */
  values?: Values[];
  /** The columns that may part the points, but for the axes, the color and `by`. */
  frames?: (Categories & { kind: FrameKind })[];
  /** For each point, a number that differs between the segments of a recorded track. */
  segments?: Int32Array;
  /** For each point, the whole geometry that it stands for, if the options ask for that and some are no points. */
  shapes?: Geometry[];

  format: string;
  /** Every column of the file. */
  columns: string[];
  /** The positions in `columns` of coordinates that the reader added and that are empty or repeat a geometry. */
  derivedColumns?: number[];
  /**
   * Set if the file has geometries: `"column"` if one of `columns` holds them, `"points"` if the coordinates say all
   * of them, and otherwise `"shapes"`.
   */
  geometries?: "column" | "points" | "shapes";
  axes: Axis[];
  /** The axes that are coordinates, in the order in which they were named. The others are extra axes. */
  coordinateAxes: number[];
  /** Whether axes 0 and 1 are longitude and latitude in degrees. */
  geographic: boolean;
  /** The unit of the coordinates, where the format states one. */
  unit?: string;
  /** The file's reference system, if it states one for these coordinates. */
  crs?: ReferenceSystem;
  cells?: FileCell[];
  /** Whether the file is a simulation's, whose points repeat by its cells. */
  periodic?: boolean;
  /** Empty if the file was read without colors. */
  colorColumn: string;
  idColumn?: string;
  /** Whether dates like 01/02/2024 had the day, the month or the year first, if there were any. */
  dateOrder?: "dmy" | "mdy" | "ymd";

  leftOut: LeftOut[];
  /** The data rows of the file, kept or not. */
  rowCount?: number;
  /** The rows that the options choose and that still gave no point, rising. */
  idleRows?: Int32Array;
  /** The notices and warnings as data. */
  remarks?: Notice[];
  /** What was assumed. */
  notices: string[];
  /** What may be wrong with the data. */
  warnings: string[];
}
