/** Builds small subtrees in WebAssembly, which is several times as fast as JavaScript and needs no warming up. */
import { type VectorCode, vectorCode } from "@crcp/geometry/internal";
import type { KdTree } from "./kd-tree.js";
import { VECTOR_BYTES } from "./vector-bytes.js";

/** The sizes and addresses that the folder `assembly` describes. */
type Points = "ROWS" | "COLORS" | "IDS";
type Code = VectorCode<
  "MOST_POINTS" | "MOST_NUMBERS" | "SCALES" | Points | `NEW_${Points}` | "BOXES" | "NODES" | "LEAST_IDS",
  "build"
>;

const PAGES = 40;

export class VectorBuilder {
  private readonly doubles: Float64Array;
  private readonly integers: Int32Array;

  constructor(private readonly code: Code) {
    this.doubles = new Float64Array(code.buffer);
    this.integers = new Int32Array(code.buffer);
  }

  /** The most points that it takes. */
  capacity(stride: number): number {
    return stride < 2 ? 0 : Math.min(this.code.MOST_POINTS, Math.floor(this.code.MOST_NUMBERS / stride));
  }

  /** Puts a node's points in the order of their subtree, and gives the number of its nodes, which `takeNodes` then copies. */
  build(tree: KdTree, node: number, leafSize: number): number {
    const { code, doubles, integers } = this;
    const { rows, colors, ids } = tree;
    const { stride } = tree.kernel;
    const start = tree.start(node);
    const count = tree.count(node);
    doubles.set(tree.scales, code.SCALES / 8);
    doubles.set(rows.subarray(start * stride, (start + count) * stride), code.ROWS / 8);
    integers.set(colors.subarray(start, start + count), code.COLORS / 4);
    integers.set(ids.subarray(start, start + count), code.IDS / 4);
    const made = code.build(count, stride, leafSize, start, tree.nodeCount);
    rows.set(new Float64Array(code.buffer, code.NEW_ROWS, count * stride), start * stride);
    colors.set(new Int32Array(code.buffer, code.NEW_COLORS, count), start);
    ids.set(new Int32Array(code.buffer, code.NEW_IDS, count), start);
    return made;
  }

  /** Copies `count` of the subtree's nodes, from `first` on, to the tree's from `to` on. */
  takeNodes(first: number, count: number, tree: KdTree, to: number): void {
    const { buffer, BOXES, NODES, LEAST_IDS } = this.code;
    tree.boxes.set(new Float64Array(buffer, BOXES + 8 * tree.box(first), tree.box(count)), tree.box(to));
    tree.nodes.set(new Int32Array(buffer, NODES + 16 * first, 4 * count), 4 * to);
    tree.leastIds.set(new Int32Array(buffer, LEAST_IDS + 4 * first, count), to);
  }
}

export const vectorBuilder: () => VectorBuilder | undefined = vectorCode(
  VECTOR_BYTES,
  PAGES,
  (code: Code) => new VectorBuilder(code),
);
