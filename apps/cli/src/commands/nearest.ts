/** `crcp nearest`: the user's own table with each row's nearest neighbors, or their summary. */
import {
  distinctNames,
  findNeighbors,
  type Neighboring,
  OUTSIDE,
  summarizeNearest,
} from "@crcp/dataset/internal";
import type { Cell } from "@crcp/io";
import { quote } from "@crcp/io/internal";
import { Option } from "commander";
import { checkOutputs } from "../files.js";
import { count, type Flags, type Format, list, NO_FILES } from "../flags.js";
import * as shared from "../options.js";
import { type OwnRow, OwnTable } from "../output/own-table.js";
import { Plot, writePlot } from "../output/plot.js";
import { cellsAt, formatOf, mapPosition, writeAnswer, writeResults } from "../output/write.js";
import { openStudy } from "../study.js";
import { warn } from "../terminal.js";

const SUMMARY_FORMATS: Format[] = ["csv", "json", "parquet", "arrow"];
const FORMATS: Format[] = [...SUMMARY_FORMATS, "geojson"];

export const options = (): Record<string, Option[]> => ({
  Question: [
    shared.repeated("--to <COLOR>", "a color of the neighbor, even the row's own; by default any other"),
    new Option("--to-each", "add the distance to every color"),
    shared.flag("--k <K>", "the K nearest neighbors", count),
    new Option("--summary", "instead, n, min, median and mean from each color to each").conflicts([
      "k",
      "keep",
      "plot",
    ]),
    new Option("--inside", "neighbors must lie in the range too"),
    ...shared.selections(),
    new Option("--same-color", "the neighbor may have the row's own color"),
    ...shared.limits(),
    shared.by(),
  ],
  Range: shared.ranges(),
  Columns: [
    ...shared.columns(),
    shared.flag("--keep <COLUMN,…>", "the columns to give back (default: all)", list),
  ],
  "A second file": shared.against(),
  Distance: shared.distance(),
  Output: shared.output(FORMATS),
  Index: shared.resources(),
  Reading: shared.reading(),
});

/** A row of the user's table, and the cells that are added to it. */
interface Line extends OwnRow {
  added: Cell[];
}

export async function run(paths: string[], flags: Flags): Promise<void> {
  await checkOutputs(paths, flags);
  const format = formatOf(flags, flags.summary ? SUMMARY_FORMATS : FORMATS);
  const { study, files } = await openStudy(paths, flags, "nearest", { again: !flags.summary });
  const question = { ...flags, ...NO_FILES };
  if (flags.summary) return writeAnswer(await summarizeNearest(study, question), format, flags);

  const table = await OwnTable.open(files, flags.keep, format === "geojson");
  const position = format === "geojson" ? mapPosition(study.data) : undefined;
  const found = await findNeighbors(study, question);
  const typed = format === "csv" ? undefined : await table.typed(format === "json" || format === "geojson");
  const own = typed?.columns ?? table.names.map((name) => ({ name }));
  const wanted = [...own, ...found.fields].map(({ name }) => name);
  // CSV can repeat a name, so there the user's own columns keep theirs.
  const names = distinctNames(wanted).map((name, i) => (!typed && i < own.length ? wanted[i] : name));
  for (const [i, name] of names.entries()) {
    if (name !== wanted[i])
      warn(`the table already has a column ${quote(wanted[i])}, so the new one is ${quote(name)}`);
  }
  await writeResults<Line>(
    {
      columns: [...own, ...found.fields].map((column, i) => ({ ...column, name: names[i] })),
      cells: ({ cells, added }) => [...(typed ? typed.convert(cells) : cells), ...added],
      geometry({ shape, from, to }) {
        if (shape !== undefined || !position || from === to) return shape ?? null;
        return { type: "Point", coordinates: position(study.data.coords.subarray(from * study.data.dims)) };
      },
      verbatim: true,
    },
    linesOf(table, found, study.data.rows),
    format,
    flags,
  );
  if (flags.plot === undefined) return;
  const plot = new Plot(study);
  const points = found.regions.map((region, i) => (region < 0 ? region : i));
  const distances = found.distances(points);
  found.neighbors(points).forEach((b, a) => {
    if (b >= 0) plot.add(found.regions[a], { a, b, distance: distances[a] });
  });
  await writePlot(plot.input(paths), flags);
}

/** Drops the rows outside the range. */
async function* linesOf(table: OwnTable, found: Neighboring, rowOf: Int32Array): AsyncGenerator<Line[]> {
  let known: [number, Int32Array] = [-1, new Int32Array()];
  for await (const [file, batch] of table.rows()) {
    if (known[0] !== file) known = [file, found.pointsOfRows(file)];
    const points = Int32Array.from(batch, ({ from, to }) => (to > from ? known[1][rowOf[from] - 1] : -1));
    const columns = found.columns(points);
    yield batch.flatMap((row, i) =>
      points[i] === OUTSIDE ? [] : { ...row, added: cellsAt(found.fields, columns, i) },
    );
  }
}
