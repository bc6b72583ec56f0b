/**
 * A read-only view of a flat kd-tree with tight boxes and one-color marks. The tree holds its own copy
 * of the points, so that a node's points are neighbors in memory. The root is node 0.
 */
import type { DistanceKernel } from "@crcp/geometry/internal";

export type KdPart = {
  rows: Float64Array;
  colors: Int32Array;
  /** Each point's input position. */
  ids: Int32Array;
  /** For each node: `stride` minima, then `stride` maxima. */
  boxes: Float64Array;
  /** For each node: its first point, the end of its points, its first child or 0, its color or MIXED. */
  nodes: Int32Array;
  /** For each node, the least of its ids. */
  leastIds: Int32Array;
  /** Turns an extent on each row axis into the width by which axes compete to be split. */
  scales: Float64Array;
};

/** The color of a node that holds several. */
export const MIXED = -1;

/** Only a builder replaces these arrays or writes to them. */
export class KdTree {
  rows: Float64Array;
  colors: Int32Array;
  ids: Int32Array;
  boxes: Float64Array;
  /** @internal */
  nodes: Int32Array;
  /** @internal */
  leastIds: Int32Array;
  /** @internal */
  readonly scales: Float64Array;
  size: number;
  nodeCount: number;
  private readonly boxLength: number;

  constructor(
    readonly kernel: DistanceKernel,
    part: KdPart,
  ) {
    this.rows = part.rows;
    this.colors = part.colors;
    this.ids = part.ids;
    this.boxes = part.boxes;
    this.nodes = part.nodes;
    this.leastIds = part.leastIds;
    this.scales = part.scales;
    this.size = part.ids.length;
    this.nodeCount = part.leastIds.length;
    this.boxLength = 2 * kernel.stride;
  }

  start(node: number): number {
    return this.nodes[4 * node];
  }

  end(node: number): number {
    return this.nodes[4 * node + 1];
  }

  /** The number of the node's points. */
  count(node: number): number {
    return this.nodes[4 * node + 1] - this.nodes[4 * node];
  }

  /** The first child, which the second follows, or 0 for a leaf. */
  child(node: number): number {
    return this.nodes[4 * node + 2];
  }

  isLeaf(node: number): boolean {
    return this.nodes[4 * node + 2] === 0;
  }

  color(node: number): number {
    return this.nodes[4 * node + 3];
  }

  leastId(node: number): number {
    return this.leastIds[node];
  }

  /** The offset of the node's box in `boxes`. */
  box(node: number): number {
    return this.boxLength * node;
  }

  /** @internal */
  widestAxis(node: number): number {
    let widest = 0;
    for (let axis = 1; axis < this.scales.length; axis++) {
      if (this.width(node, axis) > this.width(node, widest)) widest = axis;
    }
    return widest;
  }

  /** @internal Whether no cut can part the node's points. */
  isHeap(node: number): boolean {
    return this.width(node, this.widestAxis(node)) === 0;
  }

  /** @internal Whether one node's widest side is at least another's. */
  isAsWide(node: number, other: number): boolean {
    let first = 0;
    let second = 0;
    for (let axis = 0; axis < this.scales.length; axis++) {
      first = Math.max(first, this.width(node, axis));
      second = Math.max(second, this.width(other, axis));
    }
    return first >= second;
  }

  /** @internal */
  width(node: number, axis: number): number {
    const at = this.box(node) + axis;
    return (this.boxes[at + this.kernel.stride] - this.boxes[at]) * this.scales[axis];
  }
}
