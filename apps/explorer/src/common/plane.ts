/** A scene as it lies in the picture: where its points, boxes and pairs are on the two drawn axes. */
import type { Box, Pair } from "@crcp/geometry";
import type { Axis, Scene } from "../types.js";
import { shiftToward } from "./images.js";
import { axisRange, coordinate, isGeo, placeOf, weightOf } from "./scene.js";
import { type Aspect, clamp, type Rect, type Size, View, wrapLongitude } from "./view.js";
import { isTime } from "./wording.js";

/** The axis that runs across, and the one that runs up. */
export type Drawn = readonly [number, number];

/** A line from a pair's `a` at (x0, y0) to its `b` at (x1, y1). */
export interface Segment extends Rect {
  /** The end that is drawn at an image of its point, beyond the edge of a periodic cell. */
  readonly image?: "a" | "b";
}

/** Beyond this, the width of a view could overflow. */
const FARTHEST = 1e150;

/** A box's longitudes as a span that rises, from a west side within ±180. */
function longitudeSpan(low: number, high: number): [number, number] {
  const [west, east] = [low, high].map((side) => (Number.isFinite(side) ? side : Math.sign(side) * 180));
  if (east - west > 360 || (low === -Infinity && high === Infinity)) return [-Infinity, Infinity];
  const [x0, x1] = [wrapLongitude(west), wrapLongitude(east)];
  return [x0, east - west === 360 ? x0 + 360 : x1 < x0 ? x1 + 360 : x1];
}

export class Plane {
  /** Whether the picture is a map, which repeats east and west. */
  readonly geo: boolean;
  /** The rectangle around all points. Points that huddle around the antimeridian are kept together. */
  readonly extent: Rect;

  constructor(
    readonly scene: Scene,
    readonly drawn: Drawn = [0, 1],
    private readonly down = scene.down,
  ) {
    this.geo = isGeo(scene) && drawn[0] === 0 && drawn[1] === 1;
    let [x0, x1] = axisRange(scene, drawn[0]);
    const [y0, y1] = axisRange(scene, drawn[1]);
    if (this.geo) {
      const [west, east] = axisRange(scene, 0, (x) => (x < 0 ? x + 360 : x));
      if (east - west < 0.75 * (x1 - x0)) [x0, x1] = [west, east];
    }
    this.extent = { x0, y0, x1, y1 };
  }

  /** The drawn axes. Points with one axis have no second. */
  get axes(): [Axis, Axis | undefined] {
    return [this.scene.axes[this.drawn[0]], this.scene.axes[this.drawn[1]]];
  }

  /** The axes that the picture leaves out. */
  get hidden(): number[] {
    return [...this.scene.axes.keys()].filter((axis) => !this.drawn.includes(axis));
  }

  /** Lengths in the picture are lengths under the metric, wherever both drawn axes count in it. */
  private get aspect(): Aspect {
    if (this.geo) return "geo";
    const [wx, wy] = this.drawn.map((axis) => weightOf(this.scene, axis));
    const [x, y] = this.axes;
    return y && wx > 0 && wy > 0 && isTime(x) === isTime(y) ? wx / wy : "free";
  }

  x(point: number): number {
    const x = coordinate(this.scene, point, this.drawn[0]);
    return this.geo ? wrapLongitude(x) : x;
  }

  y(point: number): number {
    return coordinate(this.scene, point, this.drawn[1]);
  }

  /** One rectangle, or two where the box crosses the antimeridian in a picture that does not repeat. */
  rects({ min, max }: Box): Rect[] {
    const [across, up] = this.drawn.map((axis): [number, number][] => {
      if (axis >= min.length) return [[-Infinity, Infinity]];
      if (axis > 0 || !isGeo(this.scene)) return [[min[axis], max[axis]]];
      const [west, east] = longitudeSpan(min[0], max[0]);
      if (this.geo || east <= 180 || east === Infinity) return [[west, east]];
      return [
        [west, 180],
        [-180, east - 360],
      ];
    });
    return across.flatMap(([x0, x1]) => up.map(([y0, y1]) => ({ x0, y0, x1, y1 })));
  }

  /** The pair the short way: one line, or one from each end where it leaves by an edge and comes back in. */
  segments({ a, b }: Pair): Segment[] {
    const { scene, drawn } = this;
    const [from, to] = [placeOf(scene, a), placeOf(scene, b)];
    const project = (place: number[]): number[] => drawn.map((axis) => place[axis] ?? 0);
    const [[x0, y0], [x1, y1], [dx, dy]] = [from, to, shiftToward(scene, to, from)].map(project);
    const first = { x0, y0, x1: x1 + dx, y1: y1 + dy };
    if (this.geo || (dx === 0 && dy === 0)) return [first];
    return [
      { ...first, image: "b" },
      { x0: x0 - dx, y0: y0 - dy, x1, y1, image: "a" },
    ];
  }

  /** The same lines in pixels, wherever they are in sight. */
  segmentPixels(pair: Pair, view: View): Segment[] {
    const { width, height } = view.size;
    const inSight = (p: number, q: number, end: number): boolean =>
      Math.max(p, q) >= 0 && Math.min(p, q) <= end;
    return this.segments(pair)
      .flatMap(({ x0, y0, x1, y1, image }) =>
        view.turnsOf(Math.min(x0, x1), Math.max(x0, x1)).map((shift) => {
          return {
            x0: view.px(x0 + shift),
            y0: view.py(y0),
            x1: view.px(x1 + shift),
            y1: view.py(y1),
            image,
          };
        }),
      )
      .filter(({ x0, y0, x1, y1 }) => inSight(x0, x1, width) && inSight(y0, y1, height));
  }

  /** `rect` with the sides that are open, or far beyond all points, brought to the edge of the points. */
  closed(rect: Rect): Rect {
    const { extent } = this;
    const span = (low: number, high: number, least: number, most: number): number[] => {
      const reach = 100 * (most - least || 1);
      return [
        low < least - reach ? Math.min(least, high) : low,
        high > most + reach ? Math.max(most, low) : high,
      ].map((side) => clamp(side, -FARTHEST, FARTHEST));
    };
    const [x0, x1] = span(rect.x0, rect.x1, extent.x0, extent.x1);
    const [y0, y1] = span(rect.y0, rect.y1, extent.y0, extent.y1).map((y) =>
      this.geo ? clamp(y, -90, 90) : y,
    );
    return { x0, y0, x1, y1 };
  }

  /** The closest view that shows `rect` enlarged by `margin`. */
  fit(rect: Rect, size: Size, margin: number): View {
    return View.fit(rect, size, this.aspect, margin, this.down && !this.geo ? -1 : 1);
  }

  /** The view of all points. */
  whole(size: Size): View {
    return this.fit(this.extent, size, 1.06);
  }

  /** The view of some rectangles and their surroundings, or of all points if that is closer. */
  around(rects: readonly Rect[], size: Size, margin: number): View {
    const whole = this.whole(size);
    if (rects.length === 0) return whole;
    // On the globe the others gather around the widest, so that islands across the antimeridian stay together.
    const widest = rects.reduce((p, q) => (q.x1 - q.x0 > p.x1 - p.x0 ? q : p));
    const beside = this.fit(this.closed(whole.nearest(widest)), size, margin);
    const all = rects
      .map((rect) => this.closed(beside.nearest(rect)))
      .reduce((p, q) => ({
        x0: Math.min(p.x0, q.x0),
        y0: Math.min(p.y0, q.y0),
        x1: Math.max(p.x1, q.x1),
        y1: Math.max(p.y1, q.y1),
      }));
    const near = this.fit(all, size, margin);
    const sight = whole.rect;
    const shown = all.x0 >= sight.x0 && all.x1 <= sight.x1 && all.y0 >= sight.y0 && all.y1 <= sight.y1;
    return near.sx > whole.sx || near.sy > whole.sy || !(shown || this.geo) ? near : whole;
  }

  /** A close view of a pair at the aspect of `whole`. Ends that coincide are shown with some surroundings. */
  closeUp(pair: Pair, whole: View, size: Size): View {
    const [{ x0, y0, x1, y1 }] = this.segments(pair);
    const x = (x0 + x1) / 2;
    const y = (y0 + y1) / 2;
    const at = (sy: number): View => whole.resized(size).pinned(x, y, size.width / 2, size.height / 2, sy);
    // On the globe, only a close view has the aspect that holds around the pair.
    const close = at(whole.sy * 1e3);
    const length = Math.hypot((x1 - x0) * close.sx, (y1 - y0) * close.sy);
    const zoom = length > 0 ? Math.min(size.width, size.height) / 4 / length : 0.1;
    return at(clamp(close.sy * zoom, whole.sy / 8, whole.sy * 1e12));
  }
}
