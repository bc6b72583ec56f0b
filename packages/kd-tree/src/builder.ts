/**
 * Builds a kd-tree. It can split nodes on demand, so that a search pays only for the part that it
 * opens. A grid gives no cell more than half, and a halving leaves each child a fair share on all but a
 * few levels, so the depth is O(log n). Space O(n); splitting everything takes O(n log n).
 */
import { DROPPED, grown, lowestBit, type Recoloring } from "@crcp/core/internal";
import type { DistanceKernel, PointSet, Region } from "@crcp/geometry/internal";
import { CELLS, GridSort, MOST_ROUNDS, type Source } from "./grid-sort.js";
import { Halving } from "./halving.js";
import { type KdPart, KdTree, MIXED } from "./kd-tree.js";
import { type VectorBuilder, vectorBuilder } from "./vector-builder.js";

/** A leaf's points must fit the bits of a mask. */
export const LEAF_SIZE = 24;
/** A grid aims at this many points in a cell, or as few as half. Nodes of a few leaves are just halved. */
const CELL_SIZE = 20;
const FEW_LEAVES = 4;
/** Or it aims at this share of what the vector code takes, so that dense cells fit too. */
const CELL_SHARE = 1 / 4;
const MASK_BITS = 30;
const NEGLIGIBLE = 1e-12;

type Rows = Pick<PointSet, "rows" | "colors">;

export class KdTreeBuilder {
  /** The tree so far. Its arrays are replaced as it grows. */
  readonly tree: KdTree;
  private grid: GridSort | undefined = undefined;
  /** Where the cells start, for each grid on the path to the present node. */
  private readonly cellStarts: Int32Array[] = [];
  private readonly halving: Halving;

  /**
   * @param grain `build` and `splitAll` leave nodes of at most this many points to another builder. Until those are
   * joined again, they and the nodes above them may have no boxes.
   */
  constructor(
    private readonly kernel: DistanceKernel,
    private readonly grain: number = 0,
  ) {
    this.tree = new KdTree(kernel, {
      rows: new Float64Array(0),
      colors: new Int32Array(0),
      ids: new Int32Array(0),
      boxes: new Float64Array(2 * kernel.stride),
      nodes: new Int32Array(4),
      leastIds: new Int32Array(1),
      scales: new Float64Array(kernel.stride),
    });
    this.halving = new Halving(this.tree);
  }

  /** Drops the points. */
  clear(): void {
    this.tree.size = 0;
  }

  /** Makes room for `count` more points. */
  reserve(count: number): void {
    const { tree } = this;
    if (tree.size + count <= tree.ids.length) return;
    const capacity = Math.max(tree.size + count, 2 * tree.ids.length);
    tree.rows = grown(tree.rows, capacity * this.kernel.stride);
    tree.colors = grown(tree.colors, capacity);
    tree.ids = grown(tree.ids, capacity);
  }

  /** Adds the point in row `i`, for which there must be room. */
  add(rows: Float64Array, i: number, color: number, id: number): void {
    const { tree } = this;
    const { stride } = this.kernel;
    const to = tree.size++;
    for (let axis = 0; axis < stride; axis++) tree.rows[to * stride + axis] = rows[i * stride + axis];
    tree.colors[to] = color;
    tree.ids[to] = id;
  }

  /** Adds those of the rows `[start, end)` that lie in the region, if one is given, and that no recoloring drops. */
  addRun(from: Source, start: number, end: number, region?: Region, recoloring?: Recoloring): void {
    const { rows, colors, ids } = from;
    const { stride } = this.kernel;
    if (ids && !region && !recoloring && end - start > MASK_BITS) {
      const { tree } = this;
      this.reserve(end - start);
      tree.rows.set(rows.subarray(start * stride, end * stride), tree.size * stride);
      tree.colors.set(colors.subarray(start, end), tree.size);
      tree.ids.set(ids.subarray(start, end), tree.size);
      tree.size += end - start;
      return;
    }
    for (let first = start; first < end; first += MASK_BITS) {
      const last = Math.min(end, first + MASK_BITS);
      let mask = region ? region.sift(rows, first, last) : (1 << (last - first)) - 1;
      if (mask !== 0) this.reserve(last - first);
      for (; mask !== 0; mask &= mask - 1) {
        const i = first + lowestBit(mask);
        const id = ids ? ids[i] : i;
        const color = recoloring ? recoloring.of(colors[i], id) : colors[i];
        if (color !== DROPPED) this.add(rows, i, color, id);
      }
    }
  }

  /** Replaces the points by the first `count` of `from`, each with its position there as its id. */
  load(from: Rows, count: number): this {
    const { tree } = this;
    this.clear();
    this.reserve(count);
    tree.size = count;
    tree.rows.set(from.rows.subarray(0, count * this.kernel.stride));
    tree.colors.set(from.colors.subarray(0, count));
    for (let i = 0; i < count; i++) tree.ids[i] = i;
    return this;
  }

  /**
   * Makes a root over the points added, and no other node.
   * @param forRanges Whether ranges will be searched, and not only pairs.
   */
  makeRoot(forRanges: boolean = false): void {
    this.tree.nodeCount = 1;
    this.fit(0, 0, this.tree.size, MIXED);
    this.chooseScales(forRanges);
  }

  /** Adds another root, over the points `[start, end)`, after `makeRoot`. Roots of disjoint runs make a forest. */
  addRoot(start: number, end: number): number {
    const node = this.addNodes(2);
    this.fit(node, start, end, MIXED);
    return node;
  }

  /** Makes the whole tree over the points added. */
  build(forRanges: boolean = false): KdTree {
    if (this.grain === 0) this.reserveNodes(this.tree.size >> 2);
    this.makeRoot(forRanges);
    this.splitAll(0);
    return this.tree;
  }

  /** Makes a whole tree over the points `[start, end)`, with the scales that it has. */
  buildRun(start: number, end: number): void {
    this.tree.nodeCount = 1;
    this.fit(0, start, end, MIXED);
    this.splitAll(0);
  }

  /** The same as `load` and `build`, but the first sort does the copying. */
  buildFrom({ rows, colors }: Rows, count: number, forRanges: boolean): KdTree {
    const { tree } = this;
    this.clear();
    this.reserve(count);
    tree.size = count;
    if (this.grain === 0) this.reserveNodes(count >> 2);
    tree.nodeCount = 1;
    const { dims, units, rangeUnits } = this.kernel;
    // The scales depend on the coordinates' extents, and on those of the axes that may be cut.
    tree.scales.set(forRanges ? rangeUnits : units);
    tree.scales.fill(1, 0, dims);
    this.fitCutAxes(0, rows, 0, count);
    tree.nodes.set([0, count, 0, MIXED]);
    this.chooseScales(forRanges);
    if (this.sortIntoCells(0, 0, { rows, colors, ids: undefined })) return tree;
    return this.load({ rows, colors }, count).build(forRanges);
  }

  /** The same as `build`, but a color that has a fair share of a node is split off before the node is cut in space. */
  buildByColor(forRanges: boolean): KdTree {
    this.reserveNodes(this.tree.size >> 2);
    this.makeRoot(forRanges);
    this.partColors(0);
    return this.tree;
  }

  /** After `makeRoot`, makes a node for each color, or for several that share their low bits, and splits none of them. */
  groupColors(): void {
    this.cellStarts[0] ??= new Int32Array(CELLS + 1);
    this.grid ??= new GridSort(this.tree);
    this.grid.sortByColor(0, this.cellStarts[0]);
    this.joinCells(0, 0, CELLS, 0, false);
  }

  /** The node's first child, after splitting the node if need be, or 0 if it is small enough to stay a leaf. */
  open(node: number): number {
    const { tree } = this;
    return (
      tree.child(node) || (tree.count(node) > LEAF_SIZE ? this.split(node, this.halving.split(node)) : 0)
    );
  }

  toPart(): KdPart {
    const { rows, colors, ids, scales, boxes, nodes, leastIds, nodeCount } = this.tree;
    return {
      rows,
      colors,
      ids,
      scales,
      boxes: boxes.slice(0, this.tree.box(nodeCount)),
      nodes: nodes.slice(0, 4 * nodeCount),
      leastIds: leastIds.slice(0, nodeCount),
    };
  }

  private partColors(node: number): void {
    const { tree, halving } = this;
    if (tree.color(node) !== MIXED || tree.count(node) <= LEAF_SIZE) {
      this.splitAll(node, 0);
      return;
    }
    const child = this.split(node, halving.splitByColor(node) || halving.split(node));
    this.partColors(child);
    this.partColors(child + 1);
  }

  /** Splits a node and all under it. It goes depth first, while a node's points are still in the cache. */
  splitAll(node: number, depth: number = 0): void {
    const { tree } = this;
    const count = tree.count(node);
    if (count <= Math.max(this.grain, LEAF_SIZE)) return;
    if (count <= this.vectorCapacity()) {
      this.splitInVectors(node);
      return;
    }
    if (this.sortIntoCells(node, depth, undefined)) return;
    const cut = tree.start(node) + this.halving.split(node);
    const child = this.addNodes(2);
    this.grow(child, tree.start(node), cut, depth);
    this.grow(child + 1, cut, tree.end(node), depth);
    this.join(node, child);
  }

  /** Makes a node and all under it. One that is to be split needs only the sides that may be cut, until it is joined. */
  private grow(node: number, start: number, end: number, depth: number): void {
    if (end - start <= LEAF_SIZE) {
      this.fit(node, start, end, MIXED);
      return;
    }
    const { nodes, rows } = this.tree;
    nodes[4 * node] = start;
    nodes[4 * node + 1] = end;
    nodes[4 * node + 2] = 0;
    if (end - start <= this.grain) return;
    if (end - start > this.vectorCapacity()) this.fitCutAxes(node, rows, start, end);
    this.splitAll(node, depth);
  }

  /** The most points that the vector code takes, or 0 if there is none or the tree is too small to load it for. */
  private vectorCapacity(): number {
    return this.tree.size < FEW_LEAVES * LEAF_SIZE ? 0 : (vectorBuilder()?.capacity(this.kernel.stride) ?? 0);
  }

  private splitInVectors(node: number): void {
    const { tree } = this;
    const vectors = vectorBuilder() as VectorBuilder;
    const added = vectors.build(tree, node, LEAF_SIZE) - 1;
    vectors.takeNodes(0, 1, tree, node);
    vectors.takeNodes(1, added, tree, this.addNodes(added));
  }

  /**
   * Does as `splitAll` by a grid. Returns false, having done nothing, if the node is too small or lopsided for that.
   * @param source The node's points, if the tree does not hold them yet.
   */
  private sortIntoCells(node: number, depth: number, source: Source | undefined): boolean {
    const count = this.tree.count(node);
    const capacity = this.vectorCapacity();
    if (count <= Math.max(capacity, FEW_LEAVES * LEAF_SIZE) || this.tree.isHeap(node)) return false;
    // Rounds are spread evenly over the sorts that it takes to get down to leaves, or to what the vector code takes.
    const needed = Math.ceil(Math.log2(count / Math.max(capacity * CELL_SHARE, CELL_SIZE)));
    const rounds = Math.ceil(needed / Math.ceil(needed / MOST_ROUNDS));
    this.cellStarts[depth] ??= new Int32Array(CELLS + 1);
    this.grid ??= new GridSort(this.tree);
    if (!this.grid.sort(node, rounds, this.cellStarts[depth], source)) return false;
    this.joinCells(node, 0, 1 << rounds, depth, true);
    return true;
  }

  /** Makes the node of `count` cells that are sorted, from `first` on, and the nodes under it, down to the cells or to leaves. */
  private joinCells(node: number, first: number, count: number, depth: number, toLeaves: boolean): void {
    const starts = this.cellStarts[depth];
    const start = starts[first];
    const end = starts[first + count];
    const half = count >> 1;
    if (count === 1 || end - start <= LEAF_SIZE) {
      if (toLeaves) this.grow(node, start, end, depth + 1);
      else this.fit(node, start, end, MIXED);
    } else if (starts[first + half] === start || starts[first + half] === end) {
      this.joinCells(node, starts[first + half] === start ? first + half : first, half, depth, toLeaves);
    } else {
      const child = this.addNodes(2);
      this.joinCells(child, first, half, depth, toLeaves);
      this.joinCells(child + 1, first + half, half, depth, toLeaves);
      this.join(node, child);
    }
  }

  /** Makes a node of two children. */
  join(node: number, child: number): void {
    const { tree } = this;
    const { boxes, nodes, leastIds } = tree;
    const { stride } = this.kernel;
    const to = tree.box(node);
    const first = tree.box(child);
    const second = tree.box(child + 1);
    for (let low = 0, high = stride; low < stride; low++, high++) {
      boxes[to + low] = Math.min(boxes[first + low], boxes[second + low]);
      boxes[to + high] = Math.max(boxes[first + high], boxes[second + high]);
    }
    leastIds[node] = Math.min(leastIds[child], leastIds[child + 1]);
    nodes[4 * node] = tree.start(child);
    nodes[4 * node + 1] = tree.end(child + 1);
    nodes[4 * node + 2] = child;
    nodes[4 * node + 3] = tree.color(child) === tree.color(child + 1) ? tree.color(child) : MIXED;
  }

  /** Gives the number of the first. */
  private addNodes(count: number): number {
    const { tree } = this;
    tree.nodeCount += count;
    if (tree.nodeCount > tree.leastIds.length) this.reserveNodes(2 * tree.nodeCount);
    return tree.nodeCount - count;
  }

  private reserveNodes(count: number): void {
    const { tree } = this;
    if (count <= tree.leastIds.length) return;
    tree.nodes = grown(tree.nodes, 4 * count);
    tree.boxes = grown(tree.boxes, tree.box(count));
    tree.leastIds = grown(tree.leastIds, count);
  }

  /**
   * Nodes are cut where they are widest by the metric. An axis with a gap counts as wide as all the points
   * for each gap that it spans. One that only filters is cut last, since that keeps no pair apart.
   */
  private chooseScales(forRanges: boolean): void {
    const { tree } = this;
    const { scales, boxes } = tree;
    const { dims, stride, gaps, units, rangeUnits } = this.kernel;
    for (let axis = 0; axis < stride; axis++) scales[axis] = forRanges ? rangeUnits[axis] : units[axis];
    if (!forRanges && !gaps) return;
    const widest = tree.width(0, tree.widestAxis(0)) || 1;
    for (let axis = 0; axis < dims; axis++) {
      const extent = boxes[stride + axis] - boxes[axis];
      if (!(extent > 0)) continue;
      const gap = gaps ? gaps[axis] : Infinity;
      const spans = extent > gap ? Math.min(extent / gap, 1 / NEGLIGIBLE) : forRanges ? NEGLIGIBLE : 0;
      scales[axis] = Math.max(scales[axis], (spans * widest) / extent);
    }
  }

  /** Gives a node two children, the first with its first `below` points. */
  private split(node: number, below: number): number {
    const { tree } = this;
    const start = tree.start(node);
    const end = tree.end(node);
    const child = this.addNodes(2);
    tree.nodes[4 * node + 2] = child;
    this.fit(child, start, start + below, tree.color(node));
    this.fit(child + 1, start + below, end, tree.color(node));
    return child;
  }

  /**
   * Each long loop here and in the grid sort has a function to itself. V8 compiles a first long call in mid-loop,
   * and code after that loop, which has not run yet, would then throw every later call back to the interpreter.
   */
  private fit(node: number, start: number, end: number, parentColor: number): void {
    const { rows, colors, ids, nodes, leastIds } = this.tree;
    const { stride } = this.kernel;
    // Two axes a pass: the last pass of an odd count repeats one.
    for (let x = 0; x < stride; x += 2) this.fitAxes(node, rows, start, end, x, Math.min(x + 1, stride - 1));
    leastIds[node] = start < end ? leastOf(ids, start, end) : 0;
    nodes[4 * node] = start;
    nodes[4 * node + 1] = end;
    nodes[4 * node + 2] = 0;
    nodes[4 * node + 3] =
      start === end ? 0 : parentColor === MIXED ? colorOf(colors, start, end) : parentColor;
  }

  private fitCutAxes(node: number, rows: Float64Array, start: number, end: number): void {
    const { scales, boxes } = this.tree;
    let waiting = -1;
    for (let axis = 0; axis < scales.length; axis++) {
      const at = this.tree.box(node) + axis;
      if (scales[axis] === 0) boxes[at] = boxes[at + scales.length] = 0;
      else if (waiting < 0) waiting = axis;
      else {
        this.fitAxes(node, rows, start, end, waiting, axis);
        waiting = -1;
      }
    }
    if (waiting >= 0) this.fitAxes(node, rows, start, end, waiting, waiting);
  }

  private fitAxes(node: number, rows: Float64Array, start: number, end: number, x: number, y: number): void {
    const { boxes } = this.tree;
    const { stride } = this.kernel;
    const low = this.tree.box(node);
    const high = low + stride;
    boxes[low + x] = boxes[low + y] = Infinity;
    boxes[high + x] = boxes[high + y] = -Infinity;
    let minX = Infinity;
    let minY = Infinity;
    let maxX = -Infinity;
    let maxY = -Infinity;
    for (let at = start * stride, stop = end * stride; at < stop; at += stride) {
      const valueX = rows[at + x];
      const valueY = rows[at + y];
      if (valueX < minX) boxes[low + x] = minX = valueX;
      if (valueX > maxX) boxes[high + x] = maxX = valueX;
      if (valueY < minY) boxes[low + y] = minY = valueY;
      if (valueY > maxY) boxes[high + y] = maxY = valueY;
    }
  }
}

function leastOf(ids: Int32Array, start: number, end: number): number {
  let least = ids[start];
  for (let i = start + 1; i < end; i++) least += (ids[i] - least) & ((ids[i] - least) >> 31);
  return least;
}

export function colorOf(colors: Int32Array, start: number, end: number): number {
  const color = colors[start];
  for (let i = start + 1; i < end; i++) if (colors[i] !== color) return MIXED;
  return color;
}
