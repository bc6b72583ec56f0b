/** Times one contestant on a list of queries. The index, the baseline and the peers all go through here. */
import type { Box, Color, Pair, RangeLike } from "@crcp/geometry";
import { finishesWithin, now, sum } from "../clock.js";

export interface Query {
  /** The range, or its bounding box. */
  box: Box;
  range: RangeLike;
  options?: { between?: [Color[], Color[]]; k?: number };
}

/** A list, if the query has `k`. */
export type Answer = Pair | Pair[] | undefined;

export interface Contestant {
  /** Gives the function that answers. With `anew`, nothing is kept from earlier queries. */
  start(anew: boolean): (query: Query) => Answer;
}

/** All in seconds. */
export interface Plan {
  warming: number;
  /** The first pass stops after this long, once it has `LEAST_QUERIES`. */
  budget: number;
  /** Any pass is cut off here, even within a query. */
  limit: number;
  passes: number;
  /** Whether each pass gets a contestant that has answered nothing yet. */
  cold?: boolean;
}

export interface Run {
  /** For each query, its share of the quickest pass. */
  times: number[];
  /** For each query, its time in the first pass, a reading of the clock included. */
  firstTimes: number[];
  /** Whether a query was cut off. Its time so far is then the last. */
  timedOut: boolean;
}

/** Throws for a wrong answer. It may decline further queries, which then are not counted. */
export type Check = (answers: Answer[]) => number;

export const LEAST_QUERIES = 64;
/** With fewer than `LEAST_QUERIES`, a first pass goes on for this many budgets. */
export const OVERTIME = 8;
/** Later passes read the clock once for this many queries. */
const GROUP = 16;

/** @param others Queries to warm up on, so that the timed ones are not in the caches. */
export function timeQueries(
  contestant: Contestant,
  queries: Query[],
  others: Query[],
  { warming, budget, limit, passes, cold = false }: Plan,
  check: Check,
): Run {
  let ask = contestant.start(false);
  const cutOff = (firstTimes: number[]): Run => {
    contestant.start(true);
    return { times: firstTimes, firstTimes, timedOut: true };
  };
  let warmed = 0;
  const warmUp = (seconds: number): boolean =>
    finishesWithin(seconds + limit, () => {
      for (const end = now() + seconds; now() < end; ) ask(others[warmed++ % others.length]);
    });
  if (!warmUp(warming)) return cutOff([limit]);

  const pass = (count: number, group: number, seconds: number): { times: number[]; timedOut: boolean } => {
    if (cold) ask = contestant.start(true);
    const times = new Float64Array(count);
    const answers: Answer[] = new Array(count).fill(undefined);
    let done = 0;
    let last = now();
    const finished = finishesWithin(limit, () => {
      last = now();
      for (const start = last; done < count; ) {
        const end = Math.min(done + group, count);
        for (let i = done; i < end; i++) answers[i] = ask(queries[i]);
        const time = now();
        times[done] = time - last;
        last = time;
        done = end;
        if (time - start > seconds * (done < LEAST_QUERIES ? OVERTIME : 1)) break;
      }
    });
    const unfinished = finished ? [] : [now() - last];
    const checked = check(answers.slice(0, done));
    return { times: [...times.subarray(0, checked), ...unfinished], timedOut: !finished };
  };

  const first = pass(queries.length, 1, budget);
  if (first.timedOut) return cutOff(first.times);
  const times = [...first.times];
  // A pass that needed overtime is long enough to be steady.
  for (let again = 1; again < passes && sum(first.times) < 2 * budget; again++) {
    // Other queries push the last pass out of the caches.
    if (!cold && !warmUp(Math.min(warming, budget / 8))) return cutOff(first.times);
    const later = pass(times.length, GROUP, Infinity);
    if (later.timedOut) return cutOff(first.times);
    for (let at = 0; at < later.times.length; at += GROUP) {
      const scale = later.times[at] / sum(times.slice(at, at + GROUP));
      if (scale < 1) for (let i = at; i < Math.min(at + GROUP, times.length); i++) times[i] *= scale;
    }
  }
  return { times, firstTimes: first.times, timedOut: false };
}

export function meanOf({ times }: Run, queries: number = Infinity): number {
  const counted = times.slice(0, queries);
  return sum(counted) / counted.length;
}

/** A few queries may miss our rare slow ones, so we are never given less than our mean on all. */
export function ratioOf(rival: Run, own: Run): number {
  const common = Math.min(rival.times.length, own.times.length);
  return meanOf(rival, common) / Math.max(meanOf(own, common), meanOf(own));
}
