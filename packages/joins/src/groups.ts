/** A counting sort of points into a builder, with a root for each group. */
import type { KdPart, KdTree, KdTreeBuilder } from "@crcp/kd-tree/internal";

/** Without `ids`, a point's id is its position. */
export interface Points extends Pick<KdPart, "rows" | "colors"> {
  ids?: Int32Array;
  size: number;
}

/**
 * Gives the roots, which are not split.
 * @param groups The group of each point, or −1 to leave it out.
 * @param builderFor Makes a builder with room for just so many points.
 * @param order The order in which the points are read, which each group keeps.
 */
export function sortIntoGroups(
  points: Points,
  groups: Int32Array,
  count: number,
  builderFor: (size: number) => KdTreeBuilder,
  order?: Int32Array,
): { builder: KdTreeBuilder; roots: Int32Array } {
  const starts = sizesOf(groups, count);
  starts[0] = 0;
  for (let group = 1; group <= count; group++) starts[group] += starts[group - 1];
  const builder = builderFor(starts[count]);
  place(points, order, groups, starts.slice(), builder.tree);
  builder.makeRoot();
  const roots = Int32Array.from({ length: Math.max(count, 1) }, (_, group) =>
    count > 1 ? builder.addRoot(starts[group], starts[group + 1]) : 0,
  );
  return { builder, roots };
}

function sizesOf(groups: Int32Array, count: number): Int32Array {
  const sizes = new Int32Array(count + 1);
  for (let i = 0; i < groups.length; i++) sizes[groups[i] + 1]++;
  return sizes;
}

function place(
  from: Points,
  order: Int32Array | undefined,
  groups: Int32Array,
  next: Int32Array,
  tree: KdTree,
): void {
  const { rows, colors, ids, size } = from;
  const { stride } = tree.kernel;
  tree.size = tree.ids.length;
  for (let rank = 0; rank < size; rank++) {
    const i = order ? order[rank] : rank;
    if (groups[i] < 0) continue;
    const to = next[groups[i]]++;
    for (let axis = 0; axis < stride; axis++) tree.rows[to * stride + axis] = rows[i * stride + axis];
    tree.colors[to] = colors[i];
    tree.ids[to] = ids ? ids[i] : i;
  }
}

export function countingTo(size: number): Int32Array {
  const numbers = new Int32Array(size);
  for (let i = 0; i < size; i++) numbers[i] = i;
  return numbers;
}
