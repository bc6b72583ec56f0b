/**
 * A whole-table question is a *plan*: a generator that yields tasks and is given their results. A task is
 * plain data, and any run of its items can be worked alone. So one plan serves this thread and many.
 */
import { ClosestPair, type PairFilter, roleOf, SECOND } from "@crcp/core/internal";
import { LimitError, type PairColumns } from "@crcp/geometry";
import { type DistanceKernel, msg, option } from "@crcp/geometry/internal";
import { type KdPart, KdTree } from "@crcp/kd-tree/internal";
import { Census } from "./census.js";
import { ColorForest } from "./color-forest.js";
import { ColorJoin } from "./color-join.js";
import { ColorTally, UNSEEN } from "./color-tally.js";
import { CountJoin, type CountTable } from "./count-join.js";
import type { End, PairForest } from "./forest.js";
import { type Frame, frameOf } from "./frame.js";
import { NearestJoin } from "./nearest-join.js";
import { hasMorePairs } from "./pair-count.js";
import { PairJoin } from "./pair-join.js";
import { PairPages, pairColumns } from "./pair-pages.js";
import { Side } from "./side.js";
import { type Subtrees, splitter } from "./subtrees.js";
import { type NeighborTable, TableWriter } from "./table-writer.js";

/** These take 4 GiB, and twice that while their pages are joined. */
export const MOST_ENTRIES = 2 ** 28;
const MANY_PAIRS = 2 ** 24;

interface Ends {
  filter: PairFilter;
  queries: End;
  targets: End;
}

interface Pairs {
  filter: PairFilter;
  forest: PairForest;
}

/** The items are positions in the forest, or in the queries' tree, unless another list is named. */
interface Details {
  /** The subtree of each of `nodes`. */
  split: { tree: KdPart; nodes: Int32Array };
  /** Fills in the table or, without one, lists the neighbors. `listed` counts those of all runs. */
  neighbors: Ends & { k: number; table?: NeighborTable; listed?: Int32Array };
  /** Lists the nearest of each color. */
  colors: Ends & { listed: Int32Array };
  counts: Ends & { table: CountTable };
  pairs: Pairs & { listed: Int32Array };
  /** Every pair, by its colors, of which about `expected` pairs will be met. */
  tally: Pairs & { expected: number };
  /** The closest pair for each two entries of `colors`. */
  colorPairs: Pairs & { colors: Int32Array };
}

interface Results {
  split: Subtrees;
  neighbors: PairColumns[];
  colors: PairColumns[];
  counts: never;
  pairs: PairColumns[];
  tally: Float64Array;
  colorPairs: PairColumns;
}

type Kind = keyof Details;

export type Task<Of extends Kind = Kind> = {
  [Each in Of]: { kind: Each; items: number } & Details[Each];
}[Of];
export type TaskResult = Results[Kind] | undefined;
export type Plan<Answer> = Generator<Task, Answer, TaskResult[]>;

/** One thread's work on a task. A result comes from each run or, if it would repeat from run to run, at the end. */
export interface Work {
  /** Works the items `[first, end)`. */
  run(first: number, end: number): TaskResult;
  close?(): TaskResult;
}

/** Within a plan, has a task worked, and gives its results. Those of runs are in their order. */
export function* perform<Of extends Kind>(task: Task<Of> & { kind: Of }): Plan<Results[Of][]> {
  return (task.items === 0 ? [] : (yield task as Task).filter(Boolean)) as Results[Of][];
}

/** Carries out a plan on this thread. */
export function follow<Answer>(plan: Plan<Answer>, kernel: DistanceKernel): Answer {
  let step = plan.next();
  while (!step.done) {
    const work = openTask(step.value, kernel);
    step = plan.next([work.run(0, step.value.items), work.close?.()]);
  }
  return step.value;
}

export function openTask(task: Task, kernel: DistanceKernel): Work {
  switch (task.kind) {
    case "split": {
      const split = splitter(kernel, task.tree);
      return { run: (first, end) => split(task.nodes.subarray(first, end)) };
    }
    case "neighbors":
      return openNeighbors(task, kernel);
    case "colors":
      return openColors(task, kernel);
    case "counts":
      return openCounts(task, kernel);
    case "pairs":
      return openPairs(task, kernel);
    case "tally":
      return openTally(task, kernel);
    case "colorPairs":
      return openColorPairs(task, kernel);
  }
}

function sideOf(kernel: DistanceKernel, filter: PairFilter, { tree, role }: End, tags?: Int32Array): Side {
  return new Side(new KdTree(kernel, tree), filter, role, tags);
}

/** One side serves both ends if it can, so that a leaf is copied for the vector code once. */
function sidesOf(
  { filter, queries, targets }: Ends,
  kernel: DistanceKernel,
): [Side, Side, Frame | undefined] {
  const first = sideOf(kernel, filter, queries);
  const isOne = targets.tree.ids === queries.tree.ids && targets.role === queries.role;
  const second = isOne ? first : sideOf(kernel, filter, targets);
  return [first, second, targets.flat ? undefined : frameOf(first.tree, second.tree)];
}

function admit(listed: Int32Array | undefined, count: number): void {
  if (!listed || Atomics.add(listed, 0, count) + count <= MOST_ENTRIES) return;
  throw new LimitError(
    msg`more than ${MOST_ENTRIES} neighbors are too many to list; lower ${option("maxDistance")}`,
  );
}

function openNeighbors(task: Task<"neighbors">, kernel: DistanceKernel): Work {
  const { filter, k, table, listed } = task;
  const { roots } = task.targets;
  const [queries, targets, frame] = sidesOf(task, kernel);
  const writer = new TableWriter(queries.tree.ids, table, task.items * k * roots.length, (count) =>
    admit(listed, count),
  );
  const terms = { k, minimum: filter.minimum, ceiling: filter.ceiling };
  return new NearestJoin(queries, targets, roots, terms, frame, writer);
}

export function openColors(task: Task<"colors">, kernel: DistanceKernel): ColorJoin {
  const [queries, targets, frame] = sidesOf(task, kernel);
  const writer = new TableWriter(queries.tree.ids, undefined, task.items * targets.tree.size, (count) =>
    admit(task.listed, count),
  );
  return new ColorJoin(queries, targets, task.filter, task.targets.band, frame, writer);
}

function openCounts(task: Task<"counts">, kernel: DistanceKernel): Work {
  const { filter, table } = task;
  const queries = sideOf(
    kernel,
    filter,
    task.queries,
    table.columnOf.map(() => table.columns),
  );
  const targets = sideOf(kernel, filter, task.targets, table.columnOf);
  const surplus = (color: number, id: number): number =>
    filter.sameColor ? +(filter.minimum === 0 && (roleOf(filter, color, id) & SECOND) !== 0) : Infinity;
  const join = new CountJoin(
    queries,
    targets,
    surplus,
    table,
    task.targets,
    task.targets.flat ? undefined : frameOf(queries.tree, targets.tree),
  );
  return { run: (first, end) => void join.run(first, end) };
}

/** It counts pairs as they are listed. Once they are many, it counts ahead, so as to fail before memory is full. */
function openPairs({ forest, filter, listed }: Task<"pairs">, kernel: DistanceKernel): Work {
  const pages = new PairPages(kernel, filter, forest, (count) => {
    const before = Atomics.add(listed, 0, count);
    const turning = before <= MANY_PAIRS && before + count > MANY_PAIRS;
    if (before + count <= MOST_ENTRIES && !(turning && hasMorePairs(kernel, forest, filter, MOST_ENTRIES)))
      return;
    throw new LimitError(
      msg`more than ${MOST_ENTRIES} pairs are too many to list; lower ${option("maxDistance")}, or stream them with pairsWithin`,
    );
  });
  const join = new PairJoin(kernel, forest, pages);
  return {
    run(first, end) {
      join.run(first, end);
      return pages.take();
    },
  };
}

function openTally({ forest, filter, expected }: Task<"tally">, kernel: DistanceKernel): Work {
  const tally = new ColorTally(kernel, filter.ceiling, filter.minimum, expected);
  const census = new Census(new Side(new KdTree(kernel, forest.tree)));
  const add = (color: number, other: number, pairs: number): void =>
    tally.add(color, other, -1, -1, UNSEEN, pairs);
  const join = new PairJoin(kernel, forest, tally, {
    takesWhole: (a, b) => census.countPairs(a, b, forest.sameColor, add),
  });
  return { run: (first, end) => void join.run(first, end), close: () => tally.table };
}

function openColorPairs({ forest, filter, colors }: Task<"colorPairs">, kernel: DistanceKernel): Work {
  const trees = new ColorForest(kernel, forest, colors);
  const best = new ClosestPair(kernel, 0);
  return {
    run(first, end) {
      const pairs = pairColumns(end - first);
      for (let i = first; i < end; i++) {
        trees.search(colors[2 * i], colors[2 * i + 1], best.reset(filter.ceiling, filter.minimum));
        pairs.a[i - first] = best.a;
        pairs.b[i - first] = best.b;
        pairs.distance[i - first] = kernel.toDistance(best.length);
      }
      return pairs;
    },
  };
}
