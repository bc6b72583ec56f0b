/**
 * A box for each node of a tree, turned to lie along the node's points. Around a piece of a line, a curve or
 * a surface it is thin in any direction, where an upright box is as thick as it is long.
 *
 * Two boxes are measured along u, the gradient of the norm at the step between their centers. No vector v is
 * shorter than u · v, so the gap between the boxes along u is a lower bound on their pairs.
 */
import type { Metric } from "@crcp/geometry";
import type { KdTree } from "../kd-tree.js";
import {
  CLEARANCE,
  FROM_FOCUS,
  LEAST_SQUARE,
  MARGIN,
  type OrientedPart,
  RADIUS,
  RECORD,
  SIDES,
  Space,
} from "./layout.js";

/** Past this p, the margin no longer covers the rounding of a gradient. */
const LARGEST_EXPONENT = 8;
/** A node's focus is tried against those that are this many times smaller. */
const FOCUSED = 4;

export class OrientedBoxes {
  /** After `bound`: whether splitting the first of the two would raise it more than splitting the second. */
  splitsFirst = false;
  private readonly space: Space;
  private readonly oriented: Float64Array;
  private readonly grain: number;
  /** The p of the norm, or 0 if its gradient is not known. */
  private readonly exponent: number;

  constructor(
    private readonly tree: KdTree,
    { oriented, grain }: OrientedPart,
  ) {
    this.space = new Space(tree.kernel);
    this.oriented = oriented;
    this.grain = grain[0];
    this.exponent = tree.kernel.globe ? 2 : exponentOf(tree.kernel.metric);
  }

  /**
   * A lower bound on the comparable distances between `a` and the node `b`, but for those to another image of a
   * periodic cell.
   * @param a A node, or the complement of a point's place in the tree.
   */
  bound(a: number, b: number): number {
    const { tree, oriented, exponent, grain } = this;
    const { x, y, z, unitX, unitY, unitZ } = this.space;
    const { boxes, kernel } = tree;
    const corners = a < 0 ? tree.rows : boxes;
    const from = a < 0 ? ~a * kernel.stride : tree.box(a);
    const to = tree.box(b);
    const first = RECORD * a;
    const second = RECORD * b;
    const dx = (boxes[to + x] - corners[from + x]) * unitX + oriented[second] - (a < 0 ? 0 : oriented[first]);
    const dy =
      (boxes[to + y] - corners[from + y]) * unitY + oriented[second + 1] - (a < 0 ? 0 : oriented[first + 1]);
    const dz =
      (boxes[to + z] - corners[from + z]) * unitZ + oriented[second + 2] - (a < 0 ? 0 : oriented[first + 2]);
    const square = dx * dx + dy * dy + dz * dz;
    const length = Math.sqrt(square);
    const scale = square > LEAST_SQUARE ? 1 / length : 0;
    let ux = dx * scale;
    let uy = dy * scale;
    let uz = dz * scale;
    if (exponent === 1) {
      ux = Math.sign(dx);
      uy = Math.sign(dy);
      uz = Math.sign(dz);
    } else if (exponent !== 2 && exponent !== 0 && scale > 0) {
      const sum = Math.abs(ux) ** exponent + Math.abs(uy) ** exponent + Math.abs(uz) ** exponent;
      const dual = sum ** (1 - 1 / exponent);
      ux = (Math.sign(ux) * Math.abs(ux) ** (exponent - 1)) / dual;
      uy = (Math.sign(uy) * Math.abs(uy) ** (exponent - 1)) / dual;
      uz = (Math.sign(uz) * Math.abs(uz) ** (exponent - 1)) / dual;
    }
    const own = this.depth(a, ux, uy, uz);
    const other = this.depth(b, ux, uy, uz);
    const ownRadius = a < 0 ? 0 : oriented[first + RADIUS];
    const otherRadius = oriented[second + RADIUS];
    // A box costs the bound its depth along u, and about its radius squared over the length.
    this.splitsFirst = a >= 0 && own * length + ownRadius ** 2 >= other * length + otherRadius ** 2;
    let gap = (dx * ux + dy * uy + dz * uz) * (1 - MARGIN) - own - other;
    if (ownRadius > FOCUSED * otherRadius) gap = this.raiseByFocus(gap, a, b, -dx, -dy, -dz, true);
    else if (otherRadius > FOCUSED * ownRadius) gap = this.raiseByFocus(gap, b, a, dx, dy, dz, false);
    if (gap <= 0 || exponent === 0) return 0;
    if (kernel.globe) return kernel.globe.leastKey(gap * gap);
    return kernel.toComparable(grain > 0 ? Math.ceil(gap / grain) * grain : gap);
  }

  /** How far a box reaches from its center along a vector. */
  private depth(node: number, x: number, y: number, z: number): number {
    if (node < 0) return 0;
    const { oriented } = this;
    const at = RECORD * node + SIDES;
    return (
      Math.abs(oriented[at] * x + oriented[at + 1] * y + oriented[at + 2] * z) +
      Math.abs(oriented[at + 3] * x + oriented[at + 4] * y + oriented[at + 5] * z) +
      Math.abs(oriented[at + 6] * x + oriented[at + 7] * y + oriented[at + 8] * z)
    );
  }

  /**
   * Any box around an arc is nearer to the arc's center than all of its points are. But for a focus f, a point p
   * and the direction v from f to p, every q has |p − q| ≥ |p − f| − v · (q − f), which is tight where q is near f.
   * @param x With `y` and `z`, the step from the small node's center to the wide one's.
   */
  private raiseByFocus(
    gap: number,
    wide: number,
    small: number,
    x: number,
    y: number,
    z: number,
    isFirst: boolean,
  ): number {
    const { oriented } = this;
    const at = RECORD * wide;
    const radius = oriented[at + RADIUS];
    const clearance = oriented[at + CLEARANCE];
    const wx = oriented[at + FROM_FOCUS];
    const wy = oriented[at + FROM_FOCUS + 1];
    const wz = oriented[at + FROM_FOCUS + 2];
    const offSquare = (wx - x) ** 2 + (wy - y) ** 2 + (wz - z) ** 2;
    const square = wx * wx + wy * wy + wz * wz;
    if (offSquare >= radius * radius || clearance === 0 || square <= LEAST_SQUARE) return gap;
    const length = Math.sqrt(square);
    const depth = this.depth(small, wx, wy, wz) / length;
    // The directions to the wide node's points differ from that to its center by at most the first factor.
    const spread =
      ((2 * radius) / (clearance + length)) *
      (Math.sqrt(offSquare) + (small < 0 ? 0 : oriented[RECORD * small + RADIUS]));
    const shift = (wx * (wx - x) + wy * (wy - y) + wz * (wz - z)) / length;
    const raised = clearance - shift - depth - spread - MARGIN * (length + radius);
    if (raised <= gap) return gap;
    this.splitsFirst = isFirst === (small < 0 || spread >= depth);
    return raised;
  }
}

function exponentOf(metric: Metric): number {
  if (metric.kind === "lp") return metric.p >= 1 && metric.p <= LARGEST_EXPONENT ? metric.p : 0;
  return "metric" in metric ? exponentOf(metric.metric) : 0;
}
