/**
 * Finds the shortest pairs with an end in one block: first those inside it, then those to the leaves
 * around it, nearest first. Its work is capped, and a search that is cut short only has a lower bound.
 */
import { PairQueue, ROUNDING, ShortestPairs } from "@crcp/core/internal";
import { type KdTree, MIXED, NodePairs } from "@crcp/kd-tree/internal";

const POINTS_PER_PAIR = 4;
const FEWEST_PAIRS = 32;
const STEPS_PER_POINT = 24;
/** The steps spent on sharpening the bound of a block that will list nothing. */
const REMOTE_STEPS = 48;
const FEWEST_STEPS = 1024;
/** A guess at a list's last length is the last block's, times this. Lengths are often squares. */
const MARGIN = 1.2;
/** The most blocks to leave without a list after searches that failed. */
const LONGEST_PAUSE = 64;

export class BlockSearch {
  /** After `run`, its first `count` pairs are the list. */
  readonly page: ShortestPairs;
  count = 0;
  /** Every other pair with an end in the block comes after one of this length and these ends. */
  bound = 0;
  boundA = -1;
  boundB = -1;
  private readonly nodePairs: NodePairs;
  private readonly queue = new PairQueue();
  private guess = Infinity;
  private failures = 0;
  private pause = 0;

  constructor(private readonly tree: KdTree) {
    this.page = new ShortestPairs(tree.kernel);
    this.nodePairs = new NodePairs(tree);
  }

  /** @param siblings The siblings of the nodes on the path to the block, which together hold all other points. */
  run(block: number, siblings: readonly number[]): void {
    const wanted = this.wantedFor(block);
    this.count = this.bound = 0;
    this.boundA = this.boundB = -1;
    if (--this.pause >= 0) return;
    const { guess } = this;
    this.attempt(block, siblings, wanted, guess);
    if (2 * this.count < wanted && this.bound === guess && guess < Infinity) {
      this.attempt(block, siblings, wanted, Infinity);
    }
    this.guess = this.count > 0 && this.bound > 0 ? (MARGIN * this.bound * wanted) / this.count : Infinity;
    // Where the tree keeps few pairs apart, as on many axes, every search fails. So they pause ever longer.
    this.failures = this.count === 0 && this.bound === 0 ? this.failures + 1 : 0;
    this.pause = Math.min((1 << Math.min(this.failures, 16)) >> 2, LONGEST_PAUSE);
  }

  /** A lower bound on the pairs with an end in a node, which is mostly the shortest one's length. It ends the last `run`. */
  shortest(node: number, siblings: readonly number[]): number {
    this.attempt(node, siblings, 1, Infinity);
    return (this.count > 0 ? this.page.pairs.lengths[0] : this.bound) / ROUNDING;
  }

  /** The pairs of two heaps of equal points tie, and a range holds all or none of them. So the first is enough. */
  private wantedFor(block: number): number {
    const { tree } = this;
    const child = tree.child(block);
    if (child !== 0 && tree.isHeap(child) && tree.isHeap(child + 1) && !tree.isHeap(block)) return 1;
    return Math.max(FEWEST_PAIRS, Math.floor(tree.count(block) / POINTS_PER_PAIR));
  }

  private attempt(block: number, siblings: readonly number[], wanted: number, ceiling: number): void {
    const { page, tree } = this;
    const budget = Math.max(FEWEST_STEPS, STEPS_PER_POINT * tree.count(block));
    page.reset(wanted, ceiling);
    const finished = this.nodePairs.search(page, undefined, budget, block);
    const reached = finished ? this.searchAround(block, siblings, budget) : 0;
    const { lengths } = page.pairs;
    this.count = page.endPage();
    const whole = reached >= page.limit;
    this.bound = whole ? page.length : Math.min(reached, page.length);
    this.boundA = whole ? page.a : -1;
    this.boundB = whole ? page.b : -1;
    // What ties with the bound of a search that was cut short may come after pairs that it never met.
    const sure = this.bound / ROUNDING;
    while (!whole && this.count > 0 && lengths[this.count - 1] >= sure) this.count--;
    if (!whole && this.count < page.pairs.count) this.bound = Math.min(this.bound, lengths[this.count]);
  }

  /** Returns a lower bound on the pairs that it did not look at. */
  private searchAround(block: number, siblings: readonly number[], budget: number): number {
    const { tree, queue, page } = this;
    const box = tree.box(block);
    queue.count = 0;
    for (const sibling of siblings) this.enqueue(block, sibling);
    while (queue.count > 0) {
      const distance = queue.leastBound;
      queue.pop();
      const node = queue.b;
      if (distance >= page.limit || ++page.steps > budget) return distance;
      const child = tree.child(node);
      // A block far from all other colors is seldom part of an answer, and its pairs are costly to find.
      const settles = page.pairs.count === 0 && (child === 0 || page.steps > REMOTE_STEPS);
      if (settles && distance > tree.kernel.spanOfBoxes(tree.boxes, box, box)) return distance;
      if (child !== 0) {
        this.enqueue(block, child);
        this.enqueue(block, child + 1);
        continue;
      }
      if (!this.nodePairs.searchBetween(block, node, page, budget)) return distance;
    }
    return Infinity;
  }

  private enqueue(block: number, node: number): void {
    const { tree } = this;
    if (tree.color(node) !== MIXED && tree.color(node) === tree.color(block)) return;
    const distance = tree.kernel.boundBetweenBoxes(tree.boxes, tree.box(block), tree.box(node));
    if (distance >= this.page.limit) return;
    this.queue.push(block, node, distance);
  }
}
