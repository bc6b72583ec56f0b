/** Finds a region's points in a kd-tree: first as a cover of nodes, which tells what gathering them would cost. */
import type { Collector } from "@crcp/core";
import { grown, POINTS_PER_STEP_BITS, type Recoloring } from "@crcp/core/internal";
import type { Region } from "@crcp/geometry/internal";
import type { KdTreeBuilder } from "./builder.js";
import type { Source } from "./grid-sort.js";
import { type KdTree, MIXED } from "./kd-tree.js";

const NO_COLOR = -2;
/** A node with at most this many points is copied as one run. */
const WHOLE_RUN = 256;

export class RangeSearch {
  /** The points in the nodes of the cover that lie wholly in the region. */
  covered = 0;
  /** The cover: those nodes, and the complements of the leaves that the region only meets. */
  private nodes = new Int32Array(256);
  private count = 0;
  private seenColor = NO_COLOR;
  /** Whether to take the color of the first one-color node that the region meets, with no look for a point of it. */
  private guesses = false;
  private secondColor = NO_COLOR;
  private readonly source: Source;

  /** @param lowerBounds For each node, a length below which no pair with an end in it is sought. */
  constructor(
    private readonly tree: KdTree,
    private readonly lowerBounds?: Float64Array,
  ) {
    this.source = { rows: tree.rows, colors: tree.colors, ids: tree.ids };
  }

  clear(): void {
    this.count = this.covered = 0;
    this.seenColor = NO_COLOR;
    this.guesses = false;
  }

  /** Adds a node's part of the region to the cover, unless the steps pass the budget. */
  cover(node: number, region: Region, collector: Collector, budget: number): void {
    const { tree } = this;
    if (
      ++collector.steps > budget ||
      !region.meets(tree.boxes, tree.box(node)) ||
      this.isOut(node, collector)
    )
      return;
    const child = tree.child(node);
    if (region.covers(tree.boxes, tree.box(node))) {
      this.keep(node);
      this.covered += tree.count(node);
    } else if (child === 0) {
      this.keep(~node);
    } else {
      this.cover(child, region, collector, budget);
      this.cover(child + 1, region, collector, budget);
    }
  }

  /** Replaces the builder's points by those of the cover that lie in the region. */
  gather(
    region: Region,
    recoloring: Recoloring | undefined,
    into: KdTreeBuilder,
    collector: Collector,
  ): void {
    into.clear();
    if (!recoloring) into.reserve(this.covered);
    for (let i = 0; i < this.count; i++) {
      const node = this.nodes[i];
      this.gatherNode(node < 0 ? ~node : node, node < 0 ? region : undefined, recoloring, into, collector);
    }
  }

  /** Whether the region's points in this node are found, within the budget, to have no two colors. */
  holdsOneColor(top: number, region: Region, collector: Collector, budget: number): boolean {
    const { tree } = this;
    let node = top;
    for (let child = tree.child(node); child !== 0 && collector.steps < budget; child = tree.child(node)) {
      const second = region.meets(tree.boxes, tree.box(child + 1));
      if (second && region.meets(tree.boxes, tree.box(child))) break;
      node = child + +second;
      collector.steps++;
      if (tree.color(node) !== MIXED) return true;
    }
    this.seenColor = this.secondColor = NO_COLOR;
    this.guesses = true;
    if (!this.findsSecondColor(node, region, collector, budget)) return true;
    // The region may have no point of the color that was guessed. It has one of the color that was found.
    this.seenColor = this.secondColor;
    return this.seenColor !== NO_COLOR && !this.findsSecondColor(node, region, collector, budget);
  }

  /**
   * Whether the region's points in this node, and in those tested since `clear`, have two colors.
   * Past the budget it answers yes.
   */
  findsSecondColor(node: number, region: Region, collector: Collector, budget: number): boolean {
    const { tree } = this;
    const color = tree.color(node);
    if (++collector.steps > budget) return true;
    if (color === this.seenColor || !region.meets(tree.boxes, tree.box(node)) || this.isOut(node, collector))
      return false;
    if (this.guesses && color !== MIXED && this.seenColor === NO_COLOR) return this.isSecondColor(color);
    if (region.covers(tree.boxes, tree.box(node))) return color === MIXED || this.isSecondColor(color);
    const child = tree.child(node);
    if (child !== 0) {
      return (
        this.findsSecondColor(child, region, collector, budget) ||
        this.findsSecondColor(child + 1, region, collector, budget)
      );
    }
    const { rows, colors } = tree;
    const { stride } = tree.kernel;
    for (let i = tree.start(node), end = tree.end(node); i < end; i++) {
      if (colors[i] !== this.seenColor && region.holds(rows, i * stride) && this.isSecondColor(colors[i]))
        return true;
    }
    return false;
  }

  private isSecondColor(color: number): boolean {
    if (this.seenColor === NO_COLOR) this.seenColor = color;
    else this.secondColor = color;
    return color !== this.seenColor;
  }

  private isOut(node: number, collector: Collector): boolean {
    return (
      this.lowerBounds !== undefined &&
      collector.limit < Infinity &&
      this.lowerBounds[node] >= collector.limit
    );
  }

  private keep(node: number): void {
    if (this.count === this.nodes.length) this.nodes = grown(this.nodes, 2 * this.count);
    this.nodes[this.count++] = node;
  }

  private gatherNode(
    node: number,
    region: Region | undefined,
    recoloring: Recoloring | undefined,
    into: KdTreeBuilder,
    collector: Collector,
  ): void {
    const { tree } = this;
    if (recoloring && tree.color(node) !== MIXED && recoloring.drops(tree.color(node))) return;
    // Lower bounds differ only among large nodes, and so do the colors worth skipping.
    if (tree.count(node) > WHOLE_RUN) {
      for (let child = tree.child(node), last = child + 1; child <= last; child++) {
        if (!this.isOut(child, collector)) this.gatherNode(child, region, recoloring, into, collector);
      }
      return;
    }
    into.addRun(this.source, tree.start(node), tree.end(node), region, recoloring);
    collector.steps += tree.count(node) >> POINTS_PER_STEP_BITS;
  }
}
