/** The `growth` command: how size, build time and query steps grow with n and 1/ε, for each result of the paper. */
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { inRepository } from "../paths.js";
import { writeWhole } from "../results.js";
import { buildStepsTable } from "./build-steps.js";
import { countHardPairs, measure } from "./measure.js";
import { coresetPlot, growthPlot } from "./plots.js";
import { growthCsv, growthTables, replaceTables } from "./report.js";
import { FIRST_SIZE, grow } from "./schedule.js";
import { type CoresetCount, EPSILONS, type Series, SUBJECTS } from "./subjects.js";

export async function runGrowth(argv: string[]): Promise<void> {
  const { seconds, docs } = new Command("growth")
    .description("Measure each result of the paper as n and 1/ε grow, and rewrite its plots and tables")
    .option("--seconds <s>", "start no larger size that would end after this time", parseSeconds, 200)
    .option("--docs <folder>", "the folder that holds paper.md", inRepository("docs"))
    .parse(argv, { from: "user" })
    .opts<{ seconds: number; docs: string }>();
  const deadline = performance.now() + 1000 * seconds;
  const page = join(docs, "paper.md");
  // A page that cannot take the tables should stop the run now, not after it.
  replaceTables(await readFile(page, "utf8"), "");

  const counts = countCoresets();
  const buildSteps = buildStepsTable();
  const all = SUBJECTS.flatMap((subject) =>
    (["uniform", "hard"] as const).flatMap((data) =>
      EPSILONS.map((epsilon): Series => ({ subject, data, epsilon, cells: [] })),
    ),
  );
  const record = (series: Series, size: number): void => {
    console.error(`${series.subject.title}, ${series.data}, ε = ${series.epsilon}, n = ${size}`);
    series.cells.push(measure(series, size));
  };
  for (const series of all) {
    const { subject, epsilon } = series;
    if ("structure" in subject && subject.coresetMethod === "wspd") {
      // At small ε it lists nearly all pairs at any size that fits, so smaller ones have to show its growth.
      for (const share of [1 / 4, 1 / 2]) record(series, share * FIRST_SIZE);
    } else if (!("method" in subject) || subject.method === "walk") {
      // An unrecorded run, so that the smallest size does not pay for compiling the code.
      if (epsilon === 0.1) measure(series, 4 * FIRST_SIZE);
    } else if (subject.dims === 2 || epsilon === 1) {
      // Sectors fill the memory soon after the first size, so smaller ones have to show their growth.
      for (const share of [1 / 4, 1 / 2]) record(series, share * FIRST_SIZE);
    }
  }
  grow(all, record, deadline);

  const plots = {
    size: growthPlot(all, "bytesPerPoint", "bytes a point"),
    build: growthPlot(all, "buildMicrosPerPoint", "build time, µs a point"),
    steps: growthPlot(all, "meanSteps", "steps a query"),
    coreset: coresetPlot(counts),
  };
  for (const [name, svg] of Object.entries(plots))
    writeWhole(join(docs, "images", `growth-${name}.svg`), svg);
  writeWhole(join(docs, "growth.csv"), growthCsv(all));
  writeWhole(page, replaceTables(await readFile(page, "utf8"), `${growthTables(counts)}\n\n${buildSteps}`));
  console.log(`Wrote ${page} and its plots.`);
}

/** At ε = 0 the sweep keeps the quadratic set of candidate pairs, so that series ends early. */
function countCoresets(): CoresetCount[] {
  return [...EPSILONS, 0].flatMap((epsilon) =>
    [250, 1000, 4000, 16_000, 64_000]
      .filter((size) => epsilon > 0 || size <= 4000)
      .map((size) => ({ epsilon, size, pairs: countHardPairs(size, epsilon) })),
  );
}

function parseSeconds(text: string): number {
  if (text.trim() !== "" && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError("It must be a number that is not negative.");
}
