/** The commands and their flags. Each command's code is loaded only when it runs. */
import { Command, InvalidArgumentError, Option } from "commander";
import root from "../../../package.json" with { type: "json" };
import * as parse from "./flags.js";
import { printable } from "./terminal.js";

/** A flag that takes one value. Given twice, it is refused: silently keeping the last would change the question. */
function flag(usage: string, help: string, read: (text: string) => unknown = String): Option {
  return new Option(usage, help).argParser((text, previous) => {
    if (previous !== undefined) throw new InvalidArgumentError("It may be given only once.");
    return read(text);
  });
}

function repeated(usage: string, help: string, read: (text: string) => unknown = String): Option {
  const add = (text: string, previous: unknown[] = []): unknown[] => [...previous, read(text)];
  return new Option(usage, `${help} (repeatable)`).argParser(add);
}

function choice(usage: string, help: string, choices: readonly string[]): Option {
  return new Option(usage, help).choices(choices);
}

const columns = (): Option[] => [
  flag("--coords <X,Y,…>", "coordinate columns (default: found by their names)", parse.list),
  flag("--color <COLUMN>", "the column that gives each point its color"),
  flag("--id <COLUMN>", "the column that names each point"),
  repeated(
    "--where <COLUMN=…>",
    "LOW..HIGH bounds a column, TEXT keeps rows, and != drops them",
    parse.where,
  ),
  flag("--metric <NAME>", "l1, l2, linf, lp:P or geo (default: geo for lon and lat, else l2)", parse.metric),
];

const index = (): Option[] => [
  flag("--weights <W,…>", "scale each coordinate; 0 makes it a filter only", (text) =>
    parse.list(text).map(parse.amount),
  ),
  repeated("--max-gap <COLUMN=GAP>", "pair only rows this close in a column: timestamp=10min", parse.gap),
  flag("--epsilon <E>", "accept a pair up to 1+E times the closest (default: 0, exact)", parse.amount),
  choice("--structure <NAME>", "the structure that answers (default: auto)", parse.STRUCTURES),
  flag("--max-bytes <SIZE>", "the most memory for the index, such as 4GB", parse.bytes),
  flag("--threads <N>", "threads for large jobs (default: one for each core)", parse.count),
];

const view = (): Option[] => [
  flag("--box <MIN…,MAX…>", "low sides, then high sides, in the order of --coords; inf is open"),
  repeated("--between <COLOR>", "a color of one end"),
  repeated("--and <COLOR>", "a color of the other end; by default any other"),
];

const by = (): Option => flag("--by <COLUMN>", "take each group of rows alone: an image, a sample, a model");

const question = (): Option[] => [
  ...view(),
  flag("--boxes <FILE>", "a table with one box a row").conflicts("box"),
  flag("--top <K|all>", "the K closest pairs, or all of them", (text) =>
    text === "all" ? Infinity : parse.count(text),
  ),
  new Option("--nearest", "for each point, its nearest point of another color").conflicts("top"),
  flag("--max-distance <D>", "ignore pairs farther apart; 200m or 3km under geo", parse.length),
  by(),
];

const reading = (): Option[] => [
  new Option("--strict", "refuse a row with a missing value instead of leaving it out"),
  new Option("--no-header", "the table has no header; give columns by number"),
  flag("--delimiter <CHAR>", "one character, tab or space (default: found)"),
  choice("--decimal <MARK>", "the decimal mark (default: found)", ["point", "comma"]),
  choice("--date-order <ORDER>", "how to read 01/02/2024", ["dmy", "mdy"]),
  flag("--encoding <NAME>", "such as windows-1250 (default: found)"),
  flag("--sheet <NAME>", "the worksheet of an xlsx file"),
  flag("--without <KINDS>", "atoms to leave out: waters,hydrogens,hetero", parse.atomKinds),
  flag("--alt-loc <LETTER>", "the alternate location of atoms to keep (default: the first)"),
];

const quiet = (): Option => new Option("-q, --quiet", "say only warnings and errors on standard error");

interface Spec {
  summary: string;
  groups: Record<string, Option[]>;
  examples: string[];
  load(): Promise<{ run(file: string, flags: parse.Flags): Promise<void> }>;
}

const commands = (): Record<string, Spec> => ({
  query: {
    summary: "find the closest pair of different colors in a box",
    groups: {
      "Question:": question(),
      "Columns:": columns(),
      "Index:": index(),
      "Output:": [
        choice("--format <FORMAT>", "(default: text)", ["text", "json", "csv", "geojson"]),
        flag("--plot <FILE.svg>", "draw the points, the box and the pair"),
        quiet(),
      ],
    },
    examples: [
      "query airports.csv --color country --box -10,35,30,60",
      "query cells.csv --between Tumor --and Macrophage --by image --top 10",
      "query whales.csv --max-gap timestamp=10min --format json",
      "query complex.cif --without waters,hydrogens --top all --max-distance 4",
    ],
    load: () => import("./commands/query.js"),
  },
  build: {
    summary: "save an index, to be queried in place of the data file",
    groups: {
      "Output:": [flag("-o, --output <FILE.crcp>", "where to save it").makeOptionMandatory(), quiet()],
      "Columns:": columns(),
      "Index:": [...index(), repeated("--prepare <BOX>", "build for boxes with these open and closed sides")],
    },
    examples: [
      "build cells.csv -o cells.crcp",
      "query cells.crcp --boxes windows.csv --format csv",
      "build cells.csv -o cells.crcp --epsilon 0.1 --prepare 0,0,1,1",
    ],
    load: () => import("./commands/build.js"),
  },
  info: {
    summary: "show what is found in a file: columns, axes, colors, rows left out",
    groups: {
      "Columns:": [...columns(), by()],
      "Output:": [choice("--format <FORMAT>", "(default: text)", ["text", "json"])],
    },
    examples: ["info cells.parquet"],
    load: () => import("./commands/info.js"),
  },
  explore: {
    summary: "write a web page on which to drag a box over the points",
    groups: {
      "Output:": [flag("-o, --output <PAGE.html>", "where to write it").makeOptionMandatory(), quiet()],
      "First view:": view(),
      "Columns:": columns(),
      "Index:": index(),
    },
    examples: ["explore towns.geojson --color country -o towns.html"],
    load: () => import("./commands/explore.js"),
  },
});

function examples(lines: readonly string[]): string {
  return `\nExamples:\n${lines.map((line) => `  crcp ${line}`).join("\n")}`;
}

export function createProgram(): Command {
  const specs = Object.entries(commands());
  const program = new Command("crcp")
    .description("Find the closest pair of points of different colors in any box.")
    .version(root.version)
    .exitOverride()
    .configureOutput({
      outputError: (text, write) => write(`crcp: ${text.split("\n").map(printable).join("\n")}`),
    })
    .addHelpText("after", examples(specs.flatMap(([, spec]) => spec.examples.slice(0, 2))));
  for (const [name, { summary, groups, examples: lines, load }] of specs) {
    const command = program
      .command(name)
      .description(summary)
      .argument("<FILE>", "a table, map or molecule, a saved index, or - for standard input")
      .addHelpText("after", examples(lines))
      .action(async (file, flags) => (await load()).run(file, flags));
    for (const [heading, options] of Object.entries({ ...groups, "Reading:": reading() })) {
      for (const option of options) command.addOption(option.helpGroup(heading));
    }
  }
  return program;
}
