/** The things that a thread does for an index. */

import type { Part } from "@crcp/core";
import { QueryState, withNeeds } from "@crcp/core/internal";
import type { PairColumns } from "@crcp/geometry";
import { answerBatch, type Ranges } from "../batch.js";
import type { PointIndex } from "../point-index.js";
import type { Terms } from "../terms.js";
import { type Finished, Runner, type Runs } from "./runs.js";

export type Job =
  | { kind: "build"; name: string; needs: Map<string, Part> }
  | { kind: "answer"; ranges: Ranges; span: [number, number]; terms: Terms; into: PairColumns }
  | { kind: "table"; runs: Runs; milliseconds: number };

export type Outcome = Part | Finished | undefined;

const runners = new WeakMap<PointIndex, Runner>();

/** A build gives its part, and a table the runs that it took. Answers are written in place. */
export function runJob(index: PointIndex, job: Job): Outcome {
  if (job.kind === "table") {
    if (!runners.has(index)) runners.set(index, new Runner(index.context.points));
    return runners.get(index)?.work(job.runs, job.milliseconds);
  }
  if (job.kind === "answer") {
    answerBatch(index, new QueryState(index.context), job.ranges, job.terms, job.span, job.into);
    return undefined;
  }
  for (const [name, part] of job.needs) index.context.store.put(name, part);
  return withNeeds(index.strategy.recipes()).get(job.name)?.build();
}
