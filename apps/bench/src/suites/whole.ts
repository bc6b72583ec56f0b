/** A user's whole job, from file to file and on all cores, beside the script that they would write for it. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync } from "node:fs";
import { extname, join } from "node:path";
import { CrcpError } from "@crcp/geometry";
import { inBaseline } from "../baseline.js";
import { faster, goal, overBaseline, slower } from "../goals.js";
import { COMMAND, type Finished, inScratch, MAIN, runNode, runProcess } from "../jobs/processes.js";
import { type Digest, type Entrant, raceJob } from "../jobs/race.js";
import { inApp } from "../paths.js";
import { type PythonPeer, pythonFor } from "../peers/programs.js";
import type { Result, Settings, Suite } from "../suite.js";

const SCRIPT = inApp("peers/whole.py");
const TO = "type 3";
const WIDE_ROWS = 10_000;

interface WholeJob {
  name: string;
  /** A table of `make_tables.py`, and its rows. */
  file: string;
  rows: number;
  /** The command and the script's job, then what each takes besides its input and output. */
  command: (tables: string) => string[];
  script: (tables: string) => string[];
  peer?: PythonPeer;
  /** Whether the baseline runs too. */
  old?: boolean;
}

function jobsOf({ points }: Settings): WholeJob[] {
  const nearest = { command: () => ["nearest", "--to", TO], script: () => ["nearest", TO] };
  const query = { command: () => ["query", "--format", "json"], script: () => ["query"], old: true };
  const [parquet, csv] = ["cells.parquet", "cells.csv"].map((file) => ({ file, rows: 2 * points }));
  return [
    { name: "nearest, Parquet", ...parquet, ...nearest },
    { name: "nearest, CSV", ...csv, ...nearest },
    { name: "query, Parquet", ...parquet, ...query },
    { name: "query, CSV", ...csv, ...query },
    { name: "count", ...parquet, command: () => ["count", "--within", "20"], script: () => ["count", "20"] },
    { name: "nearest, wide", file: "wide.parquet", rows: WIDE_ROWS, ...nearest, old: true },
    {
      name: "rivers",
      file: "places.parquet",
      rows: points,
      command: (tables) => ["nearest", "--against", join(tables, "rivers.csv")],
      script: (tables) => ["rivers", join(tables, "rivers.csv")],
      peer: "polars + Shapely",
    },
    { name: "nearest, Parquet, 10×", file: "cells-10x.parquet", rows: 20 * points, ...nearest },
  ];
}

/** The folder of the inputs, which are made once for each size. */
export function tablesFor(python: string, { points, out }: Settings): string {
  const folder = join(out, `tables-${points}`);
  if (existsSync(folder)) return folder;
  mkdirSync(`${folder}.part`, { recursive: true });
  execFileSync(python, [inApp("python/make_tables.py"), `${folder}.part`, String(points)]);
  renameSync(`${folder}.part`, folder);
  return folder;
}

async function race(job: WholeJob, settings: Settings, scratch: string): Promise<Result[]> {
  const { name, file, rows, peer = "polars + SciPy" } = job;
  const python = pythonFor(peer, settings);
  if (!python) return [];
  const tables = tablesFor(python, settings);
  const input = join(tables, file);
  const [command, ...flags] = job.command(tables);
  const [script, ...words] = job.script(tables);
  const output = command === "query" ? [] : [join(scratch, `out${extname(file)}`)];
  const digestOf = (printed: string): Digest =>
    output.length > 0
      ? JSON.parse(execFileSync(python, [SCRIPT, "digest", ...output], { encoding: "utf8" }))
      : [JSON.parse(printed).distance];
  const entrant =
    (run: () => Promise<Finished>): Entrant =>
    async () => {
      const finished = await run();
      return { ...finished, digest: digestOf(finished.output) };
    };
  const crcp = (main: string): Entrant =>
    entrant(() => runNode(main, command, input, ...flags, ...output.flatMap((path) => ["-o", path])));
  const result = await raceJob({
    name,
    size: rows,
    own: crcp(COMMAND),
    peers: { [peer]: entrant(() => runProcess(python, SCRIPT, script, input, ...output, ...words)) },
    baseline: job.old && settings.baseline ? crcp(inBaseline(settings.baseline, MAIN)) : undefined,
    exact() {
      throw new CrcpError(`${name}: the script gave no answer`);
    },
  });
  return [result];
}

const gigabytes = ({ bytes = NaN, size }: Result): number => (bytes * size) / 1e9;

export const whole: Suite = {
  name: "whole",
  title: "Whole jobs, from file to file",
  tasks: (settings) =>
    jobsOf(settings).map((job) => ({
      title: job.name,
      run: () => inScratch((scratch) => race(job, settings, scratch)),
    })),
  goals: (named) => [
    slower("nearest, Parquet to Parquet", 1.25, named("nearest, Parquet")),
    slower("nearest, CSV to CSV", 1.5, named("nearest, CSV")),
    overBaseline("query", 2, named(/^query/)),
    overBaseline("nearest on 2,003 columns", 5, named("nearest, wide")),
    faster("count", 4, named("count")),
    faster("the nearest river", 3, named("rivers")),
    goal("peak memory", { atMost: 0.8 }, " GB", named(/^(nearest|query), \w+$/), gigabytes),
    goal("peak memory at ten times the rows", {}, " GB", named(/10×/), gigabytes),
  ],
};
