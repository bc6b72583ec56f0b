/**
 * The quick way to each query's one nearest target, on up to three axes. The targets within a guessed reach of a
 * *patch* of queries are listed once, and vector code chooses among them for each leaf. A choice within the reach
 * is the nearest of all. A leaf with a query that has none is left to the full search.
 */
import { precedes, ROUNDING } from "@crcp/core/internal";
import type { DistanceKernel } from "@crcp/geometry/internal";
import type { KdTree } from "@crcp/kd-tree/internal";
import { excessOf, type Frame } from "./frame.js";
import { BLOCK_SIZE, childToOpen } from "./leaf-scan.js";
import { ListWriter } from "./list-writer.js";
import type { RowWriter } from "./row-table.js";
import { ABSENT, type Side } from "./side.js";

/** What the vector code gives for a query with no target in reach, and for one with two that are too alike. */
const NONE = -1;
const UNSURE = -2;
/** With more targets to measure, a tie is probably in a heap, which the full search takes whole. */
const MOST_MEASURED = 96;

export class Shortlist {
  /** The leaves of the present patch. */
  readonly leaves: number[] = [];
  private readonly kernel: DistanceKernel;
  private readonly from: KdTree;
  private readonly to: KdTree;
  /** Three row axes, with their scales and the patch's least values. One that is missing has the scale 0. */
  private readonly axes: Int32Array;
  private readonly scales: Float64Array;
  private readonly origin = new Float64Array(3);
  /** For each leaf, the number of its queries that take part, and their positions. */
  private readonly sizes: Int32Array;
  private readonly positions: Int32Array;
  /** The nodes in reach, and the positions of their targets. */
  private readonly nodes: Int32Array;
  private readonly listed: Int32Array;
  /** For each query of the present leaf: the vector code's choice, the neighbor's id, and its length. */
  private readonly winners: Int32Array;
  private readonly chosen = new Int32Array(BLOCK_SIZE);
  private readonly lengths = new Float64Array(BLOCK_SIZE);
  private nodeCount = 0;
  private room = 0;
  private patch = 0;
  private root = 0;
  private extent = 0;
  private reach = 0;

  static serves({ measured }: Frame, { gaps }: DistanceKernel): boolean {
    return measured <= 3 && !gaps;
  }

  constructor(
    private readonly frame: Frame,
    private readonly queries: Side,
    private readonly targets: Side,
    private readonly ceiling: number,
    private readonly writer: RowWriter | ListWriter,
  ) {
    const { PATCH_SIZE, MOST_LISTED, WINNERS } = frame.unit.layout;
    this.winners = new Int32Array(frame.unit.integers.buffer, WINNERS, BLOCK_SIZE);
    this.from = queries.tree;
    this.to = targets.tree;
    this.kernel = this.from.kernel;
    this.axes = Int32Array.from({ length: 3 }, (_, column) => frame.axes[column] ?? 0);
    this.scales = Float64Array.from({ length: 3 }, (_, column) => frame.settings[4 * column] ?? 0);
    this.sizes = new Int32Array(Math.min(PATCH_SIZE, this.from.nodeCount));
    this.positions = new Int32Array(this.sizes.length * BLOCK_SIZE);
    this.nodes = new Int32Array(Math.min(MOST_LISTED, this.to.size));
    this.listed = new Int32Array(this.nodes.length);
  }

  /** Makes a node of the queries the present patch. */
  load(patch: number): void {
    const { from, axes, scales, origin } = this;
    this.patch = patch;
    this.extent = 0;
    for (let column = 0; column < 3; column++) {
      const at = from.box(patch) + axes[column];
      origin[column] = from.boxes[at];
      this.extent += (from.boxes[at + this.kernel.stride] - origin[column]) * scales[column];
    }
    this.leaves.length = 0;
    this.loadUnder(patch);
  }

  /** Lists the targets under a root that may be nearer to the patch than `reach`. Gives their number, or −1. */
  list(root: number, reach: number): number {
    const { unit, power, scale, lengthScale, slack } = this.frame;
    const excess = excessOf(this.kernel, reach);
    if (excess === Infinity) return -1;
    this.root = root;
    this.reach = reach;
    this.nodeCount = 0;
    this.room = this.listed.length;
    if (this.to.count(root) > 0) this.listUnder(root);
    if (this.room < 0) return -1;
    const { LISTED, LISTED_COLUMN } = unit.layout;
    let size = 0;
    for (let i = 0; i < this.nodeCount; i++)
      size += this.copy(
        this.targets,
        this.nodes[i],
        (LISTED >> 2) + size,
        LISTED_COLUMN >> 2,
        this.listed,
        size,
      );
    unit.aim(power, this.frame.measured, size, reach * lengthScale, this.extent, slack + excess * scale);
    return size;
  }

  /**
   * Writes the neighbors of the patch's `i`-th leaf, and gives the longest of their lengths, or the ceiling if one
   * has none. Gives −1, having listed nothing, if the list does not settle them all.
   */
  settle(i: number, column: number): number {
    const { writer, reach } = this;
    const { unit } = this.frame;
    const size = this.sizes[i];
    const first = i * BLOCK_SIZE;
    if (size === 0) return 0;
    const tried = unit.choose(unit.layout.LEAVES + i * unit.layout.LEAF, size);
    if (writer instanceof ListWriter) {
      if (tried === 0 && reach >= this.ceiling) return reach;
    } else if (tried > 0) {
      const longest = this.writeWinners(first, size, column, writer);
      if (longest * ROUNDING < reach) return longest;
    }
    if (tried === 0) this.winners.fill(4 * NONE);
    return this.settleEach(first, size, column, tried);
  }

  /** Writes the vector code's choices, and gives the longest, or Infinity if one is missing. Rows may be written anew. */
  private writeWinners(first: number, size: number, column: number, { block, width }: RowWriter): number {
    const { kernel, winners, listed, positions } = this;
    const { stride } = kernel;
    const { rows } = this.from;
    const { rows: others, ids } = this.to;
    const { integers, distances } = block;
    const offset = column - block.first * width;
    let longest = 0;
    for (let slot = 0; slot < size; slot++) {
      const choice = winners[slot] >> 2;
      if (choice < 0) return Infinity;
      const query = positions[(first + slot) | 0];
      const target = listed[choice];
      const length = kernel.comparable(
        rows,
        Math.imul(query, stride),
        Math.imul(target, stride),
        Infinity,
        others,
      );
      const at = (Math.imul(query, width) + offset) | 0;
      integers[at] = ids[target];
      distances[at] = kernel.toDistance(length);
      if (length > longest) longest = length;
    }
    return longest;
  }

  /** Does as `settle` where a query may have a tie, or no target within reach and perhaps none at all. */
  private settleEach(first: number, size: number, column: number, tried: number): number {
    const { kernel, from, to, reach, positions, chosen, lengths } = this;
    const { stride } = kernel;
    let longest = 0;
    for (let slot = 0; slot < size; slot++) {
      const query = positions[first + slot];
      const choice = this.winners[slot] >> 2;
      const target = choice >= 0 ? this.listed[choice] : choice === NONE ? NONE : this.breakTie(query, tried);
      const length =
        target < 0
          ? Infinity
          : kernel.comparable(from.rows, query * stride, target * stride, Infinity, to.rows);
      const isNear = length * ROUNDING < reach;
      if (isNear) longest = Math.max(longest, length);
      else if (reach >= this.ceiling && target !== UNSURE && length >= reach * ROUNDING) longest = reach;
      else if (this.targets.mayHold(this.root, this.queries.tag(query))) return -1;
      chosen[slot] = isNear ? to.ids[target] : NONE;
      lengths[slot] = length;
    }
    for (let slot = 0; slot < size; slot++) {
      const distance = chosen[slot] < 0 ? Infinity : kernel.toDistance(lengths[slot]);
      this.writer.write(positions[first + slot], column, chosen[slot], distance);
    }
    return longest;
  }

  /** The position of a query's nearest among the targets that its leaf has tried, or UNSURE. */
  private breakTie(query: number, tried: number): number {
    const { kernel, from, to, targets } = this;
    const { integers, layout } = this.frame.unit;
    const tag = this.queries.tag(query);
    let best = UNSURE;
    let least = Infinity;
    for (let i = 0; i < tried && tried <= MOST_MEASURED; i++) {
      const target = this.listed[integers[(layout.TRIED >> 2) + i] >> 2];
      const length = kernel.comparable(
        from.rows,
        query * kernel.stride,
        target * kernel.stride,
        least * ROUNDING * ROUNDING + Number.MIN_VALUE,
        to.rows,
      );
      if (length > least * ROUNDING || targets.tag(target) === tag) continue;
      if (best >= 0 && !precedes(kernel, length, to.ids[target], 0, least, to.ids[best], 0)) continue;
      best = target;
      least = length;
    }
    return best;
  }

  private loadUnder(node: number): void {
    const { from, axes, scales, origin } = this;
    const child = childToOpen(from, node);
    if (child !== 0) {
      this.loadUnder(child);
      this.loadUnder(child + 1);
      return;
    }
    const { singles, integers, layout } = this.frame.unit;
    const i = this.leaves.push(node) - 1;
    const at = (layout.LEAVES + i * layout.LEAF) >> 2;
    const size = this.copy(this.queries, node, at, BLOCK_SIZE, this.positions, i * BLOCK_SIZE);
    this.sizes[i] = size;
    // Copies of the last query fill its vector.
    for (let slot = at + size; slot < at + ((size + 3) & -4); slot++) {
      for (let to = slot; to < at + 4 * BLOCK_SIZE; to += BLOCK_SIZE) integers[to] = integers[to - 1];
    }
    for (let column = 0, to = at + 4 * BLOCK_SIZE; column < 3; column++, to++) {
      const side = from.box(node) + axes[column];
      singles[to] = (from.boxes[side] - origin[column]) * scales[column];
      singles[to + 4] = (from.boxes[side + this.kernel.stride] - origin[column]) * scales[column];
    }
  }

  /** Takes `room` below 0 if the targets are too many, or may be nearest by another image of a periodic cell. */
  private listUnder(node: number): void {
    const { kernel, from, to, reach } = this;
    const box = from.box(this.patch);
    if (this.room < 0 || !(kernel.boundBetweenBoxes(from.boxes, box, to.box(node), to.boxes) < reach)) return;
    const child = to.child(node);
    if (child !== 0) {
      this.listUnder(child);
      this.listUnder(child + 1);
      return;
    }
    const wraps = kernel.cell && kernel.boundByImages(from.boxes, box, to.box(node), to.boxes) < reach;
    this.room = wraps ? -1 : this.room - to.count(node);
    if (this.room >= 0) this.nodes[this.nodeCount++] = node;
  }

  /**
   * Copies a node's points that take part into four columns of the vector unit, `step` apart from `at` on, and
   * their positions into a list from `first` on. Gives their number.
   */
  private copy(side: Side, node: number, at: number, step: number, list: Int32Array, first: number): number {
    const { axes, scales, origin } = this;
    const { singles, integers } = this.frame.unit;
    const { tree } = side;
    const { rows } = tree;
    const { stride } = this.kernel;
    const x = axes[0];
    const y = axes[1];
    const z = axes[2];
    const originX = origin[0];
    const originY = origin[1];
    const originZ = origin[2];
    const scaleX = scales[0];
    const scaleY = scales[1];
    const scaleZ = scales[2];
    let size = 0;
    for (let i = tree.start(node), end = tree.end(node); i < end; i++) {
      const tag = side.tag(i);
      const to = at + size;
      singles[to] = (rows[i * stride + x] - originX) * scaleX;
      singles[to + step] = (rows[i * stride + y] - originY) * scaleY;
      singles[to + 2 * step] = (rows[i * stride + z] - originZ) * scaleZ;
      integers[to + 3 * step] = tag;
      list[first + size] = i;
      size += +(tag !== ABSENT);
    }
    return size;
  }
}
