/**
 * The nearest targets of every query, under each root of a forest. It takes the queries patch by patch, and all
 * roots for a patch before the next, so that the patch and its rows of the table stay in the cache.
 */
import type { KdTree } from "@crcp/kd-tree/internal";
import type { Frame } from "./frame.js";
import { BLOCK_SIZE, childToOpen } from "./leaf-scan.js";
import { ListWriter } from "./list-writer.js";
import { NeighborSearch, type NeighborTerms } from "./neighbors.js";
import type { RowWriter } from "./row-table.js";
import { Shortlist } from "./shortlist.js";
import type { Side } from "./side.js";

/** A patch is guessed to reach this many times as far as the one before. */
const GROWTH = 1.35;

export class NearestJoin {
  readonly search: NeighborSearch;
  private readonly shortlist: Shortlist | undefined;
  private readonly patchSize: number;
  private readonly from: KdTree;
  private readonly to: KdTree;
  /** For each root, the distance of the last patch's farthest neighbor. */
  private readonly farthest: Float64Array;
  private first = 0;
  private end = 0;

  constructor(
    queries: Side,
    targets: Side,
    private readonly roots: Int32Array,
    private readonly terms: NeighborTerms,
    frame: Frame | undefined,
    private readonly writer: RowWriter | ListWriter,
  ) {
    this.from = queries.tree;
    this.to = targets.tree;
    this.search = new NeighborSearch(queries, targets, terms, frame, writer);
    const { k, minimum, ceiling } = terms;
    const lists = frame && k === 1 && minimum === 0 && Shortlist.serves(frame, this.from.kernel);
    this.shortlist = lists ? new Shortlist(frame, queries, targets, ceiling, writer) : undefined;
    this.patchSize = lists ? frame.unit.layout.PATCH_SIZE : BLOCK_SIZE;
    this.farthest = new Float64Array(roots.length).fill(Infinity);
  }

  /** Searches for the patches that start in `[first, end)`. */
  run(first: number, end: number): void {
    this.first = first;
    this.end = end;
    this.walk(0, [...this.roots.keys()]);
  }

  /** @param groups The places in `roots` of the trees that the node may have a neighbor in. */
  private walk(node: number, groups: number[]): void {
    const { from, roots, writer } = this;
    const isList = writer instanceof ListWriter;
    if (from.start(node) >= this.end || from.end(node) <= this.first || groups.length === 0) return;
    const child = from.count(node) > this.patchSize ? childToOpen(from, node) : 0;
    if (child !== 0) {
      const near = isList ? groups.filter((group) => this.reaches(node, roots[group])) : groups;
      this.walk(child, near);
      this.walk(child + 1, near);
    } else if (from.start(node) >= this.first) {
      if (!isList) writer.open(from.start(node), from.end(node));
      if (this.shortlist) this.searchPatch(node, groups, this.shortlist);
      else for (const group of groups) this.search.run(node, roots[group], group * this.terms.k);
    }
  }

  private searchPatch(patch: number, groups: number[], shortlist: Shortlist): void {
    const { from, roots, farthest } = this;
    const { kernel, boxes } = from;
    const { leaves } = shortlist;
    const diameter = kernel.toDistance(kernel.spanOfBoxes(boxes, from.box(patch), from.box(patch)));
    shortlist.load(patch);
    for (const group of groups) {
      const guess = Math.min(GROWTH * farthest[group], farthest[group] + diameter);
      const reach = Math.min(Math.max(kernel.toComparable(guess), Number.MIN_VALUE), this.terms.ceiling);
      const isListed = shortlist.list(roots[group], reach) >= 0;
      let longest = 0;
      for (let i = 0; i < leaves.length; i++) {
        const length = isListed ? shortlist.settle(i, group) : -1;
        longest = Math.max(longest, length >= 0 ? length : this.search.run(leaves[i], roots[group], group));
      }
      if (longest > 0) farthest[group] = kernel.toDistance(longest);
    }
  }

  /** Whether a leaf under a node of the targets is within the ceiling of a node of the queries. */
  private reaches(queries: number, node: number): boolean {
    const { from, to } = this;
    if (to.count(node) === 0) return false;
    const bound = from.kernel.boundBetweenBoxes(from.boxes, from.box(queries), to.box(node), to.boxes);
    if (bound >= this.terms.ceiling) return false;
    const child = to.child(node);
    return child === 0 || this.reaches(queries, child) || this.reaches(queries, child + 1);
  }
}
