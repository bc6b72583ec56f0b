/** Builds the blocks' lists, and the compact copy of the tree's top that leads to them. */
import { grown, ROUNDING } from "@crcp/core/internal";
import type { PointSet } from "@crcp/geometry/internal";
import { type KdTree, MIXED } from "@crcp/kd-tree/internal";
import { BlockSearch } from "./block-search.js";
import {
  ANY_PAIR,
  APART,
  type BlocksPart,
  BOUND,
  FIRST,
  FRAME,
  HIGH_MIN,
  LEAF_FIELDS,
  LEAVES,
  LINK,
  LOW_MAX,
  MINGLED,
  ONE_COLOR,
  PAIRS,
  RECORD,
  TREE_NODE,
  UNLISTED,
} from "./layout.js";
import { either, GUARDS, scaleOf, Words } from "./words.js";

/** A block is a highest node with at most this many points. */
const BLOCK_SIZE = 640;
/** Where colors keep apart, a list would be spent on the one spot where they come closest. So blocks are smaller there. */
const SMALL_BLOCK_SIZE = 192;
/** A list whose first length is this share of its bound may leave out much that is nearly as short. */
const CROWDED = 0.9;

export function buildBlockLists(points: PointSet, tree: KdTree): BlocksPart {
  return new ListWriter(points, tree).write();
}

class ListWriter {
  private readonly search: BlockSearch;
  private readonly top: Float64Array;
  private readonly blocks: Float64Array;
  private readonly lowerBounds: Float64Array;
  private words = new Int32Array(0);
  private pairs = new Float64Array(0);
  private boxes = new Float64Array(0);
  /** For each node, its points in leaves that have several colors. */
  private readonly mingled: Int32Array;
  private readonly siblings: number[] = [];
  private readonly packed: Words;
  private readonly leaves: Int32Array;
  private leavesEnd = 0;
  private topCount = 1;
  private blockCount = 0;
  private pairCount = 0;

  constructor(
    private readonly points: PointSet,
    private readonly tree: KdTree,
  ) {
    const { dims } = points.kernel;
    this.mingled = new Int32Array(tree.nodeCount);
    this.countMingled(0);
    const blocksUnder = (node: number): number =>
      this.isBlock(node) ? 1 : blocksUnder(tree.child(node)) + blocksUnder(tree.child(node) + 1);
    const blocks = blocksUnder(0);
    this.search = new BlockSearch(tree);
    this.top = new Float64Array((2 * blocks - 1) * RECORD);
    this.blocks = new Float64Array(blocks * (FRAME + 2 * dims));
    this.lowerBounds = new Float64Array(tree.nodeCount);
    this.packed = new Words(dims, this.blocks);
    this.leaves = new Int32Array(((tree.nodeCount + 1) >> 1) * (this.packed.length + LEAF_FIELDS));
  }

  write(): BlocksPart {
    this.visit(0, 0);
    const { top, blocks, leaves, lowerBounds, pairCount } = this;
    const words = this.words.slice(0, pairCount * this.packed.length);
    return { top, blocks, leaves, lowerBounds, words, pairs: this.pairs.slice(0, 2 * pairCount) };
  }

  private isBlock(node: number): boolean {
    const { tree } = this;
    const count = tree.count(node);
    if (count <= SMALL_BLOCK_SIZE || count > BLOCK_SIZE) return count <= BLOCK_SIZE;
    return this.mixOf(node) !== APART;
  }

  private mixOf(node: number): number {
    if (this.tree.color(node) !== MIXED) return ONE_COLOR;
    return 2 * this.mingled[node] > this.tree.count(node) ? MINGLED : APART;
  }

  private countMingled(node: number): number {
    const { tree } = this;
    if (tree.color(node) !== MIXED) return 0;
    const child = tree.child(node);
    this.mingled[node] =
      child === 0 ? tree.count(node) : this.countMingled(child) + this.countMingled(child + 1);
    return this.mingled[node];
  }

  private visit(node: number, record: number): void {
    const { tree, top, siblings, lowerBounds } = this;
    const at = record * RECORD;
    top[at + TREE_NODE] = 4 * node + this.mixOf(node);
    if (this.isBlock(node)) {
      this.writeBlock(node, at);
      return;
    }
    const child = tree.child(node);
    const first = this.topCount;
    this.topCount += 2;
    const low = this.writeCut(child, at, first);
    for (let side = 0; side < 2; side++) {
      siblings.push(child + ((low + side + 1) & 1));
      this.visit(child + ((low + side) & 1), first + side);
      siblings.pop();
    }
    const p = first * RECORD + FIRST;
    const q = p + RECORD;
    // Lengths that tie may differ in their last bits, so the least length goes with the least ends of either.
    const tie = top[p] <= top[q] * ROUNDING && top[q] <= top[p] * ROUNDING;
    const earlier = (tie ? top[p + 1] - top[q + 1] || top[p + 2] - top[q + 2] : top[p] - top[q]) > 0 ? q : p;
    top.copyWithin(at + FIRST, earlier, earlier + 3);
    top[at + FIRST] = Math.min(top[p], top[q]);
    top[at + UNLISTED] = Math.min(top[first * RECORD + UNLISTED], top[(first + 1) * RECORD + UNLISTED]);
    lowerBounds[node] = Math.min(lowerBounds[child], lowerBounds[child + 1]);
  }

  /** Records the axis of the coordinates that best parts two siblings. Returns which of them lies lower on it. */
  private writeCut(child: number, at: number, first: number): number {
    const { tree, top } = this;
    const { boxes } = tree;
    const { dims, stride } = tree.kernel;
    let lower = 0;
    let best = -Infinity;
    for (let axis = 0; axis < dims; axis++) {
      for (let side = 0; side < 2; side++) {
        const low = tree.box(child + side) + axis;
        const high = tree.box(child + 1 - side) + axis;
        const extent =
          Math.max(boxes[low + stride], boxes[high + stride]) - Math.min(boxes[low], boxes[high]);
        const parted = extent > 0 ? (boxes[high] - boxes[low + stride]) / extent : -2;
        if (parted <= best) continue;
        best = parted;
        lower = side;
        top[at + LOW_MAX] = boxes[low + stride];
        top[at + HIGH_MIN] = boxes[high];
        top[at + LINK] = 16 * first + axis;
      }
    }
    return lower;
  }

  private writeBlock(node: number, at: number): void {
    const { tree, top, blocks, search } = this;
    const { dims, stride } = tree.kernel;
    search.run(node, this.siblings);
    const { count, bound } = search;
    const { a, b, lengths } = search.page.pairs;
    const header = this.blockCount++ * (FRAME + 2 * dims);
    top[at + LINK] = ~header;
    top.set(count > 0 ? [lengths[0], a[0], b[0], Infinity] : [Infinity, 0, 0, bound], at + FIRST);
    blocks.set([bound, search.boundA, search.boundB], header + BOUND);
    for (let axis = 0, box = tree.box(node); axis < dims; axis++, box++) {
      blocks[header + FRAME + 2 * axis] = tree.boxes[box];
      blocks[header + FRAME + 2 * axis + 1] = scaleOf(tree.boxes[box + stride] - tree.boxes[box]);
    }
    this.writePairs(header);
    blocks[header + LEAVES] = this.leavesEnd;
    this.writeBelow(node, header);
    if (count > 0 && lengths[0] > CROWDED * bound && lengths[0] * ROUNDING < bound) this.gradeBelow(node);
    blocks[header + LEAVES + 1] = this.leavesEnd;
  }

  private writePairs(header: number): void {
    const { packed, blocks } = this;
    const { count, page } = this.search;
    const { a, b, lengths } = page.pairs;
    const { size, kernel } = this.points;
    if (2 * (this.pairCount + count) > this.pairs.length) {
      const room = Math.max(2 * (this.pairCount + count), Math.ceil(size / 3));
      this.pairs = grown(this.pairs, 2 * room);
      this.words = grown(this.words, packed.length * room);
    }
    const { pairs, words } = this;
    const ends = new Int32Array(pairs.buffer);
    const boxes = this.boxesOf(a, b, count);
    let any = GUARDS;
    blocks[header + PAIRS] = this.pairCount;
    for (let i = 0; i < count; i++) {
      const pair = this.pairCount++;
      pairs[2 * pair] = lengths[i];
      ends[4 * pair + 2] = a[i];
      ends[4 * pair + 3] = b[i];
      packed.write(
        header + FRAME,
        boxes,
        2 * i * kernel.dims,
        (2 * i + 1) * kernel.dims,
        words,
        pair * packed.length,
      );
      any = either(any, words[pair * packed.length]);
    }
    blocks[header + PAIRS + 1] = this.pairCount;
    blocks[header + ANY_PAIR] = any;
  }

  /** The bounding boxes of pairs. */
  private boxesOf(a: Int32Array, b: Int32Array, count: number): Float64Array {
    const { rows, kernel } = this.points;
    const { dims, stride } = kernel;
    if (this.boxes.length < 2 * count * dims) this.boxes = new Float64Array(4 * count * dims);
    const { boxes } = this;
    for (let axis = 0; axis < dims; axis++) {
      for (let i = 0, at = axis; i < count; i++, at += 2 * dims) {
        const p = rows[a[i] * stride + axis];
        const q = rows[b[i] * stride + axis];
        // The rows are scattered. With no branch, the processor fetches many at once.
        const shift = dims & -+(q < p);
        boxes[at + shift] = p;
        boxes[at + dims - shift] = q;
      }
    }
    return boxes;
  }

  /** Raises the bound of each leaf to that of its own shortest pair. */
  private gradeBelow(node: number): void {
    const { tree, lowerBounds, siblings } = this;
    const child = tree.child(node);
    if (child === 0) {
      lowerBounds[node] = Math.max(lowerBounds[node], this.search.shortest(node, siblings));
      return;
    }
    for (let side = 0; side < 2; side++) {
      siblings.push(child + 1 - side);
      this.gradeBelow(child + side);
      siblings.pop();
    }
    lowerBounds[node] = Math.min(lowerBounds[child], lowerBounds[child + 1]);
  }

  /** Gives the block's bound to all of its nodes, and writes its leaves. */
  private writeBelow(node: number, header: number): void {
    const { tree, leaves, packed } = this;
    this.lowerBounds[node] = this.search.bound;
    const child = tree.child(node);
    if (child !== 0) {
      this.writeBelow(child, header);
      this.writeBelow(child + 1, header);
      return;
    }
    const box = tree.box(node);
    packed.write(header + FRAME, tree.boxes, box + tree.kernel.stride, box, leaves, this.leavesEnd);
    const at = this.leavesEnd + packed.length;
    leaves[at] = tree.start(node);
    leaves[at + 1] = tree.end(node);
    leaves[at + 2] = tree.color(node);
    this.leavesEnd = at + LEAF_FIELDS;
  }
}
