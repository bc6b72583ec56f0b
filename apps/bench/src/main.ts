/** The benchmark command. */
import { resolve } from "node:path";
import { structureNames } from "@crcp/engine";
import { CrcpError } from "@crcp/geometry";
import { QUERY_SHAPES, WORKLOADS } from "@crcp/testing";
import { Argument, Command, InvalidArgumentError, Option } from "commander";
import { loadBaseline } from "./baseline.js";
import { now } from "./clock.js";
import { duration } from "./format.js";
import { inRepository } from "./paths.js";
import { loadResults } from "./results.js";
import { describeSuite, runSuite } from "./run.js";
import type { Settings } from "./suite.js";
import { SUITES } from "./suites/all.js";
import { chosenSuite, METRICS } from "./suites/chosen.js";

function readPattern(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch {
    throw new InvalidArgumentError("It must be a regular expression.");
  }
}

function numberFrom(least: number, whole?: "whole"): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? NaN : Number(text);
    if (value >= least && (whole ? Number.isInteger(value) : Number.isFinite(value))) return value;
    throw new InvalidArgumentError(`It must be a ${whole ? "whole " : ""}number from ${least} up.`);
  };
}

const out = new Option("--out <folder>", "where results are kept").default(
  inRepository("out/bench"),
  "out/bench",
);
const program = new Command("bench")
  .description("Benchmarks of crcp beside its peers")
  .enablePositionalOptions();

function measuring(name: string, isDefault: boolean): Command {
  return program
    .command(name, { isDefault })
    .option(
      "--points <n>",
      "the number of points; other sizes scale with it",
      numberFrom(1000, "whole"),
      1_000_000,
    )
    .option("--budget <seconds>", "the time for one pass over a case's queries", numberFrom(0.001), 0.05)
    .option("--baseline <checkout>", "another checkout of crcp, built, to time beside this one")
    .option("--python <program>", "the interpreter to try first for the peers in Python")
    .addOption(out);
}

async function settingsOf({ points, budget, baseline, python, out }: Settings): Promise<Settings> {
  const settings = {
    points,
    budget,
    data: process.env.CRCP_DATA && resolve(process.env.CRCP_DATA),
    baseline: baseline && resolve(baseline),
    python,
    out: resolve(out),
  };
  // A baseline that does not load should stop the run now.
  await loadBaseline(settings);
  return settings;
}

async function report(results: string, root: string): Promise<void> {
  (await import("./report/write.js")).writeReport(results, root);
}

const suiteNames = (description: string): Argument =>
  new Argument("[suites...]", description).choices(SUITES.map(({ name }) => name));

measuring("run", true)
  .description("run suites, and print every case, and each goal as met or missed")
  .addArgument(
    suiteNames(
      `by default all but ${SUITES.flatMap(({ name, optional }) => (optional ? name : [])).join(", ")}`,
    ),
  )
  .option("--only <pattern>", "run just the tasks with such titles, and keep the other results", readPattern)
  .option("--report", "then rewrite the figures and plots of docs/benchmarks.md and README.md")
  .action(async (names: string[], options) => {
    const settings = await settingsOf(options);
    const suites = SUITES.filter(({ name, optional }) =>
      names.length === 0 ? !optional : names.includes(name),
    );
    const titles = suites.flatMap((suite) => suite.tasks(settings).map(({ title }) => title));
    if (options.only && !titles.some((title) => options.only.test(title))) {
      throw new CrcpError(`--only matches none of the tasks: ${[...new Set(titles)].join(", ")}`);
    }
    for (const suite of suites) if (!runSuite(suite, settings, options.only)) process.exitCode = 1;
    console.error(`The run took ${duration(now())}.`);
    if (options.report) await report(settings.out, inRepository(""));
  });

measuring("query", false)
  .description("measure chosen cases beside the peers")
  .addOption(new Option("--workload <names...>").choices([...WORKLOADS, "cities"]).default(["uniform"]))
  .addOption(new Option("--shape <names...>", "by default the workload's own").choices(QUERY_SHAPES))
  .addOption(new Option("--structure <names...>").choices(structureNames).default(["auto"]))
  .addOption(new Option("--metric <name>").choices(Object.keys(METRICS)).default("own"))
  .option("--epsilon <e>", "above 0, auto is prepared for the first shape", numberFrom(0), 0)
  .option("--dims <d>", "the number of axes", numberFrom(1, "whole"))
  .action(async (options) => {
    if (!runSuite(chosenSuite(options), await settingsOf(options), undefined, options)) process.exitCode = 1;
  });

program
  .command("goals")
  .description("print each goal as met or missed, from the saved results")
  .addArgument(suiteNames("by default all that have results"))
  .option("--verbose", "print every case too")
  .addOption(out)
  .action((names: string[], options) => {
    for (const suite of SUITES.filter(({ name }) => names.length === 0 || names.includes(name))) {
      const saved = loadResults(options.out, suite.name);
      console.log(
        saved ? describeSuite(suite, saved, options.verbose === true) : `\n## ${suite.title}: not measured`,
      );
    }
  });

program
  .command("report")
  .description("rewrite the figures and plots of docs/benchmarks.md and README.md from the saved results")
  .addOption(out)
  .addOption(new Option("--root <folder>", "the folder of README.md and docs").default(inRepository(""), "."))
  .action((options) => report(options.out, options.root));

program
  .command("growth")
  .description("measure how each of the paper's structures grows with n and 1/ε")
  .argument("[options...]")
  .helpOption(false)
  .allowUnknownOption()
  .passThroughOptions()
  .action(async (argv: string[]) => (await import("./growth/index.js")).runGrowth(argv));

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CrcpError)) throw error;
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
}
