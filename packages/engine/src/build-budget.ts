/**
 * When to build something that queries can do without: the ski rental rule. The steps lost for want of
 * it are counted, and it is built once they reach its price. So no run of queries costs much more than
 * the better choice in hindsight. Steps are counted, not time, so that runs repeat.
 */
import type { Context, Recipe } from "@crcp/core";
import { LimitError } from "@crcp/geometry";

/** The price of building a part, in steps for each point. */
export const PART_PRICE = 8;
/** Building the tree costs about as much as this many scans of all points. */
export const SCANS_PER_TREE = 16;
/** A batch of this many ranges builds what it needs first, and nothing while it is answered. */
export const LONG_BATCH = 256;

export class BuildBudget {
  /** @param owed The steps still to lose before building. It is Infinity once a build has failed. */
  constructor(public owed: number) {}

  get isDue(): boolean {
    return this.owed <= 0;
  }

  lose(steps: number): void {
    if (steps > 0) this.owed -= steps;
  }

  /** Builds the parts, and gives them up for good if they do not fit `maxBytes` or take more than `steps`. */
  buy(context: Context, recipes: readonly Recipe[], steps: number = Infinity): void {
    if (!context.store.withBudget(steps, () => buildIfFits(context, recipes))) this.owed = Infinity;
  }
}

/** Builds all of the parts or, if they would pass a limit, none. */
export function buildIfFits({ store }: Context, recipes: readonly Recipe[]): boolean {
  const before = store.parts.size;
  try {
    for (const recipe of recipes) store.get(recipe);
    return true;
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    store.truncate(before);
    return false;
  }
}
