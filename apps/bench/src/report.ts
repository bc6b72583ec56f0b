/** Rewrites the figures of the benchmarks page, between its markers, from the saved results. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CrcpError } from "@crcp/geometry";
import { caseKey, groupBy, isMeasured } from "./cases.js";
import { count } from "./format.js";
import { plotBoxSizes } from "./plot.js";
import { loadResults, type Results, writeWhole } from "./results.js";
import { SUITES } from "./suites/all.js";
import { boxSize } from "./suites/auto.js";
import { buildTable, goalTable, lossTable, queryTable } from "./tables.js";

const IMAGE = "images/query-time.svg";

export function writeReport(resultsFolder: string, docsFolder: string): void {
  const found = SUITES.map(({ name }) => loadResults(resultsFolder, name));
  const all = found.filter((results) => results !== undefined);
  if (all.length === 0) throw new CrcpError(`there are no results in ${resultsFolder}: run the suites first`);
  const everyOutcome = all.flatMap((results) => results.outcomes);
  const outcomes = groupBy(everyOutcome, (outcome) => caseKey(outcome.case)).map(([first]) => first);
  const besidePeers = groupBy(
    outcomes.filter((outcome) => outcome.case.process === undefined),
    ({ case: { structure, epsilon, workload } }) => [structure, epsilon, workload].join(),
  ).flat();
  const byIndex = groupBy(besidePeers, ({ case: { structure, epsilon } }) =>
    structure === "auto" ? `${epsilon > 0}` : "",
  );
  const plotted = all.find(({ name }) => name === boxSize.name)?.outcomes.filter(isMeasured);

  const sections: Record<string, string> = {
    setup: setup(all),
    goals: SUITES.map(
      ({ title }, i) => `### ${title}\n\n${found[i] ? goalTable(found[i].rows) : "Not measured."}`,
    ).join("\n\n"),
    plot: plotted ? `![Mean query time against points in the box](${IMAGE})` : "Not measured.",
    losses: besidePeers.length > 0 ? lossTable(besidePeers) : "Not measured.",
    builds: buildTable(byIndex.flat()),
    queries: byIndex.map(queryTable).join("\n\n"),
  };
  const path = join(docsFolder, "benchmarks.md");
  let page = readFileSync(path, "utf8");
  for (const [name, text] of Object.entries(sections)) {
    const marked = new RegExp(`(<!-- ${name} -->)[^]*?(<!-- /${name} -->)`);
    if (!marked.test(page))
      throw new CrcpError(`${path} has no <!-- ${name} --> … <!-- /${name} --> markers`);
    page = page.replace(marked, (_, open, close) => `${open}\n\n${text}\n\n${close}`);
  }
  if (plotted) writeWhole(join(docsFolder, IMAGE), plotBoxSizes(plotted));
  writeWhole(path, page);
}

function setup(all: Results[]): string {
  return groupBy(all, ({ command, hardware }) => command + hardware)
    .map((group) => {
      const { command, hardware, points } = group[0];
      const names = group.map(({ name }) => `\`${name}\``).join(", ");
      return `- ${names}: ${count(points)} points unless a row says otherwise, by \`${command}\`, on ${hardware}.`;
    })
    .join("\n");
}
