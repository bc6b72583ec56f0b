/** What the subcommands do. */
import { type Case, caseKey, groupBy } from "./cases.js";
import { casesOf, judge, type Suite } from "./goals.js";
import { Lab } from "./lab.js";
import { describeHardware, saveResults } from "./results.js";
import { buildTable, goalTable, queryTable } from "./tables.js";

export interface RunOptions {
  points: number;
  budget: number;
  out: string;
  /** As it was typed. */
  command: string;
}

/** A goal with a few cases of its own gets this many budgets for each, and a survey one. */
const FOCUS = 4;

export async function runSuites(suites: Suite[], options: RunOptions & { verbose?: boolean }): Promise<void> {
  const { points, budget, out, command } = options;
  const lab = new Lab();
  const goals = suites.map((suite) => suite.goals?.(points) ?? []);
  for (const goal of goals.flat()) lab.plan(casesOf(goal), goal.cases.length <= 4 ? FOCUS * budget : budget);
  for (const [i, { name, title, rows: ownRows }] of suites.entries()) {
    const rows = ownRows
      ? await ownRows(points)
      : goals[i].map((goal) => judge(goal, (of) => lab.outcome(of)));
    const outcomes = groupBy(goals[i].flatMap(casesOf), caseKey).map(([of]) => lab.outcome(of));
    saveResults(out, { name, title, command, hardware: describeHardware(), points, rows, outcomes });
    console.log(`\n## ${title}\n\n${goalTable(rows)}\n`);
    if (options.verbose && outcomes.length > 0)
      console.log(`${buildTable(outcomes)}\n\n${queryTable(outcomes)}\n`);
  }
}

export function runCases(cases: Case[], { points, budget, out, command }: RunOptions): void {
  const lab = new Lab();
  lab.plan(cases, FOCUS * budget);
  const outcomes = cases.map((of) => lab.outcome(of));
  saveResults(out, {
    name: "query",
    title: "Chosen cases",
    command,
    hardware: describeHardware(),
    points,
    rows: [],
    outcomes,
  });
  console.log(`${buildTable(outcomes)}\n\n${queryTable(outcomes)}`);
}
