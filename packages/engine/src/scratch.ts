/**
 * Answers a query with no lists: it gathers the points in the range, from the tree if there is one, and searches
 * those. A range that is nearly all of one color is searched in the tree itself.
 */
import type { Adaptive } from "@crcp/adaptive/internal";
import type { Collector, Context } from "@crcp/core";
import { ALL_PAIRS, POINTS_PER_STEP_BITS, type Recoloring } from "@crcp/core/internal";
import type { Region } from "@crcp/geometry/internal";
import { follow, isEverywhere, PairJoin, Trees } from "@crcp/joins/internal";
import { DirectSearch, NodePairs } from "@crcp/kd-tree/internal";
import { PART_PRICE } from "./build-budget.js";

/** On this many axes a tree keeps few pairs apart, and the vector code of the tables is faster. */
const MANY_AXES = 7;

export class Scratch {
  private readonly direct: DirectSearch;
  private pairs: NodePairs | undefined = undefined;

  constructor(
    private readonly context: Context,
    private readonly adaptive: Adaptive,
  ) {
    this.direct = new DirectSearch(context.points.kernel);
  }

  search(region: Region, collector: Collector, recoloring: Recoloring | undefined): void {
    if (!recoloring && isEverywhere(region) && this.joins(region, collector)) return;
    const { direct, adaptive } = this;
    const { points, store } = this.context;
    if (store.has(adaptive.treeRecipe)) {
      this.pairs ??= new NodePairs(adaptive.tree());
      if (!recoloring && this.pairs.searchStrays(collector, region)) return;
      collector.steps += adaptive.gather(region, recoloring, direct.builder);
    } else {
      direct.filter(points, region, recoloring);
      collector.steps += points.size >> POINTS_PER_STEP_BITS;
    }
    direct.solve(collector);
  }

  /** Searches all points as a whole table would, if that is faster: on many axes, or under a narrow gap. */
  private joins(region: Region, collector: Collector): boolean {
    const { context, direct } = this;
    const { kernel, size } = context.points;
    const hasManyAxes = kernel.units.filter(Boolean).length >= MANY_AXES;
    if (!hasManyAxes && !kernel.gaps) return false;
    const gather = (): DirectSearch["builder"] => direct.filter(context.points, region).builder;
    const index = { context, settings: { structure: "auto" }, tree: () => undefined, gather };
    const trees = new Trees({ index, region, filter: ALL_PAIRS, shared: false }, true);
    if (!hasManyAxes && !trees.band) return false;
    new PairJoin(kernel, follow(trees.byRole(), kernel), collector).run();
    collector.steps += trees.band ? size : PART_PRICE * size;
    return true;
  }
}
