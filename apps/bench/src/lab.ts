/** Measures each case once, however many suites ask for it. Each job gets a fresh process, one at a time. */
import { spawnSync } from "node:child_process";
import { CrcpError } from "@crcp/geometry";
import { type Case, caseKey, dataKey, type Job, type Outcome } from "./cases.js";
import { now } from "./clock.js";
import { inApp } from "./paths.js";
import { hasScipy } from "./peers/scipy.js";

function jobKey(of: Case): string {
  return of.process ?? dataKey(of);
}

export class Lab {
  private readonly planned = new Map<string, Job[number]>();
  private readonly outcomes = new Map<string, Outcome>();
  private withScipy?: boolean;

  /** Plan every case before asking for any, so that those on the same points run together. */
  plan(cases: Case[], budget: number): void {
    for (const of of cases) {
      const earlier = this.planned.get(caseKey(of))?.budget ?? 0;
      this.planned.set(caseKey(of), { case: of, budget: Math.max(budget, earlier) });
    }
  }

  outcome(of: Case): Outcome {
    if (!this.outcomes.has(caseKey(of))) {
      this.run([...this.planned.values()].filter((entry) => jobKey(entry.case) === jobKey(of)));
    }
    return this.outcomes.get(caseKey(of)) as Outcome;
  }

  private run(job: Job): void {
    const { workload, points, dims, process: name } = job[0].case;
    if (name === undefined && this.withScipy === undefined) {
      this.withScipy = hasScipy();
      if (!this.withScipy) console.error("SciPy is skipped: python3 cannot import it.");
    }
    const title = name ?? `${workload} in ${dims}D, ${points} points`;
    const start = now();
    const child = spawnSync(process.execPath, ["--expose-gc", inApp("dist/job.js")], {
      input: JSON.stringify({ job, withScipy: this.withScipy }),
      stdio: ["pipe", "pipe", "inherit"],
      maxBuffer: 2 ** 28,
    });
    if (child.status !== 0) throw new CrcpError(`measuring ${title} failed, so the run stops`);
    const outcomes: Outcome[] = JSON.parse(child.stdout.toString());
    for (const outcome of outcomes) this.outcomes.set(caseKey(outcome.case), outcome);
    console.error(`measured ${title}: ${job.length} cases in ${(now() - start).toFixed(1)} s`);
  }
}
