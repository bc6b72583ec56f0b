/**
 * A whole-table question is a *plan*: a generator that yields tasks and is given their results. A task is
 * plain data, and any run of its items can be worked alone. So one plan serves this thread and many.
 */
import { ClosestPair, ShortestPairs } from "@crcp/core/internal";
import { LimitError, type PairColumns } from "@crcp/geometry";
import type { PointSet, Region } from "@crcp/geometry/internal";
import { type KdPart, KdTree } from "@crcp/kd-tree/internal";
import { Census } from "./census.js";
import { ColorForest } from "./color-forest.js";
import { ColorTally, type TallyRows } from "./color-tally.js";
import type { Internals, NearestOptions, Terms } from "./host.js";
import { NeighborSearch } from "./neighbors.js";
import { hasMorePairs } from "./pair-count.js";
import { PairJoin } from "./pair-join.js";
import { PairPages } from "./pair-pages.js";
import { type Role, Side } from "./side.js";
import type { NeighborTable } from "./table-writer.js";

/** These take 4 GiB, and twice that while their pages are joined. */
const MOST_PAIRS = 2 ** 28;
const MANY_PAIRS = 2 ** 24;

export interface End extends Role {
  tree: KdPart;
}

/** The items are positions in the tree, or in the queries' tree, but for `colorPairs`. */
interface Details {
  /** Without `targets`, they are the queries. */
  neighbors: { queries: End; targets?: End; k: number; output: NeighborTable };
  /** `listed` counts the pairs of all runs. */
  pairs: { tree: KdPart; listed: Int32Array };
  /** Every pair, by its colors. */
  tally: { tree: KdPart };
  /** The first `wanted` pairs of all. It is one item, since each run would hold a list of that length. */
  shortest: { tree: KdPart; wanted: number };
  /** The closest pair for each two entries of `colors`. */
  colorPairs: { tree: KdPart; colors: Int32Array };
}

interface Results {
  neighbors: undefined;
  pairs: PairColumns[];
  tally: TallyRows;
  shortest: { size: number; a: Int32Array; b: Int32Array; lengths: Float64Array };
  colorPairs: TallyRows;
}

type Kind = keyof Details;

export type Task<Of extends Kind = Kind> = {
  [Each in Of]: { kind: Each; items: number; ceiling: number; minimum: number } & Details[Each];
}[Of];

export type TaskResult = Results[Kind];
export type Plan<Answer> = Generator<Task, Answer, TaskResult[]>;
export type Question<Answer> = (
  inside: Internals,
  region: Region,
  terms: Terms,
  options?: NearestOptions,
) => Plan<Answer>;
/** Works the items `[first, end)`. */
export type Work = (first: number, end: number) => TaskResult;

/** Within a plan, has a task worked, and gives the result of each run, in their order. */
export function* perform<Of extends Kind>(task: Task<Of> & { kind: Of }): Plan<Results[Of][]> {
  return (task.items === 0 ? [] : yield task as Task) as Results[Of][];
}

/** Carries out a plan on this thread. */
export function follow<Answer>(plan: Plan<Answer>, points: PointSet): Answer {
  let step = plan.next();
  while (!step.done) step = plan.next([openTask(step.value, points)(0, step.value.items)]);
  return step.value;
}

export function openTask(task: Task, { kernel, colors }: Pick<PointSet, "kernel" | "colors">): Work {
  const { ceiling, minimum } = task;
  if (task.kind === "neighbors") {
    const sideOf = (end: End): Side => new Side(new KdTree(kernel, end.tree), end);
    const queries = sideOf(task.queries);
    const search = new NeighborSearch(
      queries,
      task.targets ? sideOf(task.targets) : queries,
      task,
      task.output,
    );
    return (first, end) => void search.run(first, end);
  }
  const tree = new KdTree(kernel, task.tree);
  switch (task.kind) {
    case "pairs": {
      const pages = new PairPages(kernel, ceiling, minimum, (count) => admit(task, tree, count));
      return joining(new PairJoin(tree, pages), () => pages.take());
    }
    case "tally": {
      const tally = new ColorTally(kernel, colors, ceiling, minimum);
      const census = new Census(tree, colors);
      return joining(new PairJoin(tree, tally, { takesWhole: (a, b) => census.count(a, b, tally) }), () =>
        tally.take(),
      );
    }
    case "shortest": {
      const page = new ShortestPairs(kernel).reset(task.wanted, ceiling, minimum);
      return () => {
        new PairJoin(tree, page).run(0, tree.size);
        return { size: page.endPage(), a: page.pairs.a, b: page.pairs.b, lengths: page.pairs.lengths };
      };
    }
    case "colorPairs": {
      const forest = new ColorForest(tree, colors, task.colors);
      const tally = new ColorTally(kernel, colors, ceiling, minimum);
      const best = new ClosestPair(kernel, 0);
      return (first, end) => {
        for (let i = first; i < end; i++) {
          forest.search(task.colors[2 * i], task.colors[2 * i + 1], best.reset(ceiling, minimum));
          if (best.a >= 0) tally.consider(best.a, best.b, best.length);
        }
        return tally.take();
      };
    }
  }
}

function joining(join: PairJoin, result: () => TaskResult): Work {
  return (first, end) => {
    join.run(first, end);
    return result();
  };
}

/** Counts pairs as they are listed. Once they are many, it counts ahead, so as to fail before memory is full. */
function admit({ listed, ceiling, minimum }: Task<"pairs">, tree: KdTree, count: number): void {
  const before = Atomics.add(listed, 0, count);
  const turning = before <= MANY_PAIRS && before + count > MANY_PAIRS;
  if (before + count <= MOST_PAIRS && !(turning && hasMorePairs(tree, ceiling, minimum, MOST_PAIRS))) return;
  throw new LimitError(
    `more than ${MOST_PAIRS} pairs are too many to list; lower \`maxDistance\`, or stream them with pairsWithin`,
  );
}
