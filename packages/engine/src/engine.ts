/** The index that `createIndex` and `loadIndex` give. It checks arguments and passes each call on. */
import type { Selection } from "@crcp/core";
import { asSelection, createContext } from "@crcp/core/internal";
import {
  type Color,
  type ColoredPoints,
  type Metric,
  OptionError,
  type Pair,
  type PairColumns,
  type RangeLike,
} from "@crcp/geometry";
import { checkOptions, OptionsCheck, Region, show } from "@crcp/geometry/internal";
import { follow } from "@crcp/joins/internal";
import { closestPairBatch, type Ranges } from "./batch.js";
import { Internals } from "./internals.js";
import { PointIndex } from "./point-index.js";
import { PointQuestions } from "./point-questions.js";
import { closestPair, closestPairs } from "./questions.js";
import { joinChunks, writeChunks } from "./saved/write.js";
import {
  CLOSEST_PAIRS_OPTIONS,
  CREATE_INDEX_OPTIONS,
  NEAREST_TO_OPTIONS,
  POINTS_IN_OPTIONS,
  QUERY_OPTIONS,
} from "./schemas.js";
import { requireUse, settingsOf } from "./settings.js";
import { pairsWithin } from "./sorted-pairs.js";
import type { StructureName } from "./structures.js";
import * as tables from "./tables.js";
import type {
  Attachments,
  ColorPair,
  Counts,
  CountWithinOptions,
  CrcpIndex,
  CreateIndexOptions,
  NearestByColorOptions,
  NearestOptions,
  NearestToOptions,
  Neighbor,
  PairsOptions,
  PointsInOptions,
  QueryOptions,
  QueryReport,
} from "./types.js";

const CLOSEST_PAIR = new OptionsCheck(QUERY_OPTIONS, "closestPair");
const CLOSEST_PAIRS = new OptionsCheck(CLOSEST_PAIRS_OPTIONS, "closestPairs");
const PAIRS_WITHIN = new OptionsCheck(QUERY_OPTIONS, "pairsWithin");
const NEAREST_TO = new OptionsCheck(NEAREST_TO_OPTIONS, "nearestTo");
const POINTS_IN = new OptionsCheck(POINTS_IN_OPTIONS, "pointsIn");

/** Indexes colored points. With no options it answers any range exactly. The points are copied. */
export function createIndex<Name extends string = never>(
  points: ColoredPoints,
  options?: CreateIndexOptions<Name>,
): CrcpIndex<Name> {
  return new Engine<Name>(
    new PointIndex(
      createContext(points, options, CREATE_INDEX_OPTIONS),
      requireUse(settingsOf(options)),
    ).start(),
    {},
  );
}

export class Engine<Name extends string = never> implements CrcpIndex<Name> {
  readonly size: number;
  readonly dims: number;
  readonly metric: Metric;
  readonly epsilon: number;
  readonly structure: StructureName | Name;
  readonly colors: readonly Color[];
  readonly #inside: Internals;
  readonly #points: PointQuestions;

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
    this.#points = new PointQuestions(this.#inside);
  }

  static insideOf(index: CrcpIndex<string>): Internals {
    if (index instanceof Engine) return index.#inside;
    throw new OptionError(`the index must come from createIndex or loadIndex, but is ${show(index)}`);
  }

  get byteLength(): number {
    return this.#inside.whole.context.store.byteLength;
  }

  get lastQuery(): QueryReport<Name> | undefined {
    const { answeredBy, steps } = this.#inside;
    return answeredBy ? { structure: answeredBy as Name, steps } : undefined;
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
    CLOSEST_PAIR.check(options);
    const inside = this.#inside;
    const { state } = inside;
    state.enter();
    try {
      return closestPair(inside, state.region.set(range), inside.terms.forQuery(options));
    } finally {
      state.leave();
    }
  }

  closestPairBatch(ranges: Ranges, options?: QueryOptions): PairColumns {
    checkOptions(options, QUERY_OPTIONS, "closestPairBatch");
    return this.#inside.state.during(() => closestPairBatch(this.#inside, ranges, options));
  }

  closestPairs(range: RangeLike | undefined, options: PairsOptions): Pair[] {
    const inside = this.#enter(CLOSEST_PAIRS, options);
    try {
      return closestPairs(inside, inside.state.region.set(range), options);
    } finally {
      inside.state.leave();
    }
  }

  pairsWithin(range?: RangeLike, options?: QueryOptions): IterableIterator<Pair> {
    const inside = this.#enter(PAIRS_WITHIN, options);
    try {
      const region = new Region(inside.whole.context.points.kernel).set(range);
      return pairsWithin(inside, region, inside.terms.forBatch(options));
    } finally {
      inside.state.leave();
    }
  }

  nearestTo(coords: ArrayLike<number | null>, options?: NearestToOptions): Neighbor[] {
    const { state } = this.#enter(NEAREST_TO, options);
    try {
      return this.#points.nearestTo(coords, options);
    } finally {
      state.leave();
    }
  }

  pointsIn(range?: RangeLike, options?: PointsInOptions): Int32Array {
    const { state } = this.#enter(POINTS_IN, options);
    try {
      return this.#points.pointsIn(range, options);
    } finally {
      state.leave();
    }
  }

  select(selection: Selection): (position: number) => boolean {
    return this.#inside.choices.selections.fix(asSelection(selection, this.size, "the selection", false));
  }

  nearestForeign(range?: RangeLike, options?: QueryOptions): PairColumns {
    return this.#table(tables.nearestForeign, range, options);
  }

  nearest(range?: RangeLike, options?: NearestOptions): PairColumns {
    return this.#table(tables.nearest, range, options);
  }

  nearestByColor(range?: RangeLike, options?: NearestByColorOptions): PairColumns {
    return this.#table(tables.nearestByColor, range, options);
  }

  countWithin(range: RangeLike | undefined, options: CountWithinOptions): Counts {
    return this.#table(tables.countWithin, range, options);
  }

  allPairs(range?: RangeLike, options?: QueryOptions): PairColumns {
    return this.#table(tables.allPairs, range, options);
  }

  closestPairsByColor(range?: RangeLike, options?: QueryOptions): ColorPair[] {
    return this.#table(tables.closestPairsByColor, range, options);
  }

  prepare(range?: RangeLike, options?: QueryOptions): void {
    checkOptions(options, QUERY_OPTIONS, "prepare");
    const inside = this.#inside;
    inside.state.during(() => {
      const region = inside.state.region.set(range);
      const { choice } = inside.terms.forBatch(options);
      for (const index of choice ? inside.choices.buyAll(choice) : [inside.whole])
        index.build(index.strategy.plan(region));
    });
  }

  prepareAll(): void {
    const { state, whole } = this.#inside;
    state.during(() => whole.build(whole.strategy.plan()));
  }

  toBuffer(attachments?: Attachments): Uint8Array<ArrayBuffer> {
    return joinChunks(this.toChunks(attachments));
  }

  toChunks(attachments: Attachments = this.attachments): Uint8Array[] {
    return writeChunks(this.#inside.whole, attachments);
  }

  /** Starts a question that only a structure that lists pairs can answer. `state.leave` must follow. */
  #enter(question: OptionsCheck, options: unknown): Internals {
    const inside = this.#inside;
    question.check(options);
    inside.whole.requireLists(question.what);
    inside.state.enter();
    return inside;
  }

  #table<Options extends NearestOptions, Answer>(
    table: tables.Table<Options, Answer>,
    range: RangeLike | undefined,
    options: Options | undefined,
  ): Answer {
    const inside = this.#inside;
    const plan = tables.planOf(table, inside, range, options)(false);
    return inside.state.during(() => follow(plan, inside.whole.context.points.kernel));
  }
}
