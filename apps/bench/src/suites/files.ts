/** The built `crcp` command, timed from the start of its process to the end. */
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CrcpError } from "@crcp/geometry";
import { createWorkload, type Workload } from "@crcp/testing";
import Papa from "papaparse";
import { inBaseline } from "../baseline.js";
import { sum } from "../clock.js";
import { CELLS, cells, dataFile } from "../data.js";
import { faster, goal, NOISE, overBaseline, timeOver } from "../goals.js";
import { PlainSearch } from "../jobs/digests.js";
import { COMMAND, type Finished, inScratch, MAIN, runNode, runProcess } from "../jobs/processes.js";
import { type Digest, type Entrant, raceJob } from "../jobs/race.js";
import { inApp } from "../paths.js";
import { pythonFor } from "../peers/programs.js";
import { boxQuery } from "../queries/courses.js";
import { Referee } from "../queries/referee.js";
import type { Result, Rival, Settings, Suite } from "../suite.js";

const BOX = { min: [0.4, 0.4], max: [0.5, 0.5] };
const COLUMNS = ["--coords", "x,y", "--color", "label"];

/** Writes `uniform` with eight decimals, and gives the referee for its box. */
function writeTable(path: string, size: number): Referee {
  const points = createWorkload("uniform", size);
  const { coords, colors } = points;
  writeFileSync(path, "id,x,y,label\n");
  let lines = "";
  for (let i = 0; i < size; i++) {
    for (const at of [2 * i, 2 * i + 1]) coords[at] = Math.round(coords[at] * 1e8) / 1e8;
    lines += `${i + 1},${coords[2 * i]},${coords[2 * i + 1]},${colors[i] ? "blue" : "red"}\n`;
    if (lines.length < 1 << 16 && i < size - 1) continue;
    appendFileSync(path, lines);
    lines = "";
  }
  return new Referee(points, points.metric, BOX);
}

async function query(referee: Referee, command: string, ...argv: string[]): Promise<Finished> {
  const finished = await runNode(
    command,
    "query",
    ...argv,
    "--box",
    `${BOX.min},${BOX.max}`,
    "--format",
    "json",
  );
  const { a, b, distance } = JSON.parse(finished.output);
  referee.check(boxQuery(BOX), distance === null ? undefined : { a: a.row - 1, b: b.row - 1, distance }, 0);
  return finished;
}

async function onTables(folder: string, { points: size, baseline }: Settings): Promise<Result[]> {
  const resultOf = (name: string, size: number, { seconds, peakBytes }: Finished): Result => ({
    name,
    kind: "job",
    size,
    seconds,
    bytes: peakBytes / size,
    peers: {},
  });
  const rivalOf = ({ seconds }: Finished, own: Result): Rival => ({ seconds, ratio: seconds / own.seconds });
  const results: Result[] = [];
  for (const [name, rows] of Object.entries({ start: 500, CSV: size, "CSV, 10×": 10 * size })) {
    const table = join(folder, "points.csv");
    const referee = writeTable(table, rows);
    const read = resultOf(name, rows, await query(referee, COMMAND, table, ...COLUMNS));
    results.push(read);
    if (rows > size) continue;
    if (baseline)
      read.baseline = rivalOf(await query(referee, inBaseline(baseline, MAIN), table, ...COLUMNS), read);
    if (name === "start") continue;
    const bare = await runNode(inApp("dist/bare-parser.js"), table);
    if (Number(bare.output) <= rows)
      throw new CrcpError(`the bare parser saw only ${bare.output.trim()} rows`);
    const saved = join(folder, "points.crcp");
    results.push(
      resultOf("papaparse alone", rows, bare),
      resultOf("crcp build", rows, await runNode(COMMAND, "build", table, "-o", saved, ...COLUMNS)),
      resultOf("a saved index", rows, await query(referee, COMMAND, saved)),
    );
  }
  return results;
}

/** The summary's numbers, by rising mean, so that labels and the order of rows play no part. */
function digestOf(rows: number[][]): Digest {
  return rows.sort((p, q) => p[3] - q[3]).flat();
}

function summaryBy(program: string | undefined, ...argv: string[]): Entrant {
  return async () => {
    if (!program) return undefined;
    const { seconds, output } = await runProcess(program, ...argv);
    const { data } = Papa.parse<Record<string, string>>(output, { header: true, skipEmptyLines: true });
    return { seconds, digest: digestOf(data.map(({ n, min, median, mean }) => [+n, +min, +median, +mean])) };
  };
}

function exactSummary(data: Workload): Digest {
  const [search, types] = [new PlainSearch(data), [...new Set(data.colors)]];
  const rows = types.flatMap((to) => {
    const nearest = search.nearest(to);
    return types.map((from) => {
      const own = [...nearest.filter((_, i) => data.colors[i] === from).sort()];
      const median = (own[own.length >> 1] + own[(own.length - 1) >> 1]) / 2;
      return [own.length, own[0], median, sum(own) / own.length];
    });
  });
  return digestOf(rows);
}

async function summarizeCells(settings: Settings): Promise<Result[]> {
  const [path, data] = [dataFile(CELLS, settings), cells(settings)];
  if (!path || !data) return [];
  const flags = ["--color", "cell_type", "--to-each", "--summary", "--format", "csv"];
  return [
    await raceJob({
      name: "the cells' summary",
      size: data.colors.length,
      own: summaryBy(process.execPath, COMMAND, "nearest", path, ...flags),
      peers: {
        "pandas + SciPy": summaryBy(pythonFor("pandas + SciPy", settings), inApp("peers/summary.py"), path),
      },
      exact: () => exactSummary(data),
    }),
  ];
}

export const files: Suite = {
  name: "files",
  title: "The command, as a whole process",
  tasks: (settings) => [
    { title: "cells", run: () => summarizeCells(settings) },
    { title: "CSV", run: () => inScratch((folder) => onTables(folder, settings)) },
  ],
  goals: (named) => [
    faster("the 24 × 24 summary of the cells", 2, named("the cells' summary")),
    timeOver("one box from a CSV file, over papaparse alone", { atMost: 1.5 }, named("CSV"), () =>
      named("papaparse alone"),
    ),
    overBaseline("the start, on a small file", 1 / NOISE, named("start")),
    timeOver("ten times the rows: time", { atMost: 12 }, named("CSV, 10×"), () => named("CSV")),
    goal(
      "ten times the rows: peak memory",
      { atMost: 12 },
      "×",
      named("CSV, 10×"),
      ({ bytes = NaN }) => (10 * bytes) / (named("CSV")[0].bytes ?? NaN),
    ),
    timeOver("one box from a saved index, over building it", { atMost: 0.2 }, named("a saved index"), () =>
      named("crcp build"),
    ),
  ],
};
