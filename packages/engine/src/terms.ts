/** A question's options, made ready for its search. */
import {
  ALL_PAIRS,
  choicesOf,
  type DirectedOptions,
  type EndChoices,
  type PairFilter,
} from "@crcp/core/internal";
import type { DistanceKernel } from "@crcp/geometry/internal";
import type { Choice, Choices } from "./choices.js";
import type { QueryOptions } from "./types.js";

/** Plain data, which can go to another thread. */
export interface Terms extends PairFilter {
  readonly tolerant: boolean;
  readonly ordered: boolean;
}

/** The terms of a question that the index's structure answers. */
export interface Query {
  /** No choice means all pairs of different colors. */
  choice: Choice | undefined;
  ceiling: number;
  minimum: number;
  tolerant: boolean;
  ordered: boolean;
}

const NO_OPTIONS: Query = {
  choice: undefined,
  ceiling: Infinity,
  minimum: 0,
  tolerant: false,
  ordered: false,
};

/** It reads options that have passed their schema. */
export class TermsReader {
  private readonly query: Query = { ...NO_OPTIONS };
  /** Finding a length takes a search, so the last distances are remembered. */
  private maxDistance: number | undefined = undefined;
  private minDistance: number | undefined = undefined;

  constructor(
    private readonly kernel: DistanceKernel,
    private readonly choices: Choices,
  ) {}

  /** For one search. The next call overwrites the result. */
  forQuery(options: QueryOptions | undefined, ends?: EndChoices): Readonly<Query> {
    return options === undefined ? NO_OPTIONS : this.withOptions(options, ends);
  }

  /** For many searches, between which other calls may come. */
  forBatch(options: (QueryOptions & DirectedOptions) | undefined): Readonly<Query> {
    if (options === undefined) return NO_OPTIONS;
    return { ...this.fill(options, this.choices.fixed(choicesOf(options))) };
  }

  /** For a whole table. */
  read(options: (QueryOptions & DirectedOptions) | undefined): Terms {
    return termsOf(this.forBatch(options));
  }

  private withOptions(options: QueryOptions, ends: EndChoices | undefined): Query {
    const isChoosy = ends || options.between !== undefined || options.only !== undefined || options.sameColor;
    return this.fill(options, isChoosy ? this.choices.forQuery(ends ?? choicesOf(options)) : undefined);
  }

  private fill(options: QueryOptions, choice: Choice | undefined): Query {
    const { query, kernel } = this;
    const { maxDistance, minDistance, ordered = false, tolerant = false } = options;
    if (maxDistance !== this.maxDistance) {
      query.ceiling = maxDistance === undefined ? Infinity : kernel.comparableAbove(maxDistance);
      this.maxDistance = maxDistance;
    }
    if (minDistance !== this.minDistance) {
      query.minimum = minDistance === undefined ? 0 : kernel.comparableFrom(minDistance);
      this.minDistance = minDistance;
    }
    query.choice = choice;
    query.ordered = ordered;
    query.tolerant = tolerant;
    return query;
  }
}

export function termsOf({ choice, ...rest }: Readonly<Query>): Terms {
  return { ...ALL_PAIRS, ...choice?.ends, ...rest };
}
