/** The SVG plot: the points with axes on the left; the enlarged pair and the legend on the right. */

import type { Box, Pair } from "@crcp/geometry";
import { INK, Palette } from "../common/palette.js";
import {
  aspectOf,
  closed,
  closeUp,
  coordinate,
  extentOf,
  isGeo,
  rectOfBox,
  within,
} from "../common/plane.js";
import { ticksOf } from "../common/ticks.js";
import { type Rect, View } from "../common/view.js";
import {
  axisTitle,
  countText,
  distanceText,
  gapTexts,
  metricName,
  pointName,
  shortened,
  valueText,
} from "../common/wording.js";
import { escaped } from "../markup.js";
import type { PlotInput, Scene } from "../types.js";
import { panel, type Subject } from "./panel.js";
import { tag, text } from "./svg.js";

const PAGE = { width: 1080, height: 720 };
const MAIN = { x: 84, y: 60, size: { width: 680, height: 590 } };
const INSET = { x: 790, y: 60, size: { width: 270, height: 220 } };
const LEGEND = { y: 372, rows: 16, rowHeight: 17 };
const MAX_MARKS = 1000;
const SOFT = { fill: "#596170" };

/** The boxes and their surroundings; all the points where there is no box or it holds them all. */
function frame(scene: Scene, boxes: readonly Box[]): View {
  const extent = extentOf(scene);
  const whole = View.fit(extent, MAIN.size, aspectOf(scene), 1.06);
  if (boxes.length === 0) return whole;
  const around = boxes
    .map((box) => closed(whole.nearest(rectOfBox(scene, box)), extent))
    .reduce(
      (p, q): Rect => ({
        x0: Math.min(p.x0, q.x0),
        y0: Math.min(p.y0, q.y0),
        x1: Math.max(p.x1, q.x1),
        y1: Math.max(p.y1, q.y1),
      }),
    );
  const near = View.fit(around, MAIN.size, aspectOf(scene), 1.25);
  return near.sx > whole.sx || near.sy > whole.sy ? near : whole;
}

function insideTest(scene: Scene, boxes: readonly Box[]): (point: number) => boolean {
  if (boxes.length !== 1) return () => true;
  const [box] = boxes;
  const { x0, x1 } = rectOfBox(scene, box);
  const turns = isGeo(scene) ? [-360, 0, 360] : [0];
  const spans = (x: number): boolean => turns.some((turn) => x + turn >= x0 && x + turn <= x1);
  return (point) => spans(coordinate(scene, point, 0)) && within(scene, point, box, 1);
}

function axes(scene: Scene, view: View): string {
  const { x, y, size } = MAIN;
  const bottom = y + size.height;
  const mark = (x1: number, y1: number, x2: number, y2: number): string =>
    tag("line", { x1, y1, x2, y2, stroke: INK });
  const across = ticksOf(scene, view, 0).map(
    ({ pixel, label }) =>
      mark(x + pixel, bottom, x + pixel, bottom + 5) + text(x + pixel, bottom + 18, label),
  );
  const down = ticksOf(scene, view, 1).map(
    ({ pixel, label }) =>
      mark(x - 5, y + pixel, x, y + pixel) + text(x - 8, y + pixel + 4, label, { "text-anchor": "end" }),
  );
  const [xTitle, yTitle = ""] = scene.axes.map((axis) => shortened(axisTitle(axis), 60));
  const titles = [
    text(x + size.width / 2, bottom + 38, xTitle),
    text(-(y + size.height / 2), 16, yTitle, { transform: "rotate(-90)" }),
  ];
  return tag("g", { class: "axes", "text-anchor": "middle" }, ...across, ...down, ...titles);
}

function keyLine(y: number, css: string, words: string): string {
  return tag("circle", { cx: INSET.x + 5, cy: y - 4, r: 5, fill: css }) + text(INSET.x + 16, y, words);
}

/** Whether a point is about as deep as the pair on the undrawn axes, and so as near to it as it looks. */
function depthTest(scene: Scene, { a, b, distance }: Pair): (point: number) => boolean {
  const { weights, gaps } = scene.metric;
  const sides = (pick: typeof Math.min, sign: number): number[] =>
    scene.axes.map((_, axis) => {
      const weight = isGeo(scene) ? 0 : (weights?.[axis] ?? 1);
      const reach = weight > 0 ? distance / weight : (gaps?.[axis] ?? Infinity);
      return pick(coordinate(scene, a, axis), coordinate(scene, b, axis)) + sign * reach;
    });
  const slab = { min: sides(Math.min, -1), max: sides(Math.max, 1) };
  return (point) => within(scene, point, slab, 2);
}

function inset(subject: Subject, pair: Pair, whole: View): string {
  const { scene, palette } = subject;
  const asDeep = depthTest(scene, pair);
  const takesPart = (point: number): boolean => subject.takesPart(point) && asDeep(point);
  const below = INSET.y + INSET.size.height;
  const ends = [pair.a, pair.b].map((point, i) =>
    keyLine(below + 40 + 18 * i, palette.css(scene.colors[point]), shortened(pointName(scene, point), 36)),
  );
  return tag(
    "g",
    { class: "inset" },
    text(INSET.x, INSET.y - 8, "The closest pair, enlarged", SOFT),
    panel(
      { ...subject, pairs: [pair], takesPart },
      closeUp(scene, pair, whole, INSET.size),
      INSET.x,
      INSET.y,
    ),
    text(INSET.x, below + 21, `Distance ${distanceText(scene, pair.distance)}`, {
      "font-size": 15,
      "font-weight": "bold",
    }),
    ...ends,
  );
}

/** The colors with the most points taking part. */
function legend({ scene, palette, takesPart }: Subject): string {
  const counts = new Uint32Array(scene.labels.length);
  for (let point = 0; point < scene.colors.length; point++) counts[scene.colors[point]] += +takesPart(point);
  const colors = palette.ranking.filter((color) => counts[color] > 0).sort((p, q) => counts[q] - counts[p]);
  const lineAt = (row: number): number => LEGEND.y + row * LEGEND.rowHeight;
  const rows = colors.slice(0, LEGEND.rows).map(
    (color, row) =>
      keyLine(lineAt(row), palette.css(color), shortened(scene.labels[color], 27)) +
      text(INSET.x + INSET.size.width, lineAt(row), countText(counts[color]), {
        ...SOFT,
        "text-anchor": "end",
      }),
  );
  const rest = colors.length - rows.length;
  if (rest > 0) rows.push(text(INSET.x + 16, lineAt(rows.length), `and ${countText(rest)} more`, SOFT));
  return tag("g", { class: "legend" }, ...rows);
}

/** The axes that the picture leaves out, each with its range if the one box bounds it. */
function undrawnRanges(scene: Scene, boxes: readonly Box[]): string[] {
  return scene.axes.slice(2).map((axis, i) => {
    const sides = boxes.length === 1 ? [boxes[0].min[i + 2], boxes[0].max[i + 2]] : [];
    const range = sides.map((side) => (Number.isFinite(side) ? valueText(axis, side) : ""));
    return range.some(Boolean) ? `${axis.name} ${range.join("..")}` : `any ${axis.name}`;
  });
}

export function renderPlot(input: PlotInput): string {
  const boxes = input.boxes?.slice(0, MAX_MARKS) ?? [];
  const pairs = input.pairs.toSorted((p, q) => p.distance - q.distance).slice(0, MAX_MARKS);
  const takesPart = insideTest(input, boxes);
  const subject: Subject = { scene: input, palette: new Palette(input), boxes, pairs, takesPart };
  const view = frame(input, boxes);
  const facts = [
    `${countText(input.colors.length)} points`,
    `${metricName(input.metric.base)} distance`,
    ...gapTexts(input),
    ...undrawnRanges(input, boxes),
    ...(input.pairs.length > MAX_MARKS ? [`the closest ${countText(MAX_MARKS)} pairs are marked`] : []),
  ];
  return tag(
    "svg",
    {
      xmlns: "http://www.w3.org/2000/svg",
      ...PAGE,
      viewBox: `0 0 ${PAGE.width} ${PAGE.height}`,
      role: "img",
      fill: INK,
      "font-family": "system-ui, sans-serif",
      "font-size": 12,
    },
    tag("title", {}, escaped(input.title)),
    tag("rect", { ...PAGE, fill: "#fff" }),
    text(MAIN.x, 30, shortened(input.title, 70), { "font-size": 17, "font-weight": "bold" }),
    text(MAIN.x, MAIN.y - 8, shortened(facts.join(" · "), 125), { ...SOFT, "font-size": 10.5 }),
    panel(subject, view, MAIN.x, MAIN.y),
    axes(input, view),
    pairs.length > 0
      ? inset(subject, pairs[0], view)
      : text(INSET.x, INSET.y + 12, "No pair", { "font-size": 15 }),
    legend(subject),
    text(MAIN.x, PAGE.height - 10, shortened(input.credit ?? "", 150), { ...SOFT, "font-size": 11 }),
  );
}
