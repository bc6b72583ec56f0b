/** The options of the questions. Each value may also be the text that is typed after its flag. */
import type { CreateIndexOptions, Selection } from "@crcp/engine";
import type { Metric, RangeLike } from "@crcp/geometry";
import type { Dataset, Regions as RegionFile, RowFilter } from "@crcp/io";

export type OneOrMore<T> = T | readonly T[];

/** A number in the unit of the data, or text with a unit after the number. */
export type Amount = number | string;

/** A number, or a number or time as text. `±Infinity`, `"inf"` and `"-inf"` leave a side open. */
export type Side = number | string;

/** Bounds one column, ends included. An end that is left out or empty is open. */
export interface Bound {
  column: string;
  low?: Side;
  high?: Side;
}

/** As text: `COLUMN=LOW..HIGH`, `COLUMN=TEXT`, `COLUMN!=TEXT`, `COLUMN~PATTERN` or `COLUMN!~PATTERN`. */
export type Condition = Bound | RowFilter | string;

/** A column whose labels are the groups, or one of numbers or times with the size of its bins: `"time:1d"`. */
export type Grouping = string | { column: string; step: Amount };

/** A color, or a value of another column: `"residue=NA"`. */
export type EndChoice = string | { column: string; value: string };

/** What the two ends may be. The choices of one list are alternatives. */
export type Between = readonly [readonly EndChoice[] | Selection, readonly EndChoice[] | Selection | "any"];

export type Cell =
  | readonly number[]
  | { readonly lengths: readonly number[]; readonly angles: readonly number[] }
  | { readonly vectors: readonly (readonly number[])[] };

export type Outline = Extract<RegionFile, { kind: "polygons" }>["polygons"][number];

/** @property title Goes before an error's message, such as the name of the file. */
export type RegionList = { names?: readonly string[]; title?: string } & (
  | { kind: "polygons"; polygons: readonly Outline[] }
  | {
      kind: "boxes";
      sides: ArrayLike<number>;
      bounds?: readonly { column: string; low: readonly Side[]; high: readonly Side[] }[];
    }
);

export interface MeasureOptions {
  /** A metric, or `"l1"`, `"l2"`, `"linf"`, `"lp:P"`, `"geo"` or `"wgs84"`. Default: geo on a map in degrees, else L2. */
  metric?: Metric | string;
  /** One for each coordinate. 0 makes it a filter only, and times count in seconds. */
  weights?: readonly Amount[];
  /** For some axes by name, the most that a pair may differ by: `{ timestamp: "10min" }` or `"timestamp=10min"`. */
  maxGap?: Readonly<Record<string, Amount>> | OneOrMore<string>;
  /**
   * `"cell"` for the file's own periodic cell, which is the default for a simulation; `"none"`; or a cell as
   * `periodic` takes it, for the coordinates alone.
   */
  periodic?: "cell" | "none" | Cell | Amount;
}

export type IndexOptions = Omit<CreateIndexOptions, "metric">;

export interface DatasetOptions extends IndexOptions, MeasureOptions {
  /** Called with what was assumed. */
  onNotice?: (message: string) => void;
}

/** At most one of `regions`, `around` and `grid` may be given. The others hold within each of its regions. */
export interface RangeOptions {
  /** The low sides, then the high sides, in the order of the coordinates. */
  box?: readonly Side[];
  /** Any range on the dataset's axes. */
  range?: RangeLike;
  /** What `readRegions` gave. */
  regions?: RegionList;
  /** A center in the order of the coordinates, and then a radius: `[2.35, 48.85, "50km"]`. */
  around?: readonly Side[];
  /** The size of a tile along the leading coordinates. A single size serves the first two. */
  grid?: readonly Amount[];
}

export interface SelectionOptions {
  /** Conditions on the end `a`. Those on different columns must all hold. They imply `ordered`. */
  whereA?: OneOrMore<Condition>;
  /** The same for the end `b`. */
  whereB?: OneOrMore<Condition>;
  /** The points that take part, by their positions. Those of `against` follow the first dataset's. */
  only?: Selection;
}

export interface StudyOptions extends DatasetOptions, RangeOptions, SelectionOptions {
  /** Bounds on single axes. */
  where?: OneOrMore<Condition>;
  /** A second dataset. Each pair then has its end `a` in the first and `b` in this one, whatever their colors. */
  against?: Dataset;
  /**
   * The groups to answer alone. Default: those that the dataset was read with. Time points, planes, and images that
   * overlap are groups too, unless this has `"none"`.
   */
  by?: OneOrMore<Grouping>;
  /** Called with what may be wrong. */
  onWarning?: (message: string) => void;
}

export interface EndOptions {
  /** What both ends may be. With `and`, or as a single choice, what the first may be. */
  between?: Between | OneOrMore<EndChoice>;
  and?: OneOrMore<EndChoice>;
}

export interface DistanceLimits {
  /** Only pairs at most this long count: `4.5`, `"3km"`. */
  maxDistance?: Amount;
  /** Only pairs at least this long count. */
  minDistance?: Amount;
}

export interface PairTableOptions extends StudyOptions, EndOptions, DistanceLimits {
  /** This many closest pairs, or `Infinity` for all. With `per`, this many results. */
  top?: number;
  /** Each point with its nearest point of another color. */
  nearest?: boolean;
  /** One result for each two colors (`"color"`), or for each two values of a column. */
  per?: string;
  /** With `between`, `a` is the end from the first list. */
  ordered?: boolean;
  /** Two points of one color are a pair too. */
  sameColor?: boolean;
  /** A pair within 1 + ε of `maxDistance` may be missed, and the worst-case bound holds. */
  tolerant?: boolean;
}

export interface NeighborOptions extends StudyOptions, DistanceLimits {
  /** The colors that a neighbor may have, the point's own among them. Default: any other. */
  to?: OneOrMore<string> | Selection;
  /** Whether a neighbor may have the point's own color. */
  sameColor?: boolean;
  /** Whether neighbors must lie in the point's region too. */
  inside?: boolean;
}

export interface NearestTableOptions extends NeighborOptions {
  /** The number of neighbors of each point. Default 1. */
  k?: number;
  /** Whether to add the distance to each color, or to each of `to`. */
  toEach?: boolean;
}

export interface CountOptions extends Omit<NeighborOptions, "maxDistance"> {
  /** The radii: `[20, 50]`, `"1km"`. */
  within: OneOrMore<Amount>;
}

/** `maxGap` names the column of time, and must be given. A further column of it keeps the moments within its gap. */
export interface EncounterTableOptions extends Omit<StudyOptions, keyof IndexOptions>, EndOptions {
  /** With it, the table has each spell this close. Without, it has each two tracks' closest approach. */
  maxDistance?: Amount;
  /** The most results for each group and region. */
  top?: number;
  /** With `between`, the first track is the one from the first list. */
  ordered?: boolean;
}
