/** The numbers of a node's points by their tags, with which whole nodes are counted and not searched. */
import { ABSENT, type Side } from "./side.js";

export class Census {
  private readonly known = new Map<number, Int32Array>();

  constructor(private readonly side: Side) {}

  /** Each tag that the node has, followed by the number of its points. */
  of(node: number): Int32Array {
    let heads = this.known.get(node);
    if (heads) return heads;
    const { side } = this;
    const counts = new Map<number, number>();
    for (let i = side.tree.start(node), end = side.tree.end(node); i < end; i++) {
      const tag = side.tag(i);
      if (tag !== ABSENT) counts.set(tag, (counts.get(tag) ?? 0) + 1);
    }
    heads = Int32Array.from([...counts].flat());
    this.known.set(node, heads);
    return heads;
  }

  /** The number of ways to take a point of each node so that the two have one tag. */
  alike(a: number, b: number): number {
    const [first, second] = [this.of(a), this.of(b)];
    const counts = new Map<number, number>();
    for (let i = 0; i < first.length; i += 2) counts.set(first[i], first[i + 1]);
    let ways = 0;
    for (let j = 0; j < second.length; j += 2) ways += (counts.get(second[j]) ?? 0) * second[j + 1];
    return ways;
  }

  /**
   * Where tags are colors, tells `add` the number of pairs that each two colors have across two nodes, or within one
   * given twice. Returns false, having told nothing, if the colors are too many for that to pay.
   */
  countPairs(
    a: number,
    b: number,
    sameColor: boolean,
    add: (color: number, other: number, pairs: number) => void,
  ): boolean {
    const first = this.of(a);
    const second = this.of(b);
    if (first.length * second.length > this.side.tree.count(a) * this.side.tree.count(b)) return false;
    for (let i = 0; i < first.length; i += 2) {
      for (let j = a === b ? i : 0; j < second.length; j += 2) {
        if (first[i] === second[j] && !sameColor) continue;
        const pairs =
          a === b && i === j ? (first[i + 1] * (first[i + 1] - 1)) / 2 : first[i + 1] * second[j + 1];
        if (pairs > 0) add(first[i], second[j], pairs);
      }
    }
    return true;
  }
}
