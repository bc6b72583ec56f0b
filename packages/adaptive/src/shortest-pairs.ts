/**
 * Collects the k shortest pairs that a search offers. It stands in for `Best`: its limit is the key
 * of the k-th, so the same searches prune for it.
 *
 * Ties go to the pair offered first. A search that always offers in the same order can so be read in
 * pages, each starting where the last one ended, and all pairs stream by rising distance in bounded memory.
 */
import type { Pair } from "@crcp/geometry";
import { Best, type Ruler } from "@crcp/geometry/internal";
import { grown, rankSort } from "@crcp/range-tree/internal";

export class ShortestPairs extends Best {
  /** The pairs, in the order offered. The buffer holds up to 2k, and is then cut back to k. */
  private keys = new Float64Array(64);
  private ends = new Int32Array(128);
  private count = 0;
  private wanted = 0;
  private ceiling = Infinity;
  // Earlier pages gave every pair below this key, and this many with it.
  private lastKey = -1;
  private lastTies = 0;
  private tiesToSkip = 0;

  constructor(private readonly measure: Ruler) {
    super(measure, 0);
  }

  /** Starts the next page, of at most `wanted` pairs with keys below `ceiling`. */
  startPage(wanted: number, ceiling: number): this {
    this.wanted = wanted;
    this.ceiling = ceiling;
    return this.restart();
  }

  /** Forgets what this page was offered. */
  restart(): this {
    this.count = 0;
    this.tiesToSkip = this.lastTies;
    return this.reset(this.ceiling);
  }

  override offer(a: number, b: number, key: number): void {
    if (key >= this.key || key < this.lastKey || (key === this.lastKey && this.tiesToSkip-- > 0)) return;
    if (this.count === this.keys.length) {
      this.keys = grown(this.keys, 2 * this.count);
      this.ends = grown(this.ends, 4 * this.count);
    }
    this.keys[this.count] = key;
    this.ends[2 * this.count] = Math.min(a, b);
    this.ends[2 * this.count + 1] = Math.max(a, b);
    if (++this.count === (this.key === this.ceiling ? 1 : 2) * this.wanted) this.cutBack();
  }

  /** Ends the page, and returns its length. */
  endPage(): number {
    this.cutBack();
    for (let i = 0; i < this.count; i++) {
      this.lastTies = this.keys[i] === this.lastKey ? this.lastTies + 1 : 1;
      this.lastKey = this.keys[i];
    }
    return this.count;
  }

  /** The page's `i`-th shortest pair. */
  pair(i: number): Pair {
    return { a: this.ends[2 * i], b: this.ends[2 * i + 1], distance: this.measure.toDistance(this.keys[i]) };
  }

  /** Sorts the pairs, stably, and keeps the first k. */
  private cutBack(): void {
    const keys = this.keys.slice(0, this.count);
    const ends = this.ends.slice(0, 2 * this.count);
    const order = rankSort(keys);
    this.count = Math.min(this.count, this.wanted);
    for (let i = 0; i < this.count; i++) {
      this.keys[i] = keys[order[i]];
      this.ends[2 * i] = ends[2 * order[i]];
      this.ends[2 * i + 1] = ends[2 * order[i] + 1];
    }
    if (this.count === this.wanted) this.key = this.limit = this.keys[this.count - 1];
  }
}
