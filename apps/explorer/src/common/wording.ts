/** Numbers, times and points in words. */
import type { Axis, MetricChoice, Scene } from "../types.js";
import { coordinate, isGeo } from "./plane.js";

/** In milliseconds, longest first. */
export const TIME_UNITS = [
  ["d", 86_400_000],
  ["h", 3_600_000],
  ["min", 60_000],
  ["s", 1000],
] as const;

const WHOLE_DIGITS = new Intl.NumberFormat("en-US");
const SIX_DIGITS = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 6 });

export function countText(count: number): string {
  return WHOLE_DIGITS.format(count);
}

/** A finite coordinate, exactly: reading the text gives the same number. */
export function valueText(axis: Axis, value: number): string {
  const date = new Date(value);
  return axis.time && date.getTime() === value ? date.toISOString().replace(".000Z", "Z") : String(value);
}

export function distanceText(scene: Scene, distance: number): string {
  const unit = isGeo(scene) ? "m" : scene.unit;
  const plain = distance === 0 || (distance >= 1e-4 && distance < 1e15);
  const digits = distance < 1e6 ? SIX_DIGITS.format(distance) : countText(Math.round(distance));
  const number = plain ? digits : distance.toExponential(5);
  return unit ? `${number} ${unit}` : number;
}

export function metricName(base: MetricChoice["base"]): string {
  return base === "geo" ? "great-circle" : `L${base === Infinity ? "∞" : base}`;
}

/** What a pair must keep to, as in "at most 10 min apart in timestamp". */
export function gapTexts({ axes, metric }: Scene): string[] {
  return axes.flatMap(({ name, time }, axis) => {
    const gap = metric.gaps?.[axis] ?? Infinity;
    if (gap === Infinity) return [];
    const [unit, length] = TIME_UNITS.find(([, each]) => gap % each === 0) ?? ["ms", 1];
    return `at most ${time ? `${gap / length} ${unit}` : gap} apart in ${name}`;
  });
}

export function axisTitle({ name, unit, time }: Axis): string {
  const note = time ? "UTC" : unit;
  return note ? `${name} (${note})` : name;
}

export function rowOf(scene: Scene, point: number): number {
  return scene.rows?.[point] ?? point + 1;
}

/** As in "Palzem (DE)", or "DE, row 12" for a point with no id. */
export function pointName(scene: Scene, point: number): string {
  const id = String(scene.ids?.[point] ?? "");
  const label = scene.labels[scene.colors[point]];
  return id ? `${id} (${label})` : `${label}, row ${rowOf(scene, point)}`;
}

export function placeText(scene: Scene, point: number): string {
  return scene.axes.map((axis, i) => valueText(axis, coordinate(scene, point, i))).join(", ");
}

/** For places that cannot wrap or scroll. */
export function shortened(text: string, length: number): string {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}
