/**
 * One framed picture of the points, the regions, the lines and the pairs.
 * At most one dot is drawn in each cell of a grid of a few pixels, so its size does not grow with the points.
 */

import type { Pair } from "@crcp/geometry";
import { dotRadius, drawingOrder } from "../common/dots.js";
import { boundsOf, type Outline, type Path, pathData, pixelPaths } from "../common/outline.js";
import { INK, MUTED, type Palette, SWATCHES } from "../common/palette.js";
import type { Plane, Segment } from "../common/plane.js";
import { clamp, type View } from "../common/view.js";
import { tag } from "./svg.js";

const CELL_PIXELS = 3;
/** More outlines than this are drawn thin. */
const FEW_OUTLINES = 12;

/** What every panel of a plot draws. */
export interface Subject {
  readonly plane: Plane;
  readonly palette: Palette;
  readonly outlines: readonly (Outline & { readonly shade?: string })[];
  readonly lines: readonly { readonly color: number; readonly path: Path }[];
  readonly shapes: Subject["lines"];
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
function thinned({ plane, takesPart }: Subject, view: View): Dot[] {
  const { width, height } = view.size;
  const columns = Math.ceil(width / CELL_PIXELS);
  const cells = new Map<number, Dot>();
  const settled = new Uint8Array(columns * Math.ceil(height / CELL_PIXELS));
  const order = drawingOrder(plane.scene.colors.length);
  for (const shift of view.turns) {
    for (const point of order) {
      const x = view.px(plane.x(point) + shift);
      const y = view.py(plane.y(point));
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
  const { plane, palette, takesPart } = subject;
  const shown = thinned(subject, view);
  const paths = new Map([MUTED, ...SWATCHES].map((css) => [css, { x: 0, y: 0, d: "" }]));
  for (const { point, x, y } of shown) {
    const path = paths.get(takesPart(point) ? palette.css(plane.scene.colors[point]) : MUTED);
    if (path) Object.assign(path, { x, y, d: `${path.d}m${x - path.x} ${y - path.y}h0` });
  }
  const width = clamp(2 * dotRadius(shown.length, view.size), CELL_PIXELS, 5);
  const drawn = [...paths].filter(([, { d }]) => d).map(([stroke, { d }]) => tag("path", { stroke, d }));
  return tag("g", { class: "points", "stroke-width": width, "stroke-linecap": "round" }, ...drawn);
}

function regions({ outlines }: Subject, view: View): string {
  const fills = outlines.map(({ rings, bounds, shade }) => {
    const d = shade && pathData(pixelPaths(rings, bounds, view));
    return d ? tag("path", { class: "shade", d, fill: shade }) : "";
  });
  const edges = outlines.map(({ edges, bounds }) => {
    const d = pathData(pixelPaths(edges, bounds, view));
    return d && tag("path", { class: "region", d });
  });
  const stroke =
    outlines.length > FEW_OUTLINES
      ? { stroke: "#596170", "stroke-width": 0.5 }
      : { stroke: INK, "stroke-width": 1.3 };
  return (
    tag("g", { "fill-rule": "evenodd", opacity: 0.8 }, ...fills) +
    tag("g", { ...stroke, "stroke-linecap": "square", "stroke-linejoin": "round" }, ...edges)
  );
}

function lines({ lines, shapes, palette }: Subject, view: View): string {
  const paths = [...shapes, ...lines].map(({ color, path }) => {
    const d = pathData(pixelPaths([path], boundsOf([path]), view));
    return d && tag("path", { class: "line", d, stroke: palette.css(color) });
  });
  return tag("g", { "stroke-width": 1.5, "stroke-linejoin": "round" }, ...paths);
}

/** An end that is only the image of its point is hollow. */
function pairMark({ plane, palette }: Subject, pair: Pair, line: Segment, closest: boolean): string {
  const { x0, y0, x1, y1, image } = line;
  const end = (which: "a" | "b", cx: number, cy: number): string => {
    const css = palette.css(plane.scene.colors[pair[which]]);
    return tag("circle", {
      cx,
      cy,
      r: closest ? 5 : 2.5,
      ...(which === image ? { fill: "#fff", stroke: css } : { fill: css }),
    });
  };
  const parts = [tag("line", { x1: x0, y1: y0, x2: x1, y2: y1 }), end("a", x0, y0), end("b", x1, y1)];
  if (closest && Math.hypot(x1 - x0, y1 - y0) < 16) {
    parts.push(tag("circle", { cx: (x0 + x1) / 2, cy: (y0 + y1) / 2, r: 14 }));
  }
  return tag("g", { class: "pair", "stroke-width": closest ? 2 : 1 }, ...parts);
}

/** The panel with its top left corner at (x, y). */
export function panel(subject: Subject, view: View, x: number, y: number): string {
  const pairs = subject.pairs.flatMap((pair, rank) =>
    subject.plane.segmentPixels(pair, view).map((line) => pairMark(subject, pair, line, rank === 0)),
  );
  const layers = [
    dots(subject, view),
    regions(subject, view),
    lines(subject, view),
    tag("g", { stroke: INK }, ...pairs.reverse()),
  ];
  return (
    tag("svg", { x, y, ...view.size, fill: "none" }, ...layers) +
    tag("rect", { x, y, ...view.size, fill: "none", stroke: "#8a919e" })
  );
}
