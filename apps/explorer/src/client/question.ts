/** From what the user chose to what the index is asked. */
import type { Box } from "@crcp/geometry";
import { isGeo } from "../common/scene.js";
import { wrapLongitude } from "../common/view.js";
import type { MetricChoice, PageInput, Region } from "../types.js";
import type { Between } from "../worker/protocol.js";
import type { Choices, Shape } from "./choices.js";

/** Gives the value of a typed side, or throws an error that says what is wrong with it. */
export type SideReader = (text: string) => number;

interface Problem {
  readonly axis: number;
  /** 0 for the low side and 1 for the high side; neither where they do not fit each other. */
  readonly side?: number;
  readonly message: string;
}

/** Where pairs are sought, and how they are measured. */
export interface Place {
  readonly scene: PageInput;
  /** Open on an axis that has a problem. */
  readonly box: Box;
  readonly shape: Region | undefined;
  /** Those of the box and the shape that rule anything out. */
  readonly regions: readonly Region[];
  /** While there is one, nothing is asked. */
  readonly problems: readonly Problem[];
}

export interface Question {
  readonly place: Place;
  /** The labels as `--between` and `--and` take them: the first list is empty only if both are. */
  readonly labels: Choices["ends"];
  readonly between: Between | undefined;
}

/** A map is also measured in degrees, unless the command would then count a third axis in the distance. */
export function basesOf(input: PageInput): MetricChoice["base"][] {
  const { metric, axes, command } = input;
  const skewed = metric.cell && !("length" in metric.cell);
  const fixed = skewed || (isGeo(input) && axes.length > 2 && command.boxAxes !== 2);
  const onGlobe = isGeo(input) ? (["geo", "wgs84"] as const) : [];
  return [...new Set([metric.base, ...onGlobe, ...(fixed ? [] : [1, 2, Infinity])])];
}

export function sceneUnder(input: PageInput, base: MetricChoice["base"]): PageInput {
  if (base === input.metric.base) return input;
  if (!isGeo(input)) return { ...input, metric: { ...input.metric, base } };
  const weights = input.axes.map((_, axis) => +(axis < 2));
  return { ...input, metric: { ...input.metric, base, weights }, unit: "°" };
}

export function isBounded({ min, max }: Box, axis: number): boolean {
  return min[axis] > -Infinity || max[axis] < Infinity;
}

function regionOf({ regions = [] }: PageInput, shape: Shape): Region {
  if ("listed" in shape) return regions[shape.listed];
  return "corners" in shape ? { polygon: [[...shape.corners, shape.corners[0]]] } : shape;
}

export function placeFrom(
  scene: PageInput,
  sides: Choices["sides"],
  chosen: Shape | undefined,
  readers: readonly SideReader[],
): Place {
  const problems: Problem[] = [];
  const spans = sides.map((texts, axis) => {
    const [low, high] = texts.map((text, side) => {
      try {
        const value = text.trim() === "" ? Infinity : readers[axis](text);
        // As in the command, an infinity of either sign leaves the side open.
        return Number.isFinite(value) ? value : [-Infinity, Infinity][side];
      } catch (error) {
        // What follows a semicolon is advice on options, which the page does not have.
        problems.push({ axis, side, message: (error as Error).message.split("; ")[0] });
        return NaN;
      }
    });
    if (low <= high || (low > high && axis === 0 && isGeo(scene))) return [low, high];
    const crossing = axis === 0 && scene.unit === "°";
    const why = crossing ? "; a box crosses the antimeridian only under the great-circle distance" : "";
    if (low > high) problems.push({ axis, message: `the low side is above the high side${why}` });
    return [-Infinity, Infinity];
  });
  const box = { min: spans.map(([low]) => low), max: spans.map(([, high]) => high) };
  const shape = chosen && regionOf(scene, chosen);
  const bounded = spans.some((_, axis) => isBounded(box, axis));
  return { scene, box, shape, problems, regions: [...(bounded ? [{ box }] : []), ...(shape ? [shape] : [])] };
}

export function questionFrom(place: Place, [first, second]: Choices["ends"]): Question {
  const labels = first.length > 0 ? ([first, second] as const) : ([second, first] as const);
  if (labels[0].length === 0) return { place, labels, between: undefined };
  const [one, other] = labels.map((list) =>
    list.map((label) => place.scene.labels.indexOf(label)).filter((color) => color >= 0),
  );
  return { place, labels, between: [one, labels[1].length > 0 ? other : "any"] };
}

/** What was understood of a map's sides, where that may not be what was meant. */
export function sideNotes({ scene, box: { min, max } }: Place): string[] {
  if (!isGeo(scene)) return [];
  const [west, east] = [min[0], max[0]];
  const beyond = (axis: number, limit: number): number[] =>
    [min[axis], max[axis]].filter((side) => Number.isFinite(side) && Math.abs(side) > limit);
  const notes = [
    ...(east - west >= 360 ? [] : beyond(0, 180)).map(
      (side) => `The longitude ${side} is read as ${wrapLongitude(side)}.`,
    ),
    ...beyond(1, 90).map((side) => `The latitude ${side} is past the pole; latitudes run from -90 to 90.`),
  ];
  if (west > east) {
    const width = Number((360 - ((west - east) % 360)).toFixed(9));
    notes.push(`The box runs east from ${west} across the antimeridian to ${east}, and is ${width}° wide.`);
    notes.push("For the other way round, exchange the two.");
  }
  return notes;
}

export function problemText({ axes }: PageInput, { axis, message }: Problem): string {
  return `${axes[axis].name}: ${message}.`;
}
