/** One web page that holds the points and the engine. */
import type { DatasetOptions, PairTableOptions } from "@crcp/dataset";
import {
  BY_OPTIONS,
  betweenOf,
  DATASET_OPTIONS,
  END_OPTIONS,
  endsOf,
  positionIn,
  RANGE_OPTIONS,
  type Study,
  toMetric,
  typedBox,
  union,
  WHERE_OPTIONS,
  without,
} from "@crcp/dataset/internal";
import type { PageInput, Scene } from "@crcp/explorer";
import { intersection, LimitError, OptionError, pointsIn } from "@crcp/geometry";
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
import { commandOf, conditionTexts, groupWords } from "../pictures/command-words.js";
import { groupLabel, sceneOf, shortener } from "../pictures/scene.js";

export interface ExploreOptions
  extends With<DatasetOptions>,
    Pick<PairTableOptions, "where" | "by" | "box" | "around" | "between" | "and">,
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
    { by: { ...BY_OPTIONS.by, group: "Columns" } },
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
  const { options } = job;
  // The box is only the first view, and takes no row out of the page.
  const { study } = await job.open({
    box: undefined,
    structure: "auto",
    anchoredMethod: undefined,
    coresetMethod: undefined,
    maxBytes: undefined,
  });
  const { data, regions } = study;
  if (options.structure && options.structure !== "auto")
    study.notice("the page takes any range, so it uses the auto structure");
  const ends = await endsOf(study, betweenOf(options), {});
  const [between, and] = [ends.first, ends.second].map(({ labels, mask }) => {
    if (!mask) return labels?.map(shortener(job));
    throw new OptionError(
      msg`the page chooses the ends by color alone; use ${option("color")} to color by that column`,
    );
  });
  const { held, groups } = pointsOf(job, study);
  const first = regions.kind === "around" ? regions.shape(0) : undefined;
  const { renderPage } = await import("@crcp/explorer");
  const page = renderPage({
    ...withOwnLabels(sceneOf(job, study, held)),
    command: commandOf(job, study),
    epsilon: options.epsilon ?? study.host.saved?.epsilon,
    box: options.box && (await typedBox(options.box, "box", data)),
    ball: first && "center" in first ? first : undefined,
    regions:
      regions.kind === "regions"
        ? Array.from({ length: regions.count }, (_, i) => ({
            ...regions.givenShape(i),
            name: regions.nameOf?.(i),
          }))
        : undefined,
    groupName: study.groupColumns.map(({ column }) => column).join(", "),
    groups,
    dateOrder: data.dateOrder,
    filters: conditionTexts(job),
    between,
    and,
  });
  await writeOutput(output, [page]);
  if (typeof output === "string")
    job.say(`wrote ${output}, which holds ${counted(held.length, "point")}; open it in a browser`);
  return { rows: held.length, notices: job.notices };
}

/** The points that meet the conditions and are in a group, and the groups by positions among those. */
function pointsOf(job: Job<ExploreOptions>, study: Study): { held: Int32Array; groups: PageInput["groups"] } {
  const {
    data,
    indexer,
    regions: { within, others },
  } = study;
  if (within.empty.size > 0) throw new OptionError(msg`the ranges of ${option("where")} do not overlap`);
  const inRange = new Uint8Array(data.rows.length);
  for (const point of pointsIn(data, intersection(within.at(0), ...others), toMetric(study.measure)))
    inRange[point] = 1;
  const groups = [...study.groups()]
    .map(({ place, members = data.rows.map((_, i) => i) }) => ({
      place,
      members: members.filter((point) => inRange[point]),
    }))
    .filter(({ members }) => members.length > 0);
  const held = union(groups.map(({ members }) => members));
  if (held.length > MOST_POINTS)
    throw new LimitError(
      msg`a page holds at most ${counted(MOST_POINTS, "point")}; choose some with ${option("where")}`,
    );
  // What the engine refuses is better refused here than in the page.
  for (const { members } of groups) indexer.index(members, true, new Uint8Array(members.length));
  if (study.groupColumns.length === 0 || groups.length === 0) return { held, groups: undefined };
  return {
    held,
    groups: groups.map(({ place, members }) => ({
      label: groupLabel(job, place),
      members: members.map((point) => positionIn(held, point)),
      cell: indexer.measureOf(members).cell,
      words: groupWords(job, study, place),
    })),
  };
}

/** Without the colors that only rows outside the page have. */
function withOwnLabels(scene: Scene): Scene {
  const used = [...new Set(Array.from(scene.colors))].sort((p, q) => p - q);
  const numbers = new Map(used.map((color, i) => [color, i]));
  return {
    ...scene,
    labels: used.map((color) => scene.labels[color]),
    colors: Int32Array.from(scene.colors, (color) => numbers.get(color) as number),
  };
}
