/**
 * What searches have proven about the pairs of two nodes, in a table of fixed size. A bound is a length and two
 * ends that no such pair comes before. It holds in every range, so one query's work serves the next.
 */

/** The numbers in a bound. */
import { hashOfTwo } from "@crcp/core/internal";
export const BOUND = 3;
const POINTS_PER_BUCKET = 32;
/** An entry's integers: its two nodes, the two ends, its weight and one unused. Its length follows as a float. */
const INTEGERS = 8;
const WEIGHT = 4;
const LENGTH = 3;

export class ProvenBounds {
  private readonly integers: Int32Array;
  private readonly floats: Float64Array;
  private readonly shift: number;

  constructor(points: number) {
    this.shift = Math.clz32(Math.max(points / POINTS_PER_BUCKET, 1));
    this.integers = new Int32Array((2 * INTEGERS) << (32 - this.shift));
    this.floats = new Float64Array(this.integers.buffer);
  }

  /** Copies the bound of two nodes to `into[at]`, if there is one. */
  read(a: number, b: number, into: Float64Array, at: number): boolean {
    const { integers } = this;
    const bucket = this.bucketOf(a, b);
    const entry = this.holds(bucket, a, b) ? bucket : bucket + INTEGERS;
    if (!this.holds(entry, a, b)) return false;
    into[at] = this.floats[(entry >> 1) + LENGTH];
    into[at + 1] = integers[entry + 2];
    into[at + 2] = integers[entry + 3];
    return true;
  }

  /**
   * A bucket keeps its weightiest bound, and the latest other one.
   * @param weight The points in the two nodes.
   */
  write(a: number, b: number, weight: number, from: Float64Array, at: number): void {
    const { integers } = this;
    const bucket = this.bucketOf(a, b);
    const entry = weight < integers[bucket + WEIGHT] ? bucket + INTEGERS : bucket;
    if (entry === bucket && !this.holds(bucket, a, b))
      integers.copyWithin(bucket + INTEGERS, bucket, bucket + INTEGERS);
    integers[entry] = a;
    integers[entry + 1] = b;
    integers[entry + 2] = from[at + 1];
    integers[entry + 3] = from[at + 2];
    integers[entry + WEIGHT] = weight;
    this.floats[(entry >> 1) + LENGTH] = from[at];
  }

  /** An empty entry reads as a length of 0 for the root, which is true. */
  private holds(entry: number, a: number, b: number): boolean {
    return this.integers[entry] === a && this.integers[entry + 1] === b;
  }

  private bucketOf(a: number, b: number): number {
    return 2 * INTEGERS * (hashOfTwo(a, b) >>> this.shift);
  }
}
