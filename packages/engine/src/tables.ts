/** The whole tables: each one's options, and the plan that answers it on this thread or on many. */
import { END_OPTIONS } from "@crcp/core/internal";
import { type Color, OptionError, type PairColumns, type RangeLike } from "@crcp/geometry";
import {
  checkOptions,
  DISTANCE_LIMITS,
  msg,
  option,
  Region,
  type Schema,
  show,
} from "@crcp/geometry/internal";
import * as joins from "@crcp/joins/internal";
import type { Internals } from "./internals.js";
import { QUERY_OPTIONS } from "./schemas.js";
import type { Terms } from "./terms.js";
import type {
  ColorPair,
  Counts,
  CountWithinOptions,
  FromToOptions,
  NearestByColorOptions,
  NearestOptions,
  QueryOptions,
} from "./types.js";

const NEIGHBOR_OPTIONS: Schema<FromToOptions> = {
  from: { kind: "other" },
  to: { kind: "other" },
  only: END_OPTIONS.only,
  sameColor: END_OPTIONS.sameColor,
  inside: { kind: "boolean", help: "take neighbors only from the region" },
  minDistance: DISTANCE_LIMITS.minDistance,
};

export const NEAREST_OPTIONS: Schema<NearestOptions> = {
  ...QUERY_OPTIONS,
  ...NEIGHBOR_OPTIONS,
  k: { kind: "count", help: "the neighbors for each point", placeholder: "N" },
};

export const NEAREST_BY_COLOR_OPTIONS: Schema<NearestByColorOptions> = {
  ...NEIGHBOR_OPTIONS,
  ...DISTANCE_LIMITS,
};

export const COUNT_WITHIN_OPTIONS: Schema<CountWithinOptions> = {
  ...NEIGHBOR_OPTIONS,
  radii: { kind: "list" },
};

interface Asked extends joins.Scope {
  readonly filter: Terms;
}

export interface Table<Options, Answer> {
  readonly name: string;
  readonly schema: Schema;
  /** Whether a point's own color counts unless `sameColor` is false. */
  readonly ownColor?: true;
  plan(asked: Asked, options: Options, inside: Internals): joins.Plan<Answer>;
}

export const nearest: Table<NearestOptions, PairColumns> = {
  name: "nearest",
  schema: NEAREST_OPTIONS,
  plan: (asked, { k = 1, inside = false }) => joins.nearest(asked, k, inside),
};

export const nearestForeign: Table<QueryOptions, PairColumns> = {
  name: "nearestForeign",
  schema: QUERY_OPTIONS,
  plan: joins.nearestForeign,
};

export const nearestByColor: Table<NearestByColorOptions, PairColumns> = {
  name: "nearestByColor",
  schema: NEAREST_BY_COLOR_OPTIONS,
  ownColor: true,
  plan: (asked, { inside = false }) => joins.nearestByColor(asked, inside),
};

export const countWithin: Table<CountWithinOptions, Counts> = {
  name: "countWithin",
  schema: COUNT_WITHIN_OPTIONS,
  ownColor: true,
  *plan(asked, { radii, to, inside = false }) {
    const { labels, colorNumbers } = asked.index.context.points;
    const colors = [...new Set<Color>(Array.isArray(to) ? to : labels)];
    const numbers = colors.map((color) => colorNumbers.get(color) ?? -1);
    const { a, counts } = yield* joins.countWithin(asked, asRadii(radii), numbers, inside);
    return { a, colors, counts };
  },
};

export const allPairs: Table<QueryOptions, PairColumns> = {
  name: "allPairs",
  schema: QUERY_OPTIONS,
  *plan(asked, _, inside) {
    return inside.order(yield* joins.allPairs(asked), asked.filter);
  },
};

export const closestPairsByColor: Table<QueryOptions, ColorPair[]> = {
  name: "closestPairsByColor",
  schema: QUERY_OPTIONS,
  *plan(asked, { maxDistance }, inside) {
    const { colors, labels } = asked.index.context.points;
    const counts = maxDistance !== undefined;
    const found = inside.order(yield* joins.closestPairsByColor(asked, counts), asked.filter);
    const pairs: ColorPair[] = [];
    for (let i = 0; i < found.a.length; i++) {
      const a = found.a[i];
      const b = found.b[i];
      const pair: ColorPair = {
        colors: [labels[colors[a]], labels[colors[b]]],
        a,
        b,
        distance: found.distance[i],
      };
      if (counts) pair.count = found.countOf(colors[a], colors[b]);
      pairs.push(pair);
    }
    return pairs;
  },
};

/**
 * Checks a call, and reads its range and selections, which the caller may then change. The plan is made
 * once it is known whether other threads will work its tasks too.
 * @param more The options that the call takes besides the table's.
 */
export function planOf<Options extends NearestOptions, Answer>(
  table: Table<Options, Answer>,
  inside: Internals,
  range: RangeLike | undefined,
  options: Options = {} as Options,
  more: Schema = {},
): (shared: boolean) => joins.Plan<Answer> {
  const { whole: index, state } = inside;
  checkOptions(options, { ...table.schema, ...more }, table.name);
  index.requireLists(table.name);
  const region = new Region(index.context.points.kernel).set(range);
  const filter = state.during(() =>
    inside.terms.read({ ...options, sameColor: options.sameColor ?? table.ownColor }),
  );
  return (shared) => table.plan({ index, region, filter, shared }, options, inside);
}

function asRadii(radii: ArrayLike<number> | undefined): number[] {
  if (!radii?.length)
    throw new OptionError(msg`countWithin needs ${option("radii")}, a list of one distance or more`);
  return Array.from(radii, (radius, i) => {
    if (Number.isFinite(radius) && radius > 0) return radius;
    throw new OptionError(
      msg`entry ${i} of ${option("radii")} must be a finite number above 0, but is ${show(radius)}`,
    );
  });
}
