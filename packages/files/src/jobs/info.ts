/** What was found in the inputs, and what was chosen. */
import type { StudyOptions } from "@crcp/dataset";
import { BY_OPTIONS, type Facts, factsOf, MEASURE_OPTIONS, WHERE_OPTIONS } from "@crcp/dataset/internal";
import type { Notice, Spelling } from "@crcp/geometry";
import { ChoiceError } from "@crcp/io/internal";
import type { Inputs } from "../input-file.js";
import { type JobSpec, runJob } from "../job.js";
import { schemaOf, type With } from "../options.js";

export interface InfoOptions extends With<Pick<StudyOptions, "where" | "by" | "metric" | "periodic">> {
  /** How the facts mention an option. Default: as a program writes it. */
  spelling?: Spelling;
}

/** Only the columns are known where the coordinates or the colors cannot be chosen. */
type Found = Facts | Pick<Facts, "format" | "columns">;

const { metric, periodic } = MEASURE_OPTIONS;

export const INFO_JOB: JobSpec<InfoOptions, Found> = {
  name: "info",
  question: "points",
  schema: schemaOf(WHERE_OPTIONS, BY_OPTIONS, { metric, periodic, spelling: { kind: "function" } }),
  async work(job) {
    const notices: Notice[] = [];
    try {
      const { study } = await job.open({ shapes: job.options.centroids === undefined }, (notice) =>
        notices.push(notice),
      );
      // The facts show the choices.
      for (const notice of notices)
        if (notice.code !== "opened" && notice.level !== "choice") job.onNotice(notice);
      return factsOf(study, notices, job.options.spelling);
    } catch (error) {
      if (!(error instanceof ChoiceError)) throw error;
      job.onNotice({ level: "doubt", text: error.text });
      return { format: error.format, columns: [...error.columns] };
    }
  },
};

/** A file's columns, axes, colors, rows left out, and the defaults that apply to it. */
export function info(inputs: Inputs, options: InfoOptions = {}): Promise<Found> {
  return runJob(INFO_JOB, inputs, options);
}
