/**
 * The points nearest to a place, depth first and the nearer child first.
 *
 * Bounding two boxes at each level of the first way down would wait on memory each time. So that way follows a
 * small table of cuts, and the boxes that it passed are bounded afterward, all at once.
 */
import type { Collector } from "@crcp/core";
import { grown, lowestBit, POINTS_PER_STEP_BITS, type Recoloring } from "@crcp/core/internal";
import type { Place, PointSet, Region } from "@crcp/geometry/internal";
import { AXIS_BITS, AXIS_MASK, cutsOf } from "./cuts.js";
import type { KdTree } from "./kd-tree.js";
import { isDropped, type Points, SIFTED } from "./points-in.js";

/** A collector orders pairs. A point is offered as its pair with this, so points go by length and then position. */
const PLACE = -1;

/** Offers a collector the points that it wants, by their lengths from a place. Depth first, the nearer child first. */
export class NearestPoints {
  private region: Region | undefined = undefined;
  private recoloring: Recoloring | undefined = undefined;
  /** The nodes still to visit, the next one last, and their bounds. */
  private waiting = new Int32Array(64);
  private bounds = new Float64Array(64);

  constructor(readonly place: Place) {}

  /** Without a tree it measures every point. */
  search(
    points: PointSet,
    tree: KdTree | undefined,
    region: Region | undefined,
    recoloring: Recoloring | undefined,
    collector: Collector,
  ): void {
    this.region = region;
    this.recoloring = recoloring;
    if (tree) this.descend(tree, collector);
    else
      for (let i = 0; i < points.size; i += SIFTED)
        this.scan(points, i, Math.min(points.size, i + SIFTED), collector);
  }

  /** Goes down to the place's own leaf. It leaves that and the siblings on its way waiting, and gives their number. */
  private dive(tree: KdTree): number {
    const { links, values } = cutsOf(tree);
    const { row } = this.place;
    const { waiting } = this;
    let count = 0;
    let node = 0;
    for (let link = links[0]; link !== 0 && count < waiting.length - 1; link = links[2 * node]) {
      const side = +(row[link & AXIS_MASK] > values[2 * node + 1]);
      node = (link >> AXIS_BITS) + side;
      waiting[count++] = node + 1 - 2 * side;
    }
    waiting[count++] = node;
    return count;
  }

  private descend(tree: KdTree, collector: Collector): void {
    const { place } = this;
    const isChoosy = this.region !== undefined || this.recoloring !== undefined || collector.minimum > 0;
    let count = this.dive(tree);
    let { waiting, bounds } = this;
    place.bound(tree.boxes, waiting, 0, count, bounds);
    while (count > 0) {
      const node = waiting[--count];
      const bound = bounds[count];
      if (bound >= collector.limit) continue;
      if (bound >= collector.ties && !collector.wants(bound, PLACE, tree.leastId(node))) continue;
      collector.steps++;
      if (isChoosy && !this.mayHold(tree, node, collector)) continue;
      const child = tree.child(node);
      if (child === 0) {
        this.scan(tree, tree.start(node), tree.end(node), collector);
        continue;
      }
      if (count + 2 > waiting.length) {
        waiting = this.waiting = grown(waiting, 2 * waiting.length);
        bounds = this.bounds = grown(bounds, 2 * bounds.length);
      }
      waiting[count] = child;
      waiting[count + 1] = child + 1;
      place.bound(tree.boxes, waiting, count, count + 2, bounds);
      const low = bounds[count];
      const high = bounds[count + 1];
      // Of equally far children, the one that would win a tie goes first. That keeps heaps of equal points fast.
      const side = low === high ? +(tree.leastId(child + 1) < tree.leastId(child)) : +(high < low);
      waiting[count + 1 - side] = child;
      bounds[count + 1 - side] = low;
      waiting[count + side] = child + 1;
      bounds[count + side] = high;
      count += 2;
    }
  }

  private mayHold(tree: KdTree, node: number, { minimum }: Collector): boolean {
    const { row, kernel } = this.place;
    if (this.region?.meets(tree.boxes, tree.box(node)) === false || isDropped(tree, node, this.recoloring))
      return false;
    return minimum === 0 || kernel.spanOfBoxes(row, 0, tree.box(node), tree.boxes) >= minimum;
  }

  private scan({ rows, colors, ids }: Points, start: number, end: number, collector: Collector): void {
    const { region, recoloring, place } = this;
    const { lengths } = place;
    let near = place.measure(rows, start, end, collector.cutoff);
    if (region && near !== 0) near &= region.sift(rows, start, end);
    for (; near !== 0; near &= near - 1) {
      const bit = lowestBit(near);
      if (lengths[bit] >= collector.cutoff) continue;
      const id = ids ? ids[start + bit] : start + bit;
      if (recoloring?.roleOf(colors[start + bit], id) !== 0) collector.offer(PLACE, id, lengths[bit]);
    }
    collector.steps += 1 + ((end - start) >> POINTS_PER_STEP_BITS);
  }
}
