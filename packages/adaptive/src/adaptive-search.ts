/**
 * The adaptive query. It tries the cheapest means first, and each leaves less for the next:
 *
 * 1. the shortest pairs of all, which settle most large ranges;
 * 2. the lists of the blocks that the range meets, which settle most others;
 * 3. among the blocks left unresolved, a search on the tree itself if they are large;
 * 4. otherwise, or if that takes too long, a direct search of their points.
 *
 * A slice of the points along one axis takes over if it looks cheaper, or once a quarter of its cost has been spent.
 */
import type { Collector } from "@crcp/core";
import type { Recoloring } from "@crcp/core/internal";
import type { PointSet, Region } from "@crcp/geometry/internal";
import { DirectSearch, type KdTree, NodePairs, RangeSearch } from "@crcp/kd-tree/internal";
import { BlockLeaves } from "./block-leaves.js";
import { BlockLists } from "./block-lists.js";
import { type BlocksPart, RECORD } from "./layout.js";
import type { Shortlist } from "./shortlist.js";
import type { Slices } from "./slices.js";
import { Spans } from "./spans.js";

/** Most queries end within this many steps, and never look at the slices. */
const FIRST_STEPS = 48;
/** The most steps for a first look at whether a region holds two colors. */
const COLOR_STEPS = 256;
/** A search on the tree gets this many steps, and one more for every two points that it spares gathering. */
const TREE_STEPS = 384;
/** Fewer points than this are gathered at once. */
const FEW_POINTS = 256;
/** Leaves with no more points than this are gathered without a look at their block's list. */
const FEWER_POINTS = 48;
/** Up to this many unresolved blocks are searched by their leaves. */
const FEW_BLOCKS = 12;

/** The steps for each block that a region meets: if it holds more than a few close pairs, and if not. */
const FEW_PAIRS = 8;
const LISTED_STEPS = 12;
const GATHERED_STEPS = 64;

export class AdaptiveSearch {
  readonly spans: Spans;
  private readonly lists: BlockLists;
  private readonly leaves: BlockLeaves;
  /** The first sees all points, and the second only those that may be in an unlisted pair. */
  private readonly colors: RangeSearch;
  private readonly ranges: RangeSearch;
  private readonly nodePairs: NodePairs;
  private readonly lowerBounds: Float64Array;
  private readonly direct: DirectSearch;

  /** Without the last two it is the search that finds the shortlist. */
  constructor(
    points: PointSet,
    private readonly tree: KdTree,
    part: BlocksPart,
    private readonly shortlist?: Shortlist,
    private readonly slices?: Slices,
  ) {
    this.spans = new Spans(tree, (part.top.length / RECORD + 1) / 2);
    this.lists = new BlockLists(points, part);
    this.leaves = new BlockLeaves(tree, part);
    this.colors = new RangeSearch(tree);
    this.ranges = new RangeSearch(tree, part.lowerBounds);
    this.nodePairs = new NodePairs(tree, part.lowerBounds);
    this.lowerBounds = part.lowerBounds;
    this.direct = new DirectSearch(points.kernel);
  }

  /** Offers every pair that the collector wants. Returns false if it stopped because that would pass `budget` steps. */
  search(region: Region, collector: Collector, budget: number, recoloring?: Recoloring): boolean {
    const { lists } = this;
    const shortlist = recoloring ? undefined : this.shortlist;
    // The shortlist mostly settles a wide region, so that comes before even the way down to its blocks.
    const isWide = region.max[0] - region.min[0] > this.spans.wide;
    if (isWide && shortlist?.answer(region, collector)) return true;
    if (!lists.start(region, collector)) return true;
    // A region that spans the first cut may still miss the box of one side.
    if (lists.apartNode === 0 && this.holdsOneColor(region, collector, collector.steps + 1)) return true;
    if (!isWide && lists.onlyBlock < 0 && shortlist?.answer(region, collector)) return true;
    return collector.steps < budget && this.searchBlocks(region, collector, budget, recoloring);
  }

  private searchBlocks(
    region: Region,
    collector: Collector,
    budget: number,
    recoloring: Recoloring | undefined,
  ): boolean {
    const { lists, slices, spans, direct } = this;
    if (lists.onlyBlock >= 0) {
      this.leaves.clear();
      this.leaves.add(lists.onlyBlock, region, collector);
      if (this.searchLeaves(region, collector, recoloring, FEWER_POINTS)) return true;
    }
    // Only a region that is wide, or that turns out to be costly, is worth looking up its slice for.
    const blocks = slices?.areBuilt ? spans.blocks(region) : 0;
    let sliced = blocks > FEW_BLOCKS ? this.sliceSteps(region) : -1;
    const isThin =
      sliced >= 0 &&
      sliced <= blocks * (spans.closePairs(region) > FEW_PAIRS ? LISTED_STEPS : GATHERED_STEPS);
    if (!isThin) {
      if (this.holdsOneColor(region, collector, Math.min(budget, collector.steps + COLOR_STEPS))) return true;
      const first = collector.steps + FIRST_STEPS;
      const listed = lists.search(region, collector, recoloring, Math.min(budget, first));
      if (listed && lists.unresolvedCount === 0) return true;
      if (collector.steps > budget) return false;
      if (sliced < 0) sliced = this.sliceSteps(region);
      const most = Math.min(budget, first + sliced / 4);
      const done = listed || lists.search(region, collector, recoloring, most);
      if (done && this.searchUnresolved(region, collector, recoloring, most, budget)) return true;
    }
    if (!slices || sliced === Infinity || collector.steps + sliced > budget) return false;
    slices.gather(region, recoloring, direct.builder, collector);
    return direct.solve(collector, budget);
  }

  /** Where colors keep apart, many regions hold just one, and the tree shows that sooner than the lists would. */
  private holdsOneColor(region: Region, collector: Collector, budget: number): boolean {
    const { apartNode } = this.lists;
    return apartNode >= 0 && this.colors.holdsOneColor(apartNode, region, collector, budget);
  }

  /**
   * Whether a search on the tree will likely go straight to the answer: in one block whose halves have bounds of
   * their own, or across a wide gap between colors, where nothing is listed.
   */
  private suitsTree(): boolean {
    const { lists, tree, lowerBounds } = this;
    const count = lists.unresolvedCount;
    if (count === 1 && lists.unresolvedBlock(0) >= 0) {
      const child = tree.child(lists.unresolvedNode(0));
      return child !== 0 && lowerBounds[child] !== lowerBounds[child + 1];
    }
    let size = 0;
    for (let i = 0; i < count && count <= FEW_BLOCKS; i++) size += tree.count(lists.unresolvedNode(i));
    return lists.apartNode >= 0 && 4 * size > tree.size;
  }

  /** Chooses the region's slice, and guesses the steps that it would take. */
  private sliceSteps(region: Region): number {
    const { slices } = this;
    const size = slices ? slices.choose(region) : Infinity;
    return slices && size < Infinity ? this.spans.sliceSteps(region, slices.axis, size) : Infinity;
  }

  /** Searches the leaves that were met. Returns false if that would take gathering more than `most` points. */
  private searchLeaves(
    region: Region,
    collector: Collector,
    recoloring: Recoloring | undefined,
    most: number,
  ): boolean {
    const { leaves, direct } = this;
    if (!leaves.mayHoldTwoColors(region)) return true;
    if (leaves.size > most) return false;
    leaves.gather(region, recoloring, direct.builder, collector);
    direct.solve(collector);
    return true;
  }

  /** Once the cover is known, gathering it beats any slice, so only `lastBudget` limits that. */
  private searchUnresolved(
    region: Region,
    collector: Collector,
    recoloring: Recoloring | undefined,
    budget: number,
    lastBudget: number,
  ): boolean {
    const { lists, leaves, ranges, direct } = this;
    const count = lists.unresolvedCount;
    if (!recoloring && this.suitsTree()) {
      const most = Math.min(budget, collector.steps + TREE_STEPS);
      if (this.nodePairs.search(collector, region, most, count === 1 ? lists.unresolvedNode(0) : 0))
        return true;
    }
    let blocks = 0;
    while (blocks < count && blocks < FEW_BLOCKS && lists.unresolvedBlock(blocks) >= 0) blocks++;
    if (blocks === count) {
      leaves.clear();
      for (let i = 0; i < count; i++) leaves.add(lists.unresolvedBlock(i), region, collector);
      if (this.searchLeaves(region, collector, recoloring, FEW_POINTS)) return true;
    }
    // Covering a wide range takes many steps, which are wasted if it holds one color.
    ranges.clear();
    let colorful = false;
    for (let i = 0; i < count && !colorful; i++) {
      colorful = ranges.findsSecondColor(lists.unresolvedNode(i), region, collector, budget);
    }
    if (!colorful) return true;
    for (let i = 0; i < count; i++) ranges.cover(lists.unresolvedNode(i), region, collector, budget);
    if (collector.steps > budget) return false;
    const { covered } = ranges;
    if (covered > 0 && !recoloring) {
      // The search on the tree may cost a fraction of what gathering would.
      const most = Math.min(budget, collector.steps + TREE_STEPS + (covered >> 1));
      if (this.nodePairs.search(collector, region, most)) return true;
    }
    if (collector.steps + covered > lastBudget) return false;
    ranges.gather(region, recoloring, direct.builder, collector);
    return direct.solve(collector, lastBudget);
  }
}
