/** Whole processes, timed from their start to their end, with their peak memory. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CrcpError } from "@crcp/geometry";
import { timeJob } from "../clock.js";
import { inRepository } from "../paths.js";
import { PEER_ENV } from "../peers/programs.js";

export const MAIN = "apps/cli/dist/main.js";
export const COMMAND = inRepository(MAIN);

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

export interface Finished {
  seconds: number;
  peakBytes: number;
  output: string;
}

export async function runProcess(program: string, ...argv: string[]): Promise<Finished> {
  const env = { ...PEER_ENV, CRCP_TELL_PEAK: "1" };
  const { made: child, seconds } = await timeJob(() =>
    spawnSync(program, argv, { stdio: ["ignore", "pipe", "pipe", "pipe"], encoding: "utf8", env }),
  );
  if (child.status !== 0) throw new CrcpError(`${argv.slice(-8).join(" ")} failed: ${child.stderr}`);
  return { seconds, peakBytes: 1024 * Number(child.output[3]), output: child.stdout };
}

export function runNode(...argv: string[]): Promise<Finished> {
  return runProcess(process.execPath, "--import", TELL_PEAK, ...argv);
}

/** Gives the work a folder that is removed afterward. */
export async function inScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "crcp-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
