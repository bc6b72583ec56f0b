/** Runs suites, one task at a time and each in a fresh process, and saves the results after every task. */
import { spawnSync } from "node:child_process";
import { now } from "./clock.js";
import { duration } from "./format.js";
import { inApp } from "./paths.js";
import { describeHardware, loadResults, type Results, resultsOf, saveResults } from "./results.js";
import type { Result, Settings, Suite } from "./suite.js";
import type { Choice } from "./suites/chosen.js";
import { caseTables, goalTable } from "./tables.js";

/** What a task's process reads from standard input. */
export interface Assignment {
  /** A suite's name, or the cases of the `query` command. */
  suite: string | Choice;
  task: string;
  settings: Settings;
}

/** In seconds, at the full size. */
const TASK_LIMIT = 180;

/**
 * A task that fails, as by a wrong answer, is recorded as such, and the others still run.
 * @param only Runs just the tasks whose titles match. The suite's other results are kept.
 * @returns Whether every task finished.
 */
export function runSuite(suite: Suite, settings: Settings, only?: RegExp, choice?: Choice): boolean {
  const { name } = suite;
  const fresh: Results = { name, hardware: describeHardware(), points: settings.points, tasks: {} };
  const earlier = only && loadResults(settings.out, name);
  const results = earlier?.points === fresh.points && earlier.hardware === fresh.hardware ? earlier : fresh;
  const titles = suite.tasks(settings).flatMap(({ title }) => (!only || only.test(title) ? title : []));
  for (const task of titles) {
    const start = now();
    const assignment: Assignment = { suite: choice ?? name, task, settings };
    const child = spawnSync(process.execPath, ["--expose-gc", inApp("dist/task.js")], {
      input: JSON.stringify(assignment),
      stdio: ["pipe", "pipe", "inherit"],
      timeout: Math.ceil(
        1000 * (suite.taskLimit ?? TASK_LIMIT) * Math.max(1, settings.points / 1e6, settings.budget / 0.05),
      ),
      maxBuffer: 2 ** 28,
    });
    const outcome: { results: Result[]; failure?: string } =
      child.status === 0
        ? JSON.parse(child.stdout.toString())
        : {
            results: [],
            failure: child.error?.message ?? `its process ended with ${child.signal ?? child.status}`,
          };
    results.tasks[task] = { seconds: now() - start, ...outcome };
    saveResults(settings.out, results);
    console.error(
      `${name}, ${task}: ${outcome.failure ? `FAILED: ${outcome.failure}` : duration(now() - start)}`,
    );
  }
  if (titles.length > 0) console.log(describeSuite(suite, results));
  return titles.every((task) => !results.tasks[task].failure);
}

export function describeSuite(suite: Suite, saved: Results, withCases: boolean = true): string {
  const results = resultsOf(saved);
  const rows = suite.goals((...names) =>
    results.filter(({ name }) =>
      names.some((wanted) => (typeof wanted === "string" ? wanted === name : wanted.test(name))),
    ),
  );
  const tasks = Object.entries(saved.tasks);
  const seconds = tasks.reduce((total, [, task]) => total + task.seconds, 0);
  return [
    `\n## ${suite.title} (\`${suite.name}\`, ${duration(seconds)})`,
    ...(withCases ? caseTables(results) : []),
    ...(rows.length > 0 ? [goalTable(rows)] : []),
    ...tasks.flatMap(([title, { failure }]) => (failure ? `FAILED: ${title}: ${failure}` : [])),
  ].join("\n\n");
}
