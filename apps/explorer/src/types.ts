/** What the page and the plot are made from. Plain data: nothing here knows about files or options. */
import type { Measure } from "@crcp/dataset/internal";
import type { Box, Pair } from "@crcp/geometry";
import type { Dataset, Axis as DatasetAxis } from "@crcp/io";

/** One coordinate of the points. A single one is drawn along a line. Its name is the column's, as `--where` spells it. */
export interface Axis extends DatasetAxis {
  /** Shown after the name, such as "Å". */
  readonly unit?: string;
}

/** A metric in the parts that the command line spells, so that the page can offer its siblings. */
export interface MetricChoice extends Readonly<Measure> {
  /** The p of an Lp distance (`Infinity` too), or meters on the sphere or on the ellipsoid. */
  readonly base: number | "geo" | "wgs84";
}

/** A list of rings, each a list of [x, y]. */
export type Rings = readonly (readonly (readonly number[])[])[];

export type Polygon =
  | Rings
  | { readonly type: "Polygon"; readonly coordinates: Rings }
  | { readonly type: "MultiPolygon"; readonly coordinates: readonly Rings[] };

/** All within `radius` of `center`, which has a number for each axis, by the scene's metric. */
export interface Ball {
  readonly center: readonly number[];
  readonly radius: number;
}

/** A range as plain data. A polygon lies on the first two axes. */
export type Region = { readonly name?: string } & (
  | { readonly box: Box }
  | { readonly polygon: Polygon }
  | Ball
);

/** A path through the scene, such as a track. */
export interface Line {
  /** A position in `labels`. */
  readonly color: number;
  /** `axes.length` numbers for each corner. */
  readonly coords: ArrayLike<number>;
}

/** Colored points and the words to describe them. All text is shown as text, whatever it holds. */
export interface Scene {
  /** Usually the file's name. */
  readonly title: string;
  /** The source and license of the data, shown under the picture. */
  readonly credit?: string;
  readonly axes: readonly Axis[];
  /** `axes.length` numbers for each point. */
  readonly coords: Float64Array;
  /** For each point, a position in `labels`. */
  readonly colors: ArrayLike<number>;
  /** The distinct names of the colors. */
  readonly labels: readonly string[];
  /** For each point, its name. Without them a point is called by its row. */
  readonly ids?: ArrayLike<string | number>;
  /** For each point, its data row, counted from 1. Default: its position plus 1. */
  readonly rows?: ArrayLike<number>;
  /** Where there are several files: their names, and for each point a position among those. */
  readonly files?: { readonly labels: readonly string[]; readonly codes: ArrayLike<number> };
  readonly metric: MetricChoice;
  /** Whether the second axis runs downward, as in an image. */
  readonly down?: boolean;
  /** The unit of distances under an Lp metric, such as "Å". On the globe it is always meters. */
  readonly unit?: string;
}

/** Points that are answered alone, such as those of one image or frame. */
export interface Group {
  readonly label: string;
  /** Their positions in the scene, rising. */
  readonly members: ArrayLike<number>;
  /** Its own periodic cell, in place of the scene's. */
  readonly cell?: MetricChoice["cell"];
}

/** How the page rebuilds the `crcp query` command for its present view. */
export interface CommandWords {
  /**
   * The words that never change, unquoted: `["crcp", "query", "whales.csv", "--color", "animal"]`, with any
   * `--coords`, `--id`, `--weights`, `--max-gap`, `--epsilon` and `--where COLUMN=TEXT`. The page adds
   * the region, `--where COLUMN=LOW..HIGH`, `--metric`, `--between` and `--and`, so leave those out.
   */
  readonly words: readonly string[];
  /** How many leading axes `--box` covers; the others are bounded by `--where`. Default: all. */
  readonly boxAxes?: number;
  /** The axes that are x and y in GeoJSON. Default: the first two, in their order. */
  readonly mapAxes?: readonly [number, number];
  /** The words that ask about all of the page's `regions`: `["--regions", "counties.shp"]`. */
  readonly regionWords?: readonly string[];
  /** Whether the command reads its points from standard input. */
  readonly piped?: boolean;
}

/** The input of `renderPage(input): string`, which gives one self-contained HTML page. */
export interface PageInput extends Scene {
  readonly command: CommandWords;
  /** The closest pair is within 1 + ε of the best. Default 0: exact. */
  readonly epsilon?: number;
  /** The box that the page starts with. Default: everywhere. */
  readonly box?: Box;
  /** The ball that the page starts with. */
  readonly ball?: Ball;
  /** The regions that the page offers in a list. */
  readonly regions?: readonly Region[];
  /** What the groups are, such as "image". */
  readonly groupName?: string;
  /** The page shows one at a time. Its `words` keep the command to it; without them the command answers all groups. */
  readonly groups?: readonly (Group & { readonly words?: readonly string[] })[];
  /** How to read a typed date such as 03/04/2024. */
  readonly dateOrder?: Dataset["dateOrder"];
  /** What chose the points among the file's rows, such as "species=blue". */
  readonly filters?: readonly string[];
  /** The labels first chosen for one end of the pair (`--between`). Default: any. */
  readonly between?: readonly string[];
  /** The labels first chosen for the other end (`--and`). Default: any other. */
  readonly and?: readonly string[];
}

/** The input of `renderPlot(input): string`, which gives one SVG document. */
export interface PlotInput extends Scene {
  /**
   * The regions that were asked about; none means everywhere. Where several have the
   * `distance` of their closest pair, they are shaded by it.
   */
  readonly regions?: readonly (Region & { readonly distance?: number })[];
  /** Bounds that hold in every region. */
  readonly where?: Box;
  /** Where there is no region, the plot frames these. */
  readonly lines?: readonly Line[];
  /** The lines and rings that the points were measured against. Each pair's `b` is then a point added on one. */
  readonly shapes?: readonly Line[];
  /** The answers, in any order. The closest is enlarged in the inset, and the closest 1,000 are marked. */
  readonly pairs: readonly Pair[];
}

/** One of the panels of `renderGroups`. */
export interface GroupPlot extends PlotInput {
  readonly label: string;
}
