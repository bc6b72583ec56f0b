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
    if (tree.isLeaf(a) && tree.isLeaf(b)) {
      this.scan(a, b, best);
      return;
    }
    const opensA =
      tree.isLeaf(b) ||
      (!tree.isLeaf(a) && tree.width(a, tree.widestAxis(a)) >= tree.width(b, tree.widestAxis(b)));
    const other = opensA ? b : a;
    const child = tree.child(opensA ? a : b);
    const first = tree.ruler.keyBetweenBoxes(tree.boxes, tree.box(child), tree.box(other));
    const second = tree.ruler.keyBetweenBoxes(tree.boxes, tree.box(child + 1), tree.box(other));
    if (first <= second && first < best.limit) this.across(child, other, best);
    if (second < best.limit) this.across(child + 1, other, best);
    if (first > second && first < best.limit) this.across(child, other, best);
  }

  /** Tries the pairs of two leaves, or of one leaf with itself. */
  private scan(a: number, b: number, best: Best): void {
    const { tree, region } = this;
    const { rows, colors, ids, boxes, ruler } = tree;
    const { stride } = ruler;
    const box = tree.box(b);
    const end = tree.end(b);
    let work = tree.end(a) - tree.start(a);
    for (let i = tree.start(a), stop = tree.end(a); i < stop; i++) {
      if (colors[i] === tree.color(b) || (region && !region.holds(rows, i * stride))) continue;
      if (a !== b && ruler.keyToBox(rows, i * stride, boxes, box) >= best.limit) continue;
      const from = a === b ? i + 1 : tree.start(b);
      work += end - from;
      for (let j = from; j < end; j++) {
        const key = ruler.key(rows, i * stride, j * stride);
        if (+(key < best.key) & +(colors[i] !== colors[j]) && (!region || region.holds(rows, j * stride))) {
          best.offer(ids[i], ids[j], key);
        }
      }
    }
    best.steps += work >> POINTS_PER_STEP_BITS;
  }
}

/** Scanning four neighboring points costs about as much as visiting one node. */
export const POINTS_PER_STEP_BITS = 2;
