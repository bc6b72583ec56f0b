/** Each question's options, described once for the check, the command's flags and Python's keywords. */
import { structureNames } from "@crcp/engine";
import type { OptionSpec, Schema } from "@crcp/geometry/internal";
import type {
  CountOptions,
  DatasetOptions,
  DistanceLimits,
  EncounterTableOptions,
  EndOptions,
  IndexOptions,
  MeasureOptions,
  NearestTableOptions,
  PairTableOptions,
  RangeOptions,
  SelectionOptions,
  StudyOptions,
} from "./types.js";

type Summary = { summary?: boolean };

/** Makes the descriptions of the options under one heading of the help. */
function under(group: string) {
  return (
    kind: OptionSpec["kind"],
    placeholder: string | undefined,
    help: string,
    more?: Partial<OptionSpec>,
  ) => ({ kind, placeholder, help, group, ...more }) satisfies OptionSpec;
}
const question = under("Question");
const range = under("Range");
const distance = under("Distance");
const index = under("Index");
const second = under("A second file");
const toggle = (help: string): OptionSpec => question("boolean", undefined, help);
const REPEAT = { repeat: true };
const NO_FLAG: OptionSpec = { kind: "other" };

export const MEASURE_OPTIONS: Schema<MeasureOptions> = {
  metric: distance("other", "NAME", "l1, l2, linf, lp:P, geo or wgs84 (default: geo for degrees, else l2)"),
  weights: distance("list", "W,…", "scale each coordinate; 0 makes it a filter only"),
  maxGap: distance("other", "COLUMN=GAP", "pair only rows this close in a column: timestamp=10min", REPEAT),
  periodic: distance(
    "other",
    "cell|none|L,…",
    "measure to the nearest image in the file's cell, or in this one (default: cell for simulations)",
  ),
};

export const INDEX_OPTIONS: Schema<IndexOptions> = {
  epsilon: index("number", "E", "accept a pair up to 1+E times the closest (default: 0, exact)"),
  structure: index("other", "NAME", `the structure that answers: ${structureNames.join(", ")}`),
  anchoredMethod: index("other", "walk|sectors", "how the paper's structures find anchored pairs"),
  coresetMethod: index("other", "sweep|wspd", "how they make their coresets"),
  maxBytes: index("bytes", "SIZE", "the most memory for the index, such as 4GB"),
  lazy: { kind: "boolean" },
};

export const DATASET_OPTIONS: Schema<DatasetOptions> = {
  ...MEASURE_OPTIONS,
  ...INDEX_OPTIONS,
  onNotice: { kind: "function" },
};

export const RANGE_OPTIONS: Schema<RangeOptions> = {
  box: range("list", "MIN…,MAX…", "low sides, then high sides, in the order of the coordinates; inf is open"),
  around: range("list", "X,Y,RADIUS", "a ball: 2.35,48.85,50km"),
  grid: range("list", "DX[,DY]", "each tile of a grid"),
  regions: NO_FLAG,
  range: NO_FLAG,
};

export const WHERE_OPTIONS: Schema<Pick<StudyOptions, "where">> = {
  where: under("Columns")(
    "other",
    "CONDITION",
    "COLUMN=LOW..HIGH bounds a column, =TEXT and ~PATTERN* keep rows, != and !~ drop them",
    REPEAT,
  ),
};

export const BY_OPTIONS: Schema<Pick<StudyOptions, "by">> = {
  by: question(
    "other",
    "COLUMN[:STEP]",
    "take each group of rows alone, or each bin: timestamp:1d; none pools images and time points",
    REPEAT,
  ),
};

export const END_OPTIONS: Schema<EndOptions> = {
  between: question("other", "COLOR", "a color of one end, or COLUMN=VALUE", REPEAT),
  and: question("other", "COLOR", "the same for the other end; by default any other color", REPEAT),
};

/** How the file of `against` is read. */
export interface AgainstOptions {
  againstCoords?: readonly string[];
  againstId?: string;
  againstColor?: string | readonly string[];
}

export const AGAINST_OPTIONS: Schema<AgainstOptions> = {
  againstCoords: second("list", "X,Y,…", "its coordinate columns"),
  againstId: second("text", "COLUMN", "its column of names"),
  againstColor: second("text", "COLUMN", "its column of colors", REPEAT),
};

function selections(a: string, b: string): Schema<SelectionOptions> {
  return {
    whereA: question("other", "CONDITION", `a condition on ${a} alone: PD1=2..`, REPEAT),
    whereB: question("other", "CONDITION", `a condition on ${b} alone`, REPEAT),
    only: NO_FLAG,
  };
}

const LIMITS: Schema<DistanceLimits> = {
  maxDistance: question("text", "D", "ignore pairs farther apart: 4.5, 200m, 3mi, 0.4nm"),
  minDistance: question("text", "D", "ignore pairs closer together, such as duplicates"),
};

const SHARED = {
  ...BY_OPTIONS,
  ...RANGE_OPTIONS,
  ...WHERE_OPTIONS,
  ...MEASURE_OPTIONS,
  against: NO_FLAG,
  onNotice: { kind: "function" },
  onWarning: { kind: "function" },
} as const;

export const PAIR_OPTIONS: Schema<PairTableOptions> = {
  top: question("count", "K|all", "the K closest pairs, or all of them"),
  per: question("text", "COLUMN", "the closest pair for each two values: color, residue, a column"),
  nearest: toggle("for each point, its nearest point of another color"),
  ...END_OPTIONS,
  ...selections("the first end", "the second end"),
  ordered: toggle("the end that was chosen first comes first"),
  sameColor: toggle("two points of one color are a pair too"),
  ...LIMITS,
  ...SHARED,
  ...INDEX_OPTIONS,
  tolerant: index("boolean", undefined, "keep the time bound; a pair within 1+E of the limit may be missed"),
};

/** Tables of neighbors are exact under every structure, so only the limit on memory has a flag. */
const NEIGHBORS = {
  ...selections("the row", "its neighbors"),
  inside: toggle("neighbors must lie in the range too"),
  minDistance: LIMITS.minDistance,
  ...SHARED,
  ...INDEX_OPTIONS,
  epsilon: { kind: "number" },
  structure: NO_FLAG,
  anchoredMethod: NO_FLAG,
  coresetMethod: NO_FLAG,
} as const;

export const NEAREST_OPTIONS: Schema<NearestTableOptions & Summary> = {
  to: question("other", "COLOR", "a color of the neighbor, even the row's own; by default any other", REPEAT),
  toEach: toggle("add the distance to every color"),
  k: question("count", "K", "the K nearest neighbors"),
  summary: toggle("instead, n, min, median and mean from each color to each"),
  sameColor: toggle("the neighbor may have the row's own color"),
  maxDistance: LIMITS.maxDistance,
  ...NEIGHBORS,
};

export const COUNT_OPTIONS: Schema<CountOptions & Summary> = {
  within: question("text", "R", "count the neighbors at most this far away: 20, 1km", REPEAT),
  to: question("other", "COLOR", "a color to count; by default each", REPEAT),
  summary: toggle("instead, n and the mean count from each color to each"),
  sameColor: toggle("count the row's own color too, which is the default"),
  ...NEIGHBORS,
};

export const ENCOUNTER_OPTIONS: Schema<EncounterTableOptions & Summary> = {
  maxDistance: question("text", "D", "give each spell this close, with its start and end: 100m"),
  summary: toggle("instead, how often and how long each two tracks were that close"),
  top: question("count", "K|all", "only the K closest"),
  ...END_OPTIONS,
  ...selections("the first track", "the second track"),
  ordered: toggle("the track that was chosen first comes first"),
  ...SHARED,
  maxGap: question(
    "other",
    "COLUMN=GAP",
    "the time, and how far apart fixes are still joined: timestamp=30min; then, say, altitude=300",
    REPEAT,
  ),
  metric: distance("other", "NAME", "l2 or geo (default: geo for degrees, else l2)"),
  periodic: distance("other", "none", "measure a simulation's tracks without its periodic cell"),
};

/** The schema without some options, for a call that has no use for them. */
export function without(schema: Schema, ...names: string[]): Schema {
  return Object.fromEntries(Object.entries(schema).filter(([name]) => !names.includes(name)));
}
