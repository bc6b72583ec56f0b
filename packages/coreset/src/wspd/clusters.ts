/**
 * Sets of points that can be merged, and asked for a point's foreign partners in O(log n).
 *
 * Points are numbered by falling u. A set is a binary trie on those numbers. Each trie node keeps its
 * two highest points of different colors, and its two lowest among those not yet taken. Merging two
 * tries drops a node at each step, so all merges together take O(n log n), as does the space.
 */
import { LimitError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import { rootBits } from "@crcp/range-tree/internal";

/** A node's fields. Each `top2` is two points, the better one first, or −1. */
const LEFT = 0;
const RIGHT = 1;
const HIGHEST = 2;
const LOWEST = 4;
const FIELDS = 6;
/** Nodes are known by their offsets. The first is the empty set. */
const EMPTY = 0;

export class Clusters {
  private readonly nodes: Int32Array;
  private readonly bits: number;

  constructor(
    private readonly levels: Int32Array,
    private readonly colors: Int32Array,
    count: number,
  ) {
    this.bits = rootBits(count);
    this.nodes = new Int32Array(Clusters.byteLength(count) / 4).fill(-1, HIGHEST, FIELDS);
    for (let point = 0; point < count; point++) {
      for (let bit = this.bits - 1, node = this.single(point); bit >= -1; bit--, node += FIELDS) {
        this.nodes.fill(-1, node + HIGHEST, node + FIELDS);
        this.nodes[node + HIGHEST] = this.nodes[node + LOWEST] = point;
        if (bit >= 0) this.nodes[node + ((point >> bit) & 1)] = node + FIELDS;
      }
    }
  }

  /** Throws for so many points, about 14 million, that a node's offset would not fit 32 bits. */
  static byteLength(count: number): number {
    const length = FIELDS * (1 + count * (rootBits(count) + 1));
    if (length < 2 ** 31) return 4 * length;
    throw new LimitError(
      msg`${count} points are too many for ${option("coresetMethod", "wspd")}; use ${option("coresetMethod", "sweep")}`,
    );
  }

  /** The set that at first holds only this point. */
  single(point: number): number {
    return FIELDS * (1 + point * (this.bits + 1));
  }

  /** Returns the union of two disjoint sets, which it uses up. */
  merge(one: number, other: number): number {
    if (one === EMPTY || other === EMPTY) return one + other;
    const { nodes } = this;
    nodes[one + LEFT] = this.merge(nodes[one + LEFT], nodes[other + LEFT]);
    nodes[one + RIGHT] = this.merge(nodes[one + RIGHT], nodes[other + RIGHT]);
    this.refresh(one, HIGHEST);
    this.refresh(one, LOWEST);
    return one;
  }

  /** Of the foreign points whose u is above that of `a`, the one of highest level, or −1. */
  highestBefore(set: number, a: number): number {
    const { nodes } = this;
    let found = -1;
    for (let bit = this.bits - 1, node = set; bit >= 0 && node !== EMPTY; bit--) {
      const side = (a >> bit) & 1;
      if (side === RIGHT) found = this.better(found, this.foreign(nodes[node + LEFT], HIGHEST, a), HIGHEST);
      node = nodes[node + side];
    }
    return found;
  }

  /** Of the foreign points whose level is at least that of `a`, the one of highest u, or −1. */
  firstAbove(set: number, a: number): number {
    const { nodes } = this;
    if (!this.reaches(set, a)) return -1;
    let node = set;
    for (let bit = 0; bit < this.bits; bit++)
      node = nodes[node + (this.reaches(nodes[node + LEFT], a) ? LEFT : RIGHT)];
    return nodes[node + HIGHEST];
  }

  /** Reports the foreign points below `a` on both keys that no call has reported yet, in O(log n) each. */
  takeDominated(
    set: number,
    a: number,
    report: (a: number, b: number) => void,
    bits: number = this.bits,
    first: number = 0,
  ): void {
    const { nodes, levels } = this;
    const lowest = this.foreign(set, LOWEST, a);
    if (lowest < 0 || levels[lowest] >= levels[a] || first + (1 << bits) <= a + 1) return;
    if (bits === 0) {
      nodes[set + LOWEST] = -1;
      report(a, lowest);
      return;
    }
    this.takeDominated(nodes[set + LEFT], a, report, bits - 1, first);
    this.takeDominated(nodes[set + RIGHT], a, report, bits - 1, first + (1 << (bits - 1)));
    this.refresh(set, LOWEST);
  }

  private reaches(node: number, a: number): boolean {
    const highest = this.foreign(node, HIGHEST, a);
    return highest >= 0 && this.levels[highest] >= this.levels[a];
  }

  /** The better point of a node's `top2` that has another color than `a`, or −1. */
  private foreign(node: number, field: number, a: number): number {
    const first = this.nodes[node + field];
    return first < 0 || this.colors[first] !== this.colors[a] ? first : this.nodes[node + field + 1];
  }

  private better(one: number, other: number, field: number): number {
    if (one < 0 || other < 0) return Math.max(one, other);
    return this.levels[one] > this.levels[other] === (field === HIGHEST) ? one : other;
  }

  private refresh(node: number, field: number): void {
    const { nodes } = this;
    const left = nodes[node + LEFT];
    const right = nodes[node + RIGHT];
    const first = this.better(nodes[left + field], nodes[right + field], field);
    nodes[node + field] = first;
    nodes[node + field + 1] =
      first < 0
        ? -1
        : this.better(this.foreign(left, field, first), this.foreign(right, field, first), field);
  }
}
