/**
 * For every query, the number of targets of each color within each of several radii. The queries of a leaf go down
 * the targets' tree together, once for all radii. A node that lies wholly within a radius adds its census.
 */
import type { DistanceKernel } from "@crcp/geometry/internal";
import { type KdTree, MIXED } from "@crcp/kd-tree/internal";
import { meetsGaps } from "./band.js";
import { Census } from "./census.js";
import { excessOf, type Frame } from "./frame.js";
import { BLOCK_SIZE, childToOpen, eachLeaf, LeafScan, type PairSink } from "./leaf-scan.js";
import type { RowWriter } from "./row-table.js";
import { ABSENT, type Side } from "./side.js";

export interface CountTerms {
  /** Rising comparable distances. A pair is within one if it is shorter. */
  limits: Float64Array;
  /** For each radius of the table, its place in `limits`. */
  radii: Int32Array;
  /** The place in `limits` of the least length that counts, or −1 if that is 0. */
  least: number;
  /** For each color its column, which is also its targets' tag, or −1. */
  columnOf: Int32Array;
  columns: number;
}

export class CountJoin implements PairSink {
  private readonly kernel: DistanceKernel;
  private readonly from: KdTree;
  private readonly to: KdTree;
  private readonly scan: LeafScan;
  private readonly census: Census;
  /** For each limit and column: what all of the leaf's queries have, and `lanes` numbers for what each has besides. */
  private readonly common: Int32Array;
  private readonly own: Int32Array;
  private readonly lanes: number;
  /** The address of `own` in the vector unit, or −1 if it lies elsewhere. */
  private readonly address: number;
  /** For each limit, the length of the vector code below which a pair is surely within it. */
  private readonly sure: Float64Array;
  /** The greatest of the limits that the present scan is for. */
  limit = 0;
  private leaf = 0;
  /** The limits that the present scan is for. */
  private low = 0;
  private high = 0;

  /**
   * @param queries Their tags must differ from the targets', so a query that is a target counts itself at first.
   * @param surplus What a query's count of its own color is then too high by: 0, 1, or Infinity if none count.
   */
  constructor(
    private readonly queries: Side,
    private readonly targets: Side,
    private readonly surplus: (color: number, id: number) => number,
    private readonly terms: CountTerms,
    { flat, band }: { flat: boolean; band: number },
    frame: Frame | undefined,
    private readonly writer: RowWriter,
  ) {
    this.from = queries.tree;
    this.to = targets.tree;
    this.kernel = this.from.kernel;
    this.scan = new LeafScan(queries, targets, this, frame, band);
    this.census = new Census(targets);
    targets.expect(this.from.size);
    const size = terms.limits.length * terms.columns;
    const unit = frame && !this.kernel.gaps && size <= frame.unit.layout.MOST_COUNTS && frame.unit;
    this.sure = terms.limits.map((limit) => {
      const excess = excessOf(this.kernel, limit);
      return excess === 0 ? limit : excess < Math.sqrt(limit) ? (Math.sqrt(limit) - excess) ** 2 : 0;
    });
    this.lanes = flat ? this.from.size : BLOCK_SIZE;
    this.address = unit ? unit.layout.COUNTS : -1;
    this.common = new Int32Array(size);
    this.own = unit
      ? new Int32Array(unit.integers.buffer, this.address, size * this.lanes)
      : new Int32Array(size * this.lanes);
  }

  /** Fills in the rows of the leaves that start in `[first, end)`. */
  run(first: number, end: number): void {
    eachLeaf(this.queries, first, end, (leaf) => {
      this.leaf = leaf;
      this.scan.open();
      this.common.fill(0);
      this.own.fill(0);
      if (this.to.size > 0) this.visit(0, 0, this.terms.limits.length);
      this.finish();
    });
  }

  take(query: number, target: number, length: number): void {
    const { limits, columns } = this.terms;
    const at = this.targets.tag(target) * this.lanes + query - this.from.start(this.leaf);
    for (let i = this.low; i < this.high; i++)
      this.own[at + i * columns * this.lanes] += +(length < limits[i]);
  }

  /** Counts a node for the limits `[first, end)`. */
  private visit(node: number, first: number, end: number): void {
    const { kernel, from, to, leaf } = this;
    const { limits } = this.terms;
    const bound = kernel.boundBetweenBoxes(from.boxes, from.box(leaf), to.box(node), to.boxes);
    let low = first;
    let high = end;
    while (low < high && limits[low] <= bound) low++;
    if (low === high || !this.targets.mayHold(node, MIXED)) return;
    const child = childToOpen(to, node);
    // A leaf is scanned about as soon as it is tested and counted.
    if (child !== 0 && meetsGaps(from, leaf, to, node)) {
      const span = kernel.spanOfBoxes(from.boxes, from.box(leaf), to.box(node), to.boxes);
      while (low < high && span < limits[high - 1]) this.addWhole(node, --high);
      if (low === high) return;
    }
    if (child === 0) {
      this.scanLeaf(node, low, high);
    } else {
      this.visit(child, low, high);
      this.visit(child + 1, low, high);
    }
  }

  private addWhole(node: number, limit: number): void {
    const heads = this.census.of(node);
    const at = limit * this.terms.columns;
    for (let i = 0; i < heads.length; i += 2) this.common[at + heads[i]] += heads[i + 1];
  }

  private scanLeaf(node: number, low: number, high: number): void {
    const { scan, leaf } = this;
    const { limits, columns } = this.terms;
    for (this.low = low; this.address >= 0 && this.low < high; this.low++) {
      const limit = limits[this.low];
      const sure = this.sure[this.low];
      this.high = this.low + 1;
      if (!scan.count(leaf, node, sure, limit, this.address + 4 * this.low * columns * this.lanes)) break;
    }
    if (this.low === high) return;
    this.high = high;
    this.limit = limits[high - 1];
    scan.scanAll(leaf, node, this, false);
  }

  private finish(): void {
    const { from, common, own, lanes, writer } = this;
    const { radii, least, columnOf, columns } = this.terms;
    writer.open(from.start(this.leaf), from.end(this.leaf));
    const { first, integers: counts } = writer.block;
    for (let lane = 0, i = from.start(this.leaf), end = from.end(this.leaf); i < end; lane++, i++) {
      if (this.queries.tag(i) === ABSENT) continue;
      const mine = columnOf[from.colors[i]];
      const surplus = this.surplus(from.colors[i], from.ids[i]);
      for (let radius = 0, to = (i - first) * writer.width; radius < radii.length; radius++, to += columns) {
        for (let column = 0, at = radii[radius] * columns; column < columns; column++, at++)
          counts[to + column] = common[at] + own[at * lanes + lane];
        for (let column = 0, at = least * columns; least >= 0 && column < columns; column++, at++)
          counts[to + column] = Math.max(0, counts[to + column] - common[at] - own[at * lanes + lane]);
        if (mine >= 0) counts[to + mine] = Math.max(0, counts[to + mine] - surplus);
      }
    }
  }
}
