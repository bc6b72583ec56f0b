/** Each color is a track that moves evenly between its fixes. */
import type { EncounterTableOptions } from "@crcp/dataset";
import {
  ENCOUNTER_OPTIONS,
  findEncounters,
  requireGap,
  summarizeEncounters,
  without,
} from "@crcp/dataset/internal";
import type { Inputs } from "../input-file.js";
import { type JobSpec, type Outcome, runJob } from "../job.js";
import { type FileOptions, type OutputOptions, questionOptions, schemaOf, type With } from "../options.js";
import { writePlot } from "../pictures/plot.js";
import { TracksPlot } from "../pictures/tracks-plot.js";
import { Results } from "../results.js";

export interface EncountersOptions extends With<EncounterTableOptions>, FileOptions, OutputOptions {
  /** Gives instead how often and how long each two tracks were within `maxDistance`. */
  summary?: boolean;
}

const OWN = questionOptions(["text", "json", "csv", "tsv", "geojson", "parquet", "arrow"]);

export const ENCOUNTERS_JOB: JobSpec<EncountersOptions> = {
  name: "encounters",
  question: "encounters",
  schema: schemaOf(ENCOUNTER_OPTIONS, without(OWN, "threads")),
  async work(job) {
    const { summary } = job.options;
    requireGap(job.question);
    job.refuseWith("summary", "plot");
    const results = new Results(job, !summary);
    const { study } = await job.open();
    if (summary) return results.answer(await summarizeEncounters(study, job.question), study.data);
    const plot = job.options.plot === undefined ? undefined : new TracksPlot(job, study);
    const outcome = await results.answer(await findEncounters(study, job.question), study.data, (batch) =>
      plot?.add(batch),
    );
    if (outcome.rows === 0) {
      const { output } = job.options;
      if (results.format === "text" && typeof output === "object") await results.write(["no encounter\n"]);
      else job.say("no encounter");
    }
    if (plot) await writePlot(plot, job, study);
    return outcome;
  },
};

/** When each two tracks come closest, or each spell within a distance. */
export function encounters(inputs: Inputs, options: EncountersOptions): Promise<Outcome> {
  return runJob(ENCOUNTERS_JOB, inputs, options);
}
