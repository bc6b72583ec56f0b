/** Times queries. No time is reported unless the referee has passed its answer. */
import type { Box, Pair } from "@crcp/geometry";
import type { Measurement } from "./cases.js";
import { finishesWithin, now, quantile, sum } from "./clock.js";
import type { Peer } from "./peers/peers.js";
import type { Referee } from "./referee.js";

/** The boxes of one shape on one set of points. Everyone is asked them in the same order. */
export interface Course {
  boxes: Box[];
  /** Other boxes of the shape, so that warming up does not put the timed ones in the caches. */
  warmUp: Box[];
  referee: Referee;
}

/** The first so many boxes of a course. */
export interface Run {
  times: number[];
  answers: (Pair | undefined)[];
  /** Whether a query was cut off. Its time so far is then the last of `times`, and it has no answer. */
  timedOut: boolean;
}

/** Past its budget a run goes on, for ten budgets at most, until it has this many boxes. */
const FEW_BOXES = 4;
/** Below this mean, reading the clock for each query and a single stray delay would show in the figures. */
const QUICK = 20e-6;

function isSpent(count: number, elapsed: number, budget: number): boolean {
  return count > 0 && elapsed > budget * (count < FEW_BOXES ? 10 : 1);
}

/**
 * Asks boxes one by one until the budget or half the limit is spent. At the limit it stops even within a query.
 * @param leadIn Boxes asked first and not timed. Setting up the limit leaves the first queries slow.
 */
export function run(solver: Peer, boxes: Box[], budget: number, limit: number, leadIn: Box[] = []): Run {
  const times = new Float64Array(boxes.length);
  const answers: Run["answers"] = [];
  let last = now();
  const timedOut = !finishesWithin(limit, () => {
    for (const box of leadIn) solver.closestPair(box);
    last = now();
    for (const start = last; answers.length < boxes.length; ) {
      const answer = solver.closestPair(boxes[answers.length]);
      const end = now();
      times[answers.length] = end - last;
      answers.push(answer);
      last = end;
      if (isSpent(answers.length, end - start, budget) || end - start > limit / 2) break;
    }
  });
  const finished = Array.from(times.subarray(0, answers.length));
  const isCut = timedOut && answers.length < boxes.length;
  return { times: isCut ? [...finished, now() - last] : finished, answers, timedOut: isCut };
}

/** Checks the answers in order, and drops those that the budget leaves unchecked. */
export function checked(of: Run, { boxes, referee }: Course, epsilon: number, budget: number): Run {
  let spent = 0;
  for (const [i, answer] of of.answers.entries()) {
    if (isSpent(i, spent, budget)) {
      return { times: of.times.slice(0, i), answers: of.answers.slice(0, i), timedOut: false };
    }
    const start = now();
    referee.check(boxes[i], answer, epsilon);
    // The first checks may prove once what serves all the others.
    if (i >= FEW_BOXES || epsilon === 0) spent += now() - start;
  }
  return of;
}

/** Goes round the boxes for so many seconds, as compiling takes time. Gives the queries made, or nothing if one was cut off. */
export function warmUp(solver: Peer, boxes: Box[], seconds: number, limit: number): number | undefined {
  let queries = 0;
  const finished = finishesWithin(limit, () => {
    for (const end = now() + seconds; now() < end; ) solver.closestPair(boxes[queries++ % boxes.length]);
  });
  return finished ? queries : undefined;
}

export interface IndexRun extends Run {
  query: Measurement["query"];
}

/** Gives nothing if a query was cut off, since that may leave the index in any state. */
export function timeIndex(
  index: Peer,
  course: Course,
  epsilon: number,
  { warming, budget, limit }: Record<"warming" | "budget" | "limit", number>,
): IndexRun | undefined {
  const warmed = warmUp(index, course.warmUp, warming, limit);
  if (warmed === undefined) return undefined;
  const leadIn = course.warmUp.slice(0, Math.min(32, warmed >> 4));
  const asked = run(index, course.boxes, budget, limit, leadIn);
  if (asked.timedOut) return undefined;
  const first = checked(asked, course, epsilon, 2 * budget);
  const count = first.times.length;
  const summary = { boxes: count, p50: quantile(first.times, 0.5), p99: quantile(first.times, 0.99) };
  const mean = sum(first.times) / count;
  if (mean > QUICK || count < 1000) return { ...first, query: { ...summary, mean } };

  // Each pass asks every box once, so a thousand others come between two visits to one.
  const boxes = course.boxes.slice(0, count);
  const [second, third] = [2, 3].map(() => run(index, boxes, Infinity, limit, leadIn));
  const batches = [1, 2].map(() => {
    const answers: Run["answers"] = new Array(count);
    const start = now();
    for (let i = 0; i < count; i++) answers[i] = index.closestPair(boxes[i]);
    return { answers, time: now() - start };
  });
  const batchTime = Math.min(...batches.map(({ time }) => time));
  for (const { answers } of [second, third, ...batches]) {
    for (const [i, answer] of answers.entries()) {
      const known = first.answers[i];
      const isKnown =
        answer?.a === known?.a && answer?.b === known?.b && answer?.distance === known?.distance;
      if (!isKnown) course.referee.check(boxes[i], answer, epsilon);
    }
  }
  if (second.answers.length < count || third.answers.length < count) return undefined;
  const medians = first.times.map((time, i) => quantile([time, second.times[i], third.times[i]], 0.5));
  const scale = batchTime / sum(medians);
  return {
    ...first,
    times: medians.map((time) => time * scale),
    query: { ...summary, mean: batchTime / count },
  };
}
