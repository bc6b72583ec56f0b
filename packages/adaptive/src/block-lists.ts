/**
 * A list of shortest pairs for each block of a few hundred points.
 *
 * The top of the kd-tree cuts the points into blocks. Each block lists, in order, the shortest pairs with
 * an end in it, and knows a *bound*: a pair that all its unlisted pairs come after. A query scans the lists
 * of the blocks that it meets. If it then has a pair before all their bounds, that pair is the answer.
 */
import type { Collector } from "@crcp/core";
import { DROPPED, grown, lowestBit, type Recoloring } from "@crcp/core/internal";
import type { PointSet, Region } from "@crcp/geometry/internal";
import {
  ANY_PAIR,
  APART,
  type BlocksPart,
  BOUND,
  FIRST,
  FRAME,
  HIGH_MIN,
  LINK,
  LOW_MAX,
  ONE_COLOR,
  PAIRS,
  RECORD,
  TREE_NODE,
  UNLISTED,
} from "./layout.js";
import { GUARDS, ONES, Words } from "./words.js";

/** The scan looks at a length, to see if it may stop, once for this many words. */
const CHUNK = 16;

export class BlockLists {
  /** The number of nodes that the last search left unresolved. Any better pair has both ends in them. */
  unresolvedCount = 0;
  /** The header of the block that holds all of the region's points, or −1. */
  onlyBlock = -1;
  /** The node of the kd-tree that holds them all if it is above the blocks and its colors keep apart, or −1. */
  apartNode = -1;
  private readonly top: Float64Array;
  private readonly blocks: Float64Array;
  private readonly words: Int32Array;
  private readonly pairs: Float64Array;
  private readonly ends: Int32Array;
  private readonly packed: Words;
  /** The nodes of the top still to visit, and those passed with something unresolved. */
  private stack = new Int32Array(64);
  private depth = 0;
  private passed = new Int32Array(64);
  private passedCount = 0;

  constructor(
    private readonly points: PointSet,
    part: BlocksPart,
  ) {
    this.top = part.top;
    this.blocks = part.blocks;
    this.words = part.words;
    this.pairs = part.pairs;
    this.ends = new Int32Array(part.pairs.buffer, part.pairs.byteOffset, 2 * part.pairs.length);
    this.packed = new Words(points.kernel.dims, part.blocks);
  }

  /** Goes down to the lowest node that holds all of the region's points. Returns false if they show no two colors. */
  start(region: Region, collector: Collector): boolean {
    const { top } = this;
    const { min, max } = region;
    let node = 0;
    for (; ; collector.steps++) {
      const at = node * RECORD;
      const link = top[at + LINK] | 0;
      if ((top[at + TREE_NODE] & 3) === ONE_COLOR) return false;
      if (link < 0) break;
      const axis = link & 15;
      const high = +(max[axis] >= top[at + HIGH_MIN]);
      if (high === +(min[axis] <= top[at + LOW_MAX]) || (axis === 0 && region.wraps)) break;
      node = (link >> 4) + high;
    }
    this.onlyBlock = this.headerOf(node);
    const code = top[node * RECORD + TREE_NODE] | 0;
    this.apartNode = (code & 3) === APART && this.onlyBlock < 0 ? code >> 2 : -1;
    this.stack[0] = node;
    this.depth = 1;
    this.passedCount = 0;
    return true;
  }

  /** Offers the listed pairs in the region. Returns false if the steps passed the budget; a later call goes on. */
  search(region: Region, collector: Collector, recoloring: Recoloring | undefined, budget: number): boolean {
    const { top } = this;
    const { min, max, wraps } = region;
    while (this.depth > 0) {
      if (collector.steps > budget) return false;
      for (let node = this.stack[--this.depth]; ; collector.steps++) {
        const at = node * RECORD;
        if (!collector.wants(top[at + FIRST], top[at + FIRST + 1] | 0, top[at + FIRST + 2] | 0)) {
          if (top[at + UNLISTED] < collector.limit) this.pass(node);
          break;
        }
        const link = top[at + LINK] | 0;
        if (link < 0) {
          if (!this.scan(~link, region, collector, recoloring)) this.pass(node);
          break;
        }
        const axis = link & 15;
        const child = link >> 4;
        const around = +wraps & +(axis === 0);
        const low = +(min[axis] <= top[at + LOW_MAX]) | around;
        const high = +(max[axis] >= top[at + HIGH_MIN]) | around;
        if (low !== high) {
          node = child + high;
          continue;
        }
        if (low === 0) break;
        node = child + this.goesFirst(child);
        if (this.depth === this.stack.length) this.stack = grown(this.stack, 2 * this.depth);
        this.stack[this.depth++] = 2 * child + 1 - node;
      }
    }
    this.listUnresolved(collector);
    return true;
  }

  /** The `i`-th unresolved node, in the kd-tree. */
  unresolvedNode(i: number): number {
    return this.top[this.passed[i] * RECORD + TREE_NODE] >> 2;
  }

  /** Its header, or −1 if it is no block. */
  unresolvedBlock(i: number): number {
    return this.headerOf(this.passed[i]);
  }

  private headerOf(node: number): number {
    return Math.max(-1, ~this.top[node * RECORD + LINK]);
  }

  /** 1 if the second of two siblings has the earlier first pair. */
  private goesFirst(child: number): number {
    const { top } = this;
    const at = child * RECORD + FIRST;
    return top[at] === top[at + RECORD]
      ? +(top[at + RECORD + 1] < top[at + 1])
      : +(top[at + RECORD] < top[at]);
  }

  private pass(node: number): void {
    if (this.passedCount === this.passed.length) this.passed = grown(this.passed, 2 * this.passedCount);
    this.passed[this.passedCount++] = node;
  }

  private listUnresolved(collector: Collector): void {
    const { top, blocks } = this;
    this.unresolvedCount = 0;
    for (let i = 0; i < this.passedCount; i++) {
      const at = this.passed[i] * RECORD;
      const link = top[at + LINK] | 0;
      const bound = ~link + BOUND;
      const open =
        link < 0
          ? collector.wants(blocks[bound], blocks[bound + 1] | 0, blocks[bound + 2] | 0)
          : top[at + UNLISTED] < collector.limit;
      if (open) this.passed[this.unresolvedCount++] = this.passed[i];
    }
  }

  /** Returns true if the block with this header is resolved already. */
  private scan(
    header: number,
    region: Region,
    collector: Collector,
    recoloring: Recoloring | undefined,
  ): boolean {
    const { blocks, words, pairs, ends, packed } = this;
    if (!packed.aim(header + FRAME, region)) return true;
    const sides = packed.sides[0];
    if ((((blocks[header + ANY_PAIR] | 0) - sides) & GUARDS) !== GUARDS) return false;
    const end = blocks[header + PAIRS + 1] | 0;
    for (let start = blocks[header + PAIRS] | 0; start < end; start += CHUNK) {
      collector.steps++;
      let hits = this.hitsAmong(start, Math.min(end, start + CHUNK), sides);
      if (recoloring) hits = this.withoutDropped(hits, start, recoloring);
      for (; hits !== 0; hits &= hits - 1) {
        const i = start + lowestBit(hits);
        if (!packed.passes(words, i * packed.length, 1, 0)) continue;
        const length = pairs[2 * i];
        const a = ends[4 * i + 2];
        const b = ends[4 * i + 3];
        if (!collector.wants(length, a, b)) return true;
        if (!this.counts(i, region, collector, recoloring)) continue;
        collector.offer(a, b, length);
        if (collector.a === a && collector.b === b) return true;
      }
      const next = start + CHUNK;
      if (next < end && collector.limit < Infinity && pairs[2 * next] >= collector.limit) return true;
    }
    return false;
  }

  /** A bit for each of the pairs `[start, end)` whose first word is a hit. */
  private hitsAmong(start: number, end: number, sides: number): number {
    const { words } = this;
    const { length } = this.packed;
    let hits = 0;
    for (
      let at = Math.imul(end - 1, length), first = Math.imul(start, length);
      at >= first;
      at = (at - length) | 0
    ) {
      hits = (hits << 1) | +(((words[at] - sides) & GUARDS) === GUARDS);
    }
    return hits;
  }

  /** The hits whose first end has a color that may count. Those colors are scattered, so it fetches them with no branch. */
  private withoutDropped(hits: number, start: number, recoloring: Recoloring): number {
    const { ends } = this;
    const { colors } = this.points;
    let kept = hits;
    for (let rest = hits; rest !== 0; rest &= rest - 1) {
      const bit = lowestBit(rest);
      kept ^= +recoloring.drops(colors[ends[4 * (start + bit) + 2]]) << bit;
    }
    return kept;
  }

  /** Whether a hit has the wanted colors and truly lies in the region. A cell's margin spares reading its rows. */
  private counts(
    pair: number,
    region: Region,
    collector: Collector,
    recoloring: Recoloring | undefined,
  ): boolean {
    const { rows, colors, kernel } = this.points;
    const a = this.ends[4 * pair + 2];
    const b = this.ends[4 * pair + 3];
    if (recoloring) {
      const color = recoloring.of(colors[a], a);
      const other = recoloring.of(colors[b], b);
      if (color === DROPPED || other === DROPPED || color === other) return false;
    }
    if (region.isBox && !region.wraps && this.packed.passes(this.words, pair * this.packed.length, 0, ONES))
      return true;
    collector.steps += 2;
    return region.holds(rows, a * kernel.stride) && region.holds(rows, b * kernel.stride);
  }
}
