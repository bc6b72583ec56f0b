/** All pairs by rising distance, in bounded memory: each page is one search for the pairs that follow the last. */
import { PairList, ShortestPairs } from "@crcp/core/internal";
import type { Pair } from "@crcp/geometry";
import type { DistanceKernel, Region } from "@crcp/geometry/internal";
import { follow, joinPages, type PairForest, PairJoin, PairPages, Trees } from "@crcp/joins/internal";
import type { Internals } from "./internals.js";
import { fill } from "./questions.js";
import { type Query, termsOf } from "./terms.js";

const FIRST_PAGE = 2 ** 12;
const LARGEST_PAGE = 2 ** 22;

/** The region and the query must be its own, since other queries may run while it is being read. */
export function* pairsWithin(
  inside: Internals,
  region: Region,
  query: Readonly<Query>,
): IterableIterator<Pair> {
  const { colors } = inside.whole.context.points;
  const isExact = query.choice?.isExact ?? true;
  for (const pair of pairsOfPass(inside, region, query))
    if (isExact || colors[pair.a] !== colors[pair.b]) yield inside.finish(pair, query);
}

function* pairsOfPass(inside: Internals, region: Region, terms: Readonly<Query>): IterableIterator<Pair> {
  const { whole, state } = inside;
  const { adaptive } = whole.strategy;
  const { choice } = terms;
  // Pages name pairs by position, so all must come from one index, and a pass's own may be dropped meanwhile.
  const index =
    adaptive || !choice ? whole : state.during(() => inside.choices.indexFor(choice, choice.pass));
  const { kernel } = whole.context.points;
  const page = new ShortestPairs(kernel).reset(FIRST_PAGE, terms.ceiling, terms.minimum);
  let forest: PairForest | undefined;
  const scope = { index: whole, region, filter: termsOf(terms), shared: false };
  const getForest = (): PairForest => (forest ??= follow(new Trees(scope, true).byRole(), kernel));
  const search = (wanted: number): number => {
    // The adaptive index's lists have a short page at hand. Other structures run their own search.
    const listed =
      adaptive &&
      !choice?.ends.sameColor &&
      choice?.isExact !== false &&
      wanted === FIRST_PAGE &&
      whole.context.store.has(adaptive.listsRecipe);
    if (!adaptive || listed) return fill(page, index, region, choice);
    new PairJoin(kernel, getForest(), page).run();
    return page.endPage();
  };
  for (let wanted = FIRST_PAGE; ; page.nextPage(wanted)) {
    const length = state.during(() => search(wanted));
    for (let i = 0; i < length; i++) yield index.inWhole(page.pair(i));
    if (length < wanted) return;
    // A reader who gets this far under a limit mostly wants all pairs, and one search and one sort give those.
    const all =
      adaptive &&
      wanted === FIRST_PAGE &&
      terms.ceiling < Infinity &&
      state.during(() => sortAll(kernel, getForest(), terms));
    if (all) {
      const { a, b, lengths, count } = all;
      for (let i = length; i < count; i++) yield { a: a[i], b: b[i], distance: lengths[i] };
      return;
    }
    wanted = Math.min(LARGEST_PAGE, 32 * wanted);
  }
}

/** All pairs in order, with their distances as lengths, unless they are more than the largest page. */
function sortAll(kernel: DistanceKernel, forest: PairForest, query: Readonly<Query>): PairList | undefined {
  let count = 0;
  const pages: PairPages = new PairPages(kernel, query, forest, (added) => {
    count += added;
    if (count > LARGEST_PAGE) pages.limit = pages.cutoff = 0;
  });
  new PairJoin(kernel, forest, pages).run();
  const found = pages.take();
  if (count > LARGEST_PAGE) return undefined;
  const { a, b, distance } = joinPages(found);
  const list = Object.assign(new PairList(), { count, a, b, lengths: distance });
  list.sort(0, count);
  return list;
}
