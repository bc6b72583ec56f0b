/**
 * The linear map from the two drawn axes to pixels.
 * The globe is drawn equirectangular with its standard parallel in the middle of the view, so that boxes stay
 * rectangles, the poles stay finite, and shapes near the middle keep their proportions at every zoom.
 */
import { DEGREE, wrapLongitude as wrapped } from "@crcp/geometry/internal";

/** A rectangle of the data. On the globe `x1` may pass 180, so that `x0 <= x1` always. */
export interface Rect {
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The length of a unit of x over that of a unit of y; "free" where the two cannot be compared. */
export type Aspect = number | "geo" | "free";

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

export function ordered({ x0, y0, x1, y1 }: Rect): Rect {
  return { x0: Math.min(x0, x1), y0: Math.min(y0, y1), x1: Math.max(x0, x1), y1: Math.max(y0, y1) };
}

/** As the library does, but an east side stays at 180. */
export function wrapLongitude(x: number): number {
  return x === 180 ? x : wrapped(x);
}

export class View {
  /** Pixels for each unit of x; `sy` is the same for y. */
  readonly sx: number;

  private constructor(
    readonly size: Size,
    readonly cx: number,
    readonly cy: number,
    readonly sy: number,
    private readonly aspect: number | "geo",
    /** 1 where y runs up the picture, and −1 where it runs down. */
    readonly up: number,
  ) {
    // The wider the view, the closer the parallel to the equator: a whole world is never squeezed.
    const parallel = cy * Math.max(0, 1 - (size.height / sy / 180) ** 2);
    this.sx = sy * (aspect === "geo" ? Math.max(0.02, Math.cos(parallel * DEGREE)) : aspect);
  }

  /** The closest view that shows `rect` enlarged by `margin`. */
  static fit(rect: Rect, size: Size, aspect: Aspect, margin: number, up = 1): View {
    const cx = (rect.x0 + rect.x1) / 2;
    const cy = (rect.y0 + rect.y1) / 2;
    const longer = Math.max(rect.x1 - rect.x0, rect.y1 - rect.y0);
    const least = aspect === "free" || longer === 0 ? 0 : longer * 1e-9;
    const scale = (pixels: number, span: number, middle: number): number =>
      pixels / margin / (span || least || Math.max(1, Math.abs(middle) * 1e-6));
    const sx = scale(size.width, rect.x1 - rect.x0, cx);
    const sy = scale(size.height, rect.y1 - rect.y0, cy);
    let view = new View(size, cx, cy, sy, aspect === "free" ? sx / sy : aspect, up);
    // On the globe the aspect depends on the zoom, so one correction is not always enough.
    for (let i = 0; i < 3 && view.sx > sx; i++)
      view = new View(size, cx, cy, (view.sy * sx) / view.sx, view.aspect, up);
    return view;
  }

  get geo(): boolean {
    return this.aspect === "geo";
  }

  /** What is in sight. */
  get rect(): Rect {
    return ordered({
      x0: this.x(0),
      y0: this.y(this.size.height),
      x1: this.x(this.size.width),
      y1: this.y(0),
    });
  }

  /** The shifts of x at which the data is in sight. */
  get turns(): number[] {
    return this.turnsOf(-180, 180);
  }

  /** The shifts of x that bring some of a span into sight: the globe repeats every 360 degrees. */
  turnsOf(west: number, east: number): number[] {
    if (!this.geo || !Number.isFinite(east - west)) return [0];
    const { x0, x1 } = this.rect;
    const nearest = Math.round((this.cx - (west + east) / 2) / 360);
    return [-3, -2, -1, 0, 1, 2, 3]
      .map((turn) => 360 * (turn + nearest))
      .filter((shift) => east + shift >= x0 && west + shift <= x1);
  }

  px(x: number): number {
    return this.size.width / 2 + (x - this.cx) * this.sx;
  }

  py(y: number): number {
    return this.size.height / 2 - (y - this.cy) * this.sy * this.up;
  }

  x(px: number): number {
    return this.cx + (px - this.size.width / 2) / this.sx;
  }

  y(py: number): number {
    return this.cy - (py - this.size.height / 2) / (this.sy * this.up);
  }

  /** The copy of `rect` that lies nearest the middle of the view. */
  nearest(rect: Rect): Rect {
    if (!this.geo || !Number.isFinite(rect.x1 - rect.x0)) return rect;
    const shift = 360 * Math.round((this.cx - (rect.x0 + rect.x1) / 2) / 360);
    return { ...rect, x0: rect.x0 + shift, x1: rect.x1 + shift };
  }

  /** A rectangle in pixels, with `y0` at the top, cut off just out of sight so that open sides are finite. */
  pixels({ x0, y0, x1, y1 }: Rect, shift = 0): Rect {
    const across = (x: number): number => clamp(this.px(x + shift), -50, this.size.width + 50);
    const down = (y: number): number => clamp(this.py(y), -50, this.size.height + 50);
    return ordered({ x0: across(x0), y0: down(y1), x1: across(x1), y1: down(y0) });
  }

  /** The view at zoom `sy` that shows the place (x, y) at the pixel (px, py). */
  pinned(x: number, y: number, px: number, py: number, sy: number = this.sy): View {
    const free = y + (py - this.size.height / 2) / (sy * this.up);
    const cy = this.geo ? clamp(free, -90, 90) : free;
    const { sx } = new View(this.size, 0, cy, sy, this.aspect, this.up);
    return new View(this.size, x - (px - this.size.width / 2) / sx, cy, sy, this.aspect, this.up);
  }

  resized(size: Size): View {
    const zoom = Math.min(size.width, size.height) / Math.min(this.size.width, this.size.height);
    return new View(size, this.cx, this.cy, this.sy * zoom, this.aspect, this.up);
  }

  flipped(): View {
    return new View(this.size, this.cx, this.cy, this.sy, this.aspect, -this.up);
  }
}
