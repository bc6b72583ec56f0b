/**
 * Builds one tree on several threads. The first splits the top, and then any thread splits the nodes that are
 * left, each of which has a run of the points to itself. Joined, they are the tree that one thread would build.
 */
import type { DistanceKernel } from "@crcp/geometry/internal";
import { type KdPart, type KdTree, KdTreeBuilder, LEAF_SIZE } from "@crcp/kd-tree/internal";
import { allocate } from "./memory.js";

/** A tree's nodes, without its points. */
export type Nodes = Pick<KdPart, "boxes" | "nodes" | "leastIds">;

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

/** Splits nodes of the tree, and gives each one's subtree. It moves their points in place. */
export function splitter(kernel: DistanceKernel, top: KdPart): (nodes: Int32Array) => Nodes[] {
  const builder = new KdTreeBuilder(kernel);
  Object.assign(builder.tree, { rows: top.rows, colors: top.colors, ids: top.ids, size: top.ids.length });
  builder.tree.scales.set(top.scales);
  return (wanted) =>
    Array.from(wanted, (node) => {
      builder.buildRun(top.nodes[4 * node], top.nodes[4 * node + 1]);
      const { boxes, nodes, leastIds } = builder.toPart();
      return { boxes, nodes, leastIds };
    });
}

/** The top with its subtrees in place, in shared memory. The roots keep their numbers. */
export function graft(
  kernel: DistanceKernel,
  top: KdPart,
  roots: Int32Array,
  subtrees: readonly Nodes[],
): KdPart {
  const total = subtrees.reduce((sum, { leastIds }) => sum + leastIds.length - 1, top.leastIds.length);
  const width = 2 * kernel.stride;
  const boxes = allocate(Float64Array, width * total, true);
  const nodes = allocate(Int32Array, 4 * total, true);
  const leastIds = allocate(Int32Array, total, true);
  const builder = new KdTreeBuilder(kernel);
  Object.assign(builder.tree, { boxes, nodes, leastIds });
  let count = 2 * Math.ceil(roots[roots.length - 1] / 2) + 1;
  let used = 0;
  const copy = (from: Nodes, first: number, end: number, to: number): void => {
    boxes.set(from.boxes.subarray(width * first, width * end), width * to);
    nodes.set(from.nodes.subarray(4 * first, 4 * end), 4 * to);
    leastIds.set(from.leastIds.subarray(first, end), to);
  };
  const place = (node: number, to: number): void => {
    const child = top.nodes[4 * node + 2];
    const first = count;
    if (child !== 0) {
      count += 2;
      place(child, first);
      place(child + 1, first + 1);
      builder.join(to, first);
    } else if (top.nodes[4 * node + 1] - top.nodes[4 * node] > LEAF_SIZE) {
      const subtree = subtrees[used++];
      count += subtree.leastIds.length - 1;
      shiftChildren(subtree.nodes, first - 1);
      copy(subtree, 0, 1, to);
      copy(subtree, 1, subtree.leastIds.length, first);
    } else copy(top, node, node + 1, to);
  };
  copy(top, 0, 1, 0);
  for (const root of roots) place(root, root);
  return { ...top, boxes, nodes, leastIds };
}

function shiftChildren(nodes: Int32Array, shift: number): void {
  for (let at = 2; at < nodes.length; at += 4) if (nodes[at] !== 0) nodes[at] += shift;
}
