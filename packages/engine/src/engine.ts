/** The index that `createIndex` and `loadIndex` give. It checks arguments and passes each call on. */
import { createContext } from "@crcp/core/internal";
import {
  type Color,
  type ColoredPoints,
  type Metric,
  OptionError,
  type Pair,
  type PairColumns,
  type RangeLike,
} from "@crcp/geometry";
import { optionsIfAny, Region, show } from "@crcp/geometry/internal";
import {
  allPairs,
  closestPairsByColor,
  follow,
  nearest,
  nearestForeign,
  type Question,
} from "@crcp/joins/internal";
import { answerBatch, countRanges, type Ranges } from "./batch.js";
import { Internals } from "./internals.js";
import { PointIndex } from "./point-index.js";
import { closestPairs } from "./questions.js";
import { joinChunks, writeChunks } from "./saved/write.js";
import { settingsOf } from "./settings.js";
import { pairsWithin } from "./sorted-pairs.js";
import type { StructureName } from "./structures.js";
import type { Terms } from "./terms.js";
import type {
  Attachments,
  ColorPair,
  CrcpIndex,
  CreateIndexOptions,
  NearestOptions,
  PairsOptions,
  QueryOptions,
  QueryReport,
} from "./types.js";

/** Indexes colored points. With no options it answers any range exactly. The points are copied. */
export function createIndex<Name extends string = never>(
  points: ColoredPoints,
  options?: CreateIndexOptions<Name>,
): CrcpIndex<Name> {
  return new Engine<Name>(new PointIndex(createContext(points, options), settingsOf(options)).start(), {});
}

export class Engine<Name extends string = never> implements CrcpIndex<Name> {
  readonly size: number;
  readonly dims: number;
  readonly metric: Metric;
  readonly epsilon: number;
  readonly structure: StructureName | Name;
  readonly colors: readonly Color[];
  readonly #inside: Internals;
  #answeredBy: string | undefined = undefined;
  #steps = 0;

  constructor(
    whole: PointIndex,
    readonly attachments: Attachments,
  ) {
    const { points, epsilon } = whole.context;
    this.size = points.size;
    this.dims = points.kernel.dims;
    this.metric = points.kernel.metric;
    this.epsilon = epsilon;
    this.structure = whole.settings.structure as Name;
    this.colors = Object.freeze(points.labels);
    this.#inside = new Internals(whole);
  }

  static insideOf(index: CrcpIndex<string>): Internals {
    if (index instanceof Engine) return index.#inside;
    throw new OptionError(`the index must come from createIndex or loadIndex, but is ${show(index)}`);
  }

  get byteLength(): number {
    return this.#inside.whole.context.store.byteLength;
  }

  get lastQuery(): QueryReport<Name> | undefined {
    return this.#answeredBy ? { structure: this.#answeredBy as Name, steps: this.#steps } : undefined;
  }

  point(position: number): { coords: number[]; color: Color } {
    if (!Number.isInteger(position) || position < 0 || position >= this.size) {
      throw new OptionError(`there is no point ${show(position)} among ${this.size}`);
    }
    const { rows, colors, kernel } = this.#inside.whole.context.points;
    const at = position * kernel.stride;
    return { coords: Array.from(rows.subarray(at, at + this.dims)), color: this.colors[colors[position]] };
  }

  closestPair(range?: RangeLike, options?: QueryOptions): Pair | undefined {
    const inside = this.#inside;
    const { state } = inside;
    state.enter();
    try {
      const terms = inside.terms.read(options);
      const index = inside.indexFor(terms);
      const best = state.closest.reset(terms.ceiling, terms.minimum);
      index.strategy.closest(
        state.region.set(range),
        best,
        terms.tolerant,
        inside.recoloringFor(terms, index),
      );
      this.#answeredBy = index.strategy.answeredBy;
      this.#steps = best.steps;
      const pair = best.toPair();
      if (!terms.filter) return pair;
      terms.filter.budget.lose(best.steps);
      return pair && inside.finish(pair, index, terms);
    } finally {
      state.leave();
    }
  }

  closestPairBatch(ranges: Ranges, options?: QueryOptions): PairColumns {
    const inside = this.#inside;
    const { state } = inside;
    return state.during(() => {
      const terms = inside.terms.read(options);
      const count = countRanges(ranges, this.dims);
      const ready = inside.readyBatch(ranges, terms);
      const answers = {
        a: new Int32Array(count),
        b: new Int32Array(count),
        distance: new Float64Array(count),
      };
      const steps = answerBatch(ready.index, state, ranges, ready.terms, [0, count], answers);
      terms.filter?.budget.lose(steps);
      if (count > 0) [this.#answeredBy, this.#steps] = [ready.index.strategy.answeredBy, state.closest.steps];
      return inside.order(answers, terms);
    });
  }

  closestPairs(range: RangeLike | undefined, options: PairsOptions): Pair[] {
    const inside = this.#inside;
    const { state } = inside;
    inside.whole.requireLists("closestPairs");
    state.enter();
    try {
      return closestPairs(inside, state.region.set(range), inside.terms.read(options), options);
    } finally {
      state.leave();
    }
  }

  pairsWithin(range?: RangeLike, options?: QueryOptions): IterableIterator<Pair> {
    return this.#ask("pairsWithin", range, options, pairsWithin);
  }

  nearestForeign(range?: RangeLike, options?: QueryOptions): PairColumns {
    return this.#table("nearestForeign", range, options, nearestForeign);
  }

  nearest(range?: RangeLike, options?: NearestOptions): PairColumns {
    return this.#table("nearest", range, options, nearest);
  }

  allPairs(range?: RangeLike, options?: QueryOptions): PairColumns {
    return this.#table("allPairs", range, options, allPairs);
  }

  closestPairsByColor(range?: RangeLike, options?: QueryOptions): ColorPair[] {
    return this.#table("closestPairsByColor", range, options, closestPairsByColor);
  }

  prepare(range?: RangeLike, options?: QueryOptions): void {
    const inside = this.#inside;
    inside.state.during(() => {
      const region = inside.state.region.set(range);
      const terms = inside.terms.read(optionsIfAny(options));
      terms.filter?.budget.lose(Number.MAX_VALUE);
      const index = inside.indexFor(terms);
      index.build(index.strategy.plan(region));
    });
  }

  prepareAll(): void {
    const { state, whole } = this.#inside;
    state.during(() => whole.build(whole.strategy.plan()));
  }

  toBuffer(attachments?: Attachments): Uint8Array {
    return joinChunks(this.toChunks(attachments));
  }

  toChunks(attachments: Attachments = this.attachments): Uint8Array[] {
    return writeChunks(this.#inside.whole, attachments);
  }

  #table<Answer>(
    name: string,
    range: RangeLike | undefined,
    options: NearestOptions | undefined,
    question: Question<Answer>,
  ): Answer {
    return this.#ask(name, range, options, (inside, region, terms) =>
      follow(question(inside, region, terms, options), inside.whole.context.points),
    );
  }

  /** Asks a question that gets a region and terms of its own. */
  #ask<Answer>(
    name: string,
    range: RangeLike | undefined,
    options: QueryOptions | undefined,
    question: (inside: Internals, region: Region, terms: Terms) => Answer,
  ): Answer {
    const inside = this.#inside;
    inside.whole.requireLists(name);
    return inside.state.during(() =>
      question(inside, new Region(inside.whole.context.points.kernel).set(range), {
        ...inside.terms.read(options),
      }),
    );
  }
}
