/** An option's flag, made from its schema, and its spelling in messages. */
import { flagName } from "@crcp/files/internal";
import type { Mention, OptionSpec, Schema } from "@crcp/geometry/internal";
import { InvalidArgumentError, Option } from "commander";

const SHORT: Record<string, string> = { output: "-o, ", quiet: "-q, " };
const GROUPS = [
  "Question",
  "First view",
  "Range",
  "Columns",
  "A second file",
  "Distance",
  "Output",
  "Index",
  "Reading",
];

/** Values stay the text that was typed, which the library reads. */
export function flagsOf(schema: Schema): Option[] {
  return Object.entries(schema)
    .toSorted(([, p], [, q]) => GROUPS.indexOf(p.group ?? "") - GROUPS.indexOf(q.group ?? ""))
    .flatMap(([name, spec]) =>
      [
        ...(spec.help ? [flagOf(name, spec, spec.help)] : []),
        ...(spec.negated ? [new Option(flagName(name, false), spec.negated)] : []),
      ].map((flag) => flag.helpGroup(`${spec.group}:`)),
    );
}

function flagOf(name: string, { kind, placeholder, choices, repeat }: OptionSpec, help: string): Option {
  const usage = `${SHORT[name] ?? ""}${flagName(name)}`;
  if (kind === "boolean") return new Option(usage, help);
  const notes = `${choices ? `: ${choices.join(", ")}` : ""}${repeat ? " (repeatable)" : ""}`;
  return new Option(`${usage} <${placeholder}>`, help + notes).argParser<unknown>((text, previous) => {
    if (repeat) return [...((previous as string[] | undefined) ?? []), text];
    // Silently keeping the last value would change the question.
    if (previous !== undefined) throw new InvalidArgumentError("It may be given only once.");
    return text;
  });
}

export function asFlag({ option, value }: Mention): string {
  if (option === "geographic") return value === undefined ? "--metric" : `--metric ${value ? "geo" : "l2"}`;
  if (value === undefined || typeof value === "boolean") return flagName(option, value);
  return `${flagName(option)} ${shellWord([value].flat().map(typed).join(","))}`;
}

/** A filter of the option `where` is an object; every other value is plain. */
function typed(item: unknown): string {
  const { column, value, negate, pattern } = Object(item);
  return column === undefined ? String(item) : `${column}${negate ? "!" : ""}${pattern ? "~" : "="}${value}`;
}

/** Users paste these into a shell, where a column's name must stay text. */
export function shellWord(text: string): string {
  if (/^[\w.,:=+/@-]+$/.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}
