import {
  type ClosestPairIndex,
  type ColoredPoints,
  type DistanceLimits,
  type IndexOptions,
  type Pair,
  type RangeLike,
  UnsupportedError,
} from "@crcp/geometry";
import { checkOptions, DISTANCE_LIMITS, msg, option, type Schema } from "@crcp/geometry/internal";
import { type Context, createContext } from "./context.js";
import { QueryState } from "./query-state.js";
import type { Structure } from "./structure.js";

/** One structure on points of its own, without the engine. It builds each orientation on first use. */
export class StructureIndex implements ClosestPairIndex {
  readonly #context: Context;
  readonly #structure: Structure;
  readonly #state: QueryState;
  readonly #enumerates: boolean;

  /** @param traits All the options that the structure takes, and `enumerates` as for `defineStructure`. */
  constructor(
    points: ColoredPoints,
    options: IndexOptions | undefined,
    create: (context: Context) => Structure,
    traits: { schema?: Schema; enumerates?: boolean } = {},
  ) {
    this.#enumerates = traits.enumerates ?? false;
    this.#context = createContext(points, options, traits.schema);
    this.#structure = create(this.#context);
    this.#state = new QueryState(this.#context);
  }

  get size(): number {
    return this.#context.points.size;
  }

  get byteLength(): number {
    return this.#context.store.byteLength;
  }

  closestPair(range?: RangeLike, options?: DistanceLimits): Pair | undefined {
    checkOptions(options, DISTANCE_LIMITS, "closestPair");
    const { kernel } = this.#context.points;
    const ceiling =
      options?.maxDistance === undefined ? Infinity : kernel.comparableAbove(options.maxDistance);
    const minimum = kernel.comparableFrom(options?.minDistance ?? 0);
    if (minimum > 0 && !this.#enumerates)
      throw new UnsupportedError(msg`this structure cannot serve ${option("minDistance")}; createIndex can`);
    const state = this.#state;
    state.enter();
    try {
      this.#structure.search(state.region.set(range), state.closest.reset(ceiling, minimum));
      return state.closest.toPair();
    } finally {
      state.leave();
    }
  }

  /** Builds now what boxes with these open and closed sides need. */
  prepare(range?: RangeLike): void {
    this.#state.during(() => {
      for (const recipe of this.#structure.plan(this.#state.region.set(range)))
        this.#context.store.get(recipe);
    });
  }
}
