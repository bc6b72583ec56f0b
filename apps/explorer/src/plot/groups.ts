/** The SVG plot of several groups: a panel for each, under its name and closest pair, and one legend for all. */
import { counted } from "@crcp/io/portable";
import { Palette } from "../common/palette.js";
import { distanceText, pointName, shortened } from "../common/wording.js";
import { escaped } from "../markup.js";
import type { GroupPlot } from "../types.js";
import { axes, LEFT, LEGEND_WIDTH, legend, SOFT, sheet } from "./frame.js";
import { panel } from "./panel.js";
import { factsOf, shadesOf, subjectOf, viewOf } from "./subject.js";
import { tag, text } from "./svg.js";

const SIZE = { width: 380, height: 320 };
const TOP = 66;
/** The room above a panel for its caption, and below it for its axis. */
const [ABOVE, BELOW] = [58, 46];
const CELL = { width: LEFT + SIZE.width + 16, height: ABOVE + SIZE.height + BELOW };

/**
 * @param groups At least one. All have the same labels, which have one swatch throughout.
 * @param count The number of groups, with those that are not drawn.
 */
export function renderGroups(groups: readonly GroupPlot[], count = groups.length): string {
  const [palette, shades] = [new Palette(...groups), shadesOf(groups)];
  const subjects = groups.map((group) => subjectOf(group, palette, shades));
  const columns = Math.ceil(Math.sqrt(groups.length));
  const panels = subjects.map((subject, i) => {
    const [group, [pair]] = [groups[i], subject.pairs];
    const x = LEFT + (i % columns) * CELL.width;
    const y = TOP + ABOVE + Math.floor(i / columns) * CELL.height;
    const view = viewOf(subject, SIZE);
    const ends = pair ? [pair.a, pair.b].map((point) => shortened(pointName(group, point), 30)) : [];
    return tag(
      "g",
      { class: "group" },
      tag("title", {}, escaped(group.label)),
      text(x, y - 40, shortened(group.label, 46), { "font-size": 13, "font-weight": "bold" }),
      text(x, y - 23, pair ? `Distance ${distanceText(group, pair.distance)}` : "No pair"),
      text(x, y - 8, ends.join(" – "), { ...SOFT, "font-size": 11 }),
      panel(shades ? { ...subject, takesPart: () => false } : subject, view, x, y),
      axes(group, view, x, y),
    );
  });
  const right = columns * CELL.width + 10;
  const size = {
    width: right + LEGEND_WIDTH + 20,
    height: TOP + Math.ceil(groups.length / columns) * CELL.height + 24,
  };
  const drawn = count > groups.length ? `the first ${groups.length} of ` : "";
  const facts = new Set([
    drawn + counted(count, "group"),
    ...groups.flatMap((group, i) => factsOf(group, subjects[i])),
  ]);
  return sheet(groups[0], size, [...facts], ...panels, legend(subjects, shades, right, TOP + ABOVE + 10));
}
