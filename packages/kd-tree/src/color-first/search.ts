/**
 * The pairs that a collector wants, where colors lie apart along lines, curves or surfaces, or where a range cuts
 * its points off from their nearest foreign points. It walks pairs of nodes as `NodePairs` does, with three changes:
 *
 * 1. The tree parts the colors first, so a pair of nodes is never near only by points of one color.
 * 2. Nodes also have oriented boxes, and the one that loosens the bound more is split.
 * 3. Each visit proves a bound on all pairs of its two nodes, in the range or not, which later searches start from.
 *
 * There is no bound on its worst case. It may offer a pair more than once.
 */
import type { Collector } from "@crcp/core";
import { grown, POINTS_PER_STEP_BITS, precedes, ROUNDING } from "@crcp/core/internal";
import type { Region } from "@crcp/geometry/internal";
import { type KdTree, MIXED } from "../kd-tree.js";
import type { OrientedPart } from "./layout.js";
import { OrientedBoxes } from "./oriented-boxes.js";
import { BOUND, ProvenBounds } from "./proven-bounds.js";

/** A slot holds a bound, and then 1 if the first of its two nodes is the one to split. */
const SLOT = BOUND + 1;
/** A visit uses a slot for the bound that it proves, and one for each of two children. */
const FRAME = 3 * SLOT;
/** A bound is kept for two nodes with this many points, if it took this many steps. */
const KEPT_POINTS = 64;
const KEPT_STEPS = 48;
/** The mask of a node that lies wholly in the region. */
const ALL = -1;

/** In the methods below, `a` is a node or the complement of a point's place in the tree, and `b` is a node. */
export class ColorFirstSearch {
  private readonly oriented: OrientedBoxes;
  private readonly proven: ProvenBounds | undefined;
  private slots = new Float64Array(64 * FRAME);
  /** For each node: the last aim whose region it was tested against, and the mask that `inside` gave. */
  private readonly tested: Int32Array;
  private aims = 0;
  private region: Region | undefined = undefined;
  private budget = 0;

  /** @param remembers Whether a search may use what earlier ones proved. Within 1 + ε that could change its answer. */
  constructor(
    private readonly tree: KdTree,
    part: OrientedPart,
    remembers: boolean,
  ) {
    this.oriented = new OrientedBoxes(tree, part);
    this.proven = remembers ? new ProvenBounds(tree.size) : undefined;
    this.tested = new Int32Array(2 * tree.nodeCount);
  }

  /** Keeps the next searches to a region, which must not change meanwhile. Before the first call they see all points. */
  aim(region: Region): void {
    if (++this.aims === 2 ** 30) {
      this.tested.fill(0);
      this.aims = 1;
    }
    this.region = region;
  }

  /** Returns false if it stopped because the steps passed the budget. Another call then skips much of what is done. */
  search(collector: Collector, budget: number): boolean {
    this.budget = budget;
    this.estimate(0, 0, 0, collector);
    this.visit(0, 0, 0, SLOT, collector);
    return collector.steps <= budget;
  }

  /** Fills a slot with the best bound that takes no search. */
  private estimate(a: number, b: number, slot: number, collector: Collector): void {
    const { tree, slots, oriented } = this;
    const { kernel, boxes } = tree;
    const color = a < 0 ? tree.colors[~a] : tree.color(a);
    const id = a < 0 ? tree.ids[~a] : tree.leastId(a);
    collector.steps++;
    slots[slot + 1] = Math.min(id, tree.leastId(b));
    slots[slot + 2] = Math.max(id, tree.leastId(b));
    if (color === tree.color(b) && color !== MIXED) slots[slot] = Infinity;
    else if (a < 0) slots[slot] = kernel.boundToBox(tree.rows, ~a * kernel.stride, boxes, tree.box(b));
    else slots[slot] = kernel.boundBetweenBoxes(boxes, tree.box(a), tree.box(b));
    if (slots[slot] >= collector.limit) return;
    // A point has no box by which to bound its other images.
    const images = a < 0 && kernel.cell ? 0 : kernel.boundByImages(boxes, tree.box(a), tree.box(b));
    slots[slot] = Math.max(slots[slot], Math.min(oriented.bound(a, b), images));
    slots[slot + BOUND] = +oriented.splitsFirst;
    if (slots[slot] >= collector.limit || this.weightOf(a, b) < KEPT_POINTS) return;
    if (this.proven?.read(a, b, slots, slot + SLOT)) this.raise(slot, slot + SLOT);
  }

  /**
   * Offers the pairs of `a` and `b`, and raises their bound, which is in `slot`, by what it finds.
   * @param frame The first slot that is free.
   */
  private visit(a: number, b: number, slot: number, frame: number, collector: Collector): void {
    if (!this.matters(a, b, slot, collector)) return;
    if (frame + FRAME + SLOT > this.slots.length) this.slots = grown(this.slots, 2 * this.slots.length);
    const { tree } = this;
    const before = collector.steps;
    const splitsFirst = this.slots[slot + BOUND] === 1;
    const split = splitsFirst ? a : b;
    const other = splitsFirst ? b : a;
    const child = tree.child(split);
    this.slots[frame] = Infinity;
    if (child === 0 && other < 0) {
      this.scan(~other, split, frame, collector);
    } else if (child === 0) {
      this.visitPoints(split, other, frame, collector);
    } else if (a === b) {
      this.visitBoth(child, child, child + 1, child + 1, frame, collector);
      this.visitOne(child, child + 1, frame, collector);
    } else if (splitsFirst) {
      this.visitBoth(child, b, child + 1, b, frame, collector);
    } else {
      this.visitBoth(a, child, a, child + 1, frame, collector);
    }
    const weight = this.weightOf(a, b);
    if (this.raise(slot, frame) && weight >= KEPT_POINTS && collector.steps - before >= KEPT_STEPS)
      this.proven?.write(a, b, weight, this.slots, slot);
  }

  private matters(a: number, b: number, slot: number, collector: Collector): boolean {
    const { tree, slots } = this;
    if (collector.steps > this.budget) return false;
    if (!collector.wants(slots[slot], slots[slot + 1] | 0, slots[slot + 2] | 0)) return false;
    if (this.inside(b, collector) === 0) return false;
    if (a < 0) return true;
    if (this.inside(a, collector) === 0) return false;
    const { minimum } = collector;
    return minimum === 0 || tree.kernel.spanOfBoxes(tree.boxes, tree.box(a), tree.box(b)) >= minimum;
  }

  private visitOne(a: number, b: number, frame: number, collector: Collector): void {
    this.estimate(a, b, frame + SLOT, collector);
    this.descend(a, b, frame + SLOT, frame, collector);
  }

  /** Visits `a` with `b`, and `c` with `d`, the earlier bound first. */
  private visitBoth(a: number, b: number, c: number, d: number, frame: number, collector: Collector): void {
    const first = frame + SLOT;
    const second = first + SLOT;
    this.estimate(a, b, first, collector);
    this.estimate(c, d, second, collector);
    const secondLeads = this.precedes(second, first);
    if (secondLeads) this.descend(c, d, second, frame, collector);
    this.descend(a, b, first, frame, collector);
    if (!secondLeads) this.descend(c, d, second, frame, collector);
  }

  private visitPoints(leaf: number, node: number, frame: number, collector: Collector): void {
    const start = this.tree.start(leaf);
    const inside = this.inside(leaf, collector);
    for (let i = start, end = this.tree.end(leaf); i < end; i++) {
      this.estimate(~i, node, frame + SLOT, collector);
      if ((inside >> (i - start)) & 1) this.visit(~i, node, frame + SLOT, frame + FRAME, collector);
      this.lower(frame, frame + SLOT);
    }
  }

  private descend(a: number, b: number, slot: number, frame: number, collector: Collector): void {
    this.visit(a, b, slot, frame + FRAME, collector);
    this.lower(frame, slot);
  }

  /** Pairs the point `i`, which is in the region, with each point of a leaf. */
  private scan(i: number, leaf: number, frame: number, collector: Collector): void {
    const { tree, slots } = this;
    const { rows, colors, ids, kernel } = tree;
    const { stride } = kernel;
    const start = tree.start(leaf);
    const inside = this.inside(leaf, collector);
    const slot = frame + SLOT;
    for (let j = start, end = tree.end(leaf); j < end; j++) {
      if (colors[i] === colors[j]) continue;
      const length = kernel.comparable(rows, i * stride, j * stride);
      if (length < collector.cutoff && (inside >> (j - start)) & 1) collector.offer(ids[i], ids[j], length);
      if (length > slots[frame] * ROUNDING) continue;
      slots[slot] = length;
      slots[slot + 1] = Math.min(ids[i], ids[j]);
      slots[slot + 2] = Math.max(ids[i], ids[j]);
      this.lower(frame, slot);
    }
    collector.steps += tree.count(leaf) >> POINTS_PER_STEP_BITS;
  }

  /**
   * 0 if no point of the node is in the region, and for a leaf a bit for each point that is. A box that only meets
   * the region is not enough: such a node could be paired with all others, and never lower the limit.
   */
  private inside(node: number, collector: Collector): number {
    const { tree, region, tested } = this;
    if (!region) return ALL;
    if (tested[2 * node] === this.aims) return tested[2 * node + 1];
    const child = tree.child(node);
    let mask: number;
    if (++collector.steps > this.budget || !region.meets(tree.boxes, tree.box(node))) mask = 0;
    else if (child === 0) {
      mask = region.sift(tree.rows, tree.start(node), tree.end(node));
      collector.steps += tree.count(node) >> POINTS_PER_STEP_BITS;
    } else if (region.covers(tree.boxes, tree.box(node))) mask = ALL;
    else mask = this.inside(child, collector) || this.inside(child + 1, collector);
    if (collector.steps > this.budget) return 0;
    tested[2 * node] = this.aims;
    tested[2 * node + 1] = mask;
    return mask;
  }

  private weightOf(a: number, b: number): number {
    return (a < 0 ? 1 : this.tree.count(a)) + this.tree.count(b);
  }

  private precedes(slot: number, other: number): boolean {
    const { slots } = this;
    return precedes(
      this.tree.kernel,
      slots[slot],
      slots[slot + 1] | 0,
      slots[slot + 2] | 0,
      slots[other],
      slots[other + 1] | 0,
      slots[other + 2] | 0,
    );
  }

  /** Keeps the later of two bounds on the same pairs. Returns whether that was the other. */
  private raise(slot: number, other: number): boolean {
    if (!this.precedes(slot, other)) return false;
    for (let i = 0; i < BOUND; i++) this.slots[slot + i] = this.slots[other + i];
    return true;
  }

  /** Makes a bound hold for the pairs of another too. Lengths that tie may differ, so the least goes with the least ends. */
  private lower(slot: number, other: number): void {
    const { slots } = this;
    if (this.precedes(other, slot)) {
      slots[slot + 1] = slots[other + 1];
      slots[slot + 2] = slots[other + 2];
    }
    slots[slot] = Math.min(slots[slot], slots[other]);
  }
}
