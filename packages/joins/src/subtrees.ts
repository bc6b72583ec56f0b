/**
 * Builds one tree on several threads. The first splits the top, and then any thread splits the nodes that are
 * left, each of which has a run of the points to itself. Joined, they are the tree that one thread would build.
 */
import type { DistanceKernel } from "@crcp/geometry/internal";
import { type KdPart, type KdTree, KdTreeBuilder, LEAF_SIZE } from "@crcp/kd-tree/internal";
import { allocate } from "./memory.js";

type Nodes = Pick<KdPart, "boxes" | "nodes" | "leastIds">;

/** The nodes under a run of the nodes that were left. */
export interface Subtrees extends Nodes {
  roots: Int32Array;
}

/** The nodes under these roots that are still to be split, in the order of their points. */
export function unsplitUnder(tree: KdTree, roots: Int32Array): Int32Array {
  const found: number[] = [];
  const visit = (node: number): void => {
    const child = tree.child(node);
    if (child !== 0) [child, child + 1].forEach(visit);
    else if (tree.count(node) > LEAF_SIZE) found.push(node);
  };
  roots.forEach(visit);
  return Int32Array.from(found);
}

/** Splits nodes of the tree. It moves their points in place, and makes its own nodes. */
export function splitter(kernel: DistanceKernel, top: KdPart): (nodes: Int32Array) => Subtrees {
  const builder = new KdTreeBuilder(kernel);
  Object.assign(builder.tree, { rows: top.rows, colors: top.colors, ids: top.ids });
  builder.tree.scales.set(top.scales);
  return (wanted) => {
    builder.tree.nodeCount = 1;
    const roots = wanted.map((node) => builder.addRoot(top.nodes[4 * node], top.nodes[4 * node + 1]));
    for (const root of roots) builder.splitAll(root);
    const { boxes, nodes, leastIds } = builder.toPart();
    return { boxes, nodes, leastIds, roots };
  };
}

/** The top with its subtrees in place, in shared memory. The roots keep their numbers. */
export function graft(top: KdPart, roots: Int32Array, runs: readonly Subtrees[]): KdPart {
  const size = runs.reduce((sum, { leastIds }) => sum + leastIds.length, top.leastIds.length);
  const total = size - runs.reduce((sum, run) => sum + 1 + 2 * run.roots.length, 0);
  const width = 2 * top.scales.length;
  const boxes = allocate(Float64Array, width * total, true);
  const nodes = allocate(Int32Array, 4 * total, true);
  const leastIds = allocate(Int32Array, total, true);
  const waiting = runs.flatMap((run) => Array.from(run.roots, (root) => ({ run, root }))).reverse();
  let count = 2 * Math.ceil(roots[roots.length - 1] / 2) + 1;
  const copy = (from: Nodes, node: number, to: number): void => {
    for (let i = 0; i < width; i++) boxes[width * to + i] = from.boxes[width * node + i];
    for (let i = 0; i < 4; i++) nodes[4 * to + i] = from.nodes[4 * node + i];
    leastIds[to] = from.leastIds[node];
  };
  const copyAll = (from: Nodes, node: number, to: number): void => {
    copy(from, node, to);
    const child = from.nodes[4 * node + 2];
    if (child !== 0) {
      const first = count;
      count += 2;
      nodes[4 * to + 2] = first;
      copyAll(from, child, first);
      copyAll(from, child + 1, first + 1);
    } else if (from.nodes[4 * node + 1] - from.nodes[4 * node] > LEAF_SIZE) {
      const { run, root } = waiting.pop() as (typeof waiting)[number];
      copyAll(run, root, to);
    }
  };
  copy(top, 0, 0);
  for (const root of roots) copyAll(top, root, root);
  return { ...top, boxes, nodes, leastIds };
}
