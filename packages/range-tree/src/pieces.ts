/**
 * Range trees here are implicit: a node of height `bits` holds the 2^bits ranks from a multiple
 * of 2^bits, and the leaves are buckets.
 */

/** The height of the root over `size` ranks. */
export function rootBits(size: number): number {
  return size <= 1 ? 0 : 32 - Math.clz32(size - 1);
}

/**
 * Where the canonical piece of `[start, end)` that begins at `start` ends. A piece is a whole node
 * or, if shorter than a bucket, the covered part of one. A range has O(log n) pieces.
 */
export function pieceEnd(start: number, end: number, bucketBits: number): number {
  const bucket = 1 << bucketBits;
  if (start % bucket !== 0 || end - start < bucket) return Math.min(end, (start | (bucket - 1)) + 1);
  const fitting = 1 << (31 - Math.clz32(end - start));
  return start + (start === 0 ? fitting : Math.min(fitting, start & -start));
}

/** The canonical pieces of the ranks `[start, end)`, from left to right, each as `[start, end)`. */
export function canonicalPieces(start: number, end: number, bucketBits: number = 0): [number, number][] {
  const pieces: [number, number][] = [];
  for (let from = start; from < end; from = pieces[pieces.length - 1][1]) {
    pieces.push([from, pieceEnd(from, end, bucketBits)]);
  }
  return pieces;
}

/**
 * One level of a tree: every node's items in rising order, node after node.
 * @param places A permutation: each item's rank on the tree's axis.
 */
export function listByNode(places: Int32Array, bits: number): Int32Array {
  const next = Int32Array.from({ length: (places.length >> bits) + 1 }, (_, node) => node << bits);
  const list = new Int32Array(places.length);
  for (let item = 0; item < places.length; item++) list[next[places[item] >> bits]++] = item;
  return list;
}
