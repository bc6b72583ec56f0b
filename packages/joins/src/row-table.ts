/**
 * A table with a row for each listed point. Rows are found in the order of the queries' tree, and belong in that
 * of the input. So a search fills a small *block*, which stays in the cache, and one tight loop puts its rows in
 * place. Other threads lend their blocks to the one that has the table, which is therefore in plain memory.
 */
import { allocate } from "./memory.js";

export interface Rows {
  /** The queries' ids, rising. */
  listed: Int32Array;
  /** The row of each position in their tree, or −1. */
  rows: Int32Array;
}

/** What a row holds: `width` integers, and for neighbors as many distances. */
export interface RowShape {
  width: number;
  hasDistances: boolean;
}

/** The rows of the positions `[first, end)` in the queries' tree. */
export interface Block {
  first: number;
  end: number;
  integers: Int32Array;
  distances: Float64Array;
  /** One number, which is 1 from when it is lent until it has been put in place. */
  lent: Int32Array;
}

/** A block has at most these entries and this share of the rows, but room for a patch, or for any larger node. */
const BLOCK = 2 ** 15;
const BLOCK_SHARE = 1 / 256;
const LEAST_ROWS = 256;

export class RowTable {
  readonly integers: Int32Array;
  readonly distances: Float64Array;
  /** For each distance, the listed point whose row holds it. */
  readonly owners: Int32Array;
  private filled = 0;

  constructor(
    private readonly rows: Rows,
    readonly shape: RowShape,
  ) {
    const entries = rows.listed.length * shape.width;
    this.integers = new Int32Array(entries);
    this.distances = new Float64Array(shape.hasDistances ? entries : 0);
    this.owners = shape.width === 1 ? rows.listed : new Int32Array(this.distances.length);
  }

  put({ first, end, integers, distances, lent }: Block): void {
    const { rows, listed } = this.rows;
    const { width, hasDistances } = this.shape;
    const places = rows.subarray(first, end);
    if (width === 1 && hasDistances) placeSingles(integers, distances, places, this.integers, this.distances);
    else {
      const count = placeIntegers(integers, places, width, this.integers);
      if (hasDistances) {
        placeDistances(distances, places, width, this.distances);
        // As many rows of the owners are filled, in order, so that none are left for after the search.
        repeat(listed, this.filled, this.filled + count, width, this.owners);
      }
      this.filled += count;
    }
    Atomics.store(lent, 0, 0);
  }
}

export class RowWriter {
  /** The row of a position starts at `(position - block.first) * width`. */
  block: Block;
  readonly width: number;
  private readonly blocks: Block[] = [];
  private readonly sent: Block[] = [];

  /**
   * @param size The positions in the queries' tree.
   * @param table Without it, on another thread, the blocks are kept for `take`.
   */
  constructor(
    private readonly shape: RowShape,
    size: number,
    private readonly table: RowTable | undefined,
  ) {
    this.width = shape.width;
    const rows = Math.min(size * BLOCK_SHARE, BLOCK / shape.width);
    this.block = this.blockFor(Math.min(size, Math.max(LEAST_ROWS, Math.ceil(rows))));
  }

  /** Makes room for the rows of the positions `[start, end)`, which follow all earlier ones. */
  open(start: number, end: number): void {
    const room = this.block.integers.length / this.width;
    if (end - this.block.first > room) this.flush();
    if (end - start > room) this.block = this.blockFor(end - start);
    const { block } = this;
    if (block.first === block.end) block.first = start;
    block.end = end;
  }

  /** Every entry of a listed point's row must be written. */
  write(query: number, column: number, id: number, distance: number): void {
    const { block } = this;
    const at = (query - block.first) * this.width + column;
    block.integers[at] = id;
    block.distances[at] = distance;
  }

  /** Ends a run of positions. */
  take(): Block[] {
    this.flush();
    return this.sent.splice(0);
  }

  private flush(): void {
    const { block, table } = this;
    if (block.first === block.end) return;
    if (table) table.put(block);
    else {
      Atomics.store(block.lent, 0, 1);
      this.sent.push({ ...block });
      this.block = this.blockFor(block.integers.length / this.width);
    }
    block.first = block.end;
  }

  /** An empty block that is not lent, with room for so many rows. */
  private blockFor(rows: number): Block {
    const size = rows * this.width;
    const free = this.blocks.find(({ integers, lent }) => integers.length >= size && !Atomics.load(lent, 0));
    if (free) return free;
    const shared = !this.table;
    const block = {
      first: 0,
      end: 0,
      integers: allocate(Int32Array, size, shared),
      distances: allocate(Float64Array, this.shape.hasDistances ? size : 0, shared),
      lent: allocate(Int32Array, 1, shared),
    };
    this.blocks.push(block);
    return block;
  }
}

/** Nearly every write misses the cache, and the shorter the loop, the more of those misses overlap. */
function placeSingles(
  ids: Int32Array,
  distances: Float64Array,
  rows: Int32Array,
  toIds: Int32Array,
  toDistances: Float64Array,
): void {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row < 0) continue;
    toIds[row] = ids[i];
    toDistances[row] = distances[i];
  }
}

/** Gives the number of rows placed. It has a twin, since a loop that meets two kinds of array is slow on both. */
function placeIntegers(from: Int32Array, rows: Int32Array, width: number, to: Int32Array): number {
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] < 0) continue;
    for (let at = i * width, end = at + width, place = rows[i] * width; at < end; at++)
      to[place++] = from[at];
    count++;
  }
  return count;
}

function placeDistances(from: Float64Array, rows: Int32Array, width: number, to: Float64Array): void {
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] < 0) continue;
    for (let at = i * width, end = at + width, place = rows[i] * width; at < end; at++)
      to[place++] = from[at];
  }
}

/** Writes each of the values `[first, end)` so many times, to its row. */
export function repeat(values: Int32Array, first: number, end: number, times: number, to: Int32Array): void {
  for (let i = first, at = first * times; i < end; i++) {
    for (const value = values[i], stop = at + times; at < stop; at++) to[at] = value;
  }
}
