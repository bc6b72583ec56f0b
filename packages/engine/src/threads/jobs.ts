/** The things that a thread does for an index. */

import type { Part } from "@crcp/core";
import { QueryState, withNeeds } from "@crcp/core/internal";
import type { PairColumns } from "@crcp/geometry";
import { answerBatch, type Ranges } from "../batch.js";
import type { PointIndex } from "../point-index.js";
import type { Terms } from "../terms.js";
import type { Share } from "./runs.js";
import { adoptIndex, type SharedIndex, sharePart } from "./sharing.js";

export type Job =
  | { kind: "build"; name: string; needs: Map<string, Part> }
  | { kind: "answer"; ranges: Ranges; span: [number, number]; terms: Terms; into: PairColumns };

export type Outcome = Part | Share | undefined;

/** Takes up an index on a worker thread. */
export async function workerFor(shared: SharedIndex): Promise<(job: Job) => Outcome> {
  const index = await adoptIndex(shared);
  return (job) => {
    const part = runJob(index, job);
    return part && sharePart(part);
  };
}

/** A build gives its part. Answers are written in place. */
export function runJob(index: PointIndex, job: Job): Part | undefined {
  if (job.kind === "answer") {
    answerBatch(index, new QueryState(index.context), job.ranges, job.terms, job.span, job.into);
    return undefined;
  }
  for (const [name, part] of job.needs) index.context.store.put(name, part);
  return withNeeds(index.strategy.recipes()).get(job.name)?.build();
}
