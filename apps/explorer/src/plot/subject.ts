/** From a plot's input to what its panels draw, and to the words above them. */
import type { Box } from "@crcp/geometry";
import { boundsOf, outlinesOf, pathOf } from "../common/outline.js";
import type { Palette } from "../common/palette.js";
import { Plane } from "../common/plane.js";
import { insideTest } from "../common/ranges.js";
import { isGeo } from "../common/scene.js";
import { Shades } from "../common/shades.js";
import type { Size, View } from "../common/view.js";
import { countText, metricTexts, radiusText, rangeText } from "../common/wording.js";
import type { Line, PlotInput } from "../types.js";
import type { Subject } from "./panel.js";

const MOST_MARKS = 1000;
/** On a shaded map, more marks than this would hide the shades. */
const MOST_MARKS_ON_SHADES = 10;

/** One scale for all the inputs, if any has several regions with a distance. */
export function shadesOf(inputs: readonly PlotInput[]): Shades | undefined {
  const distances = inputs.map(({ regions = [] }) => regions.flatMap(({ distance }) => distance ?? []));
  return distances.some(({ length }) => length > 1) ? new Shades(distances.flat()) : undefined;
}

export function subjectOf(input: PlotInput, palette: Palette, shades: Shades | undefined): Subject {
  const { regions = [], where } = input;
  const plane = new Plane(input);
  const drawn = (lines: readonly Line[] = []): Subject["lines"] =>
    lines.map((line) => ({ color: line.color, path: pathOf(plane, line) }));
  return {
    plane,
    palette,
    outlines: regions.flatMap((region) => {
      const shade = region.distance === undefined ? undefined : shades?.css(region.distance);
      return outlinesOf(plane, region).map((outline) => ({ ...outline, shade }));
    }),
    lines: drawn(input.lines),
    shapes: drawn(input.shapes),
    pairs: input.pairs
      .toSorted((p, q) => p.distance - q.distance || p.a - q.a || p.b - q.b)
      .slice(0, shades ? MOST_MARKS_ON_SHADES : MOST_MARKS),
    takesPart: insideTest(input, [
      ...(regions.length === 1 ? regions : []),
      ...(where ? [{ box: where }] : []),
    ]),
  };
}

/** Frames the regions, or else the lines, or else all points. */
export function viewOf({ plane, outlines, lines }: Subject, size: Size): View {
  const framed =
    outlines.length > 0 ? outlines.map(({ bounds }) => bounds) : lines.map(({ path }) => boundsOf([path]));
  return plane.around(
    framed.filter(({ x0, x1 }) => x0 <= x1),
    size,
    1.25,
  );
}

/** The axes that the picture leaves out, each with its range if one box bounds it. */
function hiddenRanges({ scene, hidden }: Plane, box: Box | undefined): string[] {
  return hidden.map((axis) => (box && rangeText(scene, box, axis)) ?? `any ${scene.axes[axis].name}`);
}

/** What was asked, and what is left out. */
export function factsOf(input: PlotInput, { plane, pairs }: Subject): string[] {
  const { regions = [], where } = input;
  const only = regions.length === 1 ? regions[0] : undefined;
  return [
    ...(only?.name ? [only.name] : []),
    ...(only && "radius" in only ? [`within ${radiusText(input, only.radius)}`] : []),
    ...metricTexts(input),
    ...(only && "radius" in only && !isGeo(input) && !where
      ? []
      : hiddenRanges(plane, only && "box" in only ? only.box : where)),
    ...(input.pairs.length > pairs.length ? [`the closest ${countText(pairs.length)} pairs are marked`] : []),
  ];
}
