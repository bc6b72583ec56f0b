/** The planes that part each node's children, in 8 bytes a node. They stay in the processor's cache where boxes do not. */
import type { KdTree } from "./kd-tree.js";

/** A row has at most 32 axes. */
export const AXIS_BITS = 5;
export const AXIS_MASK = (1 << AXIS_BITS) - 1;

/** Two views of one buffer. */
export interface Cuts {
  /** At `2 · node`: its first child above AXIS_BITS and an axis below, or 0 if only boxes can tell its children apart. */
  readonly links: Int32Array;
  /** At `2 · node + 1`: on that axis, no point of the first child lies above this, and none of the second below. */
  readonly values: Float32Array;
}

const known = new WeakMap<KdTree, Cuts>();

/** The tree must be finished. */
export function cutsOf(tree: KdTree): Cuts {
  const cuts = known.get(tree);
  if (cuts) return cuts;
  known.set(tree, findCuts(tree));
  return cutsOf(tree);
}

function findCuts(tree: KdTree): Cuts {
  const { boxes, scales, nodeCount } = tree;
  const { stride } = tree.kernel;
  const links = new Int32Array(2 * nodeCount);
  const values = new Float32Array(links.buffer);
  for (let node = 0; node < nodeCount; node++) {
    const child = tree.child(node);
    if (child === 0 || child >>> (31 - AXIS_BITS) !== 0) continue;
    for (let axis = 0; axis < stride && links[2 * node] === 0; axis++) {
      const below = boxes[tree.box(child) + stride + axis];
      const above = boxes[tree.box(child + 1) + axis];
      const value = Math.fround((below + above) / 2);
      if (scales[axis] === 0 || value < below || value > above || tree.width(node, axis) === 0) continue;
      links[2 * node] = (child << AXIS_BITS) | axis;
      values[2 * node + 1] = value;
    }
  }
  return { links, values };
}
