/** The points of a region. */
import { grown, lowestBit, POINTS_PER_STEP_BITS, type Recoloring } from "@crcp/core/internal";
import { HIGH, LOW, type PointSet, type Region } from "@crcp/geometry/internal";
import { AXIS_BITS, AXIS_MASK, type Cuts, cutsOf } from "./cuts.js";
import { type KdTree, MIXED } from "./kd-tree.js";

/** The most points that a region sifts at once. */
export const SIFTED = 30;
/** Longer runs of ids are copied by one call. */
const SHORT_RUN = 48;
/** Under four comparisons, testing this many points costs less than opening their node. */
const FLAT_RUN = 64;
/** Scratch space past this many ids is not kept. */
const MOST_KEPT = 2 ** 16;

/** Without `ids`, the points are in the order of the input. */
export type Points = Pick<PointSet, "rows" | "colors"> & { ids?: Int32Array };

/** Lists the points of a region that a recoloring keeps. O(√n + k) for k points in a planar box. */
export class PointsIn {
  /** The work of the last search. */
  steps = 0;
  private found = new Int32Array(256);
  private count = 0;
  /** Whether four comparisons decide on a point. */
  private isFlat = false;
  private recoloring: Recoloring | undefined = undefined;

  /** Without a tree it tests every point. */
  search(points: PointSet, tree: KdTree | undefined, region: Region, recoloring?: Recoloring): Int32Array {
    this.count = this.steps = 0;
    this.recoloring = recoloring;
    this.isFlat = region.isBox && region.dims === 2 && !region.wraps && !recoloring;
    if (tree) this.visit(tree, cutsOf(tree), 0, region, this.isFlat ? openSides(tree, region) : 0);
    else this.sift(points, 0, points.size, region);
    const positions = this.found.slice(0, this.count);
    if (this.found.length > MOST_KEPT) this.found = new Int32Array(MOST_KEPT);
    return positions;
  }

  /** @param open The sides of a flat region that may still cut the node's points: LOW and HIGH of x, then of y. */
  private visit(tree: KdTree, cuts: Cuts, top: number, region: Region, open: number): void {
    const { links, values } = cuts;
    const { min, max } = region;
    // Go down for as long as the region lies to one side of the cut.
    let node = top;
    let axis = cutAxis(links[2 * node], region);
    while (axis >= 0) {
      const isAbove = +(min[axis] > values[2 * node + 1]);
      if ((isAbove | +(max[axis] < values[2 * node + 1])) === 0) break;
      node = (links[2 * node] >> AXIS_BITS) + isAbove;
      axis = cutAxis(links[2 * node], region);
    }
    this.steps++;
    const child = tree.child(node);
    const start = tree.start(node);
    const end = tree.end(node);
    if (this.isFlat && open === 0) this.takeAll(tree, start, end);
    else if (this.isFlat && end - start <= FLAT_RUN) this.takeFlat(tree, start, end, region);
    else if (this.isFlat && axis >= 0) {
      this.visit(tree, cuts, child, region, open & ~(HIGH << (2 * axis)));
      this.visit(tree, cuts, child + 1, region, open & ~(LOW << (2 * axis)));
    } else if (region.meets(tree.boxes, tree.box(node)) && !isDropped(tree, node, this.recoloring)) {
      if (region.covers(tree.boxes, tree.box(node))) this.takeAll(tree, start, end);
      else if (child === 0) this.sift(tree, start, end, region);
      else for (let next = child; next <= child + 1; next++) this.visit(tree, cuts, next, region, open);
    }
  }

  /** One pass with no branch. */
  private takeFlat({ rows, ids, kernel }: KdTree, start: number, end: number, { min, max }: Region): void {
    const found = this.roomFor(end - start);
    const { stride } = kernel;
    const west = min[0];
    const south = min[1];
    const east = max[0];
    const north = max[1];
    let { count } = this;
    for (let i = start, at = start * stride; i < end; i++, at += stride) {
      const x = rows[at];
      const y = rows[at + 1];
      found[count] = ids[i];
      count += +(x >= west) & +(x <= east) & +(y >= south) & +(y <= north);
    }
    this.count = count;
  }

  private takeAll({ ids, colors }: KdTree, start: number, end: number): void {
    const found = this.roomFor(end - start);
    const { recoloring } = this;
    let { count } = this;
    if (recoloring) {
      for (let i = start; i < end; i++) {
        found[count] = ids[i];
        count += +(recoloring.roleOf(colors[i], ids[i]) !== 0);
      }
      this.steps += (end - start) >> POINTS_PER_STEP_BITS;
    } else if (end - start > SHORT_RUN) {
      found.set(ids.subarray(start, end), count);
      count += end - start;
    } else {
      for (let i = start; i < end; i++) found[count++] = ids[i];
    }
    this.count = count;
  }

  private sift({ rows, colors, ids }: Points, start: number, end: number, region: Region): void {
    const { recoloring } = this;
    for (let first = start; first < end; first += SIFTED) {
      const found = this.roomFor(SIFTED);
      for (let mask = region.sift(rows, first, Math.min(end, first + SIFTED)); mask !== 0; mask &= mask - 1) {
        const i = first + lowestBit(mask);
        const id = ids ? ids[i] : i;
        if (recoloring?.roleOf(colors[i], id) !== 0) found[this.count++] = id;
      }
    }
    this.steps += (end - start) >> POINTS_PER_STEP_BITS;
  }

  private roomFor(more: number): Int32Array {
    if (this.count + more > this.found.length)
      this.found = grown(this.found, Math.max(this.count + more, 2 * this.found.length));
    return this.found;
  }
}

/** The axis of a cut, or −1 if the region's box cannot be compared with it. */
function cutAxis(link: number, { dims, wraps }: Region): number {
  const axis = link & AXIS_MASK;
  return link === 0 || axis >= dims || (wraps && axis === 0) ? -1 : axis;
}

function openSides({ boxes, kernel: { stride } }: KdTree, { min, max }: Region): number {
  const onX = LOW * +(boxes[0] < min[0]) + HIGH * +(boxes[stride] > max[0]);
  const onY = LOW * +(boxes[1] < min[1]) + HIGH * +(boxes[stride + 1] > max[1]);
  return onX | (onY << 2);
}

export function isDropped(tree: KdTree, node: number, recoloring: Recoloring | undefined): boolean {
  return recoloring !== undefined && tree.color(node) !== MIXED && recoloring.drops(tree.color(node));
}
