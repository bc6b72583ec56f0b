/** The options that jobs have beside those of their questions. */
import { AGAINST_OPTIONS, type AgainstOptions, without } from "@crcp/dataset/internal";
import type { Notice } from "@crcp/geometry";
import type { OptionSpec, Schema } from "@crcp/geometry/internal";
import type { ReadOptions } from "@crcp/io";
import { READ_OPTIONS } from "@crcp/io/internal";
import type { Input } from "./input-file.js";

export type OutputFormat = "text" | "csv" | "tsv" | "json" | "geojson" | "parquet" | "arrow";

/** A stream such as `process.stdout`. A job does not end it. */
export interface OutputStream {
  write(chunk: string | Uint8Array, done: (error?: Error | null) => void): unknown;
  isTTY?: boolean;
}

/** A path or a stream. */
export type Output = string | OutputStream;

/** The options of reading that a job works out from its question. */
const PLANNED = [
  "colorless",
  "keep",
  "keepValues",
  "by",
  "extraAxes",
  "where",
  "geographic",
  "periodic",
  "shapes",
] as const;

export interface JobOptions extends Omit<ReadOptions, (typeof PLANNED)[number]> {
  /** For large searches. Default: one for each core. */
  threads?: number;
  /** Called with what was chosen, what was done, and any doubt. */
  onNotice?(notice: Notice): void;
  /** Called during each large search, at its start with 0 done and at its end with all. */
  onProgress?(done: number, total: number, task: string): void;
}

export interface FileOptions extends AgainstOptions {
  /** A second input. Each pair then has its end `a` in the first and `b` in this one. */
  against?: Input;
  /** Polygons or a table of boxes, each of which is answered alone. Text that starts with `{` is GeoJSON. */
  regions?: Input;
  /** A table of boxes. Unlike those of `regions`, they have names only if a column gives them. */
  boxes?: Input;
  regionId?: string;
  regionLayer?: string;
}

export interface OutputOptions {
  /** Where the results go. Without it, they come back as an Arrow table. */
  output?: Output;
  /** Default: the one that the name of `output` shows. */
  format?: OutputFormat;
  /** The path of an SVG picture of the points, the regions and the pairs. */
  plot?: string;
}

/** A job's own options with those of a question, whose files and notices it handles itself. */
export type With<Question> = Omit<Question, "against" | "regions" | "onNotice" | "onWarning"> & JobOptions;

/** As the command spells an option, or for `false` its opposite. */
export function flagName(option: string, value = true): string {
  return `--${value ? "" : "no-"}${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

export function flagged(
  group: string,
  placeholder: string,
  help: string,
  kind: OptionSpec["kind"] = "other",
): OptionSpec {
  return { kind, group, placeholder, help };
}

/** All the options of a job: those of reading, then its own, which replace any of the same name. */
export function schemaOf(...own: Schema[]): Schema {
  const common = { onNotice: { kind: "function" }, onProgress: { kind: "function" } };
  return without(Object.assign(without(READ_OPTIONS, ...PLANNED), ...own, common), "onWarning");
}

export const THREADS: Schema = {
  threads: flagged("Index", "N", "threads for large jobs (default: one for each core)", "count"),
};

export const REGION_FILE: Schema = {
  regions: flagged("Range", "FILE", "each polygon of a file, or each box of a table"),
  regionId: flagged("Range", "COLUMN", "the column that names each region", "text"),
  regionLayer: flagged("Range", "NAME", "the layer that holds the regions", "text"),
};

/** @param formats The default first. */
export function questionOptions(formats: readonly OutputFormat[]): Schema {
  return {
    ...REGION_FILE,
    boxes: flagged("Range", "FILE", "a table with one box a row"),
    against: flagged(
      "A second file",
      "FILE",
      "pair only a point of the input with a point or shape of this file",
    ),
    ...AGAINST_OPTIONS,
    output: flagged("Output", "FILE", "write the results here, in the format that the name shows"),
    format: { ...flagged("Output", "FORMAT", "by default the first of", "text"), choices: formats },
    plot: flagged("Output", "FILE.svg", "draw the points, the regions and the pairs", "text"),
    ...THREADS,
  };
}
