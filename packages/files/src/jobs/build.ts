/** Indexes the inputs, and saves the index with the rows' numbers, ids and column names. */
import type { DatasetOptions, Side, StudyOptions } from "@crcp/dataset";
import {
  attachmentsOf,
  DATASET_OPTIONS,
  isNamed,
  typedBox,
  WHERE_OPTIONS,
  without,
} from "@crcp/dataset/internal";
import { type Box, OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import { counted } from "@crcp/io/internal";
import type { Inputs } from "../input-file.js";
import { type JobSpec, type Outcome, runJob } from "../job.js";
import { flagged, type Output, schemaOf, THREADS, type With } from "../options.js";
import { neededOutput, writeOutput } from "../output-file.js";

export interface BuildOptions extends With<DatasetOptions>, Pick<StudyOptions, "where"> {
  output: Output;
  /** Boxes, each as its sides. The index gets what bounds the worst case for boxes with the same open sides. */
  prepare?: readonly (readonly Side[])[];
}

export const BUILD_JOB: JobSpec<BuildOptions> = {
  name: "build",
  question: "points",
  schema: schemaOf(without(DATASET_OPTIONS, "lazy"), WHERE_OPTIONS, THREADS, {
    output: flagged("Output", "FILE.crcp", "where to save it"),
    prepare: {
      ...flagged("Index", "BOX", "build for boxes with these open and closed sides", "list"),
      repeat: true,
    },
  }),
  async work(job) {
    const output = neededOutput(job);
    const { study } = await job.open();
    if (study.regions.isEmpty(0)) throw new OptionError(msg`the ranges of ${option("where")} do not overlap`);
    const members = study.membersInRange();
    const { prepare = [] } = job.options;
    const shapes: Box[] = [];
    for (const sides of prepare.every(Array.isArray) ? prepare : [prepare.flat()])
      shapes.push(await typedBox(sides, "prepare", study.data));

    const index = study.indexer.index(members, false);
    if (shapes.length > 0 || isNamed(index))
      await study.runner.prepare(index, shapes.length > 0 ? shapes : "all");

    const chunks = index.toChunks(attachmentsOf(study, members));
    await writeOutput(output, chunks);
    const size = chunks.reduce((sum, { length }) => sum + length, 0);
    if (typeof output === "string")
      job.say(`wrote ${output}: ${counted(index.size, "point")}, ${counted(size, "byte")}`);
    return { rows: index.size, notices: job.notices };
  },
};

/** Saves an index, which the other jobs take in place of the data file. */
export function build(inputs: Inputs, options: BuildOptions): Promise<Outcome> {
  return runJob(BUILD_JOB, inputs, options);
}
