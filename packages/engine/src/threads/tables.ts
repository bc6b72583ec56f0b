/**
 * Whole tables on threads. Most take less than a second, so the caller's thread does not wait for workers
 * to start: it builds the trees meanwhile, and then takes its share of the work in short turns.
 */
import type { PairColumns, RangeLike } from "@crcp/geometry";
import { Region } from "@crcp/geometry/internal";
import type { Question, Task } from "@crcp/joins/internal";
import { allPairs, closestPairsByColor, nearest, nearestForeign } from "@crcp/joins/internal";
import { Engine } from "../engine.js";
import type { ColorPair, CrcpIndex, NearestOptions, QueryOptions } from "../types.js";
import { Crew } from "./crew.js";
import { type ThreadOptions, threadsOf } from "./parallel.js";

/** Unless `threads` is given, each has at least this many points. */
const POINTS_PER_THREAD = 2 ** 14;
/** The part of a question's progress that each kind of task stands for. */
const STAGES: Record<Task["kind"], [from: number, to: number]> = {
  neighbors: [0, 1],
  pairs: [0, 1],
  tally: [0, 0.9],
  shortest: [0, 0.5],
  colorPairs: [0.5, 1],
};

/** `index.allPairs` on threads. It gives the same pairs. */
export function allPairsAsync(
  index: CrcpIndex<string>,
  range?: RangeLike,
  options?: QueryOptions & ThreadOptions,
): Promise<PairColumns> {
  return ask("allPairs", allPairs, index, range, options);
}

/** `index.nearest` on threads. It gives the very same table. */
export function nearestAsync(
  index: CrcpIndex<string>,
  range?: RangeLike,
  options?: NearestOptions & ThreadOptions,
): Promise<PairColumns> {
  return ask("nearest", nearest, index, range, options);
}

/** `index.nearestForeign` on threads. It gives the very same table. */
export function nearestForeignAsync(
  index: CrcpIndex<string>,
  range?: RangeLike,
  options?: QueryOptions & ThreadOptions,
): Promise<PairColumns> {
  return ask("nearestForeign", nearestForeign, index, range, options);
}

/** `index.closestPairsByColor` on threads. It gives the very same list. */
export function closestPairsByColorAsync(
  index: CrcpIndex<string>,
  range?: RangeLike,
  options?: QueryOptions & ThreadOptions,
): Promise<ColorPair[]> {
  return ask("closestPairsByColor", closestPairsByColor, index, range, options);
}

async function ask<Answer>(
  name: string,
  question: Question<Answer>,
  index: CrcpIndex<string>,
  range: RangeLike | undefined,
  options: NearestOptions & ThreadOptions = {},
): Promise<Answer> {
  const inside = Engine.insideOf(index);
  const { whole, state } = inside;
  whole.requireLists(name);
  const terms = { ...inside.terms.read(options) };
  const threads = Math.min(threadsOf(options), options.threads ?? Math.ceil(index.size / POINTS_PER_THREAD));
  const plan = question(inside, new Region(whole.context.points.kernel).set(range), terms, options);
  let reported = -1;
  const report = (share: number): void => {
    const done = Math.floor(share * index.size);
    if (done > reported) options.onProgress?.(done, index.size);
    reported = Math.max(reported, done);
  };
  report(0);
  const crew = Crew.hire(whole, threads);
  try {
    let step = state.during(() => plan.next());
    while (!step.done) {
      const [from, to] = STAGES[step.value.kind];
      const results = await crew.perform(step.value, options.signal, (share) =>
        report(from + share * (to - from)),
      );
      step = state.during(() => plan.next(results));
    }
    report(1);
    crew.rest();
    return step.value;
  } catch (error) {
    await crew.close();
    throw error;
  }
}
