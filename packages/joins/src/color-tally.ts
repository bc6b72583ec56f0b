/** For each two colors, the closest of the pairs offered and their number, in a hash table that is one array. */
import { Collector, hashOfTwo, ROUNDING } from "@crcp/core/internal";
import { LimitError } from "@crcp/geometry";
import { type DistanceKernel, msg, option } from "@crcp/geometry/internal";

/** As objects, more results than this would exhaust a default heap. */
export const MOST_COLOR_PAIRS = 2 ** 23;
/** Stands for the closest length of two colors if some of their pairs were counted unseen. */
export const UNSEEN = -1;

/**
 * A slot is 32 bytes, so an offer reads one cache line: as integers the lower color plus one or 0 if it is free,
 * the higher color, and the closest pair's lower id and higher id; then as float64 its length and the count.
 */
const INTEGERS = 8;
const DOUBLES = 4;
/** With more pairs of colors, looking at them all after each change costs more than a lower limit saves. */
const FEW_PAIRS = 64;

export type TallyVisitor = (
  color: number,
  other: number,
  a: number,
  b: number,
  length: number,
  count: number,
) => void;

export class ColorTally extends Collector {
  /** The slots, which can go to another thread. */
  table: Float64Array;
  private integers: Int32Array;
  private size = 0;

  /**
   * @param expected The pairs of colors to make room for.
   * @param possible If only the closest pairs are wanted, the most pairs of colors that there can be. Once it has
   * met them all, it wants nothing longer than the longest of theirs, and its counts fall short.
   */
  constructor(
    kernel: DistanceKernel,
    ceiling: number,
    minimum: number,
    expected: number,
    private readonly possible: number = Infinity,
  ) {
    super(kernel);
    this.open(ceiling);
    this.minimum = minimum;
    this.table = new Float64Array(DOUBLES * 2 ** Math.ceil(Math.log2(1.5 * expected + 16)));
    this.integers = new Int32Array(this.table.buffer);
  }

  /** The tally of several. It takes over the largest table. */
  static of(kernel: DistanceKernel, tables: readonly Float64Array[]): ColorTally {
    const tally = new ColorTally(kernel, Infinity, 0, 0);
    const [largest = tally.table, ...rest] = tables.toSorted((p, q) => q.length - p.length);
    tally.use(largest);
    for (let at = 0; at < tally.integers.length; at += INTEGERS) tally.size += +(tally.integers[at] !== 0);
    for (const table of rest) visitAll(table, tally.add.bind(tally));
    return tally;
  }

  /** Counts each offer, so each pair must be offered once. */
  offer(a: number, b: number, length: number, color: number = 0, other: number = 0): void {
    if (length < this.cutoff && length >= this.minimum) this.add(color, other, a, b, length, 1);
  }

  /** Adds pairs of two colors, of which the one given is the closest, or whose length is UNSEEN. */
  add(color: number, other: number, a: number, b: number, length: number, count: number): void {
    // The lower and the higher of the two, without a branch to mispredict.
    const swap = (other - color) & ((other - color) >> 31);
    let slot = this.slotOf(color + swap, other - swap);
    if (this.integers[INTEGERS * slot] === 0) slot = this.claim(slot, color + swap, other - swap);
    const { table, integers } = this;
    const least = table[DOUBLES * slot + 2];
    table[DOUBLES * slot + 3] += count;
    if (length > 2 * least || least === UNSEEN) return;
    const low = Math.min(a, b);
    const high = Math.max(a, b);
    const at = INTEGERS * slot;
    if (length !== UNSEEN && !this.precedes(length, low, high, least, integers[at + 2], integers[at + 3]))
      return;
    integers[at + 2] = low;
    integers[at + 3] = high;
    table[DOUBLES * slot + 2] = length;
    if (this.size === this.possible && this.size <= FEW_PAIRS) this.tighten();
  }

  /** The number of pairs that two colors have. */
  countOf(color: number, other: number): number {
    return this.table[DOUBLES * this.slotOf(Math.min(color, other), Math.max(color, other)) + 3];
  }

  forEach(visit: TallyVisitor): void {
    visitAll(this.table, visit);
  }

  private tighten(): void {
    const { table } = this;
    let longest = 0;
    for (let at = 2; at < table.length; at += DOUBLES) longest = Math.max(longest, table[at]);
    this.open(Math.min(this.cutoff, longest * ROUNDING + Number.MIN_VALUE));
  }

  private use(table: Float64Array): void {
    this.table = table;
    this.integers = new Int32Array(table.buffer);
  }

  /** The slot of two colors, or the free one that they would get. */
  private slotOf(low: number, high: number): number {
    const { integers } = this;
    const mask = (integers.length >> 3) - 1;
    let slot = hashOfTwo(low, high) >>> Math.clz32(mask);
    for (; integers[INTEGERS * slot] !== 0; slot = (slot + 1) & mask) {
      if (integers[INTEGERS * slot] === low + 1 && integers[INTEGERS * slot + 1] === high) break;
    }
    return slot;
  }

  /** Gives two colors a slot: the free one given, unless the table has to grow first. */
  private claim(free: number, low: number, high: number): number {
    if (this.size === MOST_COLOR_PAIRS) throw tooManyColorPairs();
    let slot = free;
    if (1.5 * DOUBLES * this.size > this.table.length) {
      const old = this.table;
      this.use(new Float64Array(2 * old.length));
      this.size = 0;
      visitAll(old, this.add.bind(this));
      slot = this.slotOf(low, high);
    }
    this.size++;
    this.integers[INTEGERS * slot] = low + 1;
    this.integers[INTEGERS * slot + 1] = high;
    this.table[DOUBLES * slot + 2] = Infinity;
    return slot;
  }
}

function visitAll(table: Float64Array, visit: TallyVisitor): void {
  const integers = new Int32Array(table.buffer);
  for (let at = 0, i = 0; i < table.length; at += INTEGERS, i += DOUBLES) {
    if (integers[at] !== 0)
      visit(
        integers[at] - 1,
        integers[at + 1],
        integers[at + 2],
        integers[at + 3],
        table[i + 2],
        table[i + 3],
      );
  }
}

export function tooManyColorPairs(): LimitError {
  return new LimitError(
    msg`more than ${MOST_COLOR_PAIRS} pairs of colors are too many to list; narrow them with ${option("maxDistance")} or ${option("between")}`,
  );
}
