/**
 * The closest pair and the k closest. Under a choice of ends one pass mostly settles them. Only if that finds
 * pairs of one color, which do not count, are the choice's layers searched.
 */
import { type ClosestPair, ShortestPairs } from "@crcp/core/internal";
import { LimitError, OptionError, type Pair } from "@crcp/geometry";
import { msg, option, type Region } from "@crcp/geometry/internal";
import type { Choice } from "./choices.js";
import type { Internals } from "./internals.js";
import type { Pass } from "./passes.js";
import type { PointIndex } from "./point-index.js";
import type { Query } from "./terms.js";
import type { PairsOptions } from "./types.js";

/** As objects, more results than this would exhaust a default heap. */
export const MOST_LISTED = 2 ** 24;
/** The state's collector keeps its buffers, so longer lists get one of their own. */
const MOST_REUSED = 2 ** 12;

export function closestPair(inside: Internals, region: Region, query: Readonly<Query>): Pair | undefined {
  if (query.choice) return closestChosen(inside, region, query, query.choice);
  const { strategy } = inside.whole;
  const best = inside.state.closest.reset(query.ceiling, query.minimum);
  strategy.closest(region, best, query.tolerant, undefined);
  inside.answeredBy = strategy.answeredBy;
  inside.steps = best.steps;
  return best.toPair();
}

function closestChosen(
  inside: Internals,
  region: Region,
  query: Readonly<Query>,
  choice: Choice,
): Pair | undefined {
  inside.steps = 0;
  let best = closestOfPass(inside, region, query, choice, choice.pass, query.ceiling);
  const { colors } = inside.whole.context.points;
  if (best.a >= 0 && !choice.isExact && colors[best.a] === colors[best.b]) {
    best = inside.closest.reset(query.ceiling, query.minimum);
    for (const layer of choice.layers) {
      const { a, b, length } = closestOfPass(inside, region, query, choice, layer, best.cutoff);
      if (a >= 0) best.offer(a, b, length);
    }
  }
  const pair = best.toPair();
  return pair && inside.finish(pair, query);
}

/** Gives the state's collector, with its pair by positions in the whole index. */
function closestOfPass(
  inside: Internals,
  region: Region,
  query: Readonly<Query>,
  choice: Choice,
  pass: Pass,
  ceiling: number,
): ClosestPair {
  const index = inside.choices.indexFor(choice, pass);
  const found = inside.state.closest.reset(ceiling, query.minimum);
  index.strategy.closest(region, found, query.tolerant, pass.recoloringFor(index));
  choice.charge(pass, found.steps);
  inside.answeredBy = index.strategy.answeredBy;
  inside.steps += found.steps;
  return found.a < 0 ? found : index.inWhole(found);
}

export function closestPairs(inside: Internals, region: Region, options: PairsOptions = {}): Pair[] {
  const query = inside.terms.forQuery(options);
  const { k = Infinity, maxDistance } = options;
  if (options.k === undefined && maxDistance === undefined)
    throw new OptionError(msg`closestPairs needs ${option("k")} or ${option("maxDistance")}`);
  if (k !== Math.floor(k)) throw new OptionError(msg`${option("k")} must be a whole number, but is ${k}`);
  if (k === 0) return [];
  const wanted = Math.min(k, MOST_LISTED + 1);
  const { choice } = query;
  const pairs =
    !choice || choice.isExact
      ? firstOfPass(inside, region, query, wanted)
      : (firstOfTwoColors(inside, region, query, wanted) ??
        firstOfLayers(inside, region, query, choice, wanted));
  if (choice && query.ordered) for (const pair of pairs) inside.finish(pair, query);
  return pairs;
}

function firstOfPass(inside: Internals, region: Region, query: Readonly<Query>, wanted: number): Pair[] {
  const { choice } = query;
  const index = choice ? inside.choices.indexFor(choice, choice.pass) : inside.whole;
  const page = pageOf(inside, wanted).reset(wanted, query.ceiling, query.minimum);
  return listOf(page, fill(page, index, region, choice), index);
}

/** The first pairs that count, if a somewhat longer list of the one pass holds them. */
function firstOfTwoColors(
  inside: Internals,
  region: Region,
  query: Readonly<Query>,
  wanted: number,
): Pair[] | undefined {
  const tried = 2 * wanted + 8;
  if (tried > MOST_REUSED) return undefined;
  const { colors } = inside.whole.context.points;
  const all = firstOfPass(inside, region, query, tried);
  const pairs = all.filter(({ a, b }) => colors[a] !== colors[b]);
  return pairs.length >= wanted || all.length < tried ? pairs.slice(0, wanted) : undefined;
}

function firstOfLayers(
  inside: Internals,
  region: Region,
  { ceiling, minimum }: Readonly<Query>,
  choice: Choice,
  wanted: number,
): Pair[] {
  const merged = new ShortestPairs(inside.whole.context.points.kernel).reset(wanted, ceiling, minimum);
  const page = pageOf(inside, wanted);
  for (const layer of choice.layers) {
    const index = inside.choices.indexFor(choice, layer);
    const count = fill(page.reset(wanted, merged.cutoff, minimum), index, region, choice, layer);
    const { a, b, lengths } = page.pairs;
    for (let i = 0; i < count; i++) merged.offer(index.positionOf(a[i]), index.positionOf(b[i]), lengths[i]);
  }
  return listOf(merged, merged.endPage(), inside.whole);
}

export function pageOf({ state, whole }: Internals, wanted: number): ShortestPairs {
  return wanted <= MOST_REUSED ? state.shortest : new ShortestPairs(whole.context.points.kernel);
}

/** Ends a page with the pairs that an index finds in one pass, and gives their number. */
export function fill(
  page: ShortestPairs,
  index: PointIndex,
  region: Region,
  choice: Choice | undefined,
  pass: Pass | undefined = choice?.pass,
): number {
  index.strategy.enumerate(region, page, pass?.recoloringFor(index));
  if (pass) choice?.charge(pass, page.steps);
  return page.endPage();
}

function listOf(page: ShortestPairs, length: number, index: PointIndex): Pair[] {
  if (length > MOST_LISTED)
    throw new LimitError(`more than ${MOST_LISTED} pairs are too many to list; pairsWithin streams them`);
  const pairs: Pair[] = [];
  for (let i = 0; i < length; i++) pairs.push(index.inWhole(page.pair(i)));
  return pairs;
}
