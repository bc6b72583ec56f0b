/** Counts the pairs of two whole nodes by color, from the numbers of their points of each color. */
import type { KdTree } from "@crcp/kd-tree/internal";
import type { ColorTally } from "./color-tally.js";

/** For each color of a node, its points there and the color that they have in the tree. */
export type Headcount = Map<number, { count: number; inTree: number }>;

export class Census {
  private readonly known = new Map<number, Headcount>();

  /** @param colors The color of each id. A filter may have merged some of them in the tree. */
  constructor(
    private readonly tree: KdTree,
    private readonly colors: Int32Array,
  ) {}

  of(node: number): Headcount {
    let heads = this.known.get(node);
    if (heads) return heads;
    const { tree, colors } = this;
    heads = new Map();
    for (let i = tree.start(node), end = tree.end(node); i < end; i++) {
      const color = colors[tree.ids[i]];
      const head = heads.get(color);
      if (head) head.count++;
      else heads.set(color, { count: 1, inTree: tree.colors[i] });
    }
    this.known.set(node, heads);
    return heads;
  }

  /** Counts the pairs of two nodes, or of one given twice, unless they have too many colors for that to pay. */
  count(a: number, b: number, tally: ColorTally): boolean {
    const { tree } = this;
    const first = this.of(a);
    const second = this.of(b);
    if (4 * first.size * second.size > tree.count(a) * tree.count(b)) return false;
    for (const [color, { count, inTree }] of first) {
      for (const [other, head] of second) {
        if (inTree !== head.inTree && (a !== b || color < other))
          tally.countUnseen(color, other, count * head.count);
      }
    }
    return true;
  }
}
