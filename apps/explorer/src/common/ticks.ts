/** Round values along the edges of a view, with their labels. */
import { scaleLinear, scaleUtc } from "d3-scale";
import type { Axis } from "../types.js";
import { type View, wrapLongitude } from "./view.js";
import { isTime, valueText } from "./wording.js";

interface Tick {
  readonly pixel: number;
  readonly label: string;
}

/** `axis` is 0 for the ticks across and 1 for those up, where points with one axis have no `column`. */
export function ticksOf(column: Axis | undefined, view: View, axis: 0 | 1): Tick[] {
  if (!column) return [];
  const { x0, y0, x1, y1 } = view.rect;
  const domain = axis === 0 ? [x0, x1] : [y0, y1];
  const count = Math.max(2, axis === 0 ? view.size.width / 120 : view.size.height / 90);
  const pixel = (value: number): number => (axis === 0 ? view.px(value) : view.py(value));
  if (isTime(column)) {
    const scale = scaleUtc().domain(domain);
    const label = (date: Date): string =>
      column.kind === "clock" ? valueText(column, +date) : scale.tickFormat()(date);
    return scale.ticks(count).map((date) => ({ pixel: pixel(+date), label: label(date) }));
  }
  const scale = scaleLinear().domain(domain);
  const magnitude = Math.max(...domain.map(Math.abs));
  const format = scale.tickFormat(count, magnitude > 1e10 || magnitude < 1e-5 ? "~e" : undefined);
  return scale
    .ticks(count)
    .filter((value) => !view.geo || axis === 0 || Math.abs(value) <= 90)
    .map((value) => ({
      pixel: pixel(value),
      label: view.geo ? `${format(wrapLongitude(value))}°` : format(value),
    }));
}
