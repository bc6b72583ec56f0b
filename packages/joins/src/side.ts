/**
 * The points of a tree that take part in one end of a table's pairs. Each has a *tag*, and two points
 * may pair if their tags differ.
 */
import { DROPPED, type Recoloring } from "@crcp/core/internal";
import { type KdTree, MIXED } from "@crcp/kd-tree/internal";

/** The tag of a point that takes no part. */
export const ABSENT = -2;
/** Stands for the least id of no points. */
export const NO_ID = 2 ** 29;
/** The points that each test of a node earns the right to mark. */
const CREDIT_PER_TEST = 16;

/** Without any of these, all points take part and their colors are their tags. */
export interface Role {
  /** To be applied to the tree's colors. */
  recoloring?: Recoloring;
  /** A color, after that, that takes no part. */
  barred?: number;
  /** Whether a point may pair with its own color. Its id is then its tag. */
  ownColor?: boolean;
}

export class Side {
  /** Whether some points may take no part. */
  readonly filters: boolean;
  private readonly recoloring: Recoloring | undefined;
  private readonly barred: number;
  private readonly ownColor: boolean;
  /** For each node, once needed: its least id plus one, that point's tag, and the least id with another tag. */
  private marks: Int32Array | undefined = undefined;
  private credit = 0;

  constructor(
    readonly tree: KdTree,
    { recoloring, barred = ABSENT, ownColor = false }: Role = {},
  ) {
    this.recoloring = recoloring;
    this.barred = barred;
    this.ownColor = ownColor;
    this.filters = recoloring !== undefined || barred !== ABSENT;
  }

  /** The tag of the point at a position in the tree. */
  tag(point: number): number {
    const color = this.recolor(this.tree.colors[point]);
    return this.ownColor && color !== ABSENT ? this.tree.ids[point] : color;
  }

  /**
   * False only if the node holds no partner for this tag, or with MIXED for any. Marks are made only as the
   * tests pay for them, so that a few queries do not read all of a large tree.
   */
  mayHold(node: number, tag: number): boolean {
    const { tree } = this;
    if (tree.color(node) !== MIXED) {
      const color = this.recolor(tree.color(node));
      return color !== ABSENT && (color !== tag || this.ownColor);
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

  private recolor(color: number): number {
    if (!this.filters) return color;
    if (!this.recoloring) return color === this.barred ? ABSENT : color;
    const recolored = this.recoloring[color];
    return recolored === DROPPED || recolored === this.barred ? ABSENT : recolored;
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
