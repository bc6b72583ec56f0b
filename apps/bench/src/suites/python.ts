/** The Python package, from a frame in memory to a frame in memory, and on a cluster of Dask. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { createIndex } from "@crcp/engine";
import { CrcpError } from "@crcp/geometry";
import { readPoints } from "@crcp/io";
import { faster, goal, timeOver } from "../goals.js";
import { inScratch } from "../jobs/processes.js";
import { type Digest, type Entrant, type Finish, inProcess, raceJob } from "../jobs/race.js";
import { inApp } from "../paths.js";
import { pythonFor } from "../peers/programs.js";
import type { Result, Settings, Suite, Task } from "../suite.js";
import { tablesFor } from "./whole.js";

const BOXES = 100_000;

function run(python: string, ...words: string[]): Finish {
  return JSON.parse(execFileSync(python, [inApp("python/frames.py"), ...words], { encoding: "utf8" }));
}

/** The boxes of `frames.py`, answered by the library itself. */
async function library(file: string, count: number): Promise<Entrant> {
  const index = createIndex(await readPoints(file));
  const sides = new Float64Array(4 * count).map(
    (_, at) => 9000 * (((at >> 2) * [0.7548776662466927, 0.5698402909980532][at % 2]) % 1) + (at & 2) * 500,
  );
  const digest = ({ b, distance }: ReturnType<typeof index.closestPairBatch>): Digest => [
    distance.reduce((sum, length, i) => (b[i] < 0 ? sum : sum + length * ((i % 997) + 1)), 0),
  ];
  return inProcess(() => index.closestPairBatch(sides), digest);
}

function task(
  name: string,
  settings: Settings,
  peers: (python: string, file: string) => Promise<Record<string, Entrant>>,
): Task {
  async function race(): Promise<Result[]> {
    const python = pythonFor("crcp for Python", settings);
    if (!python) return [];
    const file = join(tablesFor(python, settings), "cells.parquet");
    const own = run(python, name.replace(" ", "_"), file);
    const rivals = await peers(python, file);
    const exact = (): Digest => {
      throw new CrcpError(`${name}: the peer gave no answer`);
    };
    const size = 2 * settings.points;
    if (Object.keys(rivals).length === 0)
      return [{ name, kind: "job", size: 100, seconds: own.seconds, peers: {} }];
    const result = await raceJob({ name, size, own: () => own, peers: rivals, exact });
    // The library is no rival: it checks the answer, and shows what the pipes cost.
    const { library: base, ...others } = result.peers;
    return [
      { ...result, peers: others },
      ...(base && name === "closest_pairs"
        ? [{ ...result, name: "the library", seconds: base.seconds, peers: {} }]
        : []),
    ];
  }
  return { title: name, run: race };
}

export const python: Suite = {
  name: "python",
  title: "The Python package",
  tasks: (settings) => [
    ...["nearest", "count"].map((name) =>
      task(name, settings, async (program, file) => ({
        "pandas + SciPy": () => run(program, `${name}_scipy`, file),
      })),
    ),
    task("closest_pair", settings, async (_, file) => ({ library: await library(file, BOXES / 10) })),
    task("closest_pairs", settings, async (_, file) => ({ library: await library(file, BOXES) })),
    task("first call", settings, async () => ({})),
  ],
  goals: (named) => [
    faster("nearest", 1.5, named("nearest")),
    faster("count", 3, named("count")),
    goal(
      "one call of closest_pair",
      { atMost: 200 },
      " µs",
      named("closest_pair"),
      ({ seconds }) => 1e6 * seconds,
    ),
    timeOver("closest_pairs, over the library's time", { atMost: 2 }, named("closest_pairs"), () =>
      named("the library"),
    ),
    goal("the first call", { atMost: 0.5 }, " s", named("first call"), ({ seconds }) => seconds),
  ],
};

export const dask: Suite = {
  name: "dask",
  title: "Dask, on two workers of 4 GB",
  optional: true,
  taskLimit: 900,
  tasks: (settings) =>
    Object.entries({ "a tenth": 5, "all rows": 50 }).map(([name, times]) => ({
      title: name,
      run: () =>
        inScratch(async (scratch): Promise<Result[]> => {
          const [program, size] = [pythonFor("Dask", settings), times * settings.points];
          return program
            ? [
                {
                  name,
                  kind: "job",
                  size,
                  seconds: run(program, "dask", String(size), scratch).seconds,
                  peers: {},
                },
              ]
            : [];
        }),
    })),
  goals: (named) => [
    timeOver("ten times the rows", { atMost: 15 }, named("all rows"), () => named("a tenth")),
  ],
};
