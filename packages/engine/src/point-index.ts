/** One set of points with the strategy that answers on it: all of an index's, or those that a pass keeps. */
import type { Context, Recipe } from "@crcp/core";
import type { Recoloring } from "@crcp/core/internal";
import { UnsupportedError } from "@crcp/geometry";
import type { Region } from "@crcp/geometry/internal";
import { type KdPart, type KdTree, KdTreeBuilder } from "@crcp/kd-tree/internal";
import { Auto } from "./auto.js";
import { buildIfFits, SCANS_PER_TREE } from "./build-budget.js";
import type { Settings } from "./settings.js";
import { Named, type Strategy } from "./strategy.js";

export class PointIndex {
  strategy: Strategy;
  /** The scans of all points while there was no tree. */
  private scans = 0;

  /** @param positions Each point's position in the whole index, rising, if a pass chose these. */
  constructor(
    public context: Context,
    readonly settings: Settings,
    readonly positions?: Int32Array,
  ) {
    this.strategy = this.createStrategy();
  }

  /** The adaptive index is built at once, unless lazy. Other structures wait to learn an orientation. */
  start(): this {
    if (this.settings.lazy) return this;
    this.build(this.strategy.essentials().map((recipe) => [recipe]));
    // Opening its searches takes as long as many queries do, so the first query should not wait for it.
    const { adaptive } = this.strategy;
    if (adaptive && this.context.store.has(adaptive.listsRecipe)) adaptive.open();
    return this;
  }

  /** Takes up the same points and parts at another place in memory. */
  move(context: Context): void {
    this.context = context;
    this.strategy = this.createStrategy();
  }

  /** Builds groups of parts, each of use only whole. */
  build(groups: Recipe[][]): void {
    const { context, strategy } = this;
    for (const recipes of groups) {
      if (strategy.skipsOversized) buildIfFits(context, recipes);
      else for (const recipe of recipes) context.store.get(recipe);
    }
  }

  positionOf(point: number): number {
    return this.positions ? this.positions[point] : point;
  }

  /** Rewrites a pair of these points by their positions in the whole index. */
  inWhole<Found extends { a: number; b: number }>(pair: Found): Found {
    pair.a = this.positionOf(pair.a);
    pair.b = this.positionOf(pair.b);
    return pair;
  }

  /** Throws unless the structure can list pairs, as every question but the closest pair needs. */
  requireLists(question: string): void {
    const { definition, structure } = this.settings;
    if (!definition || definition.enumerates) return;
    throw new UnsupportedError(
      `${structure} answers only closestPair and batches; "auto" answers ${question}`,
    );
  }

  /**
   * The tree of all the points, if there is one.
   * @param build Whether to build it, without the lists, if it is not built and fits. Threads give theirs.
   */
  tree(build: boolean | KdPart): KdTree | undefined {
    const { adaptive } = this.strategy;
    if (build && adaptive)
      this.build([[build === true ? adaptive.treeRecipe : { ...adaptive.treeRecipe, build: () => build }]]);
    return adaptive && this.context.store.has(adaptive.treeRecipe) ? adaptive.tree() : undefined;
  }

  /** The tree, if it is built or scans of all points have cost as much as building it. Otherwise it counts a scan. */
  treeIfPaid(): KdTree | undefined {
    const tree = this.tree(false) ?? this.tree(this.scans >= SCANS_PER_TREE);
    if (!tree) this.scans++;
    return tree;
  }

  /** A new builder with the region's points, recolored. Their ids are their positions among these points. */
  gather(region: Region, recoloring?: Recoloring): KdTreeBuilder {
    const { rows, colors, kernel, size } = this.context.points;
    const builder = new KdTreeBuilder(kernel);
    const { strategy } = this;
    if (strategy.adaptive && this.treeIfPaid()) {
      const steps = strategy.adaptive.gather(region, recoloring, builder);
      strategy.chargeOrder?.(region, steps);
    } else {
      builder.addRun({ rows, colors }, 0, size, region, recoloring);
    }
    return builder;
  }

  private createStrategy(): Strategy {
    const { context, settings } = this;
    return settings.definition
      ? new Named(context, settings.definition, settings)
      : new Auto(context, settings);
  }
}
