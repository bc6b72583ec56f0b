/** The built `crcp` command on CSV files and saved indexes, timed from the start of its process to the end. */
import { spawnSync } from "node:child_process";
import { appendFileSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CrcpError } from "@crcp/geometry";
import { createWorkload } from "@crcp/testing";
import { timeBuild } from "../clock.js";
import { count, duration, figure } from "../format.js";
import { type Row, rowOf, type Suite } from "../goals.js";
import { inApp, inRepository } from "../paths.js";
import { Referee } from "../referee.js";

const COMMAND = inRepository("apps/cli/dist/main.js");
const BOX = { min: [0.4, 0.4], max: [0.5, 0.5] };
const COLUMNS = ["--coords", "x,y", "--color", "label"];
/**
 * Makes a process tell its peak resident memory, in kilobytes, on a descriptor of its own.
 * On Linux `maxRSS` starts at the parent's, so there it asks for the process's own.
 */
const TELL_PEAK = `data:text/javascript,${encodeURIComponent(`
  import { readFileSync, writeSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  const peak = () => process.platform === "linux"
    ? readFileSync("/proc/self/status", "utf8").match(/VmHWM:[^0-9]*([0-9]+)/)[1]
    : String(process.resourceUsage().maxRSS);
  if (isMainThread) process.on("exit", () => writeSync(3, peak()));`)}`;

interface Finished {
  seconds: number;
  peakBytes: number;
  output: string;
}

function runNode(...argv: string[]): Finished {
  const { made: child, cost } = timeBuild(() =>
    spawnSync(process.execPath, ["--import", TELL_PEAK, ...argv], {
      stdio: ["ignore", "pipe", "pipe", "pipe"],
      encoding: "utf8",
    }),
  );
  if (child.status !== 0) throw new CrcpError(`node ${argv.join(" ")} failed: ${child.stderr}`);
  return { seconds: cost.wall, peakBytes: 1024 * Number(child.output[3]), output: child.stdout };
}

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

function query(referee: Referee, epsilon: number, ...argv: string[]): Finished {
  const finished = runNode(COMMAND, "query", ...argv, "--box", `${BOX.min},${BOX.max}`, "--format", "json");
  const { a, b, distance } = JSON.parse(finished.output);
  referee.check(BOX, distance === null ? undefined : { a: a.row - 1, b: b.row - 1, distance }, epsilon);
  return finished;
}

function timeRatio(what: string, atMost: number, measured: Finished, base: Finished): Row {
  const note = `${duration(measured.seconds)} against ${duration(base.seconds)}`;
  return rowOf({ what, unit: "×", atMost }, { value: measured.seconds / base.seconds }, note);
}

function measureIn(folder: string, size: number): Row[] {
  const [table, longTable, saved] = ["points.csv", "more.csv", "points.crcp"].map((name) =>
    join(folder, name),
  );
  const referee = writeTable(table, size);
  const bare = runNode(inApp("dist/bare-parser.js"), table);
  if (Number(bare.output) <= size) throw new CrcpError(`the bare parser saw only ${bare.output.trim()} rows`);
  const read = query(referee, 0, table, ...COLUMNS);
  const readLong = query(writeTable(longTable, 10 * size), 0, longTable, ...COLUMNS);
  const fromSaved = (what: string, epsilon: number, ...options: string[]): Row => {
    const build = runNode(COMMAND, "build", table, "-o", saved, ...COLUMNS, ...options);
    return timeRatio(
      `one box from a saved ${what}, over building it`,
      0.2,
      query(referee, epsilon, saved),
      build,
    );
  };
  return [
    timeRatio(`reading ${count(size)} rows and answering one box, over papaparse alone`, 2.5, read, bare),
    timeRatio("ten times the rows: time", 12, readLong, read),
    rowOf(
      { what: "ten times the rows: peak memory", unit: "×", atMost: 12 },
      { value: readLong.peakBytes / read.peakBytes },
      `${figure(readLong.peakBytes / 1e6)} MB against ${figure(read.peakBytes / 1e6)} MB`,
    ),
    fromSaved("exact index", 0),
    fromSaved("`rectangle` index", 0.1, "--structure", "rectangle", "--epsilon", "0.1"),
  ];
}

export const files: Suite = {
  name: "files",
  title: "The command on a CSV file and on a saved index",
  async rows(size) {
    if (!existsSync(COMMAND)) throw new CrcpError(`${COMMAND} is missing: build the repository first`);
    const folder = mkdtempSync(join(tmpdir(), "crcp-bench-"));
    try {
      return measureIn(folder, size);
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
};
