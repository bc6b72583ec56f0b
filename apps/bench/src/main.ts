/** The benchmark command. */
import { CrcpError } from "@crcp/geometry";
import { QUERY_SHAPES } from "@crcp/testing";
import { Argument, Command, InvalidArgumentError, Option } from "commander";
import { type Case, METRIC_NAMES, STRUCTURES } from "./cases.js";
import { runCases, runSuites } from "./commands.js";
import { inRepository } from "./paths.js";
import { SUITES } from "./suites/all.js";
import { ALL_WORKLOADS, indexOf, ownShape } from "./suites/common.js";

const typed = process.argv.slice(2);
const command = ["npm run bench", ...(typed.length > 0 ? ["--", ...typed] : [])].join(" ");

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
      numberFrom(100, "whole"),
      1_000_000,
    )
    .option(
      "--budget <seconds>",
      "the time for each peer and index on one case of a survey",
      numberFrom(0.001),
      0.15,
    )
    .addOption(out);
}

measuring("run", true)
  .description("run suites, and print each goal as met or missed")
  .addArgument(new Argument("[suites...]", "by default all").choices(SUITES.map(({ name }) => name)))
  .option("--verbose", "print every case too")
  .action((names: string[], options) =>
    runSuites(
      SUITES.filter(({ name }) => names.length === 0 || names.includes(name)),
      { ...options, command },
    ),
  );

measuring("query", false)
  .description("measure chosen cases beside the peers")
  .addOption(new Option("--workload <names...>").choices(ALL_WORKLOADS).default(["uniform"]))
  .addOption(new Option("--shape <names...>", "by default the workload's own").choices(QUERY_SHAPES))
  .addOption(new Option("--structure <names...>").choices(STRUCTURES).default(["auto"]))
  .addOption(new Option("--metric <name>").choices(METRIC_NAMES).default("own"))
  .option("--epsilon <e>", "above 0, auto is prepared for rectangles", numberFrom(0), 0)
  .option("--dims <d>", "the number of axes", numberFrom(1, "whole"))
  .action((options) => {
    const { points, epsilon, metric, dims } = options;
    const cases = (options.structure as Case["structure"][]).flatMap((structure) =>
      (options.workload as Case["workload"][]).flatMap((workload) =>
        ((options.shape ?? [ownShape(workload)]) as Case["shape"][]).map((shape) =>
          indexOf(structure, epsilon, points)(
            workload,
            shape,
            dims && workload !== "cities" ? { metric, dims } : { metric },
          ),
        ),
      ),
    );
    runCases(cases, { ...options, command });
  });

program
  .command("report")
  .description("rewrite the figures and the plot of docs/benchmarks.md from the saved results")
  .addOption(out)
  .addOption(
    new Option("--docs <folder>", "the folder of benchmarks.md").default(inRepository("docs"), "docs"),
  )
  .action(async (options) => (await import("./report.js")).writeReport(options.out, options.docs));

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
