/** From a command's files and flags to its one call of the library. */
import { factLine, factLines, printable } from "@crcp/dataset/internal";
import type { Input } from "@crcp/files";
import { JOBS, type JobSpec, runJob } from "@crcp/files/internal";
import { type Notice, OptionError } from "@crcp/geometry";
import type { Schema } from "@crcp/geometry/internal";
import { asFlag } from "./flags.js";
import { progressBar, say, streams } from "./terminal.js";

export type JobName = keyof typeof JOBS;
type Flags = Record<string, unknown>;

/** The job's options, and the one that only the command has. */
export function schemaOf(name: JobName): Schema {
  const own: Schema =
    name === "info"
      ? {
          format: {
            kind: "text",
            group: "Output",
            placeholder: "FORMAT",
            help: "by default the first of",
            choices: ["text", "json"],
          },
        }
      : {
          quiet: {
            kind: "boolean",
            group: "Output",
            help: "say only choices, warnings and errors on standard error",
          },
        };
  return { ...JOBS[name].schema, ...own };
}

export async function runCommand(name: JobName, paths: string[], { quiet, ...flags }: Flags): Promise<void> {
  for (const file of ["against", "regions", "boxes"]) if (flags[file] === "-") flags[file] = inputOf("-");
  const onNotice = ({ level, text }: Notice): void => {
    if (level !== "info" || !quiet) say(`${level === "doubt" ? "warning: " : ""}${text.spell(asFlag)}`);
  };
  if (name === "info") return showFacts(paths.map(inputOf), { ...flags, onNotice });
  const spec = JOBS[name] as JobSpec<object>;
  const output = spec.schema.format && streams.stdout;
  await runJob(spec, paths.map(inputOf), { output, ...flags, onNotice, onProgress: await progressBar() });
}

function inputOf(path: string): Input {
  if (path !== "-") return path;
  const source = streams.stdin ?? process.stdin;
  if (source.isTTY) throw new OptionError("- means standard input, but nothing is piped in");
  return { name: "standard input", source };
}

async function showFacts(inputs: Input[], { format = "text", ...options }: Flags): Promise<void> {
  if (format !== "text" && format !== "json") throw new OptionError("--format must be text or json");
  const facts = await runJob(JOBS.info, inputs, { ...options, spelling: asFlag });
  const lines =
    format === "json"
      ? [JSON.stringify(facts)]
      : "points" in facts
        ? factLines(facts)
        : [factLine("format", facts.format), factLine("columns", facts.columns.join(", "))];
  streams.stdout.write(lines.map((line) => `${printable(line)}\n`).join(""));
}
