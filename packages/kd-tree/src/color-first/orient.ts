/** Fits an oriented box to each node of a tree, in O(n log n). */
import { type KdTree, MIXED } from "../kd-tree.js";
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

/** A box is turned by this many of its node's points. */
const SAMPLE = 9;
/** A node with fewer points takes its parent's focus. */
const FOCUSED_POINTS = 256;

export function orientBoxes(tree: KdTree): OrientedPart {
  const fitter = new Fitter(tree);
  fitter.fitBelow(0, -1);
  return { oriented: fitter.oriented, grain: Float64Array.of(grainOf(tree)) };
}

class Fitter {
  readonly oriented: Float64Array;
  private readonly space: Space;
  private readonly sample = new Float64Array(3 * SAMPLE);
  /** Three unit vectors at right angles, and the least and greatest offset along each. */
  private readonly axes = new Float64Array(9);
  private readonly extents = new Float64Array(6);

  constructor(private readonly tree: KdTree) {
    this.space = new Space(tree.kernel);
    this.oriented = new Float64Array(RECORD * tree.nodeCount);
  }

  /** @param inherited The place of the parent's focus in the tree, or −1. */
  fitBelow(node: number, inherited: number): void {
    const { tree, axes, extents, oriented } = this;
    if (tree.count(node) === 0) return;
    this.takeSample(node);
    this.chooseAxes();
    for (let side = 0; side < 3; side++) this.measureAlong(node, side);
    const at = RECORD * node;
    let margin = 0;
    for (let i = 0; i < 6; i++) margin += MARGIN * Math.abs(extents[i]);
    for (let side = 0; side < 3; side++) {
      const middle = (extents[2 * side] + extents[2 * side + 1]) / 2;
      const half = extents[2 * side + 1] - middle + margin;
      for (let i = 0; i < 3; i++) {
        oriented[at + i] += middle * axes[3 * side + i];
        oriented[at + SIDES + 3 * side + i] = half * axes[3 * side + i];
      }
      oriented[at + RADIUS] += half * half;
    }
    oriented[at + RADIUS] = Math.sqrt(oriented[at + RADIUS]);
    const focus = inherited >= 0 && tree.count(node) < FOCUSED_POINTS ? inherited : this.focusOf(node);
    if (focus >= 0) this.measureFrom(node, focus);
    const child = tree.child(node);
    if (child === 0) return;
    this.fitBelow(child, focus);
    this.fitBelow(child + 1, focus);
  }

  /** Goes down toward the node's middle point, always to the nearer child that has another color. */
  private focusOf(node: number): number {
    const { tree } = this;
    const { kernel, rows, boxes, colors } = tree;
    const color = tree.color(node);
    if (color === MIXED || node === 0 || kernel.power !== 2) return -1;
    const at = (tree.start(node) + (tree.count(node) >> 1)) * kernel.stride;
    let near = 0;
    for (let child = tree.child(0); child !== 0; child = tree.child(near)) {
      const isSecondNearer =
        kernel.boundToBox(rows, at, boxes, tree.box(child + 1)) <
        kernel.boundToBox(rows, at, boxes, tree.box(child));
      near = child + +(tree.color(child) === color || (isSecondNearer && tree.color(child + 1) !== color));
    }
    let focus = tree.start(near);
    while (focus < tree.end(near) - 1 && colors[focus] === color) focus++;
    return focus;
  }

  private measureFrom(node: number, focus: number): void {
    const { tree, oriented } = this;
    const { x, y, z, unitX, unitY, unitZ } = this.space;
    const { rows, boxes } = tree;
    const { stride } = tree.kernel;
    const box = tree.box(node);
    const record = RECORD * node;
    const focusX = rows[focus * stride + x];
    const focusY = rows[focus * stride + y];
    const focusZ = rows[focus * stride + z];
    oriented[record + FROM_FOCUS] = (boxes[box + x] - focusX) * unitX + oriented[record];
    oriented[record + FROM_FOCUS + 1] = (boxes[box + y] - focusY) * unitY + oriented[record + 1];
    oriented[record + FROM_FOCUS + 2] = (boxes[box + z] - focusZ) * unitZ + oriented[record + 2];
    let least = Infinity;
    for (let at = tree.start(node) * stride, end = tree.end(node) * stride; at < end; at += stride) {
      const dx = (rows[at + x] - focusX) * unitX;
      const dy = (rows[at + y] - focusY) * unitY;
      const dz = (rows[at + z] - focusZ) * unitZ;
      const square = dx * dx + dy * dy + dz * dz;
      if (square < least) least = square;
    }
    oriented[record + CLEARANCE] = Math.sqrt(least);
  }

  private takeSample(node: number): void {
    const { tree, sample } = this;
    const { x, y, z, unitX, unitY, unitZ } = this.space;
    const { rows, boxes } = tree;
    const box = tree.box(node);
    const step = (tree.count(node) - 1) / (SAMPLE - 1);
    for (let i = 0; i < SAMPLE; i++) {
      const at = (tree.start(node) + ((i * step) | 0)) * tree.kernel.stride;
      sample[3 * i] = (rows[at + x] - boxes[box + x]) * unitX;
      sample[3 * i + 1] = (rows[at + y] - boxes[box + y]) * unitY;
      sample[3 * i + 2] = (rows[at + z] - boxes[box + z]) * unitZ;
    }
  }

  /** Moves the sample so that its point farthest from the one at `from` is at 0, and returns that point's offset. */
  private centerOnFarthest(from: number): number {
    const { sample } = this;
    const farthest = this.farthest(from);
    const x = sample[farthest];
    const y = sample[farthest + 1];
    const z = sample[farthest + 2];
    for (let at = 0; at < sample.length; at += 3) {
      sample[at] -= x;
      sample[at + 1] -= y;
      sample[at + 2] -= z;
    }
    return farthest;
  }

  private farthest(from: number): number {
    const { sample } = this;
    let farthest = from;
    for (let at = 0, most = 0; at < sample.length; at += 3) {
      const x = sample[at] - sample[from];
      const y = sample[at + 1] - sample[from + 1];
      const z = sample[at + 2] - sample[from + 2];
      const square = x * x + y * y + z * z;
      farthest = square > most ? at : farthest;
      most = Math.max(most, square);
    }
    return farthest;
  }

  /** The first axis runs along a long chord of the sample, and the second toward the point farthest from that. */
  private chooseAxes(): void {
    const { sample, axes } = this;
    const end = this.farthest(this.centerOnFarthest(0));
    const square = sample[end] ** 2 + sample[end + 1] ** 2 + sample[end + 2] ** 2;
    const scale = square > LEAST_SQUARE ? 1 / Math.sqrt(square) : 0;
    const x = scale > 0 ? sample[end] * scale : 1;
    const y = sample[end + 1] * scale;
    const z = sample[end + 2] * scale;
    // The reflection that takes the z axis onto the chord takes the other two to f and g, at right angles to it.
    const sign = z < 0 ? -1 : 1;
    const bend = -1 / (1 + sign * z);
    const fx = 1 + bend * x * x;
    const fy = bend * x * y;
    const fz = -sign * x;
    const gx = fy;
    const gy = 1 + bend * y * y;
    const gz = -sign * y;
    let cos = 1;
    let sin = 0;
    for (let at = 0, most = LEAST_SQUARE; at < sample.length; at += 3) {
      const f = sample[at] * fx + sample[at + 1] * fy + sample[at + 2] * fz;
      const g = sample[at] * gx + sample[at + 1] * gy + sample[at + 2] * gz;
      if (f * f + g * g <= most) continue;
      most = f * f + g * g;
      cos = f / Math.sqrt(most);
      sin = g / Math.sqrt(most);
    }
    axes[0] = x;
    axes[1] = y;
    axes[2] = z;
    axes[3] = cos * fx + sin * gx;
    axes[4] = cos * fy + sin * gy;
    axes[5] = cos * fz + sin * gz;
    axes[6] = cos * gx - sin * fx;
    axes[7] = cos * gy - sin * fy;
    axes[8] = cos * gz - sin * fz;
  }

  private measureAlong(node: number, side: number): void {
    const { tree, axes, extents } = this;
    const { x, y, z, unitX, unitY, unitZ } = this.space;
    const { rows, boxes } = tree;
    const { stride } = tree.kernel;
    const box = tree.box(node);
    const originX = boxes[box + x];
    const originY = boxes[box + y];
    const originZ = boxes[box + z];
    const alongX = axes[3 * side] * unitX;
    const alongY = axes[3 * side + 1] * unitY;
    const alongZ = axes[3 * side + 2] * unitZ;
    let least = Infinity;
    let most = -Infinity;
    extents[2 * side] = extents[2 * side + 1] = 0;
    if (alongX === 0 && alongY === 0 && alongZ === 0) return;
    for (let at = tree.start(node) * stride, end = tree.end(node) * stride; at < end; at += stride) {
      const offset =
        (rows[at + x] - originX) * alongX +
        (rows[at + y] - originY) * alongY +
        (rows[at + z] - originZ) * alongZ;
      if (offset < least) extents[2 * side] = least = offset;
      if (offset > most) extents[2 * side + 1] = most = offset;
    }
  }
}

/**
 * Under L1 most pairs of two diagonal rows are equally long, and a bound with a margin rules out none of them.
 * Where the coordinates are whole multiples of a power of two, the bound can be rounded up to one.
 */
function grainOf({ kernel, rows, size }: KdTree): number {
  const { units, stride } = kernel;
  if (kernel.power !== 1 || units.some((unit) => unit !== 0 && unit !== 1)) return 0;
  let grain = 1;
  for (let at = 0; at < size * stride; at++) {
    while (!Number.isInteger((rows[at] * units[at % stride]) / grain)) grain /= 2;
    if (grain < MARGIN) return 0;
  }
  return grain;
}
