/** Builds and batches on worker threads, over shared memory, with progress and cancellation. */
import { availableParallelism } from "node:os";
import type { Part, Recipe } from "@crcp/core";
import { withNeeds } from "@crcp/core/internal";
import { intersection, LimitError, OptionError, type PairColumns, type RangeLike } from "@crcp/geometry";
import { checkOptions, type Schema, show } from "@crcp/geometry/internal";
import { allocate } from "@crcp/joins/internal";
import { type Batch, checkRanges, countRanges, isFlat, planBatch, type Ranges } from "../batch.js";
import { Engine } from "../engine.js";
import type { PointIndex } from "../point-index.js";
import { QUERY_OPTIONS } from "../schemas.js";
import type { CrcpIndex, QueryOptions } from "../types.js";
import { Pool } from "./pool.js";
import { share, shareArrays } from "./sharing.js";

export interface ThreadOptions {
  /** Default: one for each core. */
  threads?: number;
  /** Called with the parts built, the ranges answered or the points worked through, so far and in all. */
  onProgress?: (done: number, total: number) => void;
  /** Stops the threads, and rejects the call with the signal's reason. Parts that are finished stay. */
  signal?: AbortSignal;
}

export const THREAD_OPTIONS: Schema<ThreadOptions> = {
  threads: { kind: "count", help: "the threads to use (default: one for each core)", placeholder: "N" },
  onProgress: { kind: "function" },
  signal: { kind: "other" },
};

/** Jobs of a batch for each thread: enough to even out their load and to show progress. */
const JOBS_PER_THREAD = 32;

/** `index.prepare` for each of the boxes, or `index.prepareAll`, on threads. It builds the very same index. */
export async function prepareAsync(
  index: CrcpIndex<string>,
  boxes: RangeLike | readonly RangeLike[] | "all",
  options: ThreadOptions = {},
): Promise<void> {
  checkOptions(options, THREAD_OPTIONS, "prepareAsync");
  const { whole, state } = Engine.insideOf(index);
  const threads = threadsOf(options);
  const { store } = whole.context;
  const listed = Array.isArray(boxes) && typeof boxes[0] !== "number" ? boxes : [boxes];
  const regions =
    boxes === "all" ? [undefined] : (listed as RangeLike[]).map((box) => () => state.region.set(box));
  const plan = (): Recipe[][] => regions.flatMap((region) => whole.strategy.plan(region?.()));
  const missing = (recipes: Recipe[]): Recipe[] =>
    [...withNeeds(recipes).values()].filter((part) => !store.has(part));
  const total = missing(plan().flat()).length;
  let done = 0;
  options.onProgress?.(done, total);
  const build = async (recipes: Recipe[]): Promise<boolean> => {
    const before = store.parts.size;
    try {
      await buildParts(whole, missing(recipes), threads, options.signal, () =>
        options.onProgress?.(++done, total),
      );
      return true;
    } catch (error) {
      if (!(error instanceof LimitError && whole.strategy.skipsOversized)) throw error;
      // Queries made meanwhile may hold parts that go now, so the index takes up the rest anew.
      store.truncate(before);
      whole.move(whole.context);
      done = total - missing(plan().flat()).length;
      return false;
    }
  };
  // If not everything fits maxBytes, "auto" takes the groups that do.
  if (!(await build(plan().flat()))) for (const group of plan()) await build(group);
}

/** `index.closestPairBatch` on threads that share the index. It gives the very same pairs. */
export async function closestPairBatchAsync(
  index: CrcpIndex<string>,
  ranges: Ranges,
  options: ThreadOptions & QueryOptions = {},
): Promise<PairColumns> {
  checkOptions(options, { ...QUERY_OPTIONS, ...THREAD_OPTIONS }, "closestPairBatchAsync");
  const threads = threadsOf(options);
  const inside = Engine.insideOf(index);
  const { state } = inside;
  const query = state.during(() => inside.terms.forBatch(options));
  state.during(() => checkRanges(state.region, ranges));
  const copy = isFlat(ranges) ? share(Float64Array.from(ranges)) : Array.from(ranges, copyBoxes);
  const plan = planBatch(inside, copy, query);
  let step = state.during(() => plan.next());
  for (let first = true; !step.done; first = false) {
    const answers = await answerAsync(step.value, threads, first ? options : { signal: options.signal });
    step = state.during(() => plan.next(answers));
  }
  return step.value;
}

async function answerAsync(
  { index, ranges, terms: own }: Batch,
  threads: number,
  options: ThreadOptions,
): Promise<PairColumns> {
  const count = countRanges(ranges, index.context.points.kernel.dims);
  const shared = ranges instanceof Float64Array ? share(ranges) : ranges;
  const terms = shareArrays(own);
  const into = {
    a: allocate(Int32Array, count, true),
    b: allocate(Int32Array, count, true),
    distance: allocate(Float64Array, count, true),
  };
  options.onProgress?.(0, count);
  const pool = new Pool(index, threads, options.signal, !isFlat(ranges));
  const perJob = Math.ceil(count / (pool.size * JOBS_PER_THREAD));
  let next = 0;
  let done = 0;
  const work = async (): Promise<void> => {
    while (next < count) {
      const from = next;
      const to = Math.min(count, from + perJob);
      next = to;
      await pool.run({ kind: "answer", ranges: shared, span: [from, to], terms, into });
      done += to - from;
      options.onProgress?.(done, count);
    }
  };
  try {
    await Promise.all(Array.from({ length: pool.size }, work));
  } finally {
    next = count;
    await pool.close();
  }
  return { a: into.a.slice(), b: into.b.slice(), distance: into.distance.slice() };
}

/** A checked range with its boxes copied, since the caller may reuse those before the batch has ended. */
function copyBoxes(range: RangeLike | undefined): RangeLike | undefined {
  if (range === undefined || "meets" in range) return range;
  if ("min" in range) return { min: Array.from(range.min), max: Array.from(range.max) };
  if ("length" in range) return Array.from(range);
  return range.kind === "intersection" ? intersection(...range.ranges.map(copyBoxes)) : range;
}

/** Starts each part as soon as a thread is free and the parts that it needs are there. */
async function buildParts(
  whole: PointIndex,
  waiting: Recipe[],
  threads: number,
  signal: AbortSignal | undefined,
  onBuilt: () => void,
): Promise<void> {
  if (waiting.length === 0) return;
  const { store } = whole.context;
  const pool = new Pool(whole, threads, signal);
  const running = new Map<string, Promise<[string, Part | undefined]>>();
  try {
    while (waiting.length > 0 || running.size > 0) {
      const ready = waiting.filter(({ needs = [] }) => needs.every((need) => store.has(need)));
      for (const recipe of ready.slice(0, pool.size - running.size)) {
        const { name } = recipe;
        const needs = new Map(
          [...withNeeds(recipe.needs ?? []).values()].map((need) => [need.name, store.get(need)]),
        );
        waiting.splice(waiting.indexOf(recipe), 1);
        running.set(
          name,
          pool.run({ kind: "build", name, needs }).then((part) => [name, part as Part]),
        );
      }
      const [name, part] = await Promise.race(running.values());
      running.delete(name);
      store.put(name, part as Part);
      onBuilt();
    }
  } finally {
    await pool.close();
    await Promise.allSettled(running.values());
  }
}

export function threadsOf({ threads = availableParallelism(), signal }: ThreadOptions): number {
  signal?.throwIfAborted();
  if (Number.isInteger(threads) && threads >= 1 && threads <= 1024) return threads;
  throw new OptionError(`threads must be a whole number from 1 to 1024, but is ${show(threads)}`);
}
