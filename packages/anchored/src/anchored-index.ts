/** The anchored problem: the closest bichromatic pair in a box whose bounding box holds a given point. */

import { ClosestPair, createContext } from "@crcp/core/internal";
import {
  BoxError,
  type ColoredPoints,
  type IndexOptions,
  type Pair,
  type RangeLike,
  UnsupportedError,
} from "@crcp/geometry";
import { INDEX_OPTIONS, Region, show } from "@crcp/geometry/internal";
import { RankAxis, ranksRecipe } from "@crcp/range-tree/internal";
import { anchoredSearch } from "./methods.js";
import { type AnchoredMethod, Orthants } from "./orthants.js";

export interface AnchoredIndexOptions extends IndexOptions {
  /** Default `"walk"`. */
  method?: AnchoredMethod;
}

export interface AnchoredIndex {
  readonly size: number;
  readonly byteLength: number;
  /** The steps that the last query took. */
  readonly lastSteps: number;
  /** The closest anchored pair, within 1 + ε. There is none if the anchor is outside the box. */
  closestPair(box: RangeLike | undefined, anchor: ArrayLike<number>): Pair | undefined;
}

/** Indexes points in two or three dimensions for anchored queries. */
export function createAnchoredIndex(points: ColoredPoints, options?: AnchoredIndexOptions): AnchoredIndex {
  const context = createContext(points, options, { ...INDEX_OPTIONS, method: { kind: "other" } });
  const { store } = context;
  const { kernel, size } = context.points;
  const { dims } = kernel;
  if (dims !== 2 && dims !== 3) {
    throw new UnsupportedError(`an anchored index needs points with 2 or 3 axes, but these have ${dims}`);
  }
  const anchored = anchoredSearch(context, "an anchored index", options?.method);
  for (const recipe of anchored.plan()) store.get(recipe);
  const axes = Array.from({ length: dims }, (_, axis) => new RankAxis(store.get(ranksRecipe(context, axis))));
  const region = new Region(kernel);
  const orthants = new Orthants(dims);
  const best = new ClosestPair(kernel, context.epsilon);
  return {
    size,
    get byteLength(): number {
      return store.byteLength;
    },
    get lastSteps(): number {
      return best.steps;
    },
    closestPair(box: RangeLike | undefined, anchor: ArrayLike<number>): Pair | undefined {
      region.set(box).requireBox();
      readAnchor(anchor, orthants.anchor);
      best.reset();
      if (!region.holds(orthants.anchor, 0)) return undefined;
      for (let axis = 0; axis < dims; axis++) {
        orthants.start[axis] = axes[axis].start(region.min[axis]);
        orthants.lowEnd[axis] = axes[axis].end(anchor[axis]);
        orthants.highStart[axis] = axes[axis].start(anchor[axis]);
        orthants.end[axis] = axes[axis].end(region.max[axis]);
      }
      anchored.improve(orthants, best);
      return best.toPair();
    },
  };
}

function readAnchor(anchor: ArrayLike<number>, into: Float64Array): void {
  if (anchor?.length !== into.length) {
    throw new BoxError(
      `the anchor must have ${into.length} numbers, but has ${show(anchor?.length ?? anchor)}`,
    );
  }
  for (let axis = 0; axis < into.length; axis++) {
    if (!Number.isFinite(anchor[axis]))
      throw new BoxError(`anchor[${axis}] must be finite, but is ${show(anchor[axis])}`);
    into[axis] = anchor[axis];
  }
}
