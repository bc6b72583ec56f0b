/** What is asked of a file of regions, and what it gives. */
import type { Axis, Dataset, ReadOptions, ReferenceSystem } from "@crcp/table";
import type { Polygonal } from "../shapes/geometry.js";

export interface RegionOptions
  extends Pick<
    ReadOptions,
    "layer" | "geometry" | "sheet" | "encoding" | "delimiter" | "comment" | "decimal" | "dateOrder"
  > {
  /** The coordinates that a box bounds, in the order of its sides. By default x and y. */
  axes?: readonly Axis[];
  /**
   * The points that the regions are for. Polygons are converted between degrees and Web Mercator to suit them,
   * and refused if they are in any other system than theirs.
   */
  like?: Pick<Dataset, "crs" | "geographic"> & Partial<Pick<Dataset, "columns">>;
  /** The column that names the regions. By default it is found by its name. */
  regionId?: string;
  /** The same as `layer`, under the name that it has beside the options for points. */
  regionLayer?: string;
}

interface Named {
  /** One for each region. A region with no name has its number, counted from 1. */
  names: string[];
  idColumn?: string;
}

export interface Polygons extends Named {
  kind: "polygons";
  /** With closed rings, and corners of x and y or of longitude and latitude. */
  polygons: Polygonal[];
  /** The system that the file states. */
  crs?: ReferenceSystem;
}

export interface Boxes extends Named {
  kind: "boxes";
  /** For each box, its low sides and then its high sides. */
  sides: Float64Array;
  /** The further columns of the points `like` that the table bounds, as `min_NAME` and `max_NAME`, with a side for each box. */
  bounds?: { column: string; low: (number | string)[]; high: (number | string)[] }[];
  crs?: undefined;
}

export type Regions = (Polygons | Boxes) & {
  format: string;
  count: number;
  /** What was assumed. */
  notices: string[];
  /** What may be wrong with the data. */
  warnings: string[];
};
