/** For each two colors, the closest of the pairs offered and their number, in a hash table of flat arrays. */
import { Collector, grown } from "@crcp/core/internal";
import { LimitError } from "@crcp/geometry";
import type { DistanceKernel } from "@crcp/geometry/internal";

/** As objects, more results than this would exhaust a default heap. */
export const MOST_COLOR_PAIRS = 2 ** 23;

/** A row for each two colors that were met. */
export interface TallyRows {
  size: number;
  /** Four numbers a row: the lower color and the higher, then the closest pair's lower id and its higher, or −1. */
  ends: Int32Array;
  /** Three numbers a row: that pair's comparable distance, the pairs offered, and the pairs counted unseen. */
  values: Float64Array;
}

export class ColorTally extends Collector {
  rows: TallyRows = emptyRows();
  /** Each is a row plus one, or 0. */
  private slots = new Int32Array(64);

  /** @param colors The color of each id. */
  constructor(
    kernel: DistanceKernel,
    private readonly colors: Int32Array,
    ceiling: number,
    minimum: number,
  ) {
    super(kernel);
    this.open(ceiling);
    this.minimum = minimum;
  }

  /** Counts each offer, so each pair must be offered once. */
  offer(a: number, b: number, length: number): void {
    if (length >= this.cutoff || length < this.minimum) return;
    const row = this.rowOf(this.colors[a], this.colors[b]);
    this.rows.values[3 * row + 1]++;
    this.improve(row, a, b, length);
  }

  /** Considers a pair without counting it. */
  consider(a: number, b: number, length: number): void {
    this.improve(this.rowOf(this.colors[a], this.colors[b]), a, b, length);
  }

  /** Counts pairs without seeing them, so the closest of these colors may be missing. */
  countUnseen(color: number, other: number, count: number): void {
    const row = this.rowOf(color, other);
    this.rows.values[3 * row + 2] += count;
  }

  /** Adds in the tally of other pairs. */
  merge({ size, ends, values }: TallyRows): void {
    for (let i = 0; i < size; i++) {
      const row = this.rowOf(ends[4 * i], ends[4 * i + 1]);
      this.rows.values[3 * row + 1] += values[3 * i + 1];
      this.rows.values[3 * row + 2] += values[3 * i + 2];
      if (ends[4 * i + 2] >= 0) this.improve(row, ends[4 * i + 2], ends[4 * i + 3], values[3 * i]);
    }
  }

  /** Hands over the rows so far, and starts anew. */
  take(): TallyRows {
    const { rows } = this;
    this.rows = emptyRows();
    this.slots = new Int32Array(64);
    return rows;
  }

  /** The row of two colors, or −1. */
  find(color: number, other: number): number {
    return this.slots[this.slotOf(Math.min(color, other), Math.max(color, other))] - 1;
  }

  private improve(row: number, a: number, b: number, length: number): void {
    const { ends, values } = this.rows;
    if (length > 2 * values[3 * row]) return;
    const low = Math.min(a, b);
    const high = Math.max(a, b);
    if (!this.precedes(length, low, high, values[3 * row], ends[4 * row + 2], ends[4 * row + 3])) return;
    ends[4 * row + 2] = low;
    ends[4 * row + 3] = high;
    values[3 * row] = length;
  }

  private rowOf(color: number, other: number): number {
    const swap = (other - color) & ((other - color) >> 31);
    const slot = this.slotOf(color + swap, other - swap);
    return (this.slots[slot] || this.add(slot, color + swap, other - swap)) - 1;
  }

  private slotOf(low: number, high: number): number {
    const { slots } = this;
    const { ends } = this.rows;
    const mask = slots.length - 1;
    let slot = Math.imul(Math.imul(low, 0x2545f491) + high, 0x9e3779b1) >>> Math.clz32(mask);
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const at = 4 * (slots[slot] - 1);
      if (ends[at] === low && ends[at + 1] === high) break;
    }
    return slot;
  }

  private add(slot: number, low: number, high: number): number {
    const { rows } = this;
    const row = rows.size++;
    if (row === MOST_COLOR_PAIRS) throw tooManyColorPairs();
    if (4 * row === rows.ends.length) {
      rows.ends = grown(rows.ends, 8 * row);
      rows.values = grown(rows.values, 6 * row);
    }
    rows.ends[4 * row] = low;
    rows.ends[4 * row + 1] = high;
    rows.ends[4 * row + 2] = -1;
    rows.values[3 * row] = Infinity;
    this.slots[slot] = rows.size;
    if (2 * rows.size > this.slots.length) {
      this.slots = new Int32Array(4 * this.slots.length);
      for (let i = 0; i < rows.size; i++)
        this.slots[this.slotOf(rows.ends[4 * i], rows.ends[4 * i + 1])] = i + 1;
    }
    return rows.size;
  }
}

export function tooManyColorPairs(): LimitError {
  return new LimitError(
    `more than ${MOST_COLOR_PAIRS} pairs of colors are too many to list; narrow them with \`maxDistance\` or \`between\``,
  );
}

function emptyRows(): TallyRows {
  return { size: 0, ends: new Int32Array(4 * 16), values: new Float64Array(3 * 16) };
}
