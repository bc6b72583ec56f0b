/**
 * Pairs the points of one leaf, the queries, with those of another. Vector code, where it can run, only
 * picks out the pairs that are worth measuring. The kernel measures them either way, so both ways give
 * the same answers.
 */
import type { KdTree } from "@crcp/kd-tree/internal";
import { Blocks } from "./blocks.js";
import { ABSENT, type Side } from "./side.js";
import { vectorUnit } from "./vector-unit.js";

/** A node of up to this many points is scanned as one leaf, which fills the vector code's registers. */
const BLOCK_SIZE = 32;

/** The node's first child, or 0 if it is scanned as a leaf. */
export function childToOpen(tree: KdTree, node: number): number {
  return tree.count(node) > BLOCK_SIZE ? tree.child(node) : 0;
}

export interface PairSink {
  /** Takes two positions, in the queries' tree and the targets', and their comparable distance. */
  take(query: number, target: number, length: number): void;
}

export interface ScanOptions {
  /** False keeps to the plain scan. */
  vectors?: boolean;
}

export class LeafScan {
  /** For each query of the present leaf, the length from which it wants no pair. The sink may lower it. */
  limits: Float64Array = new Float64Array(0);
  /** If a query's nearest target in a leaf is at least this far, it wants only that one and its ties. Not with gaps. */
  floor = Infinity;
  private readonly blocks: Blocks | undefined;
  private own = new Float64Array(0);

  constructor(
    private readonly queries: Side,
    private readonly targets: Side,
    private readonly sink: PairSink,
    { vectors = true }: ScanOptions,
  ) {
    const unit = vectors && Blocks.serves(targets.tree.kernel) ? vectorUnit() : undefined;
    this.blocks = unit && new Blocks(unit, queries, targets);
  }

  /** Call this whenever another scan may have run since this one's last leaf. */
  open(): void {
    this.blocks?.open();
  }

  /** The limits for a leaf of this many queries, to be filled in. */
  limitsFor(count: number): Float64Array {
    const { blocks } = this;
    if (blocks && count <= blocks.unit.capacity) this.limits = blocks.unit.limits;
    else this.limits = this.own = this.own.length < count ? new Float64Array(2 * count) : this.own;
    return this.limits;
  }

  /**
   * Gives the sink, at least, the pairs of different tags that are within their queries' limits.
   * @param reach The largest limit.
   * @param later Whether the two leaves are one, and each pair is wanted once.
   */
  scan(leaf: number, other: number, reach: number, later: boolean): void {
    const { blocks } = this;
    const from = this.queries.tree;
    const to = this.targets.tree;
    const count = from.count(leaf);
    const fits =
      blocks && Math.max(count, to.count(other)) <= blocks.unit.capacity && !this.wraps(leaf, other, reach);
    const found = fits
      ? blocks.unit.scan(blocks.query(leaf, other), count, blocks.target(other), +later, this.floor)
      : -1;
    if (!blocks || found < 0) {
      this.scanPlainly(leaf, other, later);
      return;
    }
    const { hits } = blocks.unit;
    const { kernel, rows } = from;
    const { stride } = kernel;
    const first = from.start(leaf);
    const second = to.start(other);
    for (let hit = 0; hit < 2 * found; hit += 2) {
      const i = first + hits[hit];
      const j = second + hits[hit + 1];
      this.sink.take(i, j, kernel.comparable(rows, i * stride, j * stride, Infinity, to.rows));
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
    const { queries, targets, limits } = this;
    const { kernel, rows } = queries.tree;
    const { stride } = kernel;
    const to = targets.tree;
    const start = queries.tree.start(leaf);
    const stop = to.end(other);
    for (let i = start, end = queries.tree.end(leaf); i < end; i++) {
      const tag = queries.tag(i);
      if (tag === ABSENT || kernel.boundToBox(rows, i * stride, to.boxes, to.box(other)) >= limits[i - start])
        continue;
      for (let j = later ? i + 1 : to.start(other); j < stop; j++) {
        const partner = targets.tag(j);
        if (partner === tag || partner === ABSENT) continue;
        const length = kernel.comparable(rows, i * stride, j * stride, limits[i - start], to.rows);
        if (length < limits[i - start]) this.sink.take(i, j, length);
      }
    }
  }
}
