/** Timing, in seconds. */
import { createContext, Script } from "node:vm";
import { seededRandom } from "@crcp/testing";
import type { Cost } from "./cases.js";

export function now(): number {
  return performance.now() / 1000;
}

const caller = new Script("work()");
const scope = createContext({});

/** Stops `work` wherever it is after so many seconds, and says whether it finished. */
export function finishesWithin(seconds: number, work: () => void): boolean {
  scope.work = work;
  try {
    caller.runInContext(scope, { timeout: Math.ceil(1000 * seconds), displayErrors: false });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return false;
    throw error;
  } finally {
    scope.work = undefined;
  }
}

/** The quickest of three runs, or of fewer once they have taken so many seconds. */
export function timeBuild<Made>(build: () => Made, seconds: number = 3): { made: Made; cost: Cost } {
  const cost = { wall: Infinity, cpu: Infinity };
  for (let run = 1, spent = 0; ; run++) {
    globalThis.gc?.();
    const usage = process.cpuUsage();
    const start = now();
    const made = build();
    const wall = now() - start;
    const { user, system } = process.cpuUsage(usage);
    cost.wall = Math.min(cost.wall, wall);
    cost.cpu = Math.min(cost.cpu, (user + system) / 1e6);
    spent += wall;
    if (run === 3 || spent > seconds) return { made, cost };
  }
}

/** The mean time to find a random one of the values among all of them, sorted. */
export function timeBinarySearch(values: Float64Array): number {
  const random = seededRandom(1);
  const sorted = values.toSorted();
  const keys = new Float64Array(100_000).map(() => sorted[Math.floor(random() * sorted.length)]);
  const searchAll = (): Int32Array => {
    const ranks = new Int32Array(keys.length);
    for (let i = 0; i < keys.length; i++) {
      let low = 0;
      for (let high = sorted.length; low < high; ) {
        const middle = (low + high) >>> 1;
        if (sorted[middle] < keys[i]) low = middle + 1;
        else high = middle;
      }
      ranks[i] = low;
    }
    return ranks;
  };
  return timeBuild(searchAll).cost.wall / keys.length;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** By nearest rank. */
export function quantile(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.ceil(share * values.length) - 1];
}
