/**
 * The points that a table names as neighbors. They lie all over the dataset, so each look at one's id or color
 * misses the cache. Where they are few, as the cells of one type are, copies of their own values stay in it.
 */
import { countOnes, lowestBit } from "@crcp/core/internal";

const FEW = 1 / 4;

export interface Named {
  /** Rising. */
  points: Int32Array;
  /** For each neighbor, its place in `points`, or −1. */
  places: Int32Array;
}

/** Nothing if they are many of the `size` points. */
export function namedIfFew(neighbors: Int32Array, size: number): Named | undefined {
  const bits = bitsOf(neighbors, size);
  const before = new Int32Array(bits.length + 1);
  for (let word = 0; word < bits.length; word++) before[word + 1] = before[word] + countOnes(bits[word]);
  if (before[bits.length] > FEW * size) return undefined;
  return { points: listOf(bits, before[bits.length]), places: placesOf(neighbors, bits, before) };
}

function bitsOf(points: Int32Array, size: number): Int32Array {
  const bits = new Int32Array((size + 31) >> 5);
  for (let i = 0; i < points.length; i++) if (points[i] >= 0) bits[points[i] >> 5] |= 1 << points[i];
  return bits;
}

function listOf(bits: Int32Array, count: number): Int32Array {
  const points = new Int32Array(count);
  for (let word = 0, at = 0; at < count; word++)
    for (let rest = bits[word]; rest !== 0; rest &= rest - 1) points[at++] = 32 * word + lowestBit(rest);
  return points;
}

function placesOf(points: Int32Array, bits: Int32Array, before: Int32Array): Int32Array {
  const places = new Int32Array(points.length);
  for (let i = 0; i < points.length; i++) {
    const word = points[i] >> 5;
    places[i] = word < 0 ? -1 : before[word] + countOnes(bits[word] & ~(-1 << points[i]));
  }
  return places;
}
