/** The jobs that give the user's table back, with each row's nearest neighbors or their counts. */
import type { CountOptions, NearestTableOptions } from "@crcp/dataset";
import {
  type Additions,
  COUNT_OPTIONS,
  countNeighbors,
  findNeighbors,
  NEAREST_OPTIONS,
  type Neighboring,
  type Opened,
  summarizeCounts,
  summarizeNearest,
  without,
} from "@crcp/dataset/internal";
import { extendTable, fetchColumns, type Additions as NewColumns, take } from "@crcp/io/internal";
import type { InputFile, Inputs } from "../input-file.js";
import { type AnyOptions, type Job, type JobSpec, type Outcome, runJob } from "../job.js";
import {
  type FileOptions,
  flagged,
  type OutputOptions,
  questionOptions,
  schemaOf,
  type With,
} from "../options.js";
import { answeredFiles, ownFile } from "../own-files.js";
import { Plot, writePlot } from "../pictures/plot.js";
import { Results } from "../results.js";

interface TableOptions {
  /** The user's columns to give back. Default: all. */
  keep?: readonly string[];
  /** Gives instead one row for each two colors. */
  summary?: boolean;
}

export interface NearestJobOptions
  extends With<NearestTableOptions>,
    FileOptions,
    OutputOptions,
    TableOptions {
  /** Columns of the neighbor, which come with their types as `nearest_COLUMN`. */
  add?: readonly string[];
}

export interface CountJobOptions
  extends With<CountOptions>,
    FileOptions,
    Omit<OutputOptions, "plot">,
    TableOptions {}

const OWN = {
  ...questionOptions(["csv", "tsv", "json", "geojson", "parquet", "arrow", "text"]),
  keep: flagged("Columns", "COLUMN,…", "the columns to give back (default: all)", "list"),
};

export const NEAREST_JOB: JobSpec<NearestJobOptions> = {
  name: "nearest",
  question: "nearest",
  schema: schemaOf(NEAREST_OPTIONS, OWN, {
    add: flagged("Columns", "COLUMN,…", "the neighbor's columns to add, as nearest_COLUMN", "list"),
  }),
  async work(job) {
    const { summary, add, plot } = job.options;
    const [results, opened] = await start(job, add ? job.against : undefined);
    const { study } = opened;
    if (summary) return results.answer(await summarizeNearest(study, job.question), study.data);
    const found = await findNeighbors(study, job.question);
    const outcome = await giveBack(
      job,
      results,
      opened,
      found,
      add ? await withColumns(found, add, opened) : found,
    );
    if (plot !== undefined) await writePlot(plotOf(found, job, opened), job, study);
    return outcome;
  },
};

export const COUNT_JOB: JobSpec<CountJobOptions> = {
  name: "count",
  question: "count",
  schema: schemaOf(COUNT_OPTIONS, without(OWN, "plot")),
  async work(job) {
    const [results, opened] = await start(job);
    const { study } = opened;
    if (job.options.summary) return results.answer(await summarizeCounts(study, job.question), study.data);
    return giveBack(job, results, opened, await countNeighbors(study, job.question));
  },
};

/** The table with each row's nearest neighbors. */
export function nearest(inputs: Inputs, options: NearestJobOptions = {}): Promise<Outcome> {
  return runJob(NEAREST_JOB, inputs, options);
}

/** The table with the number of each row's neighbors, for each radius and color. */
export function count(inputs: Inputs, options: CountJobOptions): Promise<Outcome> {
  return runJob(COUNT_JOB, inputs, options);
}

/** @param other A further file that will be read twice. */
async function start(
  job: Job<AnyOptions & TableOptions>,
  other?: InputFile,
): Promise<[Results, Opened<InputFile>]> {
  const { summary } = job.options;
  job.refuseWith("summary", "k", "keep", "add", "plot");
  const results = new Results(job, !summary);
  for (const file of summary ? [] : [...job.inputs, other]) await file?.keep();
  return [results, await job.open()];
}

function giveBack(
  { options: { keep }, onNotice }: Job<AnyOptions & TableOptions>,
  results: Results,
  { files, study }: Opened<InputFile>,
  found: Additions,
  added: NewColumns = found,
): Promise<Outcome> {
  const { format, tally } = results;
  return results.write(
    extendTable(format, answeredFiles(files, study, found), added, { keep, onNotice, tally }),
  );
}

/** The same columns, and then some of each neighbor's own. */
async function withColumns(
  found: Neighboring,
  names: readonly string[],
  { study, files, against }: Opened<InputFile>,
): Promise<NewColumns> {
  const ranks = [...Array(found.k).keys()];
  const points = found.regions.map((region, i) => (region < 0 ? region : i));
  const row = new Int32Array(study.data.rows.length);
  for (const rank of ranks) for (const b of found.neighbors(points, rank)) if (b >= 0) row[b] = 1;
  const own = (against ? [against] : files).map(ownFile);
  const file = new Int32Array(row.length).fill(-1);
  let position = study.split ?? 0;
  for (const [i, { data }] of own.entries()) {
    for (const number of data.rows) {
      file[position] = i;
      row[position++] *= number;
    }
  }
  const { fields, vectors } = await fetchColumns(own, names, { file, row });
  const added = ranks.flatMap((rank) =>
    fields.map((field) => ({ ...field, name: `nearest_${field.name}${rank === 0 ? "" : `_${rank + 1}`}` })),
  );
  // Where the file's ids are in a column `id`, adding that column only gives `nearest_id` its type. So too for colors.
  const { idColumn, colorColumn } = own[0].data;
  const same = [idColumn === "id" && "nearest_id", colorColumn === "color" && "nearest_color"];
  const stays = found.fields.map(
    ({ name }) =>
      !(same.some((start) => start && name.startsWith(start)) && added.some((field) => field.name === name)),
  );
  return {
    fields: [...found.fields.filter((_, i) => stays[i]), ...added],
    columns: (some) => [
      ...found.columns(some).filter((_, i) => stays[i]),
      ...ranks.flatMap((rank) => {
        const neighbors = found.neighbors(some, rank);
        return vectors.map((vector) => take(vector, neighbors));
      }),
    ],
  };
}

function plotOf(found: Neighboring, job: Job, { study }: Opened<InputFile>): Plot {
  const plot = new Plot(job, study);
  const points = found.regions.map((region, i) => (region < 0 ? region : i));
  const distances = found.distances(points);
  const neighbors = found.neighbors(points);
  for (const { number, members = points.keys() } of study.groups()) {
    for (const a of members)
      if (neighbors[a] >= 0)
        plot.add(number, found.regions[a], { a, b: neighbors[a], distance: distances[a] });
  }
  return plot;
}
