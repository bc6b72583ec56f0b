/**
 * A polygon's tests. On the globe, a polygon that reaches the antimeridian or runs past it is the union
 * of its copies, each moved by whole turns.
 */
import { BoxError } from "../errors.js";
import type { DistanceKernel } from "../kernel.js";
import type { Bounds } from "./bounds.js";
import { turnBack, turnsOf } from "./longitudes.js";
import { isAllOnSide, type Outline, outlineHolds, outlineOf } from "./outline.js";
import type { Polygon } from "./polygon.js";
import type { Shape } from "./shape.js";

const copiesOnGlobe = new WeakMap<Polygon, Outline[]>();

export class PolygonShape implements Shape {
  private readonly outlines: Outline[] = [];
  private count = 0;

  constructor(private readonly kernel: DistanceKernel) {}

  set(polygon: Polygon, bounds: Bounds): this {
    const { outline } = polygon;
    if (this.kernel.dims < 2) throw new BoxError("a polygon needs two axes, but the points have one");
    this.count = 0;
    if (!outline) {
      bounds.close();
      return this;
    }
    if (this.kernel.globe && (outline.minX < -180 || outline.maxX >= 180)) {
      const copies = copiesOnGlobe.get(polygon) ?? copyOntoGlobe(polygon, outline);
      for (const copy of copies) this.outlines[this.count++] = copy;
    } else {
      this.outlines[this.count++] = outline;
    }
    bounds.open();
    bounds.min[0] = outline.minX;
    bounds.min[1] = outline.minY;
    bounds.max[0] = outline.maxX;
    bounds.max[1] = outline.maxY;
    bounds.wrap();
    return this;
  }

  holds(rows: Float64Array, at: number): boolean {
    for (let i = 0; i < this.count; i++)
      if (outlineHolds(this.outlines[i], rows[at], rows[at + 1])) return true;
    return false;
  }

  meets(boxes: Float64Array, at: number): boolean {
    const top = at + this.kernel.stride;
    for (let i = 0; i < this.count; i++)
      if (!isAllOnSide(this.outlines[i], false, boxes, at, top)) return true;
    return false;
  }

  covers(boxes: Float64Array, at: number): boolean {
    const top = at + this.kernel.stride;
    for (let i = 0; i < this.count; i++) if (isAllOnSide(this.outlines[i], true, boxes, at, top)) return true;
    return false;
  }
}

function copyOntoGlobe(polygon: Polygon, outline: Outline): Outline[] {
  const { minX, maxX, edges } = outline;
  if (maxX - minX > 720 || Math.abs(minX) > 3600) {
    throw new BoxError(
      `on the globe a polygon is in degrees, but this one's longitudes run from ${minX} to ${maxX}`,
    );
  }
  const copies: Outline[] = [];
  for (let turns = turnsOf(minX); turns <= turnsOf(maxX); turns++) {
    const moved = (value: number, i: number): number => (i % 2 ? value : turnBack(value, turns));
    copies.push(turns === 0 ? outline : outlineOf(edges.corners.map(moved), polygon.parts));
  }
  copiesOnGlobe.set(polygon, copies);
  return copies;
}
