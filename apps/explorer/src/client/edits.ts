/** What a gesture makes of the region. New values are rounded to about a pixel, so they are short to read and copy. */

import { toMetric } from "@crcp/dataset/internal";
import { distance } from "@crcp/geometry";
import { boundsOf, type Corner, METERS_A_DEGREE } from "../common/outline.js";
import { isGeo, weightOf } from "../common/scene.js";
import { clamp, type Rect, wrapLongitude } from "../common/view.js";
import { isTime, TIME_UNITS, valueText } from "../common/wording.js";
import type { Axis, Ball, MetricChoice } from "../types.js";
import type { Choices } from "./choices.js";
import type { Model } from "./model.js";
import { isBounded } from "./question.js";
import type { Tool } from "./state.js";

type Edit = Partial<Choices>;

/** The times that can be written with a year of four digits, and the times of a day. */
const WRITABLE = { time: [Date.parse("0001-01-01"), Date.parse("9999-12-31")], clock: [0, 86_399_999] };

function roundedNumber(value: number, step: number): number {
  const exponent = Math.floor(Math.log10(step));
  const short = Number(`${Math.round(value / 10 ** exponent)}e${exponent}`);
  // A step far below the value's own precision leaves nothing to round.
  return Number.isNaN(short) ? value : short;
}

/** The roundest value within about `step` of `value`. */
export function rounded(axis: Axis | undefined, value: number, step: number): number {
  if (!axis || !isTime(axis)) return roundedNumber(value, step);
  const unit = TIME_UNITS.find(([, length]) => length <= step)?.[1] ?? 1;
  return Math.round(value / unit) * unit;
}

/** The sum of two decimals, without the stray digits that floating point gives it. */
function sum(p: number, q: number): number {
  const decimals = 14 - Math.floor(Math.log10(Math.max(Math.abs(p), Math.abs(q))));
  return decimals >= 0 && decimals <= 100 ? Number((p + q).toFixed(decimals)) : p + q;
}

function longitude(x: number): number {
  return Number(wrapLongitude(x).toFixed(12));
}

/** A place or a shift in the picture, rounded. */
function snapped({ plane, view }: Model, [x, y]: Corner): Corner {
  return [rounded(plane.axes[0], x, 1 / view.sx), rounded(plane.axes[1], y, 1 / view.sy)];
}

/** The values that a side or a corner may take on an axis. A map keeps them in degrees too, for the way back to meters. */
function limitsOf({ input, plane }: Model, axis: number): number[] {
  const kind = input.axes[axis]?.kind ?? "number";
  if (kind !== "number") return WRITABLE[kind];
  const limit = !isGeo(input) || axis > 1 ? Infinity : axis === 1 ? 90 : plane.geo ? Infinity : 180;
  return [-limit, limit];
}

function limited(model: Model, axis: number, value: number): number {
  const [least, most] = limitsOf(model, axis);
  return clamp(value, least, most);
}

/** The place under a pixel, rounded, and never past a pole. */
export function placeAt(model: Model, px: number, py: number): Corner {
  const { view, plane } = model;
  const [x, y] = snapped(model, [view.x(px), view.y(py)]);
  return [limited(model, plane.drawn[0], x), limited(model, plane.drawn[1], y)];
}

/** Whether a side in the picture has an entry that is not valid. An edit of the box would overwrite it. */
export function isBeingMended({ plane, place }: Model): boolean {
  return place.problems.some(({ axis }) => plane.drawn.includes(axis));
}

/** The box's rectangle, if it is the whole region, is one piece and has a side in the picture. */
export function loneRect(model: Model): Rect | undefined {
  const { plane, place } = model;
  const rects = plane.rects(place.box);
  const bounded = plane.drawn.some((axis) => isBounded(place.box, axis));
  return bounded && !place.shape && rects.length === 1 && !isBeingMended(model) ? rects[0] : undefined;
}

/** Makes the region a box with these sides on the drawn axes. */
export function boxEdit({ plane, scene, state }: Model, { x0, y0, x1, y1 }: Rect): Edit {
  const across =
    !plane.geo || !Number.isFinite(x1 - x0)
      ? [x0, x1]
      : x1 - x0 >= 360
        ? [-180, 180]
        : [x0, x1].map(longitude);
  const sides = state.choices.sides.map((texts, axis): Choices["sides"][number] => {
    const span = [across, [y0, y1]][plane.drawn.indexOf(axis)];
    const text = (value: number): string =>
      Number.isFinite(value) ? valueText(scene.axes[axis], value) : "";
    return span ? [text(span[0]), text(span[1])] : texts;
  });
  return { sides, shape: undefined };
}

/** Makes the region a shape, or nothing, in place of whatever was drawn. */
export function shapeEdit({ plane, state }: Model, shape: Choices["shape"]): Edit {
  return {
    shape,
    sides: state.choices.sides.map((texts, axis) => (plane.drawn.includes(axis) ? ["", ""] : texts)),
  };
}

/** `corners` are places in the picture. The first one is brought within ±180°, and the others follow it. */
export function lassoOf({ plane }: Model, corners: readonly Corner[]): Choices["shape"] {
  const turn = plane.geo ? -360 * Math.round(corners[0][0] / 360) : 0;
  return { corners: corners.map(([x, y]) => (plane.drawn[0] === 0 ? [sum(x, turn), y] : [y, x])) };
}

/** A place on all axes, moved to a place in the picture. */
export function movedTo({ plane }: Model, place: readonly number[], [x, y]: Corner): number[] {
  return place.map((value, axis) => {
    const moved = [plane.geo ? longitude(x) : x, y][plane.drawn.indexOf(axis)] ?? value;
    // The command reads a center in the precision of its axis.
    return plane.scene.axes[axis].single ? Math.fround(moved) : moved;
  });
}

/** The ball around `center` whose edge runs through a place in the picture. */
export function ballThrough(model: Model, center: readonly number[], edge: Corner): Ball {
  const { scene, view, plane } = model;
  const { base, weights } = scene.metric;
  const radius = distance(center, movedTo(model, center, edge), toMetric({ base, weights }));
  const unit = isGeo(scene) ? METERS_A_DEGREE : weightOf(scene, plane.drawn[1]);
  return { center, radius: roundedNumber(radius, unit / view.sy) };
}

/** Gives the edit for any shift of the present region. It stops at a pole, so the region keeps its size. */
export function mover(model: Model): ((dx: number, dy: number) => Edit) | undefined {
  const { plane } = model;
  const { shape } = model.state.choices;
  const [across, up] = plane.drawn;
  const within = ({ x0, y0, x1, y1 }: Rect, edit: (dx: number, dy: number) => Edit) => {
    const stopped = (axis: number, shift: number, ...sides: number[]): number => {
      const [least, most] = limitsOf(model, axis);
      const finite = sides.filter(Number.isFinite);
      return clamp(shift, Math.min(0, least - Math.min(...finite)), Math.max(0, most - Math.max(...finite)));
    };
    return (...shift: Corner): Edit => {
      const [dx, dy] = snapped(model, shift);
      return edit(stopped(across, dx, x0, x1), stopped(up, dy, y0, y1));
    };
  };
  const rect = loneRect(model);
  if (rect) {
    return within(rect, (dx, dy) =>
      boxEdit(model, {
        x0: sum(rect.x0, dx),
        y0: sum(rect.y0, dy),
        x1: sum(rect.x1, dx),
        y1: sum(rect.y1, dy),
      }),
    );
  }
  if (!shape || "listed" in shape || model.shapeOutlines.length === 0) return undefined;
  const corners = ("center" in shape ? [shape.center] : shape.corners).map(
    (at): Corner => [at[across], at[up] ?? 0],
  );
  return within(boundsOf([corners]), (dx, dy) => {
    const moved = corners.map(([x, y]): Corner => [sum(x, dx), sum(y, dy)]);
    return {
      shape:
        "center" in shape
          ? { ...shape, center: movedTo(model, shape.center, moved[0]) }
          : lassoOf(model, moved),
    };
  });
}

/** Between meters and degrees, a circle keeps about its size. */
export function metricEdit({ state: { choices } }: Model, base: MetricChoice["base"]): Edit {
  const { shape } = choices;
  if (!shape || !("radius" in shape) || typeof base === typeof choices.base) return { base };
  const radius = typeof base === "string" ? shape.radius * METERS_A_DEGREE : shape.radius / METERS_A_DEGREE;
  return { base, shape: { ...shape, radius: Number(radius.toPrecision(4)) } };
}

/** Why a tool cannot be used on the axes that are drawn, if it cannot. */
export function obstacleTo(tool: Tool, { plane, scene }: Model): string | undefined {
  if (tool === "lasso" && (scene.axes.length < 2 || plane.drawn[0] + plane.drawn[1] !== 1))
    return "A lasso lies on the first two axes.";
  if (tool === "circle" && plane.drawn.some((axis) => weightOf(scene, axis) === 0))
    return "A circle needs two axes that count toward the distance.";
  return undefined;
}

/** The chosen tool, or the box where that cannot be used. */
export function usableTool(model: Model): Tool {
  return obstacleTo(model.state.tool, model) ? "box" : model.state.tool;
}
