/** `crcp encounters`: each color is a track that moves evenly between its fixes. */
import { findEncounters, requireGap, summarizeEncounters } from "@crcp/dataset/internal";
import { Option } from "commander";
import { checkOutputs } from "../files.js";
import { countOrAll, type Flags, type Format, length, NO_FILES } from "../flags.js";
import * as shared from "../options.js";
import { writePlot } from "../output/plot.js";
import { TracksPlot } from "../output/tracks-plot.js";
import { formatOf, mapPosition, writeAnswer } from "../output/write.js";
import { openStudy } from "../study.js";
import { print, say } from "../terminal.js";

const FORMATS: Format[] = ["text", "json", "csv", "geojson", "parquet", "arrow"];

export const options = (): Record<string, Option[]> => ({
  Question: [
    shared.repeated(
      "--max-gap <COLUMN=GAP>",
      "the time, and how far apart fixes are still joined: timestamp=30min",
    ),
    shared.flag("--max-distance <D>", "give each spell this close, with its start and end: 100m", length),
    shared.flag("--top <K|all>", "only the K closest", countOrAll),
    new Option("--summary", "instead, how often and how long each two tracks were that close"),
    ...shared.ends(),
    ...shared.selections(),
    new Option("--ordered", "the track of --between comes first"),
    shared.by(),
  ],
  Range: shared.ranges(),
  Columns: shared.columns(),
  "A second file": shared.against(),
  Distance: [
    shared.flag("--metric <NAME>", "l2 or geo (default: geo for lon and lat, else l2)"),
    shared.weights(),
  ],
  Output: shared.output(FORMATS),
  Reading: shared.reading(),
});

export async function run(paths: string[], flags: Flags): Promise<void> {
  requireGap(flags);
  await checkOutputs(paths, flags);
  const format = formatOf(flags, FORMATS);
  const { study } = await openStudy(paths, flags, "encounters");
  const question = { ...flags, ...NO_FILES };
  if (flags.summary) return writeAnswer(await summarizeEncounters(study, question), format, flags);
  const answer = await findEncounters(study, question);
  if (format === "geojson") mapPosition(study.data);
  const plot = flags.plot === undefined ? undefined : new TracksPlot(study);
  let found = false;
  await writeAnswer(answer, format, flags, (batch) => {
    found = true;
    plot?.add(batch);
  });
  if (!found && format === "text" && flags.output === undefined) await print(["no encounter\n"]);
  else if (!found && !flags.quiet) say("no encounter");
  if (plot) await writePlot(plot.input(paths), flags);
}
