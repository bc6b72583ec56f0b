/**
 * Pairs the points of one leaf, the queries, with those of another. Vector code, where it can run, only
 * picks out the pairs that are worth measuring. The kernel measures them either way, so both ways give
 * the same answers.
 */
import { type KdTree, MIXED } from "@crcp/kd-tree/internal";
import { BandSieve } from "./band-sieve.js";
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
  private readonly band: BandSieve | undefined;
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
    band: number = -1,
  ) {
    this.blocks = frame && new Blocks(frame, queries, targets);
    this.band = band < 0 ? undefined : new BandSieve(queries.tree.kernel, band);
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
    else this.scanPlainly(leaf, other, later);
  }

  /** Does as `scan` with one limit for all queries. In a band, which is one long leaf, that may fall meanwhile. */
  scanAll(leaf: number, other: number, wanted: { readonly limit: number }, later: boolean): void {
    const { band } = this;
    const from = this.queries.tree;
    const to = this.targets.tree;
    if (band) {
      band.start(from.start(leaf), from.end(leaf), to.start(other), to.end(other));
      for (let count = 0; count >= 0; count = band.next(from.rows, to.rows, later, wanted.limit))
        this.measureBand(band.hits, count, wanted.limit);
      return;
    }
    const { limit } = wanted;
    const count = from.count(leaf);
    const limits = this.limitsFor(count);
    for (let i = 0; i < count; i++) limits[i] = limit;
    this.scan(leaf, other, limit, later);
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
    const { limits } = this;
    for (let start = from.start(leaf), i = start, end = from.end(leaf); i < end; i++) {
      const tag = this.queries.tag(i);
      if (
        tag === ABSENT ||
        !(kernel.boundToBox(rows, i * kernel.stride, to.boxes, to.box(other)) < limits[i - start])
      )
        continue;
      for (let j = later ? i + 1 : to.start(other), stop = to.end(other); j < stop; j++)
        this.tryPair(i, tag, j, limits[i - start]);
    }
  }

  private measureBand(hits: Int32Array, count: number, limit: number): void {
    for (let hit = 0; hit < 2 * count; hit += 2) {
      const tag = this.queries.tag(hits[hit]);
      if (tag !== ABSENT) this.tryPair(hits[hit], tag, hits[hit + 1], limit);
    }
  }

  private tryPair(query: number, tag: number, target: number, limit: number): void {
    const { kernel, rows } = this.queries.tree;
    const partner = this.targets.tag(target);
    if (partner === tag || partner === ABSENT) return;
    const length = kernel.comparable(
      rows,
      query * kernel.stride,
      target * kernel.stride,
      limit,
      this.targets.tree.rows,
    );
    if (length < limit) this.sink.take(query, target, length);
  }
}
