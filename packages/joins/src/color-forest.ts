/** The closest pair of two given colors, from a tree for each color. Nodes are split only as searches open them. */
import type { Collector } from "@crcp/core";
import type { DistanceKernel } from "@crcp/geometry/internal";
import { KdTreeBuilder, NodePairs } from "@crcp/kd-tree/internal";
import type { PairForest } from "./pair-join.js";

export class ColorForest {
  /** For each color, the root of its points under each root of the given forest, or −1. */
  private readonly roots = new Map<number, number[]>();
  private readonly pairs: NodePairs;

  /** @param wanted The colors that will be asked about. */
  constructor(kernel: DistanceKernel, { tree, roots, sameColor }: PairForest, wanted: Int32Array) {
    const { rows, colors, ids, nodes } = tree;
    const members = new Map<number, number[][]>();
    for (const color of wanted)
      if (!members.has(color))
        members.set(
          color,
          Array.from(roots, () => []),
        );
    for (const [part, root] of roots.entries()) {
      for (let i = nodes[4 * root]; i < nodes[4 * root + 1]; i++) members.get(colors[i])?.[part].push(i);
    }
    const builder = new KdTreeBuilder(kernel);
    const runs = [...members.values()].flat();
    builder.reserve(runs.reduce((sum, run) => sum + run.length, 0));
    for (const run of runs) for (const i of run) builder.add(rows, i, sameColor ? ids[i] : colors[i], ids[i]);
    builder.makeRoot();
    let end = 0;
    const rootOf = ({ length }: number[]): number => {
      end += length;
      return length > 0 ? builder.addRoot(end - length, end) : -1;
    };
    for (const [color, parts] of members) this.roots.set(color, parts.map(rootOf));
    this.pairs = new NodePairs(builder.tree, undefined, builder);
  }

  search(color: number, other: number, collector: Collector): void {
    const first = this.roots.get(color) as number[];
    const second = this.roots.get(other) as number[];
    for (let i = 0; i < first.length; i++) {
      for (let j = color === other ? i : 0; j < second.length; j++) {
        if (first[i] < 0 || second[j] < 0 || (i === j && i > 0)) continue;
        if (first[i] === second[j]) this.pairs.search(collector, undefined, Infinity, first[i]);
        else this.pairs.searchBetween(first[i], second[j], collector, Infinity);
      }
    }
  }
}
