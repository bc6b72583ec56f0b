/** What surrounds the panels of a plot: the sheet with its title, the axes and the legends. */
import { INK } from "../common/palette.js";
import type { Shades } from "../common/shades.js";
import { ticksOf } from "../common/ticks.js";
import type { Size, View } from "../common/view.js";
import { axisTitle, countText, distanceText, shortened } from "../common/wording.js";
import { escaped } from "../markup.js";
import type { Scene } from "../types.js";
import type { Subject } from "./panel.js";
import { tag, text } from "./svg.js";

/** The room for the labels and the title of the axis that runs up. */
export const LEFT = 84;
export const LEGEND_WIDTH = 270;
export const SOFT = { fill: "#596170" };
const LEGEND_ROWS = 16;
const ROW_HEIGHT = 17;

export function sheet(
  { title, credit = "" }: Scene,
  size: Size,
  facts: string[],
  ...parts: string[]
): string {
  return tag(
    "svg",
    {
      xmlns: "http://www.w3.org/2000/svg",
      ...size,
      viewBox: `0 0 ${size.width} ${size.height}`,
      role: "img",
      fill: INK,
      "font-family": "system-ui, sans-serif",
      "font-size": 12,
    },
    tag("title", {}, escaped(title)),
    tag("rect", { ...size, fill: "#fff" }),
    text(LEFT, 30, shortened(title, 70), { "font-size": 17, "font-weight": "bold" }),
    text(LEFT, 52, shortened(facts.join(" · "), 125), { ...SOFT, "font-size": 10.5 }),
    ...parts,
    text(LEFT, size.height - 10, shortened(credit, 150), { ...SOFT, "font-size": 11 }),
  );
}

/** For the panel with its top left corner at (x, y). */
export function axes(scene: Scene, view: View, x: number, y: number): string {
  const { size } = view;
  const bottom = y + size.height;
  const mark = (x1: number, y1: number, x2: number, y2: number): string =>
    tag("line", { x1, y1, x2, y2, stroke: INK });
  const across = ticksOf(scene.axes[0], view, 0).map(
    ({ pixel, label }) =>
      mark(x + pixel, bottom, x + pixel, bottom + 5) + text(x + pixel, bottom + 18, label),
  );
  const down = ticksOf(scene.axes[1], view, 1).map(
    ({ pixel, label }) =>
      mark(x - 5, y + pixel, x, y + pixel) + text(x - 8, y + pixel + 4, label, { "text-anchor": "end" }),
  );
  const [xTitle, yTitle = ""] = scene.axes.map((axis) => shortened(axisTitle(axis), size.height / 8));
  const titles = [
    text(x + size.width / 2, bottom + 38, xTitle),
    text(-(y + size.height / 2), x - LEFT + 16, yTitle, { transform: "rotate(-90)" }),
  ];
  return tag("g", { class: "axes", "text-anchor": "middle" }, ...across, ...down, ...titles);
}

export function keyLine(x: number, y: number, css: string, words: string): string {
  return tag("circle", { cx: x + 5, cy: y - 4, r: 5, fill: css }) + text(x + 16, y, words);
}

/** The shades if there are any, and otherwise the colors with the most points taking part. */
export function legend(
  subjects: readonly Subject[],
  shades: Shades | undefined,
  x: number,
  y: number,
): string {
  const rows = shades ? shadeRows(subjects[0].plane.scene, shades, x, y) : colorRows(subjects, x, y);
  return tag("g", { class: "legend" }, ...rows);
}

function colorRows(subjects: readonly Subject[], x: number, y: number): string[] {
  const [{ palette, plane }] = subjects;
  const { labels } = plane.scene;
  const counts = new Uint32Array(labels.length);
  for (const { plane, takesPart } of subjects) {
    const { colors } = plane.scene;
    for (let point = 0; point < colors.length; point++) counts[colors[point]] += +takesPart(point);
  }
  const colors = palette.ranking.filter((color) => counts[color] > 0).sort((p, q) => counts[q] - counts[p]);
  const rows = colors.slice(0, LEGEND_ROWS).map(
    (color, row) =>
      keyLine(x, y + row * ROW_HEIGHT, palette.css(color), shortened(labels[color], 27)) +
      text(x + LEGEND_WIDTH, y + row * ROW_HEIGHT, countText(counts[color]), {
        ...SOFT,
        "text-anchor": "end",
      }),
  );
  const rest = colors.length - rows.length;
  return rest > 0
    ? [...rows, text(x + 16, y + rows.length * ROW_HEIGHT, `and ${countText(rest)} more`, SOFT)]
    : rows;
}

function shadeRows(scene: Scene, { classes }: Shades, x: number, top: number): string[] {
  const rows = classes.map(({ css, low, high }, row) => {
    const y = top + (row + 1) * (ROW_HEIGHT + 3);
    const span = [...new Set([low, high].map((distance) => distanceText(scene, distance)))].join(" to ");
    return (
      tag("rect", { x, y: y - 12, width: 24, height: 16, fill: css, opacity: 0.8 }) + text(x + 32, y, span)
    );
  });
  return [text(x, top, "The closest pair in each region", SOFT), ...rows];
}
