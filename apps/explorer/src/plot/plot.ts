/** The SVG plot: the points with axes on the left; the enlarged pair and the legend on the right. */

import type { Pair } from "@crcp/geometry";
import { counted } from "@crcp/io/portable";
import { shiftToward } from "../common/images.js";
import { Palette } from "../common/palette.js";
import { insideTest } from "../common/ranges.js";
import { placeOf, weightOf } from "../common/scene.js";
import type { View } from "../common/view.js";
import { distanceText, idOf, inFile, pointName, rowOf, shortened } from "../common/wording.js";
import type { PlotInput, Scene } from "../types.js";
import { axes, keyLine, LEFT, LEGEND_WIDTH, legend, SOFT, sheet } from "./frame.js";
import { panel, type Subject } from "./panel.js";
import { factsOf, shadesOf, subjectOf, viewOf } from "./subject.js";
import { tag, text } from "./svg.js";

const PAGE = { width: 1080, height: 720 };
const MAIN = { x: LEFT, y: 60, size: { width: 680, height: 590 } };
const INSET = { x: 790, y: 60, size: { width: LEGEND_WIDTH, height: 220 } };
const LEGEND_TOP = 394;
const NAME_LENGTH = 36;

/** Whether a point is about as deep as the pair on the undrawn axes, and so as near to it as it looks. */
function depthTest(scene: Scene, { a, b, distance }: Pair): (point: number) => boolean {
  const [from, to] = [placeOf(scene, a), placeOf(scene, b)];
  const shift = shiftToward(scene, to, from);
  const sides = (pick: typeof Math.min, sign: number): number[] =>
    scene.axes.map((_, axis) => {
      if (axis < 2) return sign * Infinity;
      const weight = weightOf(scene, axis);
      const reach = weight > 0 ? distance / weight : (scene.metric.gaps?.[axis] ?? Infinity);
      return pick(from[axis], to[axis] + shift[axis]) + sign * reach;
    });
  return insideTest(scene, [{ box: { min: sides(Math.min, -1), max: sides(Math.max, 1) } }]);
}

function inset(subject: Subject, pair: Pair, whole: View): string {
  const { plane, palette } = subject;
  const { scene } = plane;
  const outlines = subject.outlines.map((outline) => ({ ...outline, shade: undefined }));
  const asDeep = depthTest(scene, pair);
  const takesPart = (point: number): boolean => subject.takesPart(point) && asDeep(point);
  const below = INSET.y + INSET.size.height;
  const points = [pair.a, pair.b];
  // Long names take two lines, so that the id does not crowd out the color.
  const long = points.some((point) => [...pointName(scene, point)].length > NAME_LENGTH);
  const ends = points.map((point, i) => {
    const color = scene.colors[point];
    const y = below + 40 + (long ? 32 : 18) * i;
    if (!long) return keyLine(INSET.x, y, palette.css(color), pointName(scene, point));
    const id = (idOf(scene, point) || `row ${rowOf(scene, point)}`) + inFile(scene, point);
    return (
      keyLine(INSET.x, y, palette.css(color), shortened(scene.labels[color], NAME_LENGTH)) +
      text(INSET.x + 16, y + 14, shortened(id, NAME_LENGTH), SOFT)
    );
  });
  return tag(
    "g",
    { class: "inset" },
    text(INSET.x, INSET.y - 8, "The closest pair, enlarged", SOFT),
    panel(
      { ...subject, outlines, pairs: [pair], takesPart },
      plane.closeUp(pair, whole, INSET.size),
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

export function renderPlot(input: PlotInput): string {
  const shades = shadesOf([input]);
  const subject = subjectOf(input, new Palette(input), shades);
  const view = viewOf(subject, MAIN.size);
  return sheet(
    input,
    PAGE,
    [
      counted(input.colors.length - (input.shapes ? input.pairs.length : 0), "point"),
      ...factsOf(input, subject),
    ],
    panel(shades ? { ...subject, takesPart: () => false } : subject, view, MAIN.x, MAIN.y),
    axes(input, view, MAIN.x, MAIN.y),
    subject.pairs.length > 0
      ? inset(subject, subject.pairs[0], view)
      : text(INSET.x, INSET.y + 12, "No pair", { "font-size": 15 }),
    legend([subject], shades, INSET.x, LEGEND_TOP),
  );
}
