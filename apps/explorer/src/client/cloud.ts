/**
 * The points, stamped straight into a pixel buffer: O(n) a frame with no call for each point.
 * They have a canvas of their own, so dragging the region never redraws them.
 */
import { type CrcpIndex, createIndex } from "@crcp/engine";
import { greatCircle, lp, weighted } from "@crcp/geometry";
import type { Coast } from "../common/coasts.js";
import { dotRadius, drawingOrder } from "../common/dots.js";
import { MUTED, SWATCHES } from "../common/palette.js";
import type { Plane } from "../common/plane.js";
import { insideTest } from "../common/ranges.js";
import { weightOf } from "../common/scene.js";
import { clamp, type View, wrapLongitude } from "../common/view.js";
import type { Region } from "../types.js";
import { drawBaseMap } from "./base-map.js";
import { byId, pathIn, pixelOf, sizedContext } from "./dom.js";
import { type Model, remembered } from "./model.js";
import { isBounded } from "./question.js";

const SWATCH_PIXELS = SWATCHES.map((css) => pixelOf(css));
const MUTED_PIXEL = pixelOf(MUTED);
/** So many dots near the pointer are searched for one that is not muted. */
const CANDIDATES = 64;

/** The offsets of a disc's pixels from its center, in an image of this width. */
function discOffsets(radius: number, width: number): Int32Array {
  const offsets: number[] = [];
  const reach = Math.ceil(radius);
  for (let dy = -reach; dy <= reach; dy++) {
    for (let dx = -reach; dx <= reach; dx++)
      if (dx * dx + dy * dy <= radius * radius + 0.5) offsets.push(dy * width + dx);
  }
  return Int32Array.from(offsets);
}

export class Cloud {
  /** The next three are in drawing order; `order` gives each one's point. */
  private xs = new Float64Array(0);
  private ys = new Float64Array(0);
  private inks = new Uint32Array(0);
  private order: Uint32Array = new Uint32Array(0);
  private image = new ImageData(1, 1);
  private readonly coasts: Coast[] = JSON.parse(byId("coasts").textContent);
  private readonly project = remembered((plane: Plane): void => {
    const order = drawingOrder(plane.scene.colors.length);
    this.order = order;
    this.xs = new Float64Array(order.length).map((_, i) => plane.x(order[i]));
    this.ys = new Float64Array(order.length).map((_, i) => plane.y(order[i]));
    this.inks = new Uint32Array(order.length);
  });
  private readonly recolorFor = remembered((..._: unknown[]) => this.recolor());
  /** The dots as they lie in the picture, where a unit of x is `aspect` times as long as one of y. */
  private readonly indexOf = remembered((_: Plane, aspect: number | "geo"): CrcpIndex => {
    const { xs, ys } = this;
    const coords = new Float64Array(2 * xs.length).map((_, i) => (i % 2 ? ys : xs)[i >> 1]);
    const metric = aspect === "geo" ? greatCircle() : weighted(lp(2), [aspect, 1]);
    return createIndex({ coords, colors: new Uint8Array(xs.length) }, { metric, lazy: true });
  });

  constructor(private readonly model: Model) {}

  /** All that the dots depend on, but for the view. */
  get inputs(): unknown[] {
    const { plane, place, state } = this.model;
    const sides = plane.hidden.map((axis) => [place.box.min[axis], place.box.max[axis]]);
    return [plane, state.choices.ends, String(sides), this.unseenShape];
  }

  draw(): void {
    const { view } = this.model;
    this.refresh();
    const context = sizedContext("cloud", view.size.width, view.size.height);
    const { width, height } = context.canvas;
    if (this.image.width !== width || this.image.height !== height) this.image = new ImageData(width, height);
    const pixels = new Uint32Array(this.image.data.buffer).fill(0);
    const radius = dotRadius(this.countInSight(view), view.size) * devicePixelRatio;
    for (const shift of view.turns) this.stamp(pixels, view, shift, radius);
    drawBaseMap(this.coasts, view, this.image);
    context.putImageData(this.image, 0, 0);
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.strokeStyle = "#596170";
    context.lineWidth = 0.75;
    for (const outline of this.model.listedOutlines.flat()) context.stroke(pathIn(view, outline, "edges"));
  }

  /** The point nearest a pixel, if one is within `reach` pixels. One that takes part goes before one that is muted. */
  pointAt(px: number, py: number, reach: number): number | undefined {
    this.refresh();
    const { view, plane } = this.model;
    const index = this.indexOf(
      plane,
      view.geo ? "geo" : clamp(Number((view.sx / view.sy).toPrecision(2)), 1e-30, 1e30),
    );
    const [x, y] = [view.x(px), view.y(py)];
    if (view.geo && Math.abs(y) > 90 + reach / view.sy) return undefined;
    const place = view.geo
      ? [wrapLongitude(x), clamp(y, -90, 90)]
      : [x, y].map((at) => clamp(at, -1e100, 1e100));
    const [dx, dy] = [reach / view.sx, reach / view.sy];
    const range = [place[0] - dx, y - dy, place[0] + dx, y + dy];
    const near = index.nearestTo(place, { range, k: CANDIDATES }).map(({ position }) => position);
    return this.order[near.find((dot) => this.inks[dot] !== MUTED_PIXEL) ?? near[0]];
  }

  /** The shape, where its outline does not tell which points it holds. */
  private get unseenShape(): Region | undefined {
    const {
      place: { shape },
      plane,
      scene,
      shapeOutlines,
    } = this.model;
    const deep = shape && "center" in shape && plane.hidden.some((axis) => weightOf(scene, axis) > 0);
    return deep || shapeOutlines.length === 0 ? shape : undefined;
  }

  private refresh(): void {
    this.project(this.model.plane);
    this.recolorFor(...this.inputs);
  }

  /** Mutes the points that are ruled out by the chosen colors, or by what the picture cannot show. */
  private recolor(): void {
    const { scene, palette, plane, place, question } = this.model;
    const [first = [], second = "any"] = question.between ?? [];
    const takesPart = new Uint8Array(scene.labels.length).fill(+(second === "any"));
    if (second !== "any") for (const color of [...first, ...second]) takesPart[color] = 1;
    const hidden = (sides: ArrayLike<number>, open: number): number[] =>
      Array.from(sides, (side, axis) => (plane.drawn.includes(axis) ? open : side));
    const box = { min: hidden(place.box.min, -Infinity), max: hidden(place.box.max, Infinity) };
    const inside = insideTest(scene, [
      ...(plane.hidden.some((axis) => isBounded(box, axis)) ? [{ box }] : []),
      ...(this.unseenShape ? [this.unseenShape] : []),
    ]);
    for (let i = 0; i < this.order.length; i++) {
      const color = scene.colors[this.order[i]];
      this.inks[i] =
        takesPart[color] && inside(this.order[i]) ? SWATCH_PIXELS[palette.swatches[color]] : MUTED_PIXEL;
    }
  }

  private countInSight(view: View): number {
    const { xs, ys } = this;
    const { x0, y0, x1, y1 } = view.rect;
    let count = 0;
    for (const shift of view.turns) {
      for (let i = 0; i < xs.length; i++) {
        count += +(xs[i] + shift >= x0) & +(xs[i] + shift <= x1) & +(ys[i] >= y0) & +(ys[i] <= y1);
      }
    }
    return count;
  }

  private stamp(pixels: Uint32Array, view: View, shift: number, radius: number): void {
    const { xs, ys, inks } = this;
    const { width, height } = this.image;
    const disc = discOffsets(radius, width);
    const reach = Math.ceil(radius);
    const left = view.x(0) - shift;
    const top = view.y(0);
    const sx = view.sx * devicePixelRatio;
    const sy = view.sy * view.up * devicePixelRatio;
    for (let i = 0; i < xs.length; i++) {
      const px = (xs[i] - left) * sx;
      const py = (top - ys[i]) * sy;
      if (!(px >= reach && px < width - reach && py >= reach && py < height - reach)) continue;
      const center = (py | 0) * width + (px | 0);
      const ink = inks[i];
      for (let k = 0; k < disc.length; k++) {
        // A muted point never covers one that counts.
        if (ink !== MUTED_PIXEL || pixels[center + disc[k]] === 0) pixels[center + disc[k]] = ink;
      }
    }
  }
}
