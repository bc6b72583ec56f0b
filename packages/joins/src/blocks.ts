/**
 * Copies leaves into the vector unit's memory, as the blocks that assembly/scan.ts describes. That memory
 * is a cache of fixed size, so its 4 GB are no limit on the tree. A search moves through space in the
 * order of the nodes, so most leaves are copied once.
 */
import { lowestBit } from "@crcp/core/internal";
import type { DistanceKernel } from "@crcp/geometry/internal";
import { ABSENT, type Side } from "./side.js";
import type { VectorUnit } from "./vector-unit.js";

/** On up to FEW_COLUMNS axes a leaf has few neighbors, and this many slots stay in the processor's cache. */
const FEW_SLOTS = 4096;
const FEW_COLUMNS = 3;
/** The points' extent is scaled to this, so that a sum of squares fits a float32 with room below. */
const EXTENT = 2 ** 40;
/** The square of a scale must fit a float64. */
const LARGEST_SCALE = 1e120;
/** Cover the rounding of two unit vectors, and that of a shift by a period, as a share of it. */
const SPHERE_SLACK = 1e-14;
const PERIOD_SLACK = 1e-15;
/** The float32 places of a column before its values. */
const HEADER = 4;

export class Blocks {
  /** The row axis of each column. */
  private readonly axes: number[] = [];
  /** Four numbers for each column, as the scan reads them. The first is its scale. */
  private readonly settings: number[] = [];
  private readonly scale: number;
  /** The distance by which the kernel may differ from exact arithmetic on the rows, beyond a share of it. */
  private readonly slack: number;
  private readonly measured: number;
  private readonly blockBytes: number;
  /** For each slot, what it holds, or 0. The last is for a leaf whose own slot is in use. */
  private readonly keys: Int32Array;
  private readonly mask: number;
  private claim = -1;

  /** Whether the vector scan can bound this kernel's lengths. */
  static serves({ power, units }: DistanceKernel): boolean {
    return power !== undefined && units.some((unit) => unit > 0);
  }

  constructor(
    readonly unit: VectorUnit,
    private readonly queries: Side,
    private readonly targets: Side,
  ) {
    const { kernel, nodeCount } = targets.tree;
    const { units, stride, dims, cell } = kernel;
    const [p, q] = [queries.tree.boxes, targets.tree.boxes];
    const extentOf = (axis: number): number =>
      Math.max(p[stride + axis], q[stride + axis]) - Math.min(p[axis], q[axis]);
    const scaleFor = (extent: number): number => Math.min(EXTENT / extent, LARGEST_SCALE);
    for (let axis = 0; axis < stride; axis++) if (units[axis] > 0) this.axes.push(axis);
    this.measured = this.axes.length;
    this.scale = scaleFor(Math.max(...this.axes.map((axis) => extentOf(axis) * units[axis])));
    this.slack = kernel.globe ? SPHERE_SLACK : 0;
    for (const axis of this.axes) {
      const period = cell?.periods[axis - dims] ?? Infinity;
      this.settings.push(this.scale * units[axis], period, 0, 0);
      if (period < 4 * extentOf(axis)) this.slack += PERIOD_SLACK * period * units[axis];
    }
    for (let axis = 0; kernel.gaps && axis < stride; axis++) {
      const gap = kernel.plainReach(axis, Infinity);
      if (gap === Infinity) continue;
      const scale = scaleFor(extentOf(axis));
      this.axes.push(axis);
      this.settings.push(scale, Infinity, gap * scale, 0);
    }
    this.blockBytes = 4 * (unit.capacity + this.axes.length * (HEADER + unit.capacity));
    const fitting = (unit.doubles.byteLength - unit.blocks) / this.blockBytes - 1;
    const wanted = Math.min(2 * nodeCount, this.axes.length <= FEW_COLUMNS ? FEW_SLOTS : fitting);
    this.mask = 2 ** Math.floor(Math.log2(wanted)) - 1;
    this.keys = new Int32Array(this.mask + 2);
  }

  /** Takes the memory, which another search may have used since. */
  open(): void {
    const { unit } = this;
    if (this.claim === unit.claims) return;
    this.claim = ++unit.claims;
    const { scale, measured, axes } = this;
    const { power = 2 } = this.targets.tree.kernel;
    unit.configure(
      power === Infinity ? 0 : power,
      measured,
      axes.length,
      power === 2 ? scale * scale : scale,
      this.slack * scale,
    );
    unit.axes.set(this.settings);
    this.keys.fill(0);
  }

  /** The address of a leaf of the targets. */
  target(leaf: number): number {
    return this.fetch(this.targets, leaf, leaf & this.mask);
  }

  /** The address of a leaf of the queries, which leaves that of a target leaf in place. */
  query(leaf: number, target: number): number {
    const { queries, mask } = this;
    const shares = queries === this.targets && (leaf === target || ((leaf ^ target) & mask) !== 0);
    return this.fetch(queries, leaf, shares ? leaf & mask : mask + 1);
  }

  private fetch(side: Side, leaf: number, slot: number): number {
    const address = this.unit.blocks + slot * this.blockBytes;
    if (this.keys[slot] !== leaf + 1) {
      this.keys[slot] = leaf + 1;
      this.copy(side, leaf, address);
    }
    return address;
  }

  private copy(side: Side, leaf: number, address: number): void {
    const { doubles, singles, integers, capacity } = this.unit;
    const { axes } = this;
    const { tree } = side;
    const { rows, boxes } = tree;
    const { stride } = tree.kernel;
    const start = tree.start(leaf);
    const count = tree.count(leaf);
    const tags = address >> 2;
    let absent = 0;
    for (let i = 0; i < count; i++) {
      const tag = side.tag(start + i);
      integers[tags + i] = tag;
      absent |= +(tag === ABSENT) << i;
    }
    for (let column = 0; column < axes.length; column++) {
      const header = tags + capacity + column * (HEADER + capacity);
      const to = header + HEADER;
      const axis = axes[column];
      const scale = this.settings[4 * column];
      const origin = boxes[tree.box(leaf) + axis];
      doubles[header >> 1] = origin;
      singles[header + 2] = (boxes[tree.box(leaf) + stride + axis] - origin) * scale;
      for (let i = 0, at = start * stride + axis; i < count; i++, at += stride)
        singles[to + i] = (rows[at] - origin) * scale;
      for (let i = count; i < capacity; i++) singles[to + i] = Infinity;
      for (let left = absent; left !== 0; left &= left - 1) singles[to + lowestBit(left)] = Infinity;
    }
  }
}
