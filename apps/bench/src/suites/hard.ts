/** Exact queries on points that are arranged against the index, with nothing prepared. */
import { createHardCase, createWorkload, HARD_CASES, queryBoxes, type Workload } from "@crcp/testing";
import { faster, NOISE, overBaseline } from "../goals.js";
import { raceIndexes } from "../queries/arena.js";
import { boxQuery } from "../queries/courses.js";
import type { Query } from "../queries/passes.js";
import type { Settings, Suite, Task } from "../suite.js";

/** The queries that come before those whose mean is taken, and the number of those. */
const FIRST = 100;
const LATER = 200;

/** Each case's name, its workload, and its share of the points. */
const WORKLOADS = [
  ["decoy", "decoy", 1],
  ["slant", "slant", 1],
  ["slant, a fifth", "slant", 0.2],
  ["lines", "lines", 0.1],
  ["arc", "arc", 0.1],
] as const;
const HARD_CASE_SHARE = 0.1;

function taskOf(name: string, load: () => [Workload, Query[]], settings: Settings): Task {
  return {
    title: name,
    run() {
      const [data, all] = load();
      const course = { name: "exact", others: all.slice(0, FIRST), queries: all.slice(FIRST), isHard: true };
      return raceIndexes(data, [{ name, courses: [course] }], settings);
    },
  };
}

export const hard: Suite = {
  name: "hard",
  title: `Exact queries on hard inputs, after the first ${FIRST}`,
  tasks: (settings) => [
    ...WORKLOADS.map(([name, workload, share]) =>
      taskOf(
        name,
        () => {
          const data = createWorkload(workload, Math.ceil(share * settings.points));
          return [data, queryBoxes(data, data.shape, FIRST + LATER).map((box) => boxQuery(box))];
        },
        settings,
      ),
    ),
    ...HARD_CASES.map((name) =>
      taskOf(
        name,
        () => {
          const data = createHardCase(name, Math.ceil(HARD_CASE_SHARE * settings.points));
          return [data, data.ranges(FIRST + LATER)];
        },
        settings,
      ),
    ),
  ],
  goals: (named) => [
    overBaseline("`decoy`", 20, named("decoy, exact")),
    overBaseline("`slant`", 100, named(/^slant.*, exact$/)),
    overBaseline("every other input", 10, named(/^(?!decoy|slant).*, exact$/)),
    faster("every input, over the fastest peer", 1 / NOISE, named(/, exact$/)),
  ],
};
