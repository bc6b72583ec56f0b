/** What is known about the exports of well-known programs and standards: one entry each. Names match as `fold` leaves them. */
import { fold } from "./names.js";
import type { Table } from "./table.js";

export interface KnownExport {
  name: string;
  /** The file is of this kind if it has all the columns of one of these sets. */
  marks: string[][];
  /** Sets of coordinates, the best first, for a file that offers several or none. A last "?" marks an optional one. */
  coords?: string[][];
  /** For objects given by their bounding box: each coordinate's name, and the two sides that it lies between. */
  centers?: [name: string, low: string, high: string][];
  /** Columns of colors, the best first. They rank below the common names that are not listed here. */
  colors?: string[];
  ids?: string[];
  /** The unit of `coords`, where their names do not tell it; or the column that names it. */
  unit?: string;
  unitColumn?: string;
  /** For a coordinate, the column that holds it in the rows where it has no value. */
  fallbacks?: Record<string, string>;
  /** Further columns that part images, each of which has its own origin. */
  images?: string[];
  /** Columns that name a tile, whose points share one origin under the first set of `coords`. */
  tiles?: string[];
  /** Further columns that part time points or planes. */
  times?: string[];
  /** The column of dates that its time of day goes with. */
  date?: string;
  /** Columns that mark bad rows, with the values that do. The first that the file has counts. */
  flags?: [column: string, bad: RegExp][];
}

/** The first that fits counts. */
const KNOWN_EXPORTS: KnownExport[] = [
  {
    name: "QuPath",
    marks: [["Centroid X µm"], ["Centroid X px"]],
    coords: [
      ["Centroid X µm", "Centroid Y µm"],
      ["Centroid X px", "Centroid Y px"],
    ],
    colors: ["Classification"],
    times: ["Z index", "Time index"],
  },
  {
    name: "inForm",
    marks: [["Cell X Position", "Cell Y Position"]],
    coords: [["Cell X Position", "Cell Y Position"]],
    colors: ["Phenotype"],
  },
  {
    name: "HALO",
    marks: [["Object Id", "XMin", "XMax", "YMin", "YMax"]],
    centers: [
      ["X Center", "XMin", "XMax"],
      ["Y Center", "YMin", "YMax"],
    ],
    colors: ["Classifier Label"],
    images: ["Image File Name", "Image Tag"],
  },
  {
    name: "CosMx",
    marks: [["x_global_px"]],
    coords: [["x_global_px", "y_global_px"]],
    colors: ["target"],
    tiles: ["fov"],
  },
  {
    name: "CosMx",
    marks: [["CenterX_global_px"]],
    coords: [["CenterX_global_px", "CenterY_global_px"]],
    tiles: ["fov"],
  },
  {
    name: "MERSCOPE",
    marks: [["global_x", "global_y", "fov"]],
    // global_z counts planes, and is not in micrometers as the other two are.
    coords: [["global_x", "global_y"]],
    unit: "µm",
    colors: ["gene"],
    tiles: ["fov"],
  },
  {
    name: "MERSCOPE",
    marks: [
      ["EntityID", "center_x"],
      ["fov", "volume", "center_x", "min_x"],
    ],
    coords: [["center_x", "center_y"]],
    unit: "µm",
    ids: ["EntityID"],
    tiles: ["fov"],
  },
  {
    name: "Xenium",
    marks: [["feature_name", "x_location"]],
    coords: [["x_location", "y_location", "z_location?"]],
    unit: "µm",
    colors: ["feature_name"],
  },
  {
    name: "Xenium",
    marks: [["cell_id", "x_centroid"]],
    coords: [["x_centroid", "y_centroid", "z_centroid?"]],
  },
  {
    name: "Visium",
    marks: [["pxl_col_in_fullres"]],
    coords: [["pxl_col_in_fullres", "pxl_row_in_fullres"]],
    ids: ["barcode"],
  },
  {
    name: "CellProfiler",
    marks: [["ObjectNumber"], ["Location_Center_X"]],
    coords: [
      ["Location_Center_X", "Location_Center_Y", "Location_Center_Z?"],
      ["AreaShape_Center_X", "AreaShape_Center_Y", "AreaShape_Center_Z?"],
    ],
    ids: ["ObjectNumber"],
    unit: "px",
  },
  {
    name: "Imaris",
    marks: [
      ["Position X", "Position Y", "Collection"],
      ["Position X", "Position Y", "Unit", "Category"],
    ],
    coords: [["Position X", "Position Y", "Position Z?"]],
    colors: ["Surpass Object", "Original Component Name", "Category", "TrackID"],
    unitColumn: "Unit",
    images: ["Original Image Name"],
    times: ["Time", "Time Index"],
  },
  {
    name: "TrackMate",
    marks: [["ID", "TRACK_ID", "POSITION_X"]],
    coords: [["POSITION_X", "POSITION_Y", "POSITION_Z?"]],
    // Each spot has a label of its own.
    colors: ["TRACK_ID", "LABEL"],
    ids: ["Spot ID"],
  },
  {
    name: "ImageJ",
    marks: [
      ["Area", "X", "Y", "Slice"],
      ["XM", "YM", "Slice"],
    ],
    coords: [
      ["X", "Y"],
      ["XM", "YM"],
    ],
    times: ["Slice"],
  },
  {
    name: "Movebank",
    marks: [
      ["location-long", "location-lat"],
      ["visible", "individual-local-identifier"],
      ["visible", "event-id"],
    ],
    coords: [["location-long", "location-lat"]],
    flags: [
      ["visible", /^(false|f|0)$/i],
      ["manually-marked-outlier", /^(true|t|1)$/i],
      ["algorithm-marked-outlier", /^(true|t|1)$/i],
    ],
  },
  {
    name: "eBird",
    marks: [["OBSERVATION DATE", "TIME OBSERVATIONS STARTED"]],
    colors: ["COMMON NAME", "SCIENTIFIC NAME", "CATEGORY", "COUNTRY", "COUNTRY CODE", "STATE"],
    date: "OBSERVATION DATE",
  },
  {
    name: "Overpass",
    marks: [["type", "lat", "lon", "center.lat", "center.lon"]],
    coords: [["lon", "lat"]],
    fallbacks: { lon: "center.lon", lat: "center.lat" },
  },
  {
    name: "Darwin Core",
    marks: [["decimalLatitude"], ["phylum", "class"], ["kingdom", "class"]],
    coords: [["decimalLongitude", "decimalLatitude"]],
    // Here "class" is a rank of taxonomy, "type" the kind of record and "group" a layer of rock.
    colors: "species scientificName genus family class type group country countryCode".split(" "),
    ids: ["gbifID", "occurrenceID"],
  },
  {
    name: "GTFS",
    marks: [["stop_lat"], ["shape_pt_lat"]],
    colors: ["route_id", "shape_id", "trip_id", "stop_id"],
    ids: ["stop_id", "stop_name", "shape_pt_sequence"],
  },
  {
    name: "AIS",
    marks: [["MMSI"]],
    coords: [
      ["LON", "LAT"],
      ["Longitude", "Latitude"],
    ],
  },
];

export function recognize({ columns, otherNames = [] }: Table): KnownExport | undefined {
  const present = new Set([...columns, ...otherNames].map(fold));
  return KNOWN_EXPORTS.find(({ marks }) => marks.some((set) => set.every((name) => present.has(fold(name)))));
}

/** The first set of the export's coordinates that the table has, each once. */
export function knownCoords(
  known: KnownExport | undefined,
  columns: readonly string[],
): number[] | undefined {
  const folded = columns.map(fold);
  for (const names of known?.coords ?? []) {
    const set = names
      .map((name) => ({ at: folded.indexOf(fold(name.replace("?", ""))), optional: name.endsWith("?") }))
      .flatMap(({ at, optional }) => (at < 0 && optional ? [] : [at]));
    if (set.every((at) => at >= 0 && folded.lastIndexOf(folded[at]) === at)) return set;
  }
  return undefined;
}
