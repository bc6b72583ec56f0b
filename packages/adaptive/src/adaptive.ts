/**
 * The adaptive index: the closest bichromatic pairs in any range, exact or within 1 + ε, on 1 to 16 axes
 * and under every metric. It is a kd-tree with lists of shortest pairs. Space O(n), build O(n log n).
 *
 * It has no worst-case bound on a query. Most take about a microsecond, and the rest cost about what
 * a range search and a direct search do: thin boxes, short windows on an axis that only filters, and
 * ranges whose points have their nearest foreign points outside.
 */
import { type Collector, type Context, type Recipe, type Structure, StructureIndex } from "@crcp/core";
import { ClosestPair, type Recoloring } from "@crcp/core/internal";
import type { ColoredPoints, IndexOptions } from "@crcp/geometry";
import type { Region } from "@crcp/geometry/internal";
import { type KdPart, KdTree, type KdTreeBuilder, kdTreeRecipe, RangeSearch } from "@crcp/kd-tree/internal";
import { AdaptiveSearch } from "./adaptive-search.js";
import { buildBlockLists } from "./build-lists.js";
import { BLOCKS_LAYOUT, type BlocksPart } from "./layout.js";
import { buildShortlist, SHORTLIST_LAYOUT, Shortlist, type ShortlistPart } from "./shortlist.js";
import { SIFTED_PER_STEP, Slices } from "./slices.js";

export class Adaptive implements Structure {
  readonly treeRecipe: Recipe<KdPart>;
  readonly listsRecipe: Recipe<BlocksPart & ShortlistPart>;
  readonly slices: Slices;
  private view: KdTree | undefined = undefined;
  private opened: AdaptiveSearch | undefined = undefined;

  constructor(private readonly context: Context) {
    const { points } = context;
    this.treeRecipe = kdTreeRecipe(context);
    this.slices = new Slices(context);
    this.listsRecipe = {
      name: "adaptive",
      layout: `${BLOCKS_LAYOUT}, ${SHORTLIST_LAYOUT}`,
      needs: [this.treeRecipe],
      build: () => {
        // A part that does not fit is dropped with its tree, so this must not keep the view.
        const tree = new KdTree(points.kernel, context.store.get(this.treeRecipe));
        const lists = buildBlockLists(points, tree);
        const search = new AdaptiveSearch(points, tree, lists);
        return { ...lists, ...buildShortlist(points, search.search.bind(search)) };
      },
    };
  }

  accepts(): boolean {
    return true;
  }

  /** The lists, and the orders along the axes that the tree does not cut. */
  essentials(): Recipe[] {
    const { kernel } = this.context.points;
    return [this.listsRecipe, ...this.slices.recipes.filter((_, axis) => kernel.onlyFilters(axis))];
  }

  /** Those, and the orders along the bounded axes. */
  plan(region?: Region): Recipe[] {
    const orders = this.slices.recipes.filter((_, axis) => region?.sides(axis) !== 0);
    return [...new Set([...this.essentials(), ...orders])];
  }

  search(region: Region, collector: Collector): void {
    this.open().search(region, collector, Infinity);
  }

  /** Builds the tree if it is not built. */
  tree(): KdTree {
    this.view ??= new KdTree(this.context.points.kernel, this.context.store.get(this.treeRecipe));
    return this.view;
  }

  /** Replaces the builder's points by the region's, from the tree or a slice, and counts the steps. It needs no lists. */
  gather(region: Region, recoloring: Recoloring | undefined, into: KdTreeBuilder): number {
    const ranges = new RangeSearch(this.tree());
    const counter = new ClosestPair(this.context.points.kernel, 0);
    // Each step of the cover leads to a few more in gathering.
    const budget = this.slices.choose(region) / (4 * SIFTED_PER_STEP);
    ranges.cover(0, region, counter, budget);
    (counter.steps > budget ? this.slices : ranges).gather(region, recoloring, into, counter);
    return counter.steps;
  }

  /** Builds the tree and the lists if they are not built. */
  open(): AdaptiveSearch {
    if (this.opened) return this.opened;
    const { points, store } = this.context;
    const part = store.get(this.listsRecipe);
    this.opened = new AdaptiveSearch(
      points,
      this.tree(),
      part,
      new Shortlist(points.kernel, part),
      this.slices,
    );
    return this.opened;
  }
}

export class AdaptiveIndex extends StructureIndex {
  constructor(points: ColoredPoints, options?: IndexOptions) {
    super(points, options, (context) => new Adaptive(context), { enumerates: true });
    this.prepare();
  }
}
