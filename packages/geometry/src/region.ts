/**
 * Any range, checked and made ready for a search. An index keeps one region and fills it anew for each
 * query, to allocate nothing.
 *
 * A region is a box, `min` to `max`, cut down by shapes: polygons, balls and callers' own ranges.
 */
import { BoxError, show } from "./errors.js";
import type { DistanceKernel } from "./kernel.js";
import { BallShape } from "./ranges/ball-shape.js";
import { Bounds } from "./ranges/bounds.js";
import type { Polygon } from "./ranges/polygon.js";
import { PolygonShape } from "./ranges/polygon-shape.js";
import type { Ball, Intersection, Range, RangeLike } from "./ranges/range.js";
import { BoxShape, OwnShape, type Shape } from "./ranges/shape.js";
import type { Box } from "./types.js";

export { HIGH, LOW } from "./ranges/bounds.js";

export class Region extends Bounds {
  /** Whether the region is all of the box from `min` to `max`. Otherwise that box only holds it. */
  isBox = true;
  private readonly shapes: Shape[] = [];
  private count = 0;
  /** The ball that is the whole region, if one is. */
  private lone: BallShape | undefined = undefined;
  /** For each place in `shapes`, the shapes made for it so far. */
  private readonly spares: { polygon?: PolygonShape; ball?: BallShape; own?: OwnShape; box?: BoxShape }[] =
    [];
  private next: Bounds | undefined = undefined;

  constructor(private readonly kernel: DistanceKernel) {
    super(kernel);
  }

  /** No range means everywhere. */
  set(range: RangeLike | undefined): this {
    this.count = 0;
    this.lone = undefined;
    if (range === undefined) this.open();
    else this.take(range, this);
    this.isBox = this.count === 0;
    return this;
  }

  /** Takes box `i` of a batch, which lists each box's minima and then its maxima. */
  setFromBatch(boxes: ArrayLike<number>, i: number): this {
    const at = 2 * this.dims * i;
    this.count = 0;
    this.lone = undefined;
    this.isBox = true;
    try {
      this.readSides(boxes, at, boxes, at + this.dims);
    } catch (error) {
      throw inBatch(error, i);
    }
    return this;
  }

  /** Whether the row at `at` is inside. */
  holds(rows: Float64Array, at: number): boolean {
    const inBounds = this.boundsHold(rows, at);
    return this.isBox ? inBounds : inBounds && this.shapesHold(rows, at);
  }

  /** @internal Which of the rows `[start, end)`, at most 30, are inside: a bit for each, the lowest for the first. */
  sift(rows: Float64Array, start: number, end: number): number {
    if (this.lone) return this.lone.sift(rows, start, end);
    const { min, max } = this;
    const { stride } = this.kernel;
    const first = start * stride;
    let mask = (1 << (end - start)) - 1;
    let axis = 0;
    // A pass over all rows has no branch. It pays while more than a few are left.
    for (; axis < this.dims && hasManyBits(mask); axis++) {
      const low = min[axis];
      const high = max[axis];
      if (low === -Infinity && high === Infinity) continue;
      const around = +(axis === 0 && this.wraps);
      let inside = 0;
      for (let at = first + axis, stop = end * stride, i = 0; at < stop; at = (at + stride) | 0, i++) {
        const value = rows[at];
        inside |= ((+(value >= low) + +(value <= high) + around) >> 1) << i;
      }
      mask &= inside;
    }
    if (axis === this.dims && this.isBox) return mask;
    for (let rest = mask; rest !== 0; rest &= rest - 1) {
      const bit = rest & -rest;
      mask ^= bit & (+this.holds(rows, first + (31 - Math.clz32(bit)) * stride) - 1);
    }
    return mask;
  }

  /** Whether a box (`stride` minima at `at`, then the maxima) may share a point with the region. False is certain. */
  meets(boxes: Float64Array, at: number): boolean {
    const inBounds = this.boundsMeet(boxes, at);
    return this.isBox ? inBounds : inBounds && this.shapesMeet(boxes, at);
  }

  /** Whether such a box lies wholly inside. True is certain. */
  covers(boxes: Float64Array, at: number): boolean {
    const inBounds = this.boundsCover(boxes, at);
    return this.isBox ? inBounds : inBounds && this.shapesCover(boxes, at);
  }

  /** For a structure that reads `min` and `max` alone, and so would answer for the wrong points. */
  requireBox(): this {
    if (this.isBox) return this;
    throw new BoxError(
      'this structure answers boxes only; the structures "auto" and "adaptive" answer any range',
    );
  }

  private shapesHold(rows: Float64Array, at: number): boolean {
    for (let i = 0; i < this.count; i++) if (!this.shapes[i].holds(rows, at)) return false;
    return true;
  }

  private shapesMeet(boxes: Float64Array, at: number): boolean {
    for (let i = 0; i < this.count; i++) if (!this.shapes[i].meets(boxes, at)) return false;
    return true;
  }

  private shapesCover(boxes: Float64Array, at: number): boolean {
    for (let i = 0; i < this.count; i++) if (!this.shapes[i].covers(boxes, at)) return false;
    return true;
  }

  /** Adds a range's shapes, and writes a box around it to `bounds`. */
  private take(range: RangeLike, bounds: Bounds): void {
    const probe = range as Partial<Box & Range & { kind: string }> | null;
    if (probe?.min !== undefined && !(probe.meets && probe.holds)) bounds.read(range as Box);
    else this.takeOther(range, (probe?.holds ?? probe?.meets) ? "own" : probe?.kind, bounds);
  }

  private takeOther(range: RangeLike, kind: string | undefined, bounds: Bounds): void {
    const { kernel } = this;
    const spare = this.spare();
    if (kind === "polygon") {
      spare.polygon ??= new PolygonShape(kernel);
      this.add(spare.polygon.set(range as Polygon, bounds));
    } else if (kind === "ball") {
      spare.ball ??= new BallShape(kernel);
      this.add(spare.ball.set(range as Ball, bounds));
      if (bounds === this) this.lone = spare.ball;
    } else if (kind === "own") {
      spare.own ??= new OwnShape(kernel);
      this.add(spare.own.set(range as Range, bounds));
    } else if (kind === "intersection") {
      // A nested intersection clips the region itself, and leaves nothing more to clip it by.
      if (bounds === this) this.open();
      this.intersect(range as Intersection);
      if (bounds !== this) bounds.open();
    } else {
      bounds.read(range as Box);
    }
  }

  private intersect({ ranges }: Intersection): void {
    this.next ??= new Bounds(this.kernel);
    const { next } = this;
    for (let i = 0; i < ranges.length; i++) {
      try {
        this.take(ranges[i], next);
      } catch (error) {
        throw error instanceof BoxError
          ? new BoxError(`range ${i} of the intersection: ${error.message}`)
          : error;
      }
      if (this.clip(next)) continue;
      const spare = this.spare();
      spare.box ??= new BoxShape(this.kernel);
      spare.box.readSides(next.min, 0, next.max, 0);
      this.add(spare.box);
    }
  }

  private spare(): Region["spares"][number] {
    this.spares[this.count] ??= { polygon: undefined, ball: undefined, own: undefined, box: undefined };
    return this.spares[this.count];
  }

  private add(shape: Shape): void {
    this.shapes[this.count++] = shape;
  }
}

function hasManyBits(mask: number): boolean {
  let rest = mask;
  for (let i = 0; i < 5; i++) rest &= rest - 1;
  return rest !== 0;
}

/** The number of boxes in a batch. */
export function countBoxes(boxes: ArrayLike<number>, dims: number): number {
  if (typeof boxes === "object" && boxes?.length % (2 * dims) === 0) return boxes.length / (2 * dims);
  const found = typeof boxes?.length === "number" ? `${boxes.length} numbers` : show(boxes);
  throw new BoxError(`a batch must hold ${2 * dims} numbers for each box, but is ${found}`);
}

/** Adds a box's place in its batch to an error about it. */
export function inBatch(error: unknown, i: number): unknown {
  return error instanceof BoxError ? new BoxError(`box ${i} of the batch: ${error.message}`) : error;
}
