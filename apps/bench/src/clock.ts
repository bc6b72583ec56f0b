/** Timing, in seconds. */
import { createContext, Script } from "node:vm";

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

/** A job is run three times, or fewer once its runs have taken so many seconds. The quickest counts. */
export const RUNS = 3;
export const ENOUGH = 0.75;

/** The machine's speed drifts by this factor. So two entrants that come closer run again, in turns, so many times. */
const DRIFT = 2;
export const TURNS = 3;

export function isClose(ratio: number): boolean {
  return ratio < DRIFT && ratio > 1 / DRIFT;
}

export async function timeJob<Made>(work: () => Made): Promise<{ made: Awaited<Made>; seconds: number }> {
  for (let run = 1, spent = 0, seconds = Infinity; ; run++) {
    globalThis.gc?.();
    const start = now();
    const made = await work();
    const took = now() - start;
    seconds = Math.min(seconds, took);
    spent += took;
    if (run === RUNS || spent > ENOUGH) return { made, seconds };
  }
}

/** The same, with each run stopped at the limit. Then nothing is made. */
export function timeWithin<Made>(limit: number, work: () => Made): Promise<{ made?: Made; seconds: number }> {
  return timeJob(() => {
    let made: Made | undefined;
    finishesWithin(limit, () => {
      made = work();
    });
    return made;
  });
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** By nearest rank. */
export function quantile(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.ceil(share * values.length) - 1];
}
