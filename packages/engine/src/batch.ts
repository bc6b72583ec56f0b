/** Many ranges at once. Everything is checked and built first, so that threads can share the answering. */
import { isPlain, type QueryState, Recoloring } from "@crcp/core/internal";
import type { PairColumns, RangeLike } from "@crcp/geometry";
import { countBoxes, inBatch, type Region } from "@crcp/geometry/internal";
import { LONG_BATCH } from "./build-budget.js";
import type { Internals } from "./internals.js";
import type { Pass } from "./passes.js";
import type { PointIndex } from "./point-index.js";
import { type Query, type Terms, termsOf } from "./terms.js";
import type { QueryOptions } from "./types.js";

/** Each box's minima and then its maxima, in one list, or a list of ranges, where `undefined` is everywhere. */
export type Ranges = ArrayLike<number> | readonly (RangeLike | undefined)[];

/** Ranges for one index to answer. The terms' ends are those that it must recolor by. */
export interface Batch {
  readonly index: PointIndex;
  readonly ranges: Ranges;
  readonly terms: Terms;
  /** What the steps of answering count toward. */
  readonly pass: Pass | undefined;
}

/** A long batch first answers this many of its ranges, to learn what is worth building for all. */
const SAMPLE = 32;

export function isFlat(ranges: Ranges): ranges is ArrayLike<number> {
  if (!Array.isArray(ranges) || ranges.length === 0) return true;
  return ranges[0] !== undefined && (typeof ranges[0] !== "object" || ranges[0] === null);
}

export function countRanges(ranges: Ranges, dims: number): number {
  return isFlat(ranges) ? countBoxes(ranges, dims) : ranges.length;
}

function load(region: Region, ranges: Ranges, i: number): Region {
  if (isFlat(ranges)) return region.setFromBatch(ranges, i);
  try {
    return region.set(ranges[i]);
  } catch (error) {
    throw inBatch(error, i);
  }
}

export function checkRanges(region: Region, ranges: Ranges): void {
  for (let i = 0, count = countRanges(ranges, region.dims); i < count; i++) load(region, ranges, i);
}

/** Answers a batch on this thread. */
export function closestPairBatch(inside: Internals, ranges: Ranges, options?: QueryOptions): PairColumns {
  const plan = planBatch(inside, ranges, inside.terms.forBatch(options));
  let step = plan.next();
  while (!step.done) {
    const { index, ranges, terms, pass } = step.value;
    const count = countRanges(ranges, index.context.points.kernel.dims);
    const into = { a: new Int32Array(count), b: new Int32Array(count), distance: new Float64Array(count) };
    const steps = answerBatch(index, inside.state, ranges, terms, [0, count], into);
    pass?.budget.lose(steps);
    if (count > 0)
      [inside.answeredBy, inside.steps] = [index.strategy.answeredBy, inside.state.closest.steps];
    step = plan.next(into);
  }
  return step.value;
}

/**
 * Yields batches that are ready, and is given their answers, so that one plan serves this thread and many.
 * The ranges in which the first pass finds a pair that does not count are asked of each layer.
 */
export function* planBatch(
  inside: Internals,
  ranges: Ranges,
  query: Readonly<Query>,
): Generator<Batch, PairColumns, PairColumns> {
  const { choice } = query;
  const { colors, kernel } = inside.whole.context.points;
  const answers = yield prepareBatch(inside, ranges, query, choice?.pass);
  const { a, b, distance } = answers;
  if (choice && !choice.isExact) {
    const open = Array.from(a.keys()).filter((i) => a[i] >= 0 && colors[a[i]] === colors[b[i]]);
    const rest = pickRanges(ranges, open, kernel.dims);
    for (const i of open) [a[i], b[i], distance[i]] = [-1, -1, Infinity];
    for (const layer of open.length > 0 ? choice.layers : []) {
      const found = yield prepareBatch(inside, rest, query, layer);
      for (const [j, i] of open.entries()) {
        const order = found.distance[j] - distance[i] || found.a[j] - a[i] || found.b[j] - b[i];
        if (order < 0) [a[i], b[i], distance[i]] = [found.a[j], found.b[j], found.distance[j]];
      }
    }
  }
  return inside.order(answers, termsOf(query));
}

/** Checks a batch and builds what is due for it, a pass's own index included. */
function prepareBatch(inside: Internals, ranges: Ranges, query: Readonly<Query>, pass?: Pass): Batch {
  const { choice } = query;
  const answerer = (): PointIndex => (choice && pass ? inside.choices.indexFor(choice, pass) : inside.whole);
  const index = answerer();
  const terms = { ...termsOf({ ...query, choice: undefined }), ...(index === inside.whole && pass?.ends) };
  const steps = readyBatch(index, inside.state, ranges, terms);
  pass?.budget.lose(steps);
  return answerer() === index ? { index, ranges, terms, pass } : prepareBatch(inside, ranges, query, pass);
}

function pickRanges(ranges: Ranges, picked: number[], dims: number): Ranges {
  if (!isFlat(ranges)) return picked.map((i) => ranges[i]);
  const length = 2 * dims;
  return Float64Array.from(
    { length: picked.length * length },
    (_, at) => ranges[picked[Math.floor(at / length)] * length + (at % length)],
  );
}

function recoloringOf(terms: Terms): Recoloring | undefined {
  return isPlain(terms) ? undefined : new Recoloring(terms);
}

/** Checks every range and builds what is due. Returns the steps that the batch is expected to take, or 0 for a short one. */
function readyBatch(index: PointIndex, state: QueryState, ranges: Ranges, terms: Terms): number {
  const { region, closest } = state;
  const { strategy } = index;
  const count = countRanges(ranges, region.dims);
  for (let i = 0; i < count; i++) {
    load(region, ranges, i);
    try {
      strategy.ready(region, count);
    } catch (error) {
      throw inBatch(error, i);
    }
  }
  if (count < LONG_BATCH || !strategy.adaptive) return 0;
  const recoloring = recoloringOf(terms);
  let steps = 0;
  strategy.weight = count / SAMPLE;
  try {
    for (let i = 0; i < SAMPLE; i++) {
      load(region, ranges, Math.floor((i * count) / SAMPLE));
      strategy.closest(region, closest.reset(terms.ceiling, terms.minimum), terms.tolerant, recoloring);
      steps += strategy.weight * closest.steps;
    }
  } finally {
    strategy.weight = 1;
  }
  return steps;
}

/** Answers the ranges `[from, to)` of a batch that is ready, and builds nothing. Returns the steps taken. */
export function answerBatch(
  index: PointIndex,
  { region, closest }: QueryState,
  ranges: Ranges,
  terms: Terms,
  [from, to]: readonly [number, number],
  into: PairColumns,
): number {
  const { strategy } = index;
  const { kernel } = index.context.points;
  const { ceiling, minimum, tolerant } = terms;
  const recoloring = recoloringOf(terms);
  let steps = 0;
  // Within 1 + ε, a build midway could change which pair a thread gives.
  strategy.weight = +(index.context.epsilon === 0 && countRanges(ranges, region.dims) < LONG_BATCH);
  try {
    for (let i = from; i < to; i++) {
      strategy.closest(load(region, ranges, i), closest.reset(ceiling, minimum), tolerant, recoloring);
      into.a[i] = closest.a < 0 ? -1 : index.positionOf(closest.a);
      into.b[i] = closest.a < 0 ? -1 : index.positionOf(closest.b);
      into.distance[i] = closest.a < 0 ? Infinity : kernel.toDistance(closest.length);
      steps += closest.steps;
    }
  } finally {
    strategy.weight = 1;
  }
  return steps;
}
