/** The inside of an index: what its questions and its threads share. */
import { ClosestPair, inOrder, isPlain, isReversed, QueryState } from "@crcp/core/internal";
import type { Pair, PairColumns } from "@crcp/geometry";
import { Choices } from "./choices.js";
import type { PointIndex } from "./point-index.js";
import { type Query, type Terms, TermsReader } from "./terms.js";

export class Internals {
  readonly state: QueryState;
  readonly choices: Choices;
  readonly terms: TermsReader;
  /** The closest pair of several passes, by positions in the whole index. */
  readonly closest: ClosestPair;
  /** Who answered the last search for a closest pair, and in how many steps. */
  answeredBy: string | undefined = undefined;
  steps = 0;

  constructor(readonly whole: PointIndex) {
    const { kernel } = whole.context.points;
    this.state = new QueryState(whole.context);
    this.choices = new Choices(whole);
    this.terms = new TermsReader(kernel, this.choices);
    this.closest = new ClosestPair(kernel, 0);
  }

  /** Puts a pair's ends in the order that the query asks. */
  finish(pair: Pair, { ordered, choice }: Readonly<Query>): Pair {
    if (!ordered || !choice) return pair;
    const { a, b } = pair;
    const { recoloring } = choice.pass;
    const { colors } = this.whole.context.points;
    if (inOrder(recoloring.roleOf(colors[a], a), recoloring.roleOf(colors[b], b))) return pair;
    pair.a = b;
    pair.b = a;
    return pair;
  }

  /** The same for many pairs. */
  order<Columns extends PairColumns>(columns: Columns, terms: Terms): Columns {
    if (!terms.ordered || isPlain(terms)) return columns;
    const { a, b } = columns;
    const { colors } = this.whole.context.points;
    for (let i = 0; i < a.length; i++) {
      const first = a[i];
      if (first < 0 || !isReversed(terms, colors, first, b[i])) continue;
      a[i] = b[i];
      b[i] = first;
    }
    return columns;
  }
}
