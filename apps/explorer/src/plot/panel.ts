/**
 * One framed picture of the points, the boxes and the pairs.
 * At most one dot is drawn in each cell of a grid of a few pixels, so its size does not grow with the points.
 */

import type { Box, Pair } from "@crcp/geometry";
import { INK, MUTED, type Palette, SWATCHES } from "../common/palette.js";
import { coordinate, dotRadius, drawingOrder, rectOfBox, segmentPixels } from "../common/plane.js";
import { clamp, type View } from "../common/view.js";
import type { Scene } from "../types.js";
import { tag } from "./svg.js";

const CELL_PIXELS = 3;

/** What every panel of a plot draws. */
export interface Subject {
  readonly scene: Scene;
  readonly palette: Palette;
  readonly boxes: readonly Box[];
  /** Closest first. */
  readonly pairs: readonly Pair[];
  /** Whether a point takes part in the query; the others are muted. */
  takesPart(point: number): boolean;
}

interface Dot {
  readonly point: number;
  readonly x: number;
  readonly y: number;
}

/** The dots by rows of cells. A cell shows a point that takes part, if it has one. */
function thinned({ scene, takesPart }: Subject, view: View): Dot[] {
  const { width, height } = view.size;
  const columns = Math.ceil(width / CELL_PIXELS);
  const cells = new Map<number, Dot>();
  const settled = new Uint8Array(columns * Math.ceil(height / CELL_PIXELS));
  const order = drawingOrder(scene.colors.length);
  for (const shift of view.turns) {
    for (const point of order) {
      const x = view.px(coordinate(scene, point, 0) + shift);
      const y = view.py(coordinate(scene, point, 1));
      if (!(x >= 0 && x < width && y >= 0 && y < height)) continue;
      const cell = Math.floor(y / CELL_PIXELS) * columns + Math.floor(x / CELL_PIXELS);
      if (settled[cell]) continue;
      settled[cell] = +takesPart(point);
      if (settled[cell] || !cells.has(cell)) cells.set(cell, { point, x: Math.round(x), y: Math.round(y) });
    }
  }
  return [...cells].sort(([p], [q]) => p - q).map(([, dot]) => dot);
}

/** One path for each swatch, in which a dot is a short step and a line of no length with round caps. */
function dots(subject: Subject, view: View): string {
  const { scene, palette, takesPart } = subject;
  const shown = thinned(subject, view);
  const paths = new Map([MUTED, ...SWATCHES].map((css) => [css, { x: 0, y: 0, d: "" }]));
  for (const { point, x, y } of shown) {
    const path = paths.get(takesPart(point) ? palette.css(scene.colors[point]) : MUTED);
    if (path) Object.assign(path, { x, y, d: `${path.d}m${x - path.x} ${y - path.y}h0` });
  }
  const width = clamp(2 * dotRadius(shown.length, view.size), CELL_PIXELS, 5);
  const drawn = [...paths].filter(([, { d }]) => d).map(([stroke, { d }]) => tag("path", { stroke, d }));
  return tag("g", { class: "points", "stroke-width": width, "stroke-linecap": "round" }, ...drawn);
}

function boxOutline(scene: Scene, box: Box, view: View): string {
  const { x0, y0, x1, y1 } = view.pixels(rectOfBox(scene, box));
  // A path, because a `rect` of no width is not drawn at all.
  const d = ["M", x0, y0, "H", x1, "V", y1, "H", x0].map((part) =>
    typeof part === "number" ? part.toFixed(1) : part,
  );
  return tag("path", { class: "box", d: `${d.join(" ")}Z`, "stroke-dasharray": "6 3" });
}

function pairMark({ scene, palette }: Subject, pair: Pair, view: View, closest: boolean): string {
  const { x0, y0, x1, y1 } = segmentPixels(scene, pair, view);
  const { width, height } = view.size;
  if (Math.max(x0, x1) < 0 || Math.min(x0, x1) > width || Math.max(y0, y1) < 0 || Math.min(y0, y1) > height)
    return "";
  const end = (point: number, cx: number, cy: number): string =>
    tag("circle", { cx, cy, r: closest ? 5 : 2.5, fill: palette.css(scene.colors[point]) });
  const parts = [tag("line", { x1: x0, y1: y0, x2: x1, y2: y1 }), end(pair.a, x0, y0), end(pair.b, x1, y1)];
  if (closest && Math.hypot(x1 - x0, y1 - y0) < 16) {
    parts.push(tag("circle", { cx: (x0 + x1) / 2, cy: (y0 + y1) / 2, r: 14 }));
  }
  return tag("g", { class: "pair", "stroke-width": closest ? 2 : 1 }, ...parts);
}

/** The panel with its top left corner at (x, y). */
export function panel(subject: Subject, view: View, x: number, y: number): string {
  const boxes = subject.boxes.map((box) => boxOutline(subject.scene, box, view));
  const pairs = subject.pairs.map((pair, rank) => pairMark(subject, pair, view, rank === 0)).reverse();
  const marks = tag("g", { stroke: INK }, ...boxes, ...pairs);
  return (
    tag("svg", { x, y, ...view.size, fill: "none" }, dots(subject, view), marks) +
    tag("rect", { x, y, ...view.size, fill: "none", stroke: "#8a919e" })
  );
}
