/** The words of the `crcp query` command that a page shows, but for those that its view changes. */
import { basename } from "node:path";
import type { PairTableOptions } from "@crcp/dataset";
import { conditionsOf, gapsOf, listOf, periodicOf, type Study, without } from "@crcp/dataset/internal";
import type { CommandWords } from "@crcp/explorer";
import { pickOptions } from "@crcp/geometry/internal";
import { mapAxes } from "@crcp/io/portable";
import type { InputFile } from "../input-file.js";
import type { AnyOptions, Job } from "../job.js";
import { flagName, schemaOf } from "../options.js";
import { shortener } from "./scene.js";

type Asking = Job<
  AnyOptions & Pick<PairTableOptions, "by" | "epsilon" | "maxGap" | "periodic" | "weights" | "where">
>;

/** The options of reading, which the command takes as the page's job did. */
const READING = without(schemaOf(), "coords", "color", "onNotice", "onProgress");

/** Each item of a list is a flag of its own, so a list for one flag is given as text. */
function wordsOf(options: Record<string, unknown>): string[] {
  return Object.entries(options).flatMap(([name, value]) => {
    if (typeof value === "boolean")
      return READING[name][value ? "help" : "negated"] ? flagName(name, value) : [];
    return listOf(value).flatMap((item) => [flagName(name), String(item)]);
  });
}

function isFile({ key }: InputFile): boolean {
  return key !== undefined && !key.startsWith("/dev/");
}

/** A name that would read as a flag gets a folder. */
function asPath(name: string): string {
  return name.startsWith("-") ? `./${name}` : name;
}

/** As they are typed after `--where`. */
export function conditionTexts(job: Asking): string[] {
  const { bounds, filters } = conditionsOf(job.options.where, "where");
  const short = shortener(job);
  return [
    ...filters.map(
      ({ column, value, negate, pattern }) =>
        `${column}${negate ? "!" : ""}${pattern ? "~" : "="}${short(String(value))}`,
    ),
    ...bounds.flatMap(({ column, low = "", high = "" }) =>
      `${low}${high}` ? `${column}=${low}..${high}` : [],
    ),
  ];
}

export function commandOf(job: Asking, { data, host: { saved } }: Study): CommandWords {
  const { options, inputs, regions } = job;
  const { axes, columns, coordinateAxes } = data;
  // The page gives boxes in the order of the stored axes.
  const order = [...coordinateAxes.keys()];
  const stored = (values: ArrayLike<unknown>): string =>
    String(values.length > 1 ? order.map((axis) => values[coordinateAxes.indexOf(axis)]) : values[0]);
  const names = order
    .map((axis) => axes[axis].name)
    .map((name) => (name.includes(",") ? columns.indexOf(name) + 1 : name));
  const cell = periodicOf(options);
  const short = shortener(job);
  const words = wordsOf({
    coords: String(names),
    color: options.color ?? (data.colorColumn || undefined),
    ...pickOptions(options, READING),
    without: options.without && String(options.without),
    weights: options.weights && stored(options.weights),
    periodic:
      typeof cell !== "object"
        ? cell
        : "length" in cell
          ? stored(cell)
          : "angles" in cell
            ? `${cell.lengths}/${cell.angles}`
            : undefined,
    epsilon: options.epsilon,
    structure: saved && saved.structure !== "auto" ? "auto" : undefined,
    maxGap: gapsOf(options).map(({ column, gap }) => `${column}=${gap}`),
    by: listOf(options.by).map((item) => (typeof item === "string" ? item : `${item.column}:${item.step}`)),
    where: conditionTexts(job),
  });
  const { regionId, regionLayer } = options;
  return {
    words: [
      "crcp",
      "query",
      ...inputs.map((input) => (isFile(input) ? asPath(short(input.name)) : "-")),
      ...words,
    ],
    piped: !inputs.every(isFile),
    boxAxes: coordinateAxes.length,
    mapAxes: mapAxes(data),
    regionWords:
      regions && isFile(regions)
        ? wordsOf({ regions: asPath(basename(regions.name)), regionId, regionLayer })
        : undefined,
  };
}

/** The words that keep the command to one group, if a condition can name each of its values. */
export function groupWords(
  job: Asking,
  study: Study,
  { group = "", groups = [group] }: Study["places"][number],
): string[] | undefined {
  const { filters } = conditionsOf(job.options.where, "where");
  const short = shortener(job);
  const conditions = study.groupColumns.flatMap(({ column }, i) => {
    const isPlain =
      typeof study.groupings[i] !== "object" &&
      study.data.columns.includes(column) &&
      !/[=~!<>]/.test(column);
    // Values that are given for one column are alternatives, so one more would narrow nothing.
    const isFree = filters.every((filter) => filter.negate || filter.column !== column);
    return isPlain && isFree && !/\.\.|^\(none\)$/.test(short(groups[i]))
      ? `${column}=${short(groups[i])}`
      : [];
  });
  return conditions.length === groups.length ? wordsOf({ where: conditions }) : undefined;
}
