/**
 * Pairs the points of one leaf, the queries, with those of another. Vector code, where it can run, only
 * picks out the pairs that are worth measuring. The kernel measures them either way, so both ways give
 * the same answers.
 */
import { type KdTree, MIXED } from "@crcp/kd-tree/internal";
import { Blocks } from "./blocks.js";
import type { Frame } from "./frame.js";
import { ABSENT, type Side } from "./side.js";

/** A node of up to this many points is scanned as one leaf, which fills the vector code's registers. */
export const BLOCK_SIZE = 32;
export const SAMPLED = 64;

/** The node's first child, or 0 if it is scanned as a leaf. */
export function childToOpen(tree: KdTree, node: number): number {
  return tree.count(node) > BLOCK_SIZE ? tree.child(node) : 0;
}

/** Visits the leaves that start in `[first, end)` and may hold a point of the side. */
export function eachLeaf(
  side: Side,
  first: number,
  end: number,
  visit: (leaf: number) => void,
  node: number = 0,
): void {
  const { tree } = side;
  if (tree.start(node) >= end || tree.end(node) <= first) return;
  const child = childToOpen(tree, node);
  if (child !== 0) {
    eachLeaf(side, first, end, visit, child);
    eachLeaf(side, first, end, visit, child + 1);
  } else if (tree.start(node) >= first && side.mayHold(node, MIXED)) visit(node);
}

/** Runs a search of `size` positions on about one leaf in SAMPLED, evenly spread, so that no large cluster is missed. */
export function runSample(search: { run(first: number, end: number): unknown }, size: number): void {
  for (let first = 0; first < size; first += SAMPLED * BLOCK_SIZE) search.run(first, first + BLOCK_SIZE);
}

/** About how many of so many positions that covers. */
export function sampleSize(size: number): number {
  return Math.min(size, Math.ceil(size / (SAMPLED * BLOCK_SIZE)) * BLOCK_SIZE);
}

export interface PairSink {
  /** Takes two positions, in the queries' tree and the targets', and their comparable distance. */
  take(query: number, target: number, length: number): void;
}

export class LeafScan {
  /** For each query of the present leaf, the length from which it wants no pair. The sink may lower it. */
  limits: Float64Array = new Float64Array(0);
  /** If a query's nearest target in a leaf is at least this far, it wants only that one and its ties. Not with gaps. */
  floor = Infinity;
  private readonly blocks: Blocks | undefined;
  private own = new Float64Array(0);

  /**
   * @param frame Without one, the scan is plain.
   * @param band The row axis by which both sides' leaves are sorted, and whose gap few points share, or −1.
   */
  constructor(
    private readonly queries: Side,
    private readonly targets: Side,
    private readonly sink: PairSink,
    frame: Frame | undefined,
    private readonly band: number = -1,
  ) {
    this.blocks = frame && new Blocks(frame, queries, targets);
  }

  /** Call this whenever another scan may have run since this one's last leaf. */
  open(): void {
    this.blocks?.open();
  }

  /** The limits for a leaf of this many queries, to be filled in. */
  limitsFor(count: number): Float64Array {
    const { blocks } = this;
    if (blocks && count <= blocks.capacity) this.limits = blocks.unit.limits;
    else
      this.limits = this.own =
        this.own.length < count ? new Float64Array(Math.max(count, BLOCK_SIZE)) : this.own;
    return this.limits;
  }

  /**
   * Gives the sink, at least, the pairs of different tags that are within their queries' limits.
   * @param reach The largest limit.
   * @param later Whether the two leaves are one, and each pair is wanted once.
   */
  scan(leaf: number, other: number, reach: number, later: boolean): void {
    const blocks = this.blocksFor(leaf, other, reach);
    const size = this.queries.tree.count(leaf);
    const found = blocks?.unit.scan(
      blocks.query(leaf, other),
      size,
      blocks.target(other),
      +later,
      this.floor,
    );
    if (blocks && found !== undefined && found >= 0) this.measure(blocks.unit.hits, found, leaf, other, true);
    else if (this.band >= 0) this.scanBand(leaf, other, later);
    else this.scanPlainly(leaf, other, later);
  }

  /**
   * Counts the pairs that are surely shorter than `limit` in the vector unit's rows from the address `rows` on,
   * and gives the sink those that may be. Returns false, having done nothing, if the vector code cannot serve.
   * @param sure A pair whose length in the vector code is below this is shorter than `limit`.
   */
  count(leaf: number, other: number, sure: number, limit: number, rows: number): boolean {
    const blocks = this.blocksFor(leaf, other, limit);
    if (!blocks) return false;
    const size = this.queries.tree.count(leaf);
    const found = blocks.unit.count(blocks.query(leaf, other), size, blocks.target(other), sure, limit, rows);
    this.measure(blocks.unit.hits, found, leaf, other, false);
    return found >= 0;
  }

  private blocksFor(leaf: number, other: number, reach: number): Blocks | undefined {
    const { blocks } = this;
    const size = Math.max(this.queries.tree.count(leaf), this.targets.tree.count(other));
    return blocks && size <= blocks.capacity && !this.wraps(leaf, other, reach) ? blocks : undefined;
  }

  private measure(hits: Uint8Array, found: number, leaf: number, other: number, hasLimits: boolean): void {
    const from = this.queries.tree;
    const to = this.targets.tree;
    const { kernel, rows } = from;
    const { stride } = kernel;
    const first = from.start(leaf);
    const second = to.start(other);
    for (let hit = 0; hit < 2 * found; hit += 2) {
      const i = first + hits[hit];
      const j = second + hits[hit + 1];
      const limit = hasLimits ? this.limits[hits[hit]] : Infinity;
      const length = kernel.comparable(rows, i * stride, j * stride, limit, to.rows);
      if (length < limit) this.sink.take(i, j, length);
    }
  }

  /** Whether a pair that is wanted may be closest by another image of a skewed cell, which the vector code cannot tell. */
  private wraps(leaf: number, other: number, reach: number): boolean {
    const from = this.queries.tree;
    const { kernel } = from;
    if (!kernel.cell?.skewed) return false;
    const to = this.targets.tree;
    const around = kernel.boundByImages(from.boxes, from.box(leaf), to.box(other), to.boxes);
    return (
      around < reach && around <= kernel.spanOfBoxes(from.boxes, from.box(leaf), to.box(other), to.boxes)
    );
  }

  private scanPlainly(leaf: number, other: number, later: boolean): void {
    const from = this.queries.tree;
    const to = this.targets.tree;
    const { kernel, rows } = from;
    for (let start = from.start(leaf), i = start, end = from.end(leaf); i < end; i++) {
      if (kernel.boundToBox(rows, i * kernel.stride, to.boxes, to.box(other)) < this.limits[i - start])
        this.scanRun(i, i - start, later ? i + 1 : to.start(other), to.end(other));
    }
  }

  /** Slides a window as wide as the gap along the targets. */
  private scanBand(leaf: number, other: number, later: boolean): void {
    const { band } = this;
    const from = this.queries.tree;
    const to = this.targets.tree;
    const { stride } = from.kernel;
    const gap = from.kernel.plainReach(band, Infinity);
    const stop = to.end(other);
    let low = to.start(other);
    let high = low;
    for (let start = from.start(leaf), i = start, end = from.end(leaf); i < end; i++) {
      const value = from.rows[i * stride + band];
      while (high < stop && to.rows[high * stride + band] - value <= gap) high++;
      while (low < high && value - to.rows[low * stride + band] > gap) low++;
      const first = later ? i + 1 : low;
      if (first < high) this.scanRun(i, i - start, first, high);
    }
  }

  /** Pairs the query at position `i`, whose limit is at `place`, with the targets `[start, end)`. */
  private scanRun(i: number, place: number, start: number, end: number): void {
    const { queries, targets, limits } = this;
    const { kernel, rows } = queries.tree;
    const { stride } = kernel;
    const tag = queries.tag(i);
    if (tag === ABSENT) return;
    for (let j = start; j < end; j++) {
      const partner = targets.tag(j);
      if (partner === tag || partner === ABSENT) continue;
      const length = kernel.comparable(rows, i * stride, j * stride, limits[place], targets.tree.rows);
      if (length < limits[place]) this.sink.take(i, j, length);
    }
  }
}
