/**
 * Sorts a node's points into the cells that several rounds of halving would give, in two passes where
 * halving takes three for each round. A cell's number has a bit for each round, the first round's highest.
 */
import type { KdTree } from "./kd-tree.js";

/** More cells than 2⁸ would scatter writes past the cache. */
export const MOST_ROUNDS = 8;
export const CELLS = 1 << MOST_ROUNDS;

/** Points to read from. Without `ids`, each point's id is its position. */
export interface Source {
  readonly rows: Float64Array;
  readonly colors: Int32Array;
  readonly ids?: Int32Array;
}

export class GridSort {
  private cells = new Uint8Array(0);
  private spare = { rows: new Float64Array(0), colors: new Int32Array(0), ids: new Int32Array(0) };
  /** For each row axis: its halvings, and for each slice along it, its bits of the cell's number. */
  private readonly halvings: Int32Array;
  private readonly bits: Uint8Array;
  private readonly widths: Float64Array;
  private readonly next = new Int32Array(CELLS);

  constructor(private readonly tree: KdTree) {
    const { stride } = tree.kernel;
    this.halvings = new Int32Array(stride);
    this.bits = new Uint8Array(stride * CELLS);
    this.widths = new Float64Array(stride);
  }

  /**
   * Fills `starts` with where each cell starts, and then the end. Returns false, having moved nothing, if one
   * cell would hold most of the points.
   * @param source The root's points, if the tree does not hold them yet.
   */
  sort(node: number, rounds: number, starts: Int32Array, source?: Source): boolean {
    const { halvings, next } = this;
    const count = this.clear(node);
    this.chooseAxes(node, rounds);
    // Two axes a pass: the last pass of an odd count repeats one.
    for (let x = 0, y = 0; x < halvings.length; x++) {
      if (halvings[x] === 0) continue;
      for (y = x + 1; y < halvings.length && halvings[y] === 0; ) y++;
      this.classify(node, source?.rows ?? this.tree.rows, x, y < halvings.length ? y : x);
      x = y;
    }
    for (let cell = 0; cell < 1 << rounds; cell++) if (2 * next[cell] > count) return false;
    this.move(node, 1 << rounds, starts, source);
    return true;
  }

  /** The same for all `CELLS` cells, where a point's cell is the low bits of its color. */
  sortByColor(node: number, starts: Int32Array): void {
    const { colors } = this.tree;
    const count = this.clear(node);
    const { cells, next } = this;
    cells.set(colors.subarray(this.tree.start(node), this.tree.end(node)));
    next.fill(0);
    for (let i = 0; i < count; i++) next[cells[i]]++;
    this.move(node, CELLS, starts, undefined);
  }

  /** Puts all of the node's points in cell 0, and returns their number. */
  private clear(node: number): number {
    const count = this.tree.count(node);
    if (this.cells.length < count) this.cells = new Uint8Array(count);
    else this.cells.fill(0, 0, count);
    return count;
  }

  private move(node: number, cellCount: number, starts: Int32Array, source: Source | undefined): void {
    const { tree, next } = this;
    starts[0] = tree.start(node);
    for (let cell = 0; cell < cellCount; cell++) {
      starts[cell + 1] = starts[cell] + next[cell];
      next[cell] = starts[cell];
    }
    this.scatter(source ?? this.copyOut(starts[0], tree.count(node)), tree.count(node));
  }

  /** Each round halves the axis that is then the widest. */
  private chooseAxes(node: number, rounds: number): void {
    const { widths, halvings, bits } = this;
    for (let axis = 0; axis < widths.length; axis++) {
      widths[axis] = this.tree.width(node, axis);
      halvings[axis] = bits[axis * CELLS] = 0;
    }
    for (let round = rounds - 1; round >= 0; round--) {
      let axis = 0;
      for (let other = 1; other < widths.length; other++) if (widths[other] > widths[axis]) axis = other;
      widths[axis] /= 2;
      const at = axis * CELLS;
      for (let slice = (1 << halvings[axis]++) - 1; slice >= 0; slice--) {
        bits[at + 2 * slice + 1] = bits[at + slice] | (1 << round);
        bits[at + 2 * slice] = bits[at + slice];
      }
    }
  }

  /** Adds the bits of two axes to each point's cell, and counts the cells' points in `next`. */
  private classify(node: number, rows: Float64Array, x: number, y: number): void {
    const { tree, cells, bits, next } = this;
    const { boxes } = tree;
    const { stride } = tree.kernel;
    const originX = boxes[tree.box(node) + x];
    const originY = boxes[tree.box(node) + y];
    const scaleX = this.scaleOf(node, x);
    const scaleY = this.scaleOf(node, y);
    const count = tree.count(node);
    next.fill(0);
    for (let i = 0, at = tree.start(node) * stride; i < count; i++, at += stride) {
      const cell =
        cells[i] |
        bits[x * CELLS + (((rows[at + x] - originX) * scaleX) | 0)] |
        bits[y * CELLS + (((rows[at + y] - originY) * scaleY) | 0)];
      cells[i] = cell;
      next[cell]++;
    }
  }

  /** Just under a whole number of slices, so that the highest point falls in the last. */
  private scaleOf(node: number, axis: number): number {
    const { boxes, kernel } = this.tree;
    const at = this.tree.box(node) + axis;
    return ((1 << this.halvings[axis]) * (1 - 1e-9)) / (boxes[at + kernel.stride] - boxes[at]);
  }

  private copyOut(start: number, count: number): Source {
    const { rows, colors, ids, kernel } = this.tree;
    const { stride } = kernel;
    if (this.spare.ids.length < count) {
      const room = Math.min(ids.length, 2 * count);
      this.spare = {
        rows: new Float64Array(room * stride),
        colors: new Int32Array(room),
        ids: new Int32Array(room),
      };
    }
    this.spare.rows.set(rows.subarray(start * stride, (start + count) * stride));
    this.spare.colors.set(colors.subarray(start, start + count));
    this.spare.ids.set(ids.subarray(start, start + count));
    return this.spare;
  }

  private scatter({ rows: fromRows, colors: fromColors, ids: fromIds }: Source, count: number): void {
    const { cells, next } = this;
    const { rows, colors, ids, kernel } = this.tree;
    const { stride } = kernel;
    for (let i = 0, from = 0; i < count; i++, from += stride) {
      const to = next[cells[i]]++;
      const at = to * stride;
      rows[at] = fromRows[from];
      if (stride > 1) rows[at + 1] = fromRows[from + 1];
      for (let axis = 2; axis < stride; axis++) rows[at + axis] = fromRows[from + axis];
      colors[to] = fromColors[i];
      ids[to] = fromIds ? fromIds[i] : i;
    }
  }
}
