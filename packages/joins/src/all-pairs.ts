/** Every pair within the limits, unsorted. */
import type { PairColumns } from "@crcp/geometry";
import type { Region } from "@crcp/geometry/internal";
import { type Internals, recoloringOf, type Terms } from "./host.js";
import { joinPages } from "./pair-pages.js";
import { type Plan, perform } from "./tasks.js";
import { partOf, treeOf } from "./trees.js";

export function* allPairs(inside: Internals, region: Region, terms: Terms): Plan<PairColumns> {
  const { ceiling, minimum } = terms;
  const tree = treeOf(inside.whole, region, recoloringOf(inside, terms));
  const runs = yield* perform({
    kind: "pairs",
    items: tree.size,
    ceiling,
    minimum,
    tree: partOf(tree),
    listed: new Int32Array(1),
  });
  return inside.order(joinPages(runs.flat()), terms);
}
