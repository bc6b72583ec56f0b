/** The closest pairs. They are written as they are found, so any number of them takes little memory. */
import type { PairTableOptions } from "@crcp/dataset";
import { findPairs, PAIR_OPTIONS } from "@crcp/dataset/internal";
import type { Inputs } from "../input-file.js";
import { type JobSpec, type Outcome, runJob } from "../job.js";
import { type FileOptions, type OutputOptions, questionOptions, schemaOf, type With } from "../options.js";
import { Plot, writePlot } from "../pictures/plot.js";
import { Results } from "../results.js";

export interface QueryJobOptions extends With<PairTableOptions>, FileOptions, OutputOptions {}

export const QUERY_JOB: JobSpec<QueryJobOptions> = {
  name: "query",
  question: "pairs",
  schema: schemaOf(
    PAIR_OPTIONS,
    questionOptions(["text", "json", "csv", "tsv", "geojson", "parquet", "arrow"]),
  ),
  async work(job) {
    job.refuseWith("nearest", "top", "per");
    const results = new Results(job, true);
    const { study } = await job.open();
    const plot = job.options.plot === undefined ? undefined : new Plot(job, study);
    const outcome = await results.answer(
      await findPairs(study, job.question),
      study.data,
      ({ group, region, a, b, distance }) => {
        for (let i = 0; plot && i < a.length; i++)
          if (b[i] >= 0) plot.add(group[i], region[i], { a: a[i], b: b[i], distance: distance[i] });
      },
    );
    if (plot) await writePlot(plot, job, study);
    return outcome;
  },
};

/** The closest pair of different colors in each group and region, or the pairs that the options ask for. */
export function query(inputs: Inputs, options: QueryJobOptions = {}): Promise<Outcome> {
  return runJob(QUERY_JOB, inputs, options);
}
