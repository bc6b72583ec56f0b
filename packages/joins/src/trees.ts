/** Finds or builds the trees that whole tables search. */
import { EITHER, Recoloring, roleOf } from "@crcp/core/internal";
import { Region } from "@crcp/geometry/internal";
import type { KdPart, KdTree } from "@crcp/kd-tree/internal";
import type { PointIndex } from "./host.js";
import type { Role } from "./side.js";
import type { End } from "./tasks.js";

/** A smaller share of the points is searched faster in a tree of its own, even with the time to build it. */
const DENSE = 1 / 4;
const SAMPLES = 512;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Just the arrays of a tree, which can go to another thread. */
export function partOf({ rows, colors, ids, boxes, nodes, leastIds, scales }: KdTree): KdPart {
  return { rows, colors, ids, boxes, nodes, leastIds, scales };
}

export function isEverywhere(region: Region): boolean {
  return region.isBox && region.min.every((low, axis) => low === -Infinity && region.max[axis] === Infinity);
}

/** A tree of the region's points, recolored. That of brute force is one leaf, so that every pair is tried. */
export function treeOf(index: PointIndex, region: Region, recoloring?: Recoloring): KdTree {
  const main = !recoloring && isEverywhere(region) && index.tree(true);
  if (main) return main;
  const builder = index.gather(region, recoloring);
  if (isBruteForce(index)) builder.makeRoot();
  else builder.build();
  return builder.tree;
}

export function isBruteForce(index: PointIndex): boolean {
  return index.settings.structure === "brute-force";
}

/**
 * All the points that have a role, wherever they lie.
 * @param worthTree Whether the search is long enough to pay for a tree of those points, if they are few.
 */
export function everyPointIn(index: PointIndex, role: Role, worthTree: boolean): End {
  const { ends, ownColor } = role;
  const main = (!worthTree || shareOf(index, role) >= DENSE) && index.tree(true);
  if (main) return { tree: partOf(main), ...role };
  const everywhere = new Region(index.context.points.kernel);
  const kept = ends && Recoloring.keeping(ends, role.role ?? EITHER);
  return { tree: partOf(treeOf(index, everywhere, kept)), ownColor };
}

/** About the share of the points that have a role. Steps of the golden ratio fall in with no period of the input. */
function shareOf({ context }: PointIndex, { ends, role = EITHER }: Role): number {
  if (!ends) return 1;
  const { colors, size } = context.points;
  let count = 0;
  for (let i = 0; i < SAMPLES; i++) {
    const at = Math.floor(((i * GOLDEN) % 1) * size);
    count += +((roleOf(ends, colors[at], at) & role) !== 0);
  }
  return count / SAMPLES;
}
