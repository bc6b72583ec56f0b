/** The commands. The library is loaded only once one is asked for, so that `crcp --help` is quick. */
import { printable } from "@crcp/table/printable";
import { Command } from "commander";
import root from "../../../package.json" with { type: "json" };
import { flagsOf } from "./flags.js";
import type { JobName } from "./jobs.js";
import { streams } from "./terminal.js";

interface Spec {
  summary: string;
  /** The first is also shown by `crcp --help`. */
  examples: string[];
}

const COMMANDS: Record<JobName, Spec> = {
  query: {
    summary: "find the closest pair of different colors in a region",
    examples: [
      "query airports.csv --color country --box -10,35,30,60",
      "query airports.csv --regions countries.geojson -o closest.csv",
      "query cells.csv --between Tumor --and Macrophage --by image --top 10",
      "query complex.cif --without hetero --per residue --max-distance 4",
    ],
  },
  nearest: {
    summary: "give a table back with each row's nearest neighbor",
    examples: [
      "nearest towns.csv --against airports.csv -o towns.parquet",
      "nearest cells.csv --by image --to-each",
      "nearest cells.csv --summary",
    ],
  },
  count: {
    summary: "give a table back with the number of each row's neighbors",
    examples: [
      "count cells.csv --within 20 --within 50 -o counted.csv",
      "count towns.csv --against airports.csv --within 100km --summary",
    ],
  },
  encounters: {
    summary: "find when tracks come closest, between their fixes",
    examples: [
      "encounters whales.csv --max-gap timestamp=30min --top 10",
      "encounters ships.csv --color mmsi --max-gap time=10min --max-distance 500m -o near.geojson",
    ],
  },
  build: {
    summary: "save an index, to be queried in place of the data file",
    examples: [
      "build cells.csv -o cells.crcp",
      "query cells.crcp --boxes windows.csv --format csv",
      "build cells.csv -o cells.crcp --epsilon 0.1 --prepare 0,0,1,1",
    ],
  },
  info: {
    summary: "show a file's columns, axes, colors and rows left out",
    examples: ["info cells.parquet"],
  },
  explore: {
    summary: "write a web page on which to draw regions over the points",
    examples: ["explore towns.geojson --color country -o towns.html"],
  },
};

function examples(lines: readonly string[]): string {
  return `\nExamples:\n${lines.map((line) => `  crcp ${line}`).join("\n")}`;
}

export async function createProgram(args: readonly string[]): Promise<Command> {
  const specs = Object.entries(COMMANDS) as [JobName, Spec][];
  const program = new Command("crcp")
    .description("Find the closest pair of points of different colors in any region.")
    .version(root.version)
    .exitOverride()
    .configureOutput({
      getOutHelpWidth: () => (streams.stdout as { columns?: number }).columns ?? 110,
      writeOut: (text) => streams.stdout.write(text),
      writeErr: (text) => streams.stderr.write(text),
      outputError: (text, write) => write(`crcp: ${text.split("\n").map(printable).join("\n")}`),
    })
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText(
      "after",
      `${examples(specs.map(([, spec]) => spec.examples[0]))}\n\ncrcp COMMAND --help lists a command's flags.`,
    );
  const chosen = args.find((word) => Object.hasOwn(COMMANDS, word));
  for (const [name, spec] of specs) {
    const command = program
      .command(name)
      .description(spec.summary)
      .argument("<FILE...>", "tables, maps or molecules, a saved index, or - for standard input")
      .addHelpText("after", examples(spec.examples));
    if (name !== chosen) continue;
    const { runCommand, schemaOf } = await import("./jobs.js");
    command.action((files, flags) => runCommand(name, files, flags));
    for (const flag of flagsOf(schemaOf(name))) command.addOption(flag);
  }
  return program;
}
