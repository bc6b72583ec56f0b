/** Tells whether there are more than some number of pairs, without keeping any. */
import { Collector, type PairFilter } from "@crcp/core/internal";
import type { DistanceKernel } from "@crcp/geometry/internal";
import { KdTree } from "@crcp/kd-tree/internal";
import { Census } from "./census.js";
import type { PairForest } from "./forest.js";
import { PairJoin } from "./pair-join.js";
import { Side } from "./side.js";

/** No length is below this limit, so it ends the search. */
const NOTHING = 0;

/** It may be called in the midst of a vector scan, so it keeps to the plain one. */
export function hasMorePairs(
  kernel: DistanceKernel,
  forest: PairForest,
  filter: PairFilter,
  most: number,
): boolean {
  const tree = new KdTree(kernel, forest.tree);
  const census = new Census(new Side(tree));
  const counter = new PairCounter(kernel, filter, most);
  const takesWhole = (a: number, b: number): boolean => {
    const alike = forest.sameColor ? (a === b ? tree.count(a) : 0) : census.alike(a, b);
    counter.add((tree.count(a) * tree.count(b) - alike) / (a === b ? 2 : 1));
    return true;
  };
  new PairJoin(kernel, forest, counter, { vectors: false, takesWhole }).run();
  return counter.limit === NOTHING;
}

class PairCounter extends Collector {
  constructor(
    kernel: DistanceKernel,
    { ceiling, minimum }: PairFilter,
    private left: number,
  ) {
    super(kernel);
    this.open(ceiling);
    this.minimum = minimum;
  }

  offer(_: number, __: number, length: number): void {
    if (length < this.cutoff && length >= this.minimum) this.add(1);
  }

  add(pairs: number): void {
    this.left -= pairs;
    if (this.left < 0) this.open(NOTHING);
  }
}
