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
import { CountJoin, type CountTerms } from "./count-join.js";
import type { End, PairForest } from "./forest.js";
import { type Frame, frameOf } from "./frame.js";
import { ListWriter, pairColumns } from "./list-writer.js";
import { NearestJoin } from "./nearest-join.js";
import { hasMorePairs } from "./pair-count.js";
import { PairJoin } from "./pair-join.js";
import { PairPages } from "./pair-pages.js";
import { type Block, type RowShape, type RowTable, RowWriter } from "./row-table.js";
import { Side } from "./side.js";
import { type Nodes, splitter } from "./subtrees.js";

/** These take 4 GiB, and twice that while their pages are joined. */
export const MOST_ENTRIES = 2 ** 28;
const MANY_PAIRS = 2 ** 24;

interface Ends {
  filter: PairFilter;
  queries: End;
  targets: End;
}

/** The table stays on the thread that follows the plan. Any other gives blocks, which are to be put in it. */
interface Rows extends Ends {
  shape: RowShape;
  table?: RowTable;
}

interface Pairs {
  filter: PairFilter;
  forest: PairForest;
}

/** The items are positions in the forest, or in the queries' tree, unless another list is named. */
interface Details {
  /** The subtree of each of `nodes`. */
  split: { tree: KdPart; nodes: Int32Array };
  neighbors: Rows & { k: number };
  counts: Rows & { terms: CountTerms };
  /** Lists the nearest under each root of the targets. `listed` counts those of all runs. */
  nearestOfEach: Ends & { listed: Int32Array };
  /** Lists the nearest of each color. */
  colors: Ends & { listed: Int32Array };
  pairs: Pairs & { listed: Int32Array };
  /** Every pair, by its colors. The numbers are those of a `ColorTally`. */
  tally: Pairs & { expected: number; possible: number };
  /** The closest pair for each two entries of `colors`. */
  colorPairs: Pairs & { colors: Int32Array };
}

interface Results {
  split: Nodes[];
  neighbors: Block[];
  counts: Block[];
  nearestOfEach: PairColumns[];
  colors: PairColumns[];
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

/** A task as another thread takes it, and how the thread that follows the plan takes each result of that. */
export function forOtherThread(task: Task): { task: Task; receive(result: TaskResult): TaskResult } {
  if (!("table" in task)) return { task, receive: (result) => result };
  const { table, ...rest } = task;
  return {
    task: rest,
    receive(blocks) {
      for (const block of blocks as Block[]) table?.put(block);
      return undefined;
    },
  };
}

export function openTask(task: Task, kernel: DistanceKernel): Work {
  switch (task.kind) {
    case "split": {
      const split = splitter(kernel, task.tree);
      return { run: (first, end) => split(task.nodes.subarray(first, end)) };
    }
    case "neighbors":
      return openNeighbors(task, kernel, task.k, new RowWriter(task.shape, task.items, task.table));
    case "nearestOfEach":
      return openNeighbors(task, kernel, 1, listFor(task, task.targets.roots.length));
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

/** @param width The most entries for a query. */
function listFor({ queries, items, listed }: Task<"nearestOfEach" | "colors">, width: number): ListWriter {
  return new ListWriter(queries.tree.ids, items * width, (count) => {
    if (Atomics.add(listed, 0, count) + count <= MOST_ENTRIES) return;
    throw new LimitError(
      msg`more than ${MOST_ENTRIES} neighbors are too many to list; lower ${option("maxDistance")}`,
    );
  });
}

/** Each run of a search gives what it has written. */
function writing(search: { run(first: number, end: number): void }, writer: { take(): TaskResult }): Work {
  return {
    run(first, end) {
      search.run(first, end);
      return writer.take();
    },
  };
}

function openNeighbors(task: Ends, kernel: DistanceKernel, k: number, writer: RowWriter | ListWriter): Work {
  const [queries, targets, frame] = sidesOf(task, kernel);
  const terms = { k, minimum: task.filter.minimum, ceiling: task.filter.ceiling };
  return writing(new NearestJoin(queries, targets, task.targets.roots, terms, frame, writer), writer);
}

export function openColors(task: Task<"colors">, kernel: DistanceKernel): ColorJoin {
  const [queries, targets, frame] = sidesOf(task, kernel);
  const writer = listFor(task, targets.tree.size);
  return new ColorJoin(queries, targets, task.filter, task.targets.band, frame, writer);
}

function openCounts(task: Task<"counts">, kernel: DistanceKernel): Work {
  const { filter, terms } = task;
  const queries = sideOf(
    kernel,
    filter,
    task.queries,
    terms.columnOf.map(() => terms.columns),
  );
  const targets = sideOf(kernel, filter, task.targets, terms.columnOf);
  const surplus = (color: number, id: number): number =>
    filter.sameColor ? +(filter.minimum === 0 && (roleOf(filter, color, id) & SECOND) !== 0) : Infinity;
  const frame = task.targets.flat ? undefined : frameOf(queries.tree, targets.tree);
  const writer = new RowWriter(task.shape, task.items, task.table);
  return writing(new CountJoin(queries, targets, surplus, terms, task.targets, frame, writer), writer);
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
  return writing(new PairJoin(kernel, forest, pages), pages);
}

function openTally({ forest, filter, expected, possible }: Task<"tally">, kernel: DistanceKernel): Work {
  const tally = new ColorTally(kernel, filter.ceiling, filter.minimum, expected, possible);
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
