/** `crcp info`: what was found in a file, for people or as JSON. */
import { factLine, factLines, factsOf, printable, type Study } from "@crcp/dataset/internal";
import { ChoiceError } from "@crcp/io/internal";
import type { Option } from "commander";
import { asFlags } from "../as-flags.js";
import type { Flags } from "../flags.js";
import * as shared from "../options.js";
import { type Notice, openStudy, speak } from "../study.js";
import { print, warn } from "../terminal.js";

export const options = (): Record<string, Option[]> => ({
  Columns: [...shared.columns(), shared.metric(), shared.by()],
  Output: [shared.choice("--format <FORMAT>", "(default: text)", ["text", "json"])],
  Reading: shared.reading(),
});

export async function run(paths: string[], flags: Flags): Promise<void> {
  const show = (facts: object, lines: () => string[]): Promise<void> =>
    print(
      (flags.format === "json" ? [JSON.stringify(facts)] : lines()).map((line) => `${printable(line)}\n`),
    );
  let study: Study;
  const notices: Notice[] = [];
  try {
    ({ study } = await openStudy(paths, flags, "points", { onNotice: (notice) => notices.push(notice) }));
  } catch (error) {
    if (!(error instanceof ChoiceError)) throw error;
    // The columns are what the user needs in order to choose.
    const { format, columns, message } = error;
    await show({ format, columns }, () => [
      factLine("format", format),
      factLine("columns", columns.join(", ")),
    ]);
    return warn(message);
  }
  const facts = factsOf(study, notices, ({ option, value }) =>
    asFlags(`\`${option}${value === undefined ? "" : `: ${JSON.stringify(value)}`}\``),
  );
  await show(facts, () => factLines(facts));
  for (const notice of notices) if (notice.code !== "opened" && notice.level !== "choice") speak(notice);
}
