/** `crcp query`: results are written as they are found, so any number of them takes little memory. */
import { findPairs } from "@crcp/dataset/internal";
import { Option } from "commander";
import { checkOutputs } from "../files.js";
import { countOrAll, type Flags, type Format, NO_FILES } from "../flags.js";
import * as shared from "../options.js";
import { Plot, writePlot } from "../output/plot.js";
import { formatOf, mapPosition, writeAnswer } from "../output/write.js";
import { openStudy } from "../study.js";

const FORMATS: Format[] = ["text", "json", "csv", "geojson", "parquet", "arrow"];

export const options = (): Record<string, Option[]> => ({
  Question: [
    shared.flag("--top <K|all>", "the K closest pairs, or all of them", countOrAll),
    shared.flag("--per <COLUMN>", "the closest pair for each two values: color, residue, a column"),
    new Option("--nearest", "for each point, its nearest point of another color").conflicts(["top", "per"]),
    ...shared.ends(),
    ...shared.selections(),
    new Option("--same-color", "two points of one color are a pair too"),
    new Option("--ordered", "the end of --between comes first"),
    ...shared.limits(),
    shared.by(),
  ],
  Range: shared.ranges(),
  Columns: shared.columns(),
  "A second file": shared.against(),
  Distance: shared.distance(),
  Output: shared.output(FORMATS),
  Index: [
    ...shared.index(),
    new Option("--tolerant", "keep the time bound; a pair within 1+E of --max-distance may be missed"),
  ],
  Reading: shared.reading(),
});

export async function run(paths: string[], flags: Flags): Promise<void> {
  await checkOutputs(paths, flags);
  const format = formatOf(flags, FORMATS);
  const { study } = await openStudy(paths, flags, "pairs");
  const answer = await findPairs(study, { ...flags, ...NO_FILES });
  if (format === "geojson") mapPosition(study.data);
  const plot = flags.plot === undefined ? undefined : new Plot(study);
  await writeAnswer(answer, format, flags, ({ region, a, b, distance }) => {
    for (let i = 0; plot && i < a.length; i++)
      if (b[i] >= 0) plot.add(region[i], { a: a[i], b: b[i], distance: distance[i] });
  });
  if (plot) await writePlot(plot.input(paths), flags);
}
