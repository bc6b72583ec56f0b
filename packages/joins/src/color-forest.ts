/** The closest pair of two given colors, from a tree for each color. Nodes are split only as searches open them. */
import type { Collector } from "@crcp/core";
import type { KdTree } from "@crcp/kd-tree/internal";
import { KdTreeBuilder, NodePairs } from "@crcp/kd-tree/internal";

export class ColorForest {
  private readonly roots = new Map<number, number>();
  private readonly pairs: NodePairs;

  /**
   * @param colors The color of each id.
   * @param wanted The colors that will be asked about, each of which has a point in the tree.
   */
  constructor(tree: KdTree, colors: Int32Array, wanted: Iterable<number>) {
    const members = new Map<number, number[]>();
    for (const color of wanted) if (!members.has(color)) members.set(color, []);
    for (let i = 0, end = tree.end(0); i < end; i++) members.get(colors[tree.ids[i]])?.push(i);
    const builder = new KdTreeBuilder(tree.kernel);
    builder.reserve([...members.values()].reduce((sum, points) => sum + points.length, 0));
    for (const [color, points] of members) {
      for (let i = 0; i < points.length; i++) builder.add(tree.rows, points[i], color, tree.ids[points[i]]);
    }
    builder.makeRoot();
    let start = 0;
    for (const [color, { length }] of members) {
      this.roots.set(color, builder.addRoot(start, start + length));
      start += length;
    }
    this.pairs = new NodePairs(builder.tree, undefined, builder);
  }

  search(color: number, other: number, collector: Collector): void {
    this.pairs.searchBetween(
      this.roots.get(color) as number,
      this.roots.get(other) as number,
      collector,
      Infinity,
    );
  }
}
