/** What lies over the points: the axes, the scale, the region with its handles, the pair and the named point. */

import type { Pair } from "@crcp/geometry";
import { cosDegrees } from "@crcp/geometry/internal";
import { METERS_A_DEGREE, type Outline, outlinesOf } from "../common/outline.js";
import { INK } from "../common/palette.js";
import type { Segment } from "../common/plane.js";
import { isGeo, weightOf } from "../common/scene.js";
import { ticksOf } from "../common/ticks.js";
import { clamp, type Rect } from "../common/view.js";
import {
  axisTitle,
  distanceText,
  isTime,
  ordinal,
  pointName,
  radiusText,
  shortened,
} from "../common/wording.js";
import { pathIn, sizedContext } from "./dom.js";
import { loneRect } from "./edits.js";
import type { Model } from "./model.js";

type Context = CanvasRenderingContext2D;

const LONGEST_SCALE_PIXELS = 130;

/** Text on a pale ground, so that it reads over the points. */
function haloText(context: Context, text: string, x: number, y: number): void {
  context.strokeStyle = "#ffffffe0";
  context.lineWidth = 4;
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}

function drawAxes(context: Context, { plane, view }: Model): void {
  const [across, up] = plane.axes;
  const { width, height } = view.size;
  context.font = "11px system-ui, sans-serif";
  context.fillStyle = "#4b5361";
  context.textAlign = "center";
  for (const { pixel, label } of ticksOf(across, view, 0)) {
    context.fillRect(pixel, height - 5, 1, 5);
    if (pixel > 20 && pixel < width - 20) haloText(context, label, pixel, height - 13);
  }
  context.textAlign = "right";
  haloText(context, `${axisTitle(across)} →`, width - 6, height - 29);
  context.textAlign = "left";
  for (const { pixel, label } of ticksOf(up, view, 1)) {
    context.fillRect(0, pixel, 5, 1);
    if (pixel > 28 && pixel < height - 28) haloText(context, label, 8, pixel);
  }
  if (up) haloText(context, `${view.up > 0 ? "↑" : "↓"} ${axisTitle(up)}`, 6, 12);
}

/** A round length along x. A map's scale changes with the latitude, so a tall map says where it holds. */
function drawScale(context: Context, { plane, scene, view }: Model): void {
  if (isTime(plane.axes[0]) || (isGeo(scene) && !view.geo) || weightOf(scene, plane.drawn[0]) === 0) return;
  const latitude = clamp(view.cy, -85, 85);
  const perPixel =
    (view.geo ? METERS_A_DEGREE * cosDegrees(latitude) : weightOf(scene, plane.drawn[0])) / view.sx;
  const [digits, exponent] = (perPixel * LONGEST_SCALE_PIXELS).toExponential().split("e");
  const length = Number(`${[5, 2, 1].find((round) => round <= Number(digits))}e${exponent}`);
  const [right, y, width] = [view.size.width - 8, view.size.height - 46, length / perPixel];
  const tall = view.geo && view.size.height / view.sy > 10;
  context.textAlign = "right";
  haloText(
    context,
    radiusText(scene, length) + (tall ? ` at latitude ${Math.round(latitude)}°` : ""),
    right,
    y - 12,
  );
  context.strokeRect(right - width, y, width, 2);
  context.fillRect(right - width, y, width, 2);
  for (const x of [right - width, right - 1]) context.fillRect(x, y - 4, 1, 4);
}

/** Fades all that lies outside the box or outside the shape. */
function drawVeil(context: Context, { view, shapeOutlines }: Model, box: readonly Outline[]): void {
  context.save();
  context.fillStyle = "#ffffff88";
  context.fillRect(0, 0, view.size.width, view.size.height);
  const inBox = new Path2D();
  for (const outline of box) inBox.addPath(pathIn(view, outline, "rings"));
  context.clip(inBox);
  context.globalCompositeOperation = "destination-out";
  context.fillStyle = "#000";
  if (shapeOutlines.length === 0) context.fill(inBox);
  for (const outline of shapeOutlines) context.fill(pathIn(view, outline, "rings"), "evenodd");
  context.restore();
}

function drawRegion(context: Context, model: Model): void {
  const { view, plane, place, shapeOutlines } = model;
  const box = outlinesOf(plane, { box: place.box });
  drawVeil(context, model, box);
  context.strokeStyle = INK;
  context.lineWidth = 1.5;
  for (const outline of [...box, ...shapeOutlines]) context.stroke(pathIn(view, outline, "edges"));
  const rect = loneRect(model);
  context.fillStyle = "#fff";
  for (const shift of rect ? view.turnsOf(rect.x0, rect.x1) : []) {
    const { x0, y0, x1, y1 } = view.pixels(rect as Rect, shift);
    for (const x of [x0, x1]) {
      for (const y of [y0, y1]) {
        context.fillRect(x - 3, y - 3, 6, 6);
        context.strokeRect(x - 3, y - 3, 6, 6);
      }
    }
  }
}

function drawNamed(context: Context, { view, plane }: Model, point: number): void {
  context.strokeStyle = INK;
  context.lineWidth = 1.5;
  for (const shift of view.turns) {
    context.beginPath();
    context.arc(view.px(plane.x(point) + shift), view.py(plane.y(point)), 7, 0, 2 * Math.PI);
    context.stroke();
  }
}

/** Names that would cover much of the picture are left to the panel. */
function drawCaption(context: Context, model: Model, names: string, length: string, line: Rect): void {
  const { x0, y0, x1, y1 } = line;
  const { width, height } = model.view.size;
  const middle = (x0 + x1) / 2;
  if (middle < 0 || middle > width || Math.max(y0, y1) < 0 || Math.min(y0, y1) > height) return;
  context.font = "600 12px system-ui, sans-serif";
  const text = context.measureText(names).width < width / 3 ? `${names}: ${length}` : length;
  const half = Math.min(context.measureText(text).width / 2 + 7, width / 2);
  const x = clamp(middle, half, width - half);
  const above = Math.min(y0, y1) - 28;
  const y = above > 12 ? above : Math.min(Math.max(y0, y1) + 28, height - 12);
  context.fillStyle = INK;
  context.beginPath();
  context.roundRect(x - half, y - 11, 2 * half, 22, 4);
  context.fill();
  context.fillStyle = "#fff";
  context.textAlign = "center";
  context.fillText(text, x, y, 2 * half - 14);
}

/** An end that is only the image of its point is hollow. */
function drawPair(context: Context, model: Model, pair: Pair, line: Segment): void {
  const { scene, palette, state } = model;
  const { x0, y0, x1, y1, image } = line;
  context.strokeStyle = INK;
  context.lineWidth = 2;
  context.beginPath();
  context.moveTo(x0, y0);
  context.lineTo(x1, y1);
  context.stroke();
  if (Math.hypot(x1 - x0, y1 - y0) < 16) {
    context.beginPath();
    context.arc((x0 + x1) / 2, (y0 + y1) / 2, 13, 0, 2 * Math.PI);
    context.stroke();
  }
  for (const [end, x, y] of [
    ["a", x0, y0],
    ["b", x1, y1],
  ] as const) {
    const css = palette.css(scene.colors[pair[end]]);
    [context.fillStyle, context.strokeStyle] = end === image ? ["#fff", css] : [css, INK];
    context.beginPath();
    context.arc(x, y, 5, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
  const [a, b] = [pair.a, pair.b].map((point) => shortened(pointName(scene, point), 32));
  const rank = state.rank ? ` (${ordinal(state.rank + 1)} closest)` : "";
  drawCaption(context, model, `${a} – ${b}`, distanceText(scene, pair.distance) + rank, line);
}

export function drawMarks(model: Model): void {
  const { width, height } = model.view.size;
  const context = sizedContext("marks", width, height);
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, width, height);
  context.textBaseline = "middle";
  context.lineJoin = "round";
  drawRegion(context, model);
  drawAxes(context, model);
  drawScale(context, model);
  const { pair, plane, view, state } = model;
  if (state.named) drawNamed(context, model, state.named.point);
  if (pair) for (const line of plane.segmentPixels(pair, view)) drawPair(context, model, pair, line);
}
