/**
 * Keeps the first k pairs. Pairs have one order, so all of them can be read in pages, each starting
 * after the last pair of the page before, in bounded memory.
 */
import type { Pair } from "@crcp/geometry";
import { Collector, ROUNDING } from "./collector.js";
import { PairList } from "./pair-list.js";

/** Up to this many pairs are kept in order as they come. More are buffered, up to 2k, and then cut back. */
const FEW = 32;

export class ShortestPairs extends Collector {
  /** The page, in order once it has ended. */
  readonly pairs = new PairList();
  private wanted = 0;
  /** The number of pairs at which the buffer is next cut back. */
  private full = 0;
  private ceiling = Infinity;
  /** The last pair of the page before. */
  private lastA = -1;
  private lastB = -1;
  private lastLength = -1;

  /** Starts on the first `wanted` pairs, one at least, of the lengths from `minimum` to below `ceiling`. */
  reset(wanted: number, ceiling: number = Infinity, minimum: number = 0): this {
    this.ceiling = ceiling;
    this.minimum = minimum;
    this.lastLength = -1;
    return this.startPage(wanted);
  }

  /** Starts on the pairs that follow a page that has ended full. */
  nextPage(wanted: number): this {
    this.lastA = this.a;
    this.lastB = this.b;
    this.lastLength = this.length;
    this.minimum = Math.max(this.minimum, this.length / ROUNDING);
    return this.startPage(wanted);
  }

  offer(a: number, b: number, length: number): void {
    const low = Math.min(a, b);
    const high = Math.max(a, b);
    if (length < this.minimum || !this.wants(length, low, high)) return;
    if (this.lastLength >= 0 && !this.precedes(this.lastLength, this.lastA, this.lastB, length, low, high))
      return;
    if (this.wanted <= FEW) {
      this.insert(low, high, length);
      return;
    }
    this.pairs.push(low, high, length);
    if (this.pairs.count >= this.full) this.cutBack();
  }

  /** Puts the page in order, and returns its length. */
  endPage(): number {
    if (this.wanted > FEW) this.cutBack();
    return this.pairs.count;
  }

  /** The page's `i`-th pair. */
  pair(i: number): Pair {
    const { pairs } = this;
    return { a: pairs.a[i], b: pairs.b[i], distance: this.kernel.toDistance(pairs.lengths[i]) };
  }

  private startPage(wanted: number): this {
    this.wanted = wanted;
    this.pairs.reserve(FEW);
    // A ceiling already prunes, so then the first cut can wait.
    this.full = this.ceiling === Infinity ? wanted : 2 * wanted;
    this.pairs.count = this.steps = 0;
    this.open(this.ceiling);
    return this;
  }

  private insert(a: number, b: number, length: number): void {
    const { pairs, wanted } = this;
    const { a: firsts, b: seconds, lengths, count } = pairs;
    let at = count;
    for (const above = length * ROUNDING; at > 0 && lengths[at - 1] > above; ) at--;
    if (at > 0 && lengths[at - 1] * ROUNDING >= length) {
      while (at > 0 && this.precedes(length, a, b, lengths[at - 1], firsts[at - 1], seconds[at - 1])) at--;
      if (at > 0 && firsts[at - 1] === a && seconds[at - 1] === b) return;
    }
    if (count < wanted) pairs.count++;
    for (let i = pairs.count - 1; i > at; i--) {
      firsts[i] = firsts[i - 1];
      seconds[i] = seconds[i - 1];
      lengths[i] = lengths[i - 1];
    }
    pairs.set(at, a, b, length);
    this.narrowIfFull();
  }

  /** Sorts the pairs, drops repeats, and keeps the first k. */
  private cutBack(): void {
    const { pairs } = this;
    const { a, b, lengths, count } = pairs;
    pairs.sort(0, count);
    // Lengths that differ may still be one distance. Such a run takes its first length, and is sorted again.
    for (let start = 0, end = 1; start < count; start = end++) {
      while (end < count && this.tie(lengths[start], lengths[end])) end++;
      if (lengths[end - 1] === lengths[start]) continue;
      lengths.fill(lengths[start], start, end);
      pairs.sort(start, end);
    }
    let kept = 0;
    for (let i = 0; i < count && kept < this.wanted; i++) {
      if (kept === 0 || a[i] !== a[kept - 1] || b[i] !== b[kept - 1]) pairs.move(i, kept++);
    }
    pairs.count = kept;
    this.full = 2 * this.wanted;
    this.narrowIfFull();
  }

  private narrowIfFull(): void {
    const { a, b, lengths, count } = this.pairs;
    if (count === this.wanted) this.narrow(a[count - 1], b[count - 1], lengths[count - 1]);
  }
}
