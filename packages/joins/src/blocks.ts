/**
 * Copies leaves into the vector unit's memory, as the blocks that assembly/blocks.ts describes. That memory
 * is a cache of fixed size, so its 4 GB are no limit on the tree. A search moves through space in the
 * order of the nodes, so most leaves are copied once.
 */
import { lowestBit } from "@crcp/core/internal";
import type { Frame } from "./frame.js";
import { ABSENT, type Side } from "./side.js";
import type { VectorUnit } from "./vector-unit.js";

/** On up to FEW_COLUMNS axes a leaf has few neighbors, and this many slots stay in the processor's cache. */
const FEW_SLOTS = 4096;
const FEW_COLUMNS = 3;
/** The float32 places of a column before its values. */
const HEADER = 4;

export class Blocks {
  readonly unit: VectorUnit;
  readonly capacity: number;
  private readonly blockBytes: number;
  /** For each slot, what it holds, or 0. The last is for a leaf whose own slot is in use. */
  private readonly keys: Int32Array;
  private readonly mask: number;
  private claim = -1;

  constructor(
    private readonly frame: Frame,
    private readonly queries: Side,
    private readonly targets: Side,
  ) {
    const { unit, axes } = frame;
    this.unit = unit;
    this.capacity = unit.layout.CAPACITY;
    this.blockBytes = 4 * (this.capacity + axes.length * (HEADER + this.capacity));
    const fitting = (unit.doubles.byteLength - unit.layout.BLOCKS) / this.blockBytes - 1;
    const wanted = Math.min(2 * targets.tree.nodeCount, axes.length <= FEW_COLUMNS ? FEW_SLOTS : fitting);
    this.mask = 2 ** Math.floor(Math.log2(wanted)) - 1;
    this.keys = new Int32Array(this.mask + 2);
  }

  /** Takes the memory, which another search may have used since. */
  open(): void {
    const { unit } = this;
    if (this.claim === unit.claims) return;
    this.claim = ++unit.claims;
    const { power, measured, axes, lengthScale, slack, settings } = this.frame;
    unit.configure(power, measured, axes.length, lengthScale, slack);
    unit.axes.set(settings);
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
    const address = this.unit.layout.BLOCKS + slot * this.blockBytes;
    if (this.keys[slot] !== leaf + 1) {
      this.keys[slot] = leaf + 1;
      this.copy(side, leaf, address);
    }
    return address;
  }

  private copy(side: Side, leaf: number, address: number): void {
    const { doubles, singles, integers } = this.unit;
    const { capacity } = this;
    const { axes, settings } = this.frame;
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
      const scale = settings[4 * column];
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
