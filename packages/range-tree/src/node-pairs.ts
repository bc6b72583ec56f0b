/**
 * The closest pair of a kd-tree's points: solve both children, then cross them, splitting the wider
 * node and taking the nearer child first. Node pairs of one color, or too far apart, are skipped.
 *
 * Near-linear on most inputs. At ε = 0 it is k^1.5 on diagonal parallel lines, and quadratic on a
 * ring around a tight cluster. It offers each pair at most once, in an order that pruning never changes.
 */
import type { Best, Region } from "@crcp/geometry/internal";
import { type KdTree, MIXED } from "./kd-tree.js";

export class NodePairs {
  private region: Region | undefined = undefined;
  private budget = 0;

  /** @param floors For each node, a lower bound on the key of every pair with an end in it. */
  constructor(
    private readonly tree: KdTree,
    private readonly floors?: Float64Array,
  ) {}

  /** Searches the points in the region. Returns false if it stopped because `best.steps` passed the budget. */
  search(best: Best, region?: Region, budget: number = Infinity): boolean {
    this.region = region;
    this.budget = budget;
    this.within(0, best);
    return best.steps <= budget;
  }

  private matters(node: number, best: Best): boolean {
    if (best.steps > this.budget || (this.floors ? this.floors[node] : 0) >= best.limit) return false;
    return !this.region || this.region.meets(this.tree.boxes, this.tree.box(node));
  }

  private within(node: number, best: Best): void {
    const { tree, floors } = this;
    best.steps++;
    if (tree.color(node) !== MIXED || !this.matters(node, best)) return;
    if (tree.isLeaf(node)) {
      this.scan(node, node, best);
      return;
    }
    const child = tree.child(node);
    const lower = floors ? +(floors[child + 1] < floors[child]) : 0;
    this.within(child + lower, best);
    this.within(child + 1 - lower, best);
    if (tree.ruler.keyBetweenBoxes(tree.boxes, tree.box(child), tree.box(child + 1)) < best.limit) {
      this.across(child, child + 1, best);
    }
  }

  private across(a: number, b: number, best: Best): void {
    const { tree } = this;
    best.steps++;
    if (tree.color(a) === tree.color(b) && tree.color(a) !== MIXED) return;
    if (!this.matters(a, best) || !this.matters(b, best)) return;
    const opensA = tree.width(a, tree.widestAxis(a)) >= tree.width(b, tree.widestAxis(b));
    const other = opensA ? b : a;
    if (tree.isLeaf(opensA ? a : b)) {
      this.scan(opensA ? a : b, other, best);
      return;
    }
    const child = tree.child(opensA ? a : b);
    const first = tree.ruler.keyBetweenBoxes(tree.boxes, tree.box(child), tree.box(other));
    const second = tree.ruler.keyBetweenBoxes(tree.boxes, tree.box(child + 1), tree.box(other));
    if (first <= second && first < best.limit) this.across(child, other, best);
    if (second < best.limit) this.across(child + 1, other, best);
    if (first > second && first < best.limit) this.across(child, other, best);
  }

  /** Opens a leaf into its points, and pairs each with a node, or with the later points of that leaf. */
  private scan(leaf: number, node: number, best: Best): void {
    const { tree, region } = this;
    const { rows, colors, ruler } = tree;
    const { stride } = ruler;
    const end = tree.end(leaf);
    best.steps += (end - tree.start(leaf)) >> POINTS_PER_STEP_BITS;
    for (let i = tree.start(leaf); i < end; i++) {
      if (colors[i] === tree.color(node) || (region && !region.holds(rows, i * stride))) continue;
      if (leaf === node) this.tryPoints(i, i + 1, end, best);
      else if (ruler.keyToBox(rows, i * stride, tree.boxes, tree.box(node)) < best.limit)
        this.near(i, node, best);
    }
  }

  /** Pairs a point with a node that is within its reach, the nearer child first. */
  private near(point: number, node: number, best: Best): void {
    const { tree } = this;
    best.steps++;
    if (tree.color(node) === tree.colors[point] || !this.matters(node, best)) return;
    if (tree.isLeaf(node)) {
      this.tryPoints(point, tree.start(node), tree.end(node), best);
      return;
    }
    const child = tree.child(node);
    const { ruler, rows, boxes } = tree;
    const first = ruler.keyToBox(rows, point * ruler.stride, boxes, tree.box(child));
    const second = ruler.keyToBox(rows, point * ruler.stride, boxes, tree.box(child + 1));
    if (first <= second && first < best.limit) this.near(point, child, best);
    if (second < best.limit) this.near(point, child + 1, best);
    if (first > second && first < best.limit) this.near(point, child, best);
  }

  private tryPoints(i: number, start: number, end: number, best: Best): void {
    const { tree, region } = this;
    const { rows, colors, ids, ruler } = tree;
    const { stride } = ruler;
    for (let j = start; j < end; j++) {
      const key = ruler.key(rows, i * stride, j * stride);
      if (+(key < best.key) & +(colors[i] !== colors[j]) && (!region || region.holds(rows, j * stride))) {
        best.offer(ids[i], ids[j], key);
      }
    }
    best.steps += (end - start + 2) >> POINTS_PER_STEP_BITS;
  }
}

/** Scanning four neighboring points costs about as much as visiting one node. */
export const POINTS_PER_STEP_BITS = 2;
