/**
 * The points of a tree that take part in one end of a table's pairs. Each has a *tag*, and two points
 * may pair if their tags differ.
 */
import { ALL_PAIRS, type Ends, roleOf } from "@crcp/core/internal";
import { type KdTree, MIXED } from "@crcp/kd-tree/internal";

/** The tag of a point that takes no part. */
export const ABSENT = -2;
/** Stands for the least id of no points. */
export const NO_ID = 2 ** 29;
/** The points that each test of a node earns the right to mark. */
const CREDIT_PER_TEST = 16;

export class Side {
  /** Whether some points may take no part. */
  readonly filters: boolean;
  private readonly ends: Ends;
  /** For each node, once needed: its least id plus one, that point's tag, and the least id with another tag. */
  private marks: Int32Array | undefined = undefined;
  private credit = 0;

  /**
   * A point's tag is its color, or with `sameColor` its id.
   * @param role The role that a point needs, or 0 if all of the tree's points take part.
   * @param tags A tag for each color, to be used instead.
   */
  constructor(
    readonly tree: KdTree,
    { colorRoles, pointRoles, sameColor }: Ends = ALL_PAIRS,
    private readonly role: number = 0,
    private readonly tags?: Int32Array,
  ) {
    this.ends = { colorRoles, pointRoles, sameColor };
    this.filters = role !== 0;
  }

  /** The tag of the point at a position in the tree. */
  tag(point: number): number {
    const { tree, ends, tags } = this;
    const color = tree.colors[point];
    if (this.filters && (roleOf(ends, color, tree.ids[point]) & this.role) === 0) return ABSENT;
    return tags ? tags[color] : ends.sameColor ? tree.ids[point] : color;
  }

  /**
   * False only if the node holds no partner for this tag, or with MIXED for any. Marks are made only as the
   * tests pay for them, so that a few queries do not read all of a large tree.
   */
  mayHold(node: number, tag: number): boolean {
    const { tree } = this;
    const { colorRoles, pointRoles, sameColor } = this.ends;
    const color = tree.color(node);
    if (color !== MIXED) {
      if (color === tag && !sameColor) return false;
      if (this.filters && colorRoles && (colorRoles[color] & this.role) === 0) return false;
      if (!pointRoles) return true;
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
