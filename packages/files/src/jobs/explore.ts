/** One web page that holds the points and the engine. */
import type { DatasetOptions, PairTableOptions } from "@crcp/dataset";
import {
  betweenOf,
  conditionsOf,
  DATASET_OPTIONS,
  END_OPTIONS,
  endsOf,
  gapsOf,
  mapAxes,
  periodicOf,
  RANGE_OPTIONS,
  type Study,
  WHERE_OPTIONS,
  without,
} from "@crcp/dataset/internal";
import { LimitError, OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import { counted } from "@crcp/io/internal";
import type { Inputs } from "../input-file.js";
import { type Job, type JobSpec, type Outcome, runJob } from "../job.js";
import {
  type FileOptions,
  flagged,
  type Output,
  REGION_FILE,
  schemaOf,
  THREADS,
  type With,
} from "../options.js";
import { neededOutput, writeOutput } from "../output-file.js";
import { sceneOf } from "../pictures/scene.js";

export interface ExploreOptions
  extends With<DatasetOptions>,
    Pick<PairTableOptions, "where" | "box" | "around" | "between" | "and">,
    Pick<FileOptions, "regions" | "regionId" | "regionLayer"> {
  output: Output;
}

/** A page is one string, and has to fit in a browser's tab. */
const MOST_POINTS = 5_000_000;

const FIRST_VIEW = Object.entries({
  ...without(RANGE_OPTIONS, "grid", "range"),
  ...REGION_FILE,
  ...END_OPTIONS,
});

export const EXPLORE_JOB: JobSpec<ExploreOptions> = {
  name: "explore",
  question: "points",
  schema: schemaOf(
    Object.fromEntries(FIRST_VIEW.map(([name, spec]) => [name, { ...spec, group: "First view" }])),
    without(DATASET_OPTIONS, "lazy"),
    WHERE_OPTIONS,
    THREADS,
    { output: flagged("Output", "PAGE.html", "where to write it") },
  ),
  work: writePage,
};

/** Writes a web page on which to draw regions over the points. It needs no server and no network. */
export function explore(inputs: Inputs, options: ExploreOptions): Promise<Outcome> {
  return runJob(EXPLORE_JOB, inputs, options);
}

async function writePage(job: Job<ExploreOptions>): Promise<Outcome> {
  const output = neededOutput(job);
  const flags = job.options;
  const paths = job.inputs.map(({ key, name }) => (key ? name : "-"));
  const settings = {
    structure: "auto",
    anchoredMethod: undefined,
    coresetMethod: undefined,
    maxBytes: undefined,
  } as const;
  const { study } = await job.open(settings);
  const { data, regions } = study;
  if (study.measure.base === "wgs84")
    throw new OptionError(msg`the page measures on the sphere; use ${option("metric", "geo")}`);
  if (data.rows.length > MOST_POINTS) {
    throw new LimitError(
      msg`a page holds at most ${counted(MOST_POINTS, "point")}; choose some with ${option("where")}`,
    );
  }
  if (flags.structure && flags.structure !== "auto")
    study.notice("the page takes any range, so it uses the auto structure");
  // What the engine refuses is better refused here than in the page.
  study.indexer.index(undefined, true);
  const ends = await endsOf(study, betweenOf(flags), {});
  const [between, and] = [ends.first, ends.second].map(({ labels, mask }) => {
    if (!mask) return labels;
    throw new OptionError(
      msg`the page chooses the ends by color alone; use ${option("color")} to color by that column`,
    );
  });
  if (regions.within.empty.size > 0)
    throw new OptionError(msg`${option("box")} and the ranges of ${option("where")} do not overlap`);
  if (regions.others.length > 0)
    throw new OptionError(
      msg`a page has one range of longitudes; give it by ${option("box")} or by ${option("where")}, once`,
    );
  const first = regions.kind === "around" ? regions.shape(0) : undefined;
  const { renderPage } = await import("@crcp/explorer");
  const page = renderPage({
    ...sceneOf(job, study, data.rows.keys()),
    command: {
      words: commandWords(paths, study, flags),
      boxAxes: data.coordinateAxes.length,
      mapAxes: mapAxes(data),
      regionWords:
        flags.regions === undefined
          ? undefined
          : wordsOf({
              regions: flags.regions,
              "region-id": flags.regionId,
              "region-layer": flags.regionLayer,
            }),
    },
    epsilon: flags.epsilon ?? study.host.saved?.epsilon,
    box: regions.within.sides.some(Number.isFinite) ? regions.within.at(0) : undefined,
    ball: first && "center" in first ? first : undefined,
    regions:
      regions.kind === "regions"
        ? Array.from({ length: regions.count }, (_, i) => ({
            ...regions.givenShape(i),
            name: regions.nameOf?.(i),
          }))
        : undefined,
    dateOrder: data.dateOrder,
    filters: filterTexts(flags),
    between,
    and,
  });
  await writeOutput(output, [page]);
  if (typeof output === "string") job.say(`wrote ${output}; open it in a browser`);
  return { rows: data.rows.length, notices: job.notices };
}

/** The words of the `crcp query` command that no view of the page changes. */
function commandWords(
  paths: readonly string[],
  { data, host: { saved } }: Study,
  flags: ExploreOptions,
): string[] {
  const { axes, columns, coordinateAxes } = data;
  // The page gives boxes in the order of the stored axes.
  const order = [...coordinateAxes.keys()];
  const stored = (values: readonly number[]): readonly number[] =>
    values.length > 1 ? order.map((axis) => values[coordinateAxes.indexOf(axis)]) : values;
  const names = order
    .map((axis) => axes[axis].name)
    .map((name) => (name.includes(",") ? columns.indexOf(name) + 1 : name));
  const { id, epsilon, delimiter, quote, comment, decimal, encoding, sheet, layer, geometry, without } =
    flags;
  const periodic = periodicOf(flags);
  const cell =
    typeof periodic !== "object" ? periodic : Array.isArray(periodic) ? stored(periodic) : flags.periodic;
  return [
    ...["crcp", "query", ...paths],
    ...wordsOf({
      coords: names,
      color: data.colorColumn,
      id,
      weights: flags.weights && stored(Array.from(flags.weights, Number)),
      periodic: cell,
      epsilon,
      structure: saved && saved.structure !== "auto" ? "auto" : undefined,
      ...{ delimiter, quote, comment, decimal, encoding, sheet, layer, geometry, without },
      "date-order": flags.dateOrder,
      "alt-loc": flags.altLoc,
    }),
    ...(flags.header === false ? ["--no-header"] : []),
    ...(flags.centroids === undefined ? [] : [flags.centroids ? "--centroids" : "--no-centroids"]),
    ...gapsOf(flags).flatMap(({ column, gap }) => ["--max-gap", `${column}=${gap}`]),
    ...filterTexts(flags).flatMap((text) => ["--where", text]),
  ];
}

function wordsOf(values: Record<string, unknown>): string[] {
  return Object.entries(values).flatMap(([name, value]) =>
    value === undefined ? [] : [`--${name}`, String(value)],
  );
}

function filterTexts(flags: ExploreOptions): string[] {
  return conditionsOf(flags.where, "where").filters.map(
    ({ column, value, negate, pattern }) => `${column}${negate ? "!" : ""}${pattern ? "~" : "="}${value}`,
  );
}
