/** The options of the readers, and their one description, from which the command's flags come. */
import type { Schema } from "@crcp/geometry/internal";

/** Keeps the rows whose `column` is `value`, or with `negate` the others. */
export interface RowFilter {
  column: string;
  value: string;
  negate?: boolean;
  /** Whether each `*` in the value stands for any text. */
  pattern?: boolean;
}

export interface ReadOptions {
  /** Coordinate columns. By default they are found by their names. */
  coords?: readonly string[];
  /** With several columns, a label is their values joined by " / ". */
  color?: string | readonly string[];
  /** Look for no column of colors. Unless `color` names one, every point has the one color "". */
  colorless?: boolean;
  id?: string;
  /** More columns to give as labels, in `kept`. An empty cell in them leaves no row out. */
  keep?: readonly string[];
  /** More columns to give as numbers or times, in `values`. An empty cell in them leaves no row out. */
  keepValues?: readonly string[];
  /** A column that splits the rows into groups. */
  by?: string;
  /** More columns of numbers or times, to become axes after the coordinates. */
  extraAxes?: readonly string[];
  /** Values given for one column are alternatives; different columns must all match. */
  where?: readonly RowFilter[];
  /** Whether the coordinates are longitude and latitude. By default their names or the format decide. */
  geographic?: boolean;
  /** Refuse a faulty row instead of leaving it out. */
  strict?: boolean;
  /** Keep the rows that the file marks as bad, and on the globe those at exactly 0,0. */
  keepFlagged?: boolean;
  /** `false` for a table without a header; its columns are named 1, 2, 3 and so on. */
  header?: boolean;
  /** One character, "tab" or "space". */
  delimiter?: string;
  /** The character around fields of delimited text. By default it is `"`, unless the file shows otherwise. */
  quote?: "double" | "single" | "none";
  /** What starts a line that is a comment, or "none". By default the file shows it. */
  comment?: string;
  decimal?: "point" | "comma";
  dateOrder?: "dmy" | "mdy" | "ymd";
  encoding?: string;
  /** The name of a worksheet. */
  sheet?: string;
  /** A layer of a GeoPackage, a shapefile in a zip, a kind of points in GPX, or an entry of AnnData's `obsm`. */
  layer?: string;
  /** A column of WKT, WKB or GeoJSON geometries, in place of the coordinates or of the format's own. */
  geometry?: string;
  /** Whether lines and polygons count as their centroids, or are left out. By default a map may have neither. */
  centroids?: boolean;
  /** Give lines and polygons whole, in `shapes`, unless `centroids` is set. */
  shapes?: boolean;
  /** Set if distances will be periodic, which the notice on a molecule's cell then takes into account. */
  periodic?: unknown;
  /** Atoms to leave out of a molecule. */
  without?: readonly ("waters" | "hydrogens" | "hetero")[];
  /** The alternate location to keep, in place of the first. */
  altLoc?: string;
}

const COLUMNS = "Columns";
const READING = "Reading";

export const READ_OPTIONS: Schema<ReadOptions> = {
  coords: {
    kind: "list",
    group: COLUMNS,
    placeholder: "COLUMN,…",
    help: "the coordinates, by name or by number from 1",
  },
  color: {
    kind: "text",
    repeat: true,
    group: COLUMNS,
    placeholder: "COLUMN",
    help: "the column of colors; several color by all their values",
  },
  id: { kind: "text", group: COLUMNS, placeholder: "COLUMN", help: "the column that names each point" },
  colorless: { kind: "boolean" },
  shapes: { kind: "boolean" },
  keep: { kind: "list" },
  keepValues: { kind: "list" },
  by: { kind: "text" },
  extraAxes: { kind: "list" },
  where: { kind: "list" },
  geographic: { kind: "boolean" },
  periodic: { kind: "other" },
  strict: { kind: "boolean", group: READING, help: "refuse a faulty row instead of leaving it out" },
  keepFlagged: {
    kind: "boolean",
    group: READING,
    help: "keep the rows that the file marks as bad, and fixes at 0,0",
  },
  header: { kind: "boolean", group: READING, negated: "the table has no header; give columns by number" },
  delimiter: {
    kind: "text",
    group: READING,
    placeholder: "CHAR",
    help: "what parts the fields: one character, tab or space",
  },
  quote: {
    kind: "text",
    choices: ["double", "single", "none"],
    group: READING,
    placeholder: "KIND",
    help: "the quotes around fields",
  },
  comment: { kind: "text", group: READING, placeholder: "TEXT", help: "what starts a comment line, or none" },
  decimal: {
    kind: "text",
    choices: ["point", "comma"],
    group: READING,
    placeholder: "MARK",
    help: "the decimal mark",
  },
  dateOrder: {
    kind: "text",
    choices: ["dmy", "mdy", "ymd"],
    group: READING,
    placeholder: "ORDER",
    help: "the order in dates like 01/02/24",
  },
  encoding: {
    kind: "text",
    group: READING,
    placeholder: "NAME",
    help: "the text's encoding, such as windows-1250",
  },
  sheet: { kind: "text", group: READING, placeholder: "NAME", help: "the worksheet" },
  layer: {
    kind: "text",
    group: READING,
    placeholder: "NAME",
    help: "the layer of a map, file in a zip, list in JSON, or entry of AnnData's obsm",
  },
  geometry: {
    kind: "text",
    group: READING,
    placeholder: "COLUMN",
    help: "a column of WKT, WKB or GeoJSON geometries",
  },
  centroids: {
    kind: "boolean",
    group: READING,
    help: "take each line or polygon as its centroid",
    negated: "leave lines and polygons out",
  },
  without: {
    kind: "list",
    group: READING,
    placeholder: "KIND,…",
    help: "atoms to leave out: waters, hydrogens, hetero",
  },
  altLoc: {
    kind: "text",
    group: READING,
    placeholder: "LETTER",
    help: "the alternate location to keep, in place of the first",
  },
};

/** The names of all the columns that the options mention. */
export function namedColumns(options: ReadOptions): string[] {
  const { coords, extraAxes, keep, keepValues, where = [], color, id, by } = options;
  const names = [coords, extraAxes, keep, keepValues, where.map(({ column }) => column), color, id, by];
  return names.flatMap((name) => name ?? []).map(String);
}
