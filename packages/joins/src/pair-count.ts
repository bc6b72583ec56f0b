/** Tells whether a tree has more than some number of pairs within the limits, without keeping any. */
import { Collector } from "@crcp/core/internal";
import type { KdTree } from "@crcp/kd-tree/internal";
import { PairJoin } from "./pair-join.js";

/** No length is below this limit, so it ends the search. */
const NOTHING = 0;

/** It may be called in the midst of a vector scan, so it keeps to the plain one. */
export function hasMorePairs(tree: KdTree, ceiling: number, minimum: number, most: number): boolean {
  const counter = new PairCounter(tree, ceiling, minimum, most);
  new PairJoin(tree, counter, { vectors: false, takesWhole: (a, b) => counter.takeWhole(a, b) }).run(
    0,
    tree.end(0),
  );
  return counter.limit === NOTHING;
}

class PairCounter extends Collector {
  constructor(
    private readonly tree: KdTree,
    ceiling: number,
    minimum: number,
    private left: number,
  ) {
    super(tree.kernel);
    this.open(ceiling);
    this.minimum = minimum;
  }

  offer(_: number, __: number, length: number): void {
    if (length < this.cutoff && length >= this.minimum) this.add(1);
  }

  takeWhole(a: number, b: number): boolean {
    const { tree } = this;
    const counts = new Map<number, number>();
    for (let i = tree.start(a); i < tree.end(a); i++)
      counts.set(tree.colors[i], (counts.get(tree.colors[i]) ?? 0) + 1);
    let pairs = tree.count(a) * tree.count(b);
    for (let i = tree.start(b); i < tree.end(b); i++) pairs -= counts.get(tree.colors[i]) ?? 0;
    this.add(a === b ? pairs / 2 : pairs);
    return true;
  }

  private add(pairs: number): void {
    this.left -= pairs;
    if (this.left < 0) this.open(NOTHING);
  }
}
