/** For the command and the Python package. Nothing here is promised to stay. */
import { BUILD_JOB } from "./jobs/build.js";
import { ENCOUNTERS_JOB } from "./jobs/encounters.js";
import { EXPLORE_JOB } from "./jobs/explore.js";
import { INFO_JOB } from "./jobs/info.js";
import { COUNT_JOB, NEAREST_JOB } from "./jobs/neighbors.js";
import { QUERY_JOB } from "./jobs/query.js";

export { InputFile } from "./input-file.js";
export { Job, type JobSpec, runJob } from "./job.js";
export { flagName } from "./options.js";
export { readOptions } from "./typed-options.js";

/** Each job by its name, with the schema of its options. */
export const JOBS = {
  query: QUERY_JOB,
  nearest: NEAREST_JOB,
  count: COUNT_JOB,
  encounters: ENCOUNTERS_JOB,
  build: BUILD_JOB,
  info: INFO_JOB,
  explore: EXPLORE_JOB,
};
export { collectLessOften } from "./heap.js";
export { COUNT_JOB, ENCOUNTERS_JOB, NEAREST_JOB, QUERY_JOB };
