/**
 * A flat kd-tree with tight boxes and one-color marks. It holds its own copy of the points, so that
 * a node's points are neighbors in memory, and it splits nodes on demand, so that a search pays
 * only for the part that it opens. Space O(n); splitting everything takes O(n log n).
 */
import type { PointSet, Ruler } from "@crcp/geometry/internal";
import { grown, medianOf } from "./arrays.js";

export type KdPart = {
  rows: Float64Array;
  colors: Int32Array;
  /** What the caller calls each point. */
  ids: Int32Array;
  /** For each node: `stride` minima, then `stride` maxima. */
  boxes: Float64Array;
  /** For each node: its first point, the end of its points, its first child or 0, its color or MIXED. */
  nodes: Int32Array;
};

export const MIXED = -1;
export const LEAF_SIZE = 24;
/** No child gets less than this share of its parent, so the depth is O(log n). */
const LEAST_SHARE = 1 / 5;

export class KdTree {
  rows: Float64Array;
  colors: Int32Array;
  ids: Int32Array;
  boxes: Float64Array;
  nodes: Int32Array;
  size: number;
  nodeCount: number;
  /** Turns a node's extent on each axis into the width by which axes compete to be split. */
  private readonly scales: Float64Array;
  private lows = new Int32Array(0);
  private highs = new Int32Array(0);
  private values = new Float64Array(0);

  constructor(
    readonly ruler: Ruler,
    part?: KdPart,
  ) {
    this.rows = part?.rows ?? new Float64Array(0);
    this.colors = part?.colors ?? new Int32Array(0);
    this.ids = part?.ids ?? new Int32Array(0);
    this.boxes = part?.boxes ?? new Float64Array(2 * ruler.stride);
    this.nodes = part?.nodes ?? new Int32Array(4);
    this.size = this.ids.length;
    this.nodeCount = this.nodes.length / 4;
    this.scales = new Float64Array(ruler.stride);
    if (part) this.chooseScales(true);
  }

  start(node: number): number {
    return this.nodes[4 * node];
  }

  end(node: number): number {
    return this.nodes[4 * node + 1];
  }

  color(node: number): number {
    return this.nodes[4 * node + 3];
  }

  /** The offset of the node's box in `boxes`. */
  box(node: number): number {
    return 2 * this.ruler.stride * node;
  }

  isLeaf(node: number): boolean {
    return this.end(node) - this.start(node) <= LEAF_SIZE;
  }

  /** The first child of an inner node; the second follows it. This may replace `boxes` and `nodes`. */
  child(node: number): number {
    return this.nodes[4 * node + 2] || this.split(node);
  }

  /** The axis on which the node is widest. */
  widestAxis(node: number): number {
    let widest = 0;
    for (let axis = 1; axis < this.scales.length; axis++) {
      if (this.width(node, axis) > this.width(node, widest)) widest = axis;
    }
    return widest;
  }

  width(node: number, axis: number): number {
    const at = this.box(node) + axis;
    return (this.boxes[at + this.ruler.stride] - this.boxes[at]) * this.scales[axis];
  }

  /** Makes room for `count` more points. */
  reserve(count: number): void {
    if (this.size + count <= this.ids.length) return;
    const capacity = Math.max(this.size + count, 2 * this.ids.length);
    this.rows = grown(this.rows, capacity * this.ruler.stride);
    this.colors = grown(this.colors, capacity);
    this.ids = grown(this.ids, capacity);
  }

  /** Adds point `i` of `from`, for which there must be room. */
  add(from: Pick<PointSet, "rows" | "colors">, i: number, id: number): void {
    const { stride } = this.ruler;
    const { rows } = from;
    const to = this.size++;
    for (let axis = 0; axis < stride; axis++) this.rows[to * stride + axis] = rows[i * stride + axis];
    this.colors[to] = from.colors[i];
    this.ids[to] = id;
  }

  /** Replaces the points by the first `count` of `from`, each named by its position there. */
  load(from: Pick<PointSet, "rows" | "colors">, count: number): void {
    this.size = 0;
    this.reserve(count);
    this.rows.set(from.rows.subarray(0, count * this.ruler.stride));
    this.colors.set(from.colors.subarray(0, count));
    for (let i = 0; i < count; i++) this.ids[i] = i;
    this.size = count;
  }

  /**
   * Makes a root over the points added.
   * @param forRanges Whether boxes will be searched, so that axes that only filter are split too.
   */
  plant(forRanges: boolean = false): void {
    this.nodeCount = 1;
    this.fit(0, 0, this.size, MIXED);
    this.chooseScales(forRanges);
  }

  /** Splits every inner node, depth first, while its points are still in the cache. */
  splitAll(node: number = 0): void {
    if (this.isLeaf(node)) return;
    const child = this.child(node);
    this.splitAll(child);
    this.splitAll(child + 1);
  }

  toPart(): KdPart {
    const { rows, colors, ids, nodeCount } = this;
    return {
      rows,
      colors,
      ids,
      boxes: this.boxes.slice(0, this.box(nodeCount)),
      nodes: this.nodes.slice(0, 4 * nodeCount),
    };
  }

  private chooseScales(forRanges: boolean): void {
    const { scales, boxes } = this;
    const { dims, stride, units, gaps, spherical } = this.ruler;
    for (let axis = 0; axis < stride; axis++) {
      // Ranges on the sphere are in degrees, so there the tree cuts along meridians and parallels.
      scales[axis] = spherical && forRanges ? +(axis < 2) : units[axis];
    }
    if (!forRanges && !gaps) return;
    const widest = this.width(0, this.widestAxis(0)) || 1;
    for (let axis = 0; axis < dims; axis++) {
      const extent = boxes[stride + axis] - boxes[axis];
      const prunes = extent > (forRanges ? 0 : (gaps as Float64Array)[axis]);
      if (scales[axis] === 0 && prunes) scales[axis] = widest / extent;
    }
  }

  private split(node: number): number {
    const start = this.start(node);
    const end = this.end(node);
    const axis = this.widestAxis(node);
    const at = this.box(node) + axis;
    if (this.lows.length <= end - start) {
      this.lows = new Int32Array(this.ids.length + 1);
      this.highs = new Int32Array(this.ids.length + 1);
    }
    // The middle of the box gives well-shaped cells for one pass; the median is for when it is lopsided.
    let below = this.classify(start, end, axis, (this.boxes[at] + this.boxes[at + this.ruler.stride]) / 2);
    if (!isBalanced(below, end - start)) below = this.classifyByMedian(start, end, axis);
    this.exchange(start + below, below, end - start - below);

    const child = this.nodeCount;
    this.nodeCount += 2;
    if (4 * this.nodeCount > this.nodes.length) {
      this.nodes = grown(this.nodes, 8 * this.nodeCount);
      this.boxes = grown(this.boxes, 2 * this.box(this.nodeCount));
    }
    this.nodes[4 * node + 2] = child;
    this.fit(child, start, start + below, this.color(node));
    this.fit(child + 1, start + below, end, this.color(node));
    return child;
  }

  /** Lists the points below the pivot in `lows` and the rest in `highs`, with no branch. Counts the former. */
  private classify(start: number, end: number, axis: number, pivot: number): number {
    const { rows, lows, highs } = this;
    const { stride } = this.ruler;
    let below = 0;
    for (let i = start, at = start * stride + axis; i < end; i++, at += stride) {
      lows[below] = i;
      highs[i - start - below] = i;
      below += +(rows[at] < pivot);
    }
    return below;
  }

  private classifyByMedian(start: number, end: number, axis: number): number {
    const { rows, lows, highs } = this;
    const { stride } = this.ruler;
    const size = end - start;
    if (this.values.length < size) this.values = new Float64Array(size);
    for (let i = 0; i < size; i++) this.values[i] = rows[(start + i) * stride + axis];
    const pivot = medianOf(this.values, size);
    const smaller = this.classify(start, end, axis, pivot);
    if (isBalanced(smaller, size)) return smaller;
    // Equal coordinates stay together if they can, and are otherwise split by position.
    let equal = 0;
    for (let i = start; i < end; i++) equal += +(rows[i * stride + axis] === pivot);
    let quota = isBalanced(smaller + equal, size) ? equal : (size >> 1) - smaller;
    let below = 0;
    for (let i = start; i < end; i++) {
      const value = rows[i * stride + axis];
      if (value < pivot || (value === pivot && quota-- > 0)) lows[below++] = i;
      else highs[i - start - below] = i;
    }
    return below;
  }

  /** Swaps the high points before `cut` with the low points from it on. */
  private exchange(cut: number, lowCount: number, highCount: number): void {
    const { rows, colors, ids, lows, highs } = this;
    const { stride } = this.ruler;
    for (let k = 0; k < highCount && highs[k] < cut; k++) {
      const i = highs[k];
      const j = lows[lowCount - 1 - k];
      for (let p = i * stride, q = j * stride, stop = p + stride; p < stop; p++, q++) {
        const value = rows[p];
        rows[p] = rows[q];
        rows[q] = value;
      }
      const color = colors[i];
      colors[i] = colors[j];
      colors[j] = color;
      const id = ids[i];
      ids[i] = ids[j];
      ids[j] = id;
    }
  }

  private fit(node: number, start: number, end: number, parentColor: number): void {
    const { rows, colors, boxes, nodes } = this;
    const { stride } = this.ruler;
    const box = this.box(node);
    // Two axes a pass: the last pass of an odd count repeats one.
    for (let x = 0; x < stride; x += 2) {
      const y = Math.min(x + 1, stride - 1);
      let minX = Infinity;
      let minY = Infinity;
      let maxX = -Infinity;
      let maxY = -Infinity;
      for (let at = start * stride, stop = end * stride; at < stop; at += stride) {
        const valueX = rows[at + x];
        const valueY = rows[at + y];
        if (valueX < minX) minX = valueX;
        if (valueX > maxX) maxX = valueX;
        if (valueY < minY) minY = valueY;
        if (valueY > maxY) maxY = valueY;
      }
      boxes[box + x] = minX;
      boxes[box + y] = minY;
      boxes[box + stride + x] = maxX;
      boxes[box + stride + y] = maxY;
    }
    let same = parentColor === MIXED ? start : end;
    while (same < end && colors[same] === colors[start]) same++;
    nodes[4 * node] = start;
    nodes[4 * node + 1] = end;
    nodes[4 * node + 2] = 0;
    nodes[4 * node + 3] = same < end ? MIXED : start < end ? colors[start] : 0;
  }
}

function isBalanced(part: number, whole: number): boolean {
  return Math.min(part, whole - part) >= whole * LEAST_SHARE;
}
