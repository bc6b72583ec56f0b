/** The closest pair of two given colors, from a tree for each color. Nodes are split only as searches open them. */
import type { Collector } from "@crcp/core";
import type { DistanceKernel } from "@crcp/geometry/internal";
import { type KdTree, KdTreeBuilder, NodePairs } from "@crcp/kd-tree/internal";
import type { PairForest } from "./forest.js";
import { Fronts } from "./fronts.js";
import { sortIntoGroups } from "./groups.js";

export class ColorForest {
  /** For each color, its first place in `roots`, or −1. It has a root for each of the given forest's. */
  private readonly places: Int32Array;
  private readonly parts: number;
  private readonly roots: Int32Array;
  private readonly tree: KdTree;
  private readonly pairs: NodePairs;
  private readonly fronts: Fronts | undefined;

  /** @param wanted The colors that will be asked about. */
  constructor(kernel: DistanceKernel, { tree, roots, sameColor }: PairForest, wanted: Int32Array) {
    const { rows, colors, ids, nodes } = tree;
    const places = new Int32Array(wanted.reduce((most, color) => Math.max(most, color + 1), 0)).fill(-1);
    let count = 0;
    for (let i = 0; i < wanted.length; i++)
      if (places[wanted[i]] < 0) places[wanted[i]] = roots.length * count++;
    const groups = new Int32Array(ids.length);
    for (const [part, root] of roots.entries()) {
      for (let i = nodes[4 * root]; i < nodes[4 * root + 1]; i++)
        groups[i] = colors[i] < places.length && places[colors[i]] >= 0 ? places[colors[i]] + part : -1;
    }
    const points = { rows, colors: sameColor ? ids : colors, ids, size: ids.length };
    const sorted = sortIntoGroups(points, groups, roots.length * count, (size) => {
      const builder = new KdTreeBuilder(kernel);
      builder.reserve(size);
      return builder;
    });
    this.places = places;
    this.parts = roots.length;
    this.roots = sorted.roots;
    this.tree = sorted.builder.tree;
    this.pairs = new NodePairs(this.tree, undefined, sorted.builder);
    this.fronts = Fronts.serves(kernel) ? new Fronts(sorted.builder) : undefined;
  }

  search(color: number, other: number, collector: Collector): void {
    const { places, parts, roots, tree, pairs } = this;
    for (let i = 0; i < parts; i++) {
      for (let j = color === other ? i : 0; j < parts; j++) {
        const a = roots[places[color] + i];
        const b = roots[places[other] + j];
        if (tree.count(a) === 0 || tree.count(b) === 0 || (i === j && i > 0)) continue;
        if (a === b) pairs.search(collector, undefined, Infinity, a);
        else if (!this.fronts?.search(a, b, collector)) pairs.searchBetween(a, b, collector, Infinity);
      }
    }
  }
}
