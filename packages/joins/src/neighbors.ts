/**
 * The k nearest targets of the queries of a leaf, with ties going to the least id. The queries go down the
 * targets' tree together, the nearer child first, so that they share the cost of the descent.
 */
import { type PairFilter, ROUNDING } from "@crcp/core/internal";
import type { DistanceKernel } from "@crcp/geometry/internal";
import { type KdTree, LEAF_SIZE, MIXED } from "@crcp/kd-tree/internal";
import type { Frame } from "./frame.js";
import { childToOpen, LeafScan, type PairSink } from "./leaf-scan.js";
import type { ListWriter } from "./list-writer.js";
import type { RowWriter } from "./row-table.js";
import { ABSENT, NO_ID, type Side } from "./side.js";

export interface NeighborTerms extends Pick<PairFilter, "minimum" | "ceiling"> {
  k: number;
}

/** A node of more points is entered only if some one query wants it. Below that, asking costs more than scanning. */
const ASKED_SIZE = 4 * LEAF_SIZE;
/** A scan that gives more pairs than this for each neighbor sought has probably met a heap. */
const HEAP_PAIRS = 5;
/** The limit of a query that takes no part. */
const NO_LIMIT = -Infinity;

export class NeighborSearch implements PairSink {
  /** About one for each node looked at and each pair measured. */
  steps = 0;
  private readonly kernel: DistanceKernel;
  private readonly from: KdTree;
  private readonly to: KdTree;
  private readonly scan: LeafScan;
  private readonly k: number;
  private readonly minimum: number;
  private readonly ceiling: number;
  // The present leaf: its place, its queries' one tag or MIXED, their largest limit, and their neighbors so far.
  private leaf = 0;
  private start = 0;
  private count = 0;
  private tag = MIXED;
  private reach = Infinity;
  private lengths = new Float64Array(0);
  private ids = new Int32Array(0);
  private found = new Int32Array(0);
  /** Whether it has met a heap of equal points, and so asks its queries about every node. */
  private tied = false;
  /** The nodes at which its search starts. */
  private readonly siblings: number[] = [];
  /** The neighbors kept so far, the last node that gave one or the root, and a node that was searched out of turn. */
  private kept = 0;
  private helpful = 0;
  private skipped = -1;

  constructor(
    private readonly queries: Side,
    private readonly targets: Side,
    terms: NeighborTerms,
    frame: Frame | undefined,
    private readonly writer: RowWriter | ListWriter,
  ) {
    this.from = queries.tree;
    this.to = targets.tree;
    this.kernel = this.from.kernel;
    this.k = terms.k;
    this.minimum = terms.minimum;
    this.ceiling = terms.ceiling;
    targets.expect(this.from.count(0));
    this.scan = new LeafScan(queries, targets, this, frame);
    // The scan's nearest target must be sure to count, and only the kernel decides what is on the edge of a gap.
    if (terms.k === 1 && !this.kernel.gaps && this.kernel.isTight) this.scan.floor = terms.minimum;
  }

  /**
   * Writes the neighbors that a leaf has under a root of the targets, from a column of the table on.
   * Returns the length from which none of its queries wanted a target.
   */
  run(leaf: number, root: number, column: number): number {
    this.scan.open();
    if (this.begin(leaf, root)) this.search(root);
    else this.reach = 0;
    this.finish(column);
    return this.reach;
  }

  take(query: number, target: number, length: number): void {
    this.offer(query - this.start, this.to.ids[target], length);
  }

  /** Considers a neighbor for the leaf's `i`-th query. */
  private offer(i: number, id: number, length: number): void {
    const { k, lengths, ids, found } = this;
    const { limits } = this.scan;
    this.steps++;
    if (length >= limits[i] || length < this.minimum) return;
    const first = i * k;
    const last = first + k - 1;
    let at = first + found[i];
    for (; at > first && this.precedes(length, id, at - 1); at--) {
      if (at > last) continue;
      lengths[at] = lengths[at - 1];
      ids[at] = ids[at - 1];
    }
    if (at > last) return;
    this.kept++;
    lengths[at] = length;
    ids[at] = id;
    if (found[i] < k && ++found[i] < k) return;
    const above = lengths[last] === 0 ? Number.MIN_VALUE : lengths[last] * ROUNDING;
    if (above < limits[i]) limits[i] = above;
  }

  /** Whether a neighbor comes before the one kept at `at`. */
  private precedes(length: number, id: number, at: number): boolean {
    return this.ties(length, this.lengths[at]) ? id < this.ids[at] : length < this.lengths[at];
  }

  private ties(length: number, other: number): boolean {
    if (length * ROUNDING < other || other * ROUNDING < length) return false;
    return length === other || this.kernel.toDistance(length) === this.kernel.toDistance(other);
  }

  /** Makes a leaf the present one, and says whether it has a query to search for. */
  private begin(leaf: number, root: number): boolean {
    const start = this.from.start(leaf);
    const count = this.from.count(leaf);
    if (this.found.length < count) {
      this.found = new Int32Array(count);
      this.lengths = new Float64Array(count * this.k);
      this.ids = new Int32Array(count * this.k);
    }
    const limits = this.scan.limitsFor(count);
    let shared = ABSENT;
    for (let i = 0; i < count; i++) {
      const tag = this.queries.tag(start + i);
      this.found[i] = 0;
      // A query that has no partner anywhere would keep its leaf's reach infinite.
      const searches = tag !== ABSENT && (!this.targets.filters || this.targets.mayHold(root, tag));
      limits[i] = searches ? this.ceiling : tag === ABSENT ? NO_LIMIT : 0;
      if (shared !== MIXED && searches) shared = shared === ABSENT || shared === tag ? tag : MIXED;
    }
    this.leaf = leaf;
    this.start = start;
    this.count = count;
    this.tag = shared;
    this.reach = this.ceiling;
    this.tied = false;
    return shared !== ABSENT && this.to.count(root) > 0;
  }

  private finish(column: number): void {
    const { k, start, count, found, kernel, writer, ids, lengths } = this;
    const { limits } = this.scan;
    for (let i = 0; i < count; i++) {
      if (limits[i] === NO_LIMIT) continue;
      const known = found[i];
      for (let rank = 0; rank < k; rank++) {
        const at = i * k + rank;
        writer.write(
          start + i,
          column + rank,
          rank < known ? ids[at] : -1,
          rank < known ? kernel.toDistance(lengths[at]) : Infinity,
        );
      }
    }
  }

  /** Starts where neighbors are likely: in the leaf itself, and in the one that last served the leaf before. */
  private search(root: number): void {
    const { kernel, from, to, leaf, siblings } = this;
    const isUnder = to.start(this.helpful) >= to.start(root) && to.end(this.helpful) <= to.end(root);
    const helpful = isUnder && this.helpful !== 0 ? this.helpful : root;
    const anchor = from.ids === to.ids ? leaf : helpful;
    // The last of these is searched first. Together they hold every target.
    let count = 0;
    for (let node = root, start = to.start(anchor); node !== anchor; ) {
      const child = to.child(node);
      const side = +(start >= to.end(child));
      siblings[count++] = child + 1 - side;
      node = child + side;
    }
    const early = helpful !== anchor && helpful !== root ? count++ : -1;
    if (early >= 0) siblings[early] = helpful;
    siblings[count] = anchor;
    this.skipped = -1;
    for (let i = count; i >= 0; i--) {
      const node = siblings[i];
      if (kernel.boundBetweenBoxes(from.boxes, from.box(leaf), to.box(node), to.boxes) < this.reach)
        this.visit(node, 0);
      if (i === early) this.skipped = helpful;
    }
  }

  /** @param first The queries before this one are known not to want the node. */
  private visit(node: number, first: number): void {
    const { kernel, from, to } = this;
    this.steps++;
    if (node === this.skipped || !this.targets.mayHold(node, this.tag)) return;
    const box = from.box(this.leaf);
    if (this.minimum > 0 && kernel.spanOfBoxes(from.boxes, box, to.box(node), to.boxes) < this.minimum)
      return;
    if (this.k === 1 && isHeap(to, node)) {
      this.scanLeaf(node, true);
      return;
    }
    const asker = to.count(node) > ASKED_SIZE || this.tied ? this.firstToWant(node, first) : first;
    if (asker === this.count) return;
    const child = childToOpen(to, node);
    if (child === 0) {
      this.scanLeaf(node, false);
      return;
    }
    const low = kernel.boundBetweenBoxes(from.boxes, box, to.box(child), to.boxes);
    const high = kernel.boundBetweenBoxes(from.boxes, box, to.box(child + 1), to.boxes);
    const side = low === high && low < this.reach ? this.preferred(child, this.start + asker) : +(high < low);
    if ((side ? high : low) < this.reach) this.visit(child + side, asker);
    if ((side ? low : high) < this.reach) this.visit(child + 1 - side, asker);
  }

  private scanLeaf(node: number, heap: boolean): void {
    const { steps, kept } = this;
    if (heap) this.takeLeast(node);
    else this.scan.scan(this.leaf, node, this.reach, false);
    if (this.steps - steps > HEAP_PAIRS * this.k * this.count) this.tied = true;
    if (this.kept === kept) return;
    this.helpful = node;
    const { limits } = this.scan;
    let reach = 0;
    for (let i = 0; i < this.count; i++) if (limits[i] > reach) reach = limits[i];
    this.reach = reach;
  }

  /** Of a heap, only the partner of least id can be the nearest. */
  private takeLeast(heap: number): void {
    const { kernel, from, to, start } = this;
    const at = to.start(heap) * kernel.stride;
    for (let i = 0; i < this.count; i++) {
      const length = kernel.comparable(from.rows, (start + i) * kernel.stride, at, Infinity, to.rows);
      if (length >= this.scan.limits[i]) continue;
      const id = this.targets.leastId(heap, this.queries.tag(start + i));
      if (id !== NO_ID) this.offer(i, id, length);
    }
  }

  /** One query with a far neighbor must not lead the whole leaf's box through the tree, nor a tie through a heap. */
  private firstToWant(node: number, first: number): number {
    const { kernel, to, k } = this;
    const { limits } = this.scan;
    let i = first;
    for (; i < this.count; i++) {
      const bound = kernel.boundToBox(
        this.from.rows,
        (this.start + i) * kernel.stride,
        to.boxes,
        to.box(node),
      );
      if (bound >= limits[i]) continue;
      const tag = this.queries.tag(this.start + i);
      const last = i * k + k - 1;
      if (this.found[i] === k && this.ties(bound, this.lengths[last])) {
        if (this.targets.leastId(node, tag) < this.ids[last]) break;
      } else if (tag === this.tag || this.targets.mayHold(node, tag)) break;
    }
    return i;
  }

  /** Of two children, 1 if a query would take the second first: it is nearer, or a heap that would win a tie. */
  private preferred(child: number, query: number): number {
    const { kernel, to, targets } = this;
    const low = kernel.boundToBox(this.from.rows, query * kernel.stride, to.boxes, to.box(child));
    const high = kernel.boundToBox(this.from.rows, query * kernel.stride, to.boxes, to.box(child + 1));
    if (low !== high) return +(high < low);
    const last = (query - this.start) * this.k + this.k - 1;
    if (this.found[query - this.start] < this.k || !this.ties(low, this.lengths[last])) {
      return +(to.leastId(child + 1) < to.leastId(child));
    }
    const tag = this.queries.tag(query);
    return +(targets.leastId(child + 1, tag) < targets.leastId(child, tag));
  }
}

/** Whether a node has many points, all equal. Unlike `KdTree.isHeap`, it minds the axes that are never cut. */
function isHeap(tree: KdTree, node: number): boolean {
  const { boxes, kernel } = tree;
  const at = tree.box(node);
  for (let axis = 0; axis < kernel.stride; axis++) {
    if (boxes[at + axis] !== boxes[at + kernel.stride + axis]) return false;
  }
  return tree.count(node) > HEAP_PAIRS;
}
