/**
 * Each query's nearest target of each color, from all its pairs within the ceiling. Where those are few and the
 * colors many, that beats a search for each color.
 */
import { grown, lowestBit, type PairFilter, precedes } from "@crcp/core/internal";
import type { PairColumns } from "@crcp/geometry";
import { type KdTree, MIXED } from "@crcp/kd-tree/internal";
import type { Frame } from "./frame.js";
import { BLOCK_SIZE, childToOpen, eachLeaf, LeafScan, type PairSink } from "./leaf-scan.js";
import type { ListWriter } from "./list-writer.js";
import type { Side } from "./side.js";

export class ColorJoin implements PairSink {
  /** The pairs met so far, and the entries written. */
  pairs = 0;
  entries = 0;
  /** It gives up once it has met more pairs than this. */
  mostPairs = Infinity;
  readonly limit: number;
  private readonly from: KdTree;
  private readonly to: KdTree;
  private readonly scan: LeafScan;
  /** The position of the first of the BLOCK_SIZE queries that the slots are for. */
  private first = 0;
  /** The colors that they have met, and for each color its slot plus one, or 0. */
  private met = new Int32Array(0);
  private metCount = 0;
  private slotOf = new Int32Array(0);
  /** For each slot: a bit for each query that has a neighbor, and for each query that neighbor. */
  private found = new Int32Array(0);
  private ids = new Int32Array(0);
  private lengths = new Float64Array(0);

  constructor(
    private readonly queries: Side,
    private readonly targets: Side,
    private readonly limits: Pick<PairFilter, "minimum" | "ceiling">,
    band: number,
    frame: Frame | undefined,
    private readonly writer: ListWriter,
  ) {
    this.limit = limits.ceiling;
    this.from = queries.tree;
    this.to = targets.tree;
    this.scan = new LeafScan(queries, targets, this, frame, band);
    targets.expect(this.from.size);
  }

  /** Lists the neighbors for the leaves that start in `[first, end)`, each query's by rising color. */
  run(first: number, end: number): PairColumns[] {
    eachLeaf(this.queries, first, end, (leaf) => {
      this.first = this.from.start(leaf);
      this.scan.open();
      if (this.to.size > 0) this.visit(leaf, 0);
      this.write();
    });
    return this.writer.take();
  }

  take(query: number, target: number, length: number): void {
    this.pairs++;
    if (length >= this.limits.ceiling || length < this.limits.minimum) return;
    // A larger leaf is flat, and is scanned once, query by query.
    if (query - this.first >= BLOCK_SIZE) {
      this.write();
      this.first = query;
    }
    const slot = this.slotFor(this.to.colors[target]);
    const { found, ids, lengths } = this;
    const lane = query - this.first;
    const at = slot * BLOCK_SIZE + lane;
    const id = this.to.ids[target];
    if ((found[slot] >> lane) & 1 && !precedes(this.to.kernel, length, id, 0, lengths[at], ids[at], 0))
      return;
    found[slot] |= 1 << lane;
    ids[at] = id;
    lengths[at] = length;
  }

  private visit(leaf: number, node: number): void {
    const { from, to } = this;
    const { ceiling } = this.limits;
    if (from.kernel.boundBetweenBoxes(from.boxes, from.box(leaf), to.box(node), to.boxes) >= ceiling) return;
    if (this.pairs > this.mostPairs || !this.targets.mayHold(node, MIXED)) return;
    const child = childToOpen(to, node);
    if (child === 0) {
      this.scan.scanAll(leaf, node, this, false);
    } else {
      this.visit(leaf, child);
      this.visit(leaf, child + 1);
    }
  }

  private slotFor(color: number): number {
    if (color >= this.slotOf.length) this.slotOf = grown(this.slotOf, 2 * color + 1);
    if (this.slotOf[color] !== 0) return this.slotOf[color] - 1;
    const slot = this.metCount++;
    if (slot === this.met.length) {
      const size = 2 * slot + 16;
      this.met = grown(this.met, size);
      this.found = grown(this.found, size);
      this.ids = grown(this.ids, size * BLOCK_SIZE);
      this.lengths = grown(this.lengths, size * BLOCK_SIZE);
    }
    this.met[slot] = color;
    this.slotOf[color] = slot + 1;
    return slot;
  }

  /** Writes the neighbors in the slots, and frees those. */
  private write(): void {
    const { slotOf, found, ids, lengths, writer, first } = this;
    const colors = this.met.subarray(0, this.metCount).sort();
    for (let i = 0; i < colors.length; i++) {
      const slot = slotOf[colors[i]] - 1;
      for (let left = found[slot]; left !== 0; left &= left - 1, this.entries++) {
        const lane = lowestBit(left);
        const at = slot * BLOCK_SIZE + lane;
        writer.write(first + lane, 0, ids[at], this.to.kernel.toDistance(lengths[at]));
      }
      slotOf[colors[i]] = found[slot] = 0;
    }
    this.metCount = 0;
  }
}
