/**
 * The paper's structures keep the points' ranks on each axis. Those give a thin slice with no memory of its own,
 * and faster than those structures would answer, though its points are scattered.
 */
import type { Collector, Context } from "@crcp/core";
import type { Region } from "@crcp/geometry/internal";
import { DirectSearch } from "@crcp/kd-tree/internal";
import { RankAxis, ranksRecipe } from "@crcp/range-tree/internal";
import type { Spans } from "./spans.js";

/** A thin slice has at most this many points, and its search gets as many steps. */
const MOST_POINTS = 256;
const MOST_STEPS = 4 * MOST_POINTS;
/** A region that meets no more blocks than this is left to their lists. */
const FEW_BLOCKS = 12;

export class ThinSlices {
  private readonly recipes: ReturnType<typeof ranksRecipe>[];
  private readonly ranks: (RankAxis | undefined)[] = [];
  /** For each axis, the width of a slice of that many points, if they lie evenly. */
  private readonly widths: Float64Array;
  private readonly direct: DirectSearch;
  private readonly fetched: { rows: Float64Array; colors: Int32Array; ids: Int32Array };

  constructor(
    private readonly context: Context,
    private readonly spans: Spans,
  ) {
    const { kernel, size } = context.points;
    this.widths = spans.highs.map((high, axis) => ((high - spans.lows[axis]) * MOST_POINTS) / size);
    this.recipes = Array.from({ length: kernel.dims }, (_, axis) => ranksRecipe(context, axis));
    this.direct = new DirectSearch(kernel);
    this.fetched = {
      rows: new Float64Array(MOST_POINTS * kernel.stride),
      colors: new Int32Array(MOST_POINTS),
      ids: new Int32Array(MOST_POINTS),
    };
  }

  /** Searches the region if it is long and thin. Returns whether it has finished. */
  search(region: Region, collector: Collector): boolean {
    const { widths } = this;
    for (let axis = region.wraps ? 1 : 0; axis < widths.length; axis++) {
      if (region.max[axis] - region.min[axis] < widths[axis])
        return this.searchAlong(axis, region, collector);
    }
    return false;
  }

  private searchAlong(axis: number, region: Region, collector: Collector): boolean {
    const { direct } = this;
    const { store } = this.context;
    if (this.spans.blocks(region) <= FEW_BLOCKS) return false;
    if (!this.ranks[axis] && !store.has(this.recipes[axis])) return false;
    this.ranks[axis] ??= new RankAxis(store.get(this.recipes[axis]));
    const ranks = this.ranks[axis];
    const start = ranks.start(region.min[axis]);
    const count = Math.max(0, ranks.end(region.max[axis]) - start);
    if (count > MOST_POINTS) return false;
    this.fetch(ranks.order, start, count);
    direct.builder.clear();
    direct.builder.addRun(this.fetched, 0, count, region);
    return direct.solve(collector, collector.steps + MOST_STEPS);
  }

  /** The shorter a loop, the more points the processor fetches at once. */
  private fetch(order: Int32Array, start: number, count: number): void {
    const { rows, colors, kernel } = this.context.points;
    const { stride } = kernel;
    const { rows: toRows, colors: toColors, ids } = this.fetched;
    for (let i = 0; i < count; i++) ids[i] = order[start + i];
    for (let i = 0; i < count; i++) toColors[i] = colors[ids[i]];
    for (let axis = 0; axis < stride; axis++) {
      for (let i = 0; i < count; i++) toRows[i * stride + axis] = rows[ids[i] * stride + axis];
    }
  }
}
