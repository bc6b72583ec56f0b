/** Every pair that counts, unsorted, with `a < b`. */
import type { PairColumns } from "@crcp/geometry";
import { joinPages } from "./list-writer.js";
import { type Plan, perform } from "./tasks.js";
import { type Scope, Trees } from "./trees.js";

export function* allPairs(scope: Scope): Plan<PairColumns> {
  const forest = yield* new Trees(scope, true).byRole();
  const items = forest.tree.ids.length;
  const runs = yield* perform({
    kind: "pairs",
    items,
    forest,
    filter: scope.filter,
    listed: new Int32Array(1),
  });
  return joinPages(runs.flat());
}
