/**
 * The points of a tree that take part in one end of a table's pairs. Each has a *tag*, and two points
 * may pair if their tags differ.
 */
import { EITHER, type Ends, Recoloring } from "@crcp/core/internal";
import { type KdTree, MIXED } from "@crcp/kd-tree/internal";

/** The tag of a point that takes no part. */
export const ABSENT = -2;
/** Stands for the least id of no points. */
export const NO_ID = 2 ** 29;
/** The points that each test of a node earns the right to mark. */
const CREDIT_PER_TEST = 16;

/** Without any of these, all points take part and their colors are their tags. */
export interface Role {
  /** The points that have `role` under these ends take part. */
  ends?: Ends;
  role?: number;
  /** Whether a point may pair with its own color. Its id is then its tag. */
  ownColor?: boolean;
}

export class Side {
  /** Whether some points may take no part. */
  readonly filters: boolean;
  private readonly recoloring: Recoloring | undefined;
  private readonly ownColor: boolean;
  /** For each node, once needed: its least id plus one, that point's tag, and the least id with another tag. */
  private marks: Int32Array | undefined = undefined;
  private credit = 0;

  constructor(
    readonly tree: KdTree,
    { ends, role = EITHER, ownColor = false }: Role = {},
  ) {
    this.recoloring = ends && Recoloring.keeping(ends, role);
    this.ownColor = ownColor;
    this.filters = ends !== undefined;
  }

  /** The tag of the point at a position in the tree. */
  tag(point: number): number {
    const own = this.tree.colors[point];
    const color = this.recoloring ? this.recoloring.of(own, this.tree.ids[point]) : own;
    return this.ownColor && color !== ABSENT ? this.tree.ids[point] : color;
  }

  /**
   * False only if the node holds no partner for this tag, or with MIXED for any. Marks are made only as the
   * tests pay for them, so that a few queries do not read all of a large tree.
   */
  mayHold(node: number, tag: number): boolean {
    const { tree } = this;
    if (tree.color(node) !== MIXED) {
      const color = tree.color(node);
      return !this.recoloring?.drops(color) && (color !== tag || this.ownColor);
    }
    if (!this.filters) return true;
    if (!this.marks?.[3 * node]) {
      this.credit += CREDIT_PER_TEST;
      if (tree.count(node) > this.credit) return true;
      this.credit -= tree.count(node);
    }
    return this.leastId(node, tag) !== NO_ID;
  }

  /** Pays ahead for this many tests. */
  expect(tests: number): void {
    this.credit += CREDIT_PER_TEST * tests;
  }

  /** The least id of the node's partners for this tag. */
  leastId(node: number, tag: number): number {
    this.marks ??= new Int32Array(3 * this.tree.nodeCount);
    const { marks } = this;
    if (marks[3 * node] === 0) this.mark(marks, node);
    return marks[3 * node + 1] === tag ? marks[3 * node + 2] : marks[3 * node] - 1;
  }

  private mark(marks: Int32Array, node: number): void {
    const { tree } = this;
    const child = tree.child(node);
    let least = NO_ID;
    let tag = ABSENT;
    let other = NO_ID;
    if (child === 0) {
      for (let i = tree.start(node), end = tree.end(node); i < end; i++) {
        const own = this.tag(i);
        const id = tree.ids[i];
        if (own === ABSENT) continue;
        if (own !== tag) other = Math.min(other, Math.max(id, least));
        if (id > least) continue;
        least = id;
        tag = own;
      }
    } else {
      const first = child + +(this.leastId(child + 1, MIXED) < this.leastId(child, MIXED));
      least = this.leastId(first, MIXED);
      tag = marks[3 * first + 1];
      other = Math.min(this.leastId(child, tag), this.leastId(child + 1, tag));
    }
    marks[3 * node] = least + 1;
    marks[3 * node + 1] = tag;
    marks[3 * node + 2] = other;
  }
}
