/**
 * The pairs of a kd-tree's points that a collector wants: solve both children, then cross them,
 * splitting the wider node and taking the nearer child first. Node pairs of one color, too far apart
 * or too close together are skipped, and so are those that could only lose a tie.
 *
 * Near-linear on most inputs. At ε = 0 it is k^1.5 on diagonal parallel lines, and quadratic on a
 * ring around a tight cluster. Only `searchStrays` may offer a pair twice.
 */
import type { Collector } from "@crcp/core";
import { countOnes, lowestBit, POINTS_PER_STEP_BITS } from "@crcp/core/internal";
import type { Region } from "@crcp/geometry/internal";
import type { KdTreeBuilder } from "./builder.js";
import { type KdTree, MIXED } from "./kd-tree.js";
import { Sieve } from "./sieve.js";

/** This many points are tried at once, where more are sifted first. */
const FEW_POINTS = 6;
/** A search for strays has so many steps to find the main color, and so many more to start with. */
const MAIN_COLOR_STEPS = 256;
const STRAY_STEPS = 2048;

/** Offers a collector the bichromatic pairs of a kd-tree that it wants. */
export class NodePairs {
  private readonly sieve: Sieve;
  private region: Region | undefined = undefined;
  private budget = 0;
  /** The leaf whose points are being paired one by one. */
  private home = 0;

  /**
   * @param lowerBounds For each node, a length below which no pair with an end in it is sought.
   * @param builder The tree's builder, if nodes are to be split as they are opened.
   */
  constructor(
    private readonly tree: KdTree,
    private readonly lowerBounds?: Float64Array,
    private readonly builder?: KdTreeBuilder,
  ) {
    this.sieve = new Sieve(tree.kernel);
  }

  /** Searches a node's points in the region. Returns false if it stopped because the steps passed the budget. */
  search(collector: Collector, region?: Region, budget: number = Infinity, node: number = 0): boolean {
    this.region = region;
    this.budget = budget;
    this.within(node, collector);
    return collector.steps <= budget;
  }

  /** Searches the pairs with one end in each of two disjoint nodes, and returns as `search` does. */
  searchBetween(a: number, b: number, collector: Collector, budget: number): boolean {
    this.region = undefined;
    this.budget = budget;
    this.across(a, b, this.boundBetween(a, b), collector);
    return collector.steps <= budget;
  }

  /**
   * @internal Searches a region that is nearly all of one color, as a country's towns are. Each pair has an end of another, so
   * only those *strays* look for partners. Returns false once that costs more than gathering all the points would.
   */
  searchStrays(collector: Collector, region: Region): boolean {
    this.region = region;
    this.budget = collector.steps + MAIN_COLOR_STEPS;
    const color = this.mainColor(0, region, collector);
    if (color === MIXED) return false;
    this.budget += STRAY_STEPS;
    return this.pairStrays(0, color, region, collector);
  }

  /** A guess: the color of the first one-color node that lies in the region, or `MIXED`. */
  private mainColor(node: number, region: Region, collector: Collector): number {
    const { tree } = this;
    collector.steps++;
    if (!this.matters(node, collector)) return MIXED;
    if (tree.color(node) !== MIXED && region.covers(tree.boxes, tree.box(node))) return tree.color(node);
    const child = tree.child(node);
    if (child === 0) return MIXED;
    const color = this.mainColor(child, region, collector);
    return color === MIXED ? this.mainColor(child + 1, region, collector) : color;
  }

  /** Each point of the main color that it passes over earns a step. */
  private pairStrays(node: number, color: number, region: Region, collector: Collector): boolean {
    const { tree } = this;
    if (++collector.steps > this.budget) return false;
    if (!region.meets(tree.boxes, tree.box(node))) return true;
    const child = tree.child(node);
    if (tree.color(node) === color) this.budget += tree.count(node);
    else if (child !== 0) {
      return (
        this.pairStrays(child, color, region, collector) &&
        this.pairStrays(child + 1, color, region, collector)
      );
    } else {
      this.home = node;
      for (let i = tree.start(node), end = tree.end(node); i < end; i++) {
        if (tree.colors[i] !== color && region.holds(tree.rows, i * tree.kernel.stride))
          this.near(i, 0, 0, collector);
      }
    }
    return collector.steps <= this.budget;
  }

  private open(node: number): number {
    return this.builder ? this.builder.open(node) : this.tree.child(node);
  }

  private boundBetween(a: number, b: number): number {
    const { tree } = this;
    return tree.kernel.boundBetweenBoxes(tree.boxes, tree.box(a), tree.box(b));
  }

  private matters(node: number, collector: Collector): boolean {
    if (collector.steps > this.budget || (this.lowerBounds && this.lowerBounds[node] >= collector.limit))
      return false;
    return !this.region || this.region.meets(this.tree.boxes, this.tree.box(node));
  }

  /** Whether the collector may want a pair of two nodes, all of whose pairs are at least `bound` long. */
  private mayWin(a: number, b: number, bound: number, collector: Collector): boolean {
    const { tree } = this;
    if (collector.minimum > 0) {
      if (tree.kernel.spanOfBoxes(tree.boxes, tree.box(a), tree.box(b)) < collector.minimum) return false;
    }
    const known = this.lowerBounds ? Math.max(bound, this.lowerBounds[a], this.lowerBounds[b]) : bound;
    if (known < collector.ties) return true;
    const first = tree.leastId(a);
    const second = tree.leastId(b);
    return collector.wants(known, Math.min(first, second), Math.max(first, second));
  }

  /** Of two children, 1 if the second goes first: the nearer does, or else the one that would win a tie. */
  private order(child: number, first: number, second: number): number {
    return +(first === second ? this.tree.leastId(child + 1) < this.tree.leastId(child) : second < first);
  }

  private within(node: number, collector: Collector): void {
    const { tree, lowerBounds } = this;
    collector.steps++;
    if (
      tree.color(node) !== MIXED ||
      !this.matters(node, collector) ||
      !this.mayWin(node, node, 0, collector)
    )
      return;
    const child = this.open(node);
    if (child === 0) {
      this.scanLeaf(node, collector);
      return;
    }
    const side = lowerBounds
      ? this.order(child, lowerBounds[child], lowerBounds[child + 1])
      : this.order(child, 0, 0);
    this.within(child + side, collector);
    this.within(child + 1 - side, collector);
    const bound = this.boundBetween(child, child + 1);
    if (bound < collector.limit && this.matters(child + 1, collector))
      this.across(child, child + 1, bound, collector);
  }

  /** Node `b` is known to meet the region. */
  private across(a: number, b: number, bound: number, collector: Collector): void {
    const { tree } = this;
    collector.steps++;
    if (tree.color(a) === tree.color(b) && tree.color(a) !== MIXED) return;
    if (!this.matters(a, collector) || !this.mayWin(a, b, bound, collector)) return;
    const wider = tree.isAsWide(a, b) ? a : b;
    const other = a + b - wider;
    const child = this.open(wider);
    if (child === 0) {
      this.scan(wider, other, collector);
      return;
    }
    const first = this.boundBetween(child, other);
    const second = this.boundBetween(child + 1, other);
    const side = this.order(child, first, second);
    const nearer = side ? second : first;
    const farther = side ? first : second;
    if (nearer < collector.limit) this.across(child + side, other, nearer, collector);
    if (farther < collector.limit) this.across(child + 1 - side, other, farther, collector);
  }

  /** Whether the sieve's differences are those that count between two nodes. Across a periodic cell's faces they are not. */
  private sifts(a: number, b: number, collector: Collector): boolean {
    const { tree, sieve } = this;
    if (!sieve.isUseful) return false;
    sieve.aim(collector);
    return (
      !tree.kernel.cell || tree.kernel.boundByImages(tree.boxes, tree.box(a), tree.box(b)) >= collector.limit
    );
  }

  private scanLeaf(leaf: number, collector: Collector): void {
    const { tree, sieve, region } = this;
    const { rows } = tree;
    const end = tree.end(leaf);
    const sifts = this.sifts(leaf, leaf, collector);
    for (let i = tree.start(leaf); i < end - 1; i++) {
      if (region && !region.holds(rows, i * tree.kernel.stride)) continue;
      const mask = sifts ? sieve.nearPoint(rows, i + 1, end, i) : (1 << (end - i - 1)) - 1;
      if (mask === 0) continue;
      this.tryPoints(i, i + 1, mask, collector);
      sieve.aim(collector);
    }
    collector.steps += (tree.count(leaf) * tree.count(leaf)) >> (POINTS_PER_STEP_BITS + 2);
  }

  /** Opens a leaf into its points, and pairs each with a node. */
  private scan(leaf: number, node: number, collector: Collector): void {
    const { tree, region, sieve } = this;
    const { rows, colors, kernel } = tree;
    const { stride } = kernel;
    const start = tree.start(leaf);
    const sifts = this.sifts(leaf, node, collector);
    this.home = leaf;
    const isLeaf = this.open(node) === 0;
    collector.steps += tree.count(leaf) >> POINTS_PER_STEP_BITS;
    let near = sifts
      ? sieve.nearBox(rows, start, tree.end(leaf), tree.boxes, tree.box(node))
      : (1 << tree.count(leaf)) - 1;
    // With a limit, two leaves need no more bounds: only the points that face each other are paired.
    const facing = sifts && isLeaf && near !== 0 && collector.limit < Infinity;
    const others = facing
      ? sieve.nearBox(rows, tree.start(node), tree.end(node), tree.boxes, tree.box(leaf))
      : 0;
    const few = facing && countOnes(others) <= FEW_POINTS;
    for (; near !== 0; near &= near - 1) {
      const i = start + lowestBit(near);
      if (colors[i] === tree.color(node) || (region && !region.holds(rows, i * stride))) continue;
      if (few) {
        this.tryPoints(i, tree.start(node), others, collector);
        continue;
      }
      const bound = kernel.boundToBox(rows, i * stride, tree.boxes, tree.box(node));
      if (bound < collector.limit) this.near(i, node, bound, collector);
    }
  }

  /** Pairs a point with a node that is within its reach, the nearer child first. */
  private near(point: number, node: number, bound: number, collector: Collector): void {
    const { tree } = this;
    collector.steps++;
    if (tree.color(node) === tree.colors[point] || !this.matters(node, collector)) return;
    if (bound >= collector.ties) {
      const id = tree.ids[point];
      if (!collector.wants(bound, Math.min(id, tree.leastId(node)), Math.max(id, tree.leastId(node)))) return;
    }
    const child = this.open(node);
    if (child === 0) {
      const start = tree.start(node);
      const sifts = this.sifts(this.home, node, collector);
      const mask = sifts
        ? this.sieve.nearPoint(tree.rows, start, tree.end(node), point)
        : (1 << tree.count(node)) - 1;
      collector.steps += tree.count(node) >> (POINTS_PER_STEP_BITS + 1);
      this.tryPoints(point, start, mask, collector);
      return;
    }
    const { kernel, rows, boxes } = tree;
    const first = kernel.boundToBox(rows, point * kernel.stride, boxes, tree.box(child));
    const second = kernel.boundToBox(rows, point * kernel.stride, boxes, tree.box(child + 1));
    const side = this.order(child, first, second);
    const nearer = side ? second : first;
    const farther = side ? first : second;
    if (nearer < collector.limit) this.near(point, child + side, nearer, collector);
    if (farther < collector.limit) this.near(point, child + 1 - side, farther, collector);
  }

  /** Pairs point `i` with the points of a mask that starts at `start`. */
  private tryPoints(i: number, start: number, mask: number, collector: Collector): void {
    const { tree, region } = this;
    const { rows, colors, ids, kernel } = tree;
    const { stride } = kernel;
    for (let rest = mask; rest !== 0; rest &= rest - 1) {
      const j = start + lowestBit(rest);
      const length = kernel.comparable(rows, i * stride, j * stride, collector.cutoff);
      if (
        +(length < collector.cutoff) & +(colors[i] !== colors[j]) &&
        (!region || region.holds(rows, j * stride))
      ) {
        collector.offer(ids[i], ids[j], length);
      }
    }
    collector.steps += (countOnes(mask) + 2) >> POINTS_PER_STEP_BITS;
  }
}
