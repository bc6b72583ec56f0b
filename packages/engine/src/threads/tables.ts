/**
 * Whole tables on threads. Most take less than a second, so the caller's thread does not wait for workers
 * to start: it begins the trees meanwhile, and then takes its share of the work in short turns.
 */
import type { PairColumns, RangeLike } from "@crcp/geometry";
import { hasCustomNorm } from "@crcp/geometry/internal";
import type { Task } from "@crcp/joins/internal";
import { Engine } from "../engine.js";
import * as tables from "../tables.js";
import type {
  ColorPair,
  Counts,
  CountWithinOptions,
  CrcpIndex,
  NearestByColorOptions,
  NearestOptions,
  QueryOptions,
} from "../types.js";
import { Crew } from "./crew.js";
import { THREAD_OPTIONS, type ThreadOptions, threadsOf } from "./parallel.js";
import { shareIndex } from "./sharing.js";

/** Unless `threads` is given, each has at least this many points. */
const POINTS_PER_THREAD = 2 ** 14;
/** The part of a question's progress that each kind of task stands for. */
const STAGES: Record<Task["kind"], [from: number, to: number]> = {
  split: [0, 0.1],
  neighbors: [0.1, 1],
  nearestOfEach: [0.1, 1],
  colors: [0.1, 1],
  counts: [0.1, 1],
  pairs: [0.1, 1],
  tally: [0.1, 0.6],
  colorPairs: [0.6, 1],
};

/** `index.allPairs` on threads. It gives the same pairs. */
export function allPairsAsync(
  index: CrcpIndex<string>,
  range?: RangeLike,
  options?: QueryOptions & ThreadOptions,
): Promise<PairColumns> {
  return ask(tables.allPairs, index, range, options);
}

/** `index.nearest` on threads. It gives the very same table. */
export function nearestAsync(
  index: CrcpIndex<string>,
  range?: RangeLike,
  options?: NearestOptions & ThreadOptions,
): Promise<PairColumns> {
  return ask(tables.nearest, index, range, options);
}

/** `index.nearestForeign` on threads. It gives the very same table. */
export function nearestForeignAsync(
  index: CrcpIndex<string>,
  range?: RangeLike,
  options?: QueryOptions & ThreadOptions,
): Promise<PairColumns> {
  return ask(tables.nearestForeign, index, range, options);
}

/** `index.closestPairsByColor` on threads. It gives the very same list. */
export function closestPairsByColorAsync(
  index: CrcpIndex<string>,
  range?: RangeLike,
  options?: QueryOptions & ThreadOptions,
): Promise<ColorPair[]> {
  return ask(tables.closestPairsByColor, index, range, options);
}

/** `index.nearestByColor` on threads. It gives the very same table. */
export function nearestByColorAsync(
  index: CrcpIndex<string>,
  range?: RangeLike,
  options?: NearestByColorOptions & ThreadOptions,
): Promise<PairColumns> {
  return ask(tables.nearestByColor, index, range, options);
}

/** `index.countWithin` on threads. It gives the very same counts. */
export function countWithinAsync(
  index: CrcpIndex<string>,
  range: RangeLike | undefined,
  options: CountWithinOptions & ThreadOptions,
): Promise<Counts> {
  return ask(tables.countWithin, index, range, options);
}

async function ask<Options extends NearestOptions, Answer>(
  table: tables.Table<Options, Answer>,
  index: CrcpIndex<string>,
  range: RangeLike | undefined,
  options = {} as Options & ThreadOptions,
): Promise<Answer> {
  const inside = Engine.insideOf(index);
  const { whole, state } = inside;
  const { kernel } = whole.context.points;
  const planFor = tables.planOf(table, inside, range, options, THREAD_OPTIONS);
  // A function cannot be sent to a thread.
  const most = hasCustomNorm(kernel.metric)
    ? 1
    : (options.threads ?? Math.ceil(index.size / POINTS_PER_THREAD));
  const threads = Math.max(1, Math.min(threadsOf(options), most));
  const plan = planFor(threads > 1);
  let reported = -1;
  const report = (share: number): void => {
    const done = Math.floor(share * index.size);
    if (done > reported) options.onProgress?.(done, index.size);
    reported = Math.max(reported, done);
  };
  report(0);
  const crew = Crew.hire(threads);
  try {
    if (threads > 1 && whole.tree(false)) shareIndex(whole);
    let step = state.during(() => plan.next());
    while (!step.done) {
      const [from, to] = STAGES[step.value.kind];
      const results = await crew.perform(step.value, kernel, options.signal, (share) =>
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
