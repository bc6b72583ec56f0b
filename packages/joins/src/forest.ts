/** The trees that a task searches, as plain data. */
import type { KdPart } from "@crcp/kd-tree/internal";

/** Trees over runs of one set of arrays. Node 0 bounds them all. */
export interface Forest {
  tree: KdPart;
  roots: Int32Array;
  /** Whether each root is a leaf, as for brute force and in a band. */
  flat: boolean;
  /** The row axis by which the points of a band are sorted, or −1. */
  band: number;
}

/** The points that may be one end of a pair. */
export interface End extends Forest {
  /** The role that a point of the forest needs, or 0 if all have it. */
  role: number;
}

/**
 * One root, or three: of the points that may be either end, only first, and only second. The pairs that count lie
 * within the first root or across two, so only the color rule is left to test.
 */
export interface PairForest extends Forest {
  sameColor: boolean;
}
