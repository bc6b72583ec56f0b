/** Numbers, times and points in words. */
import type { Axis, MetricChoice, Scene } from "../types.js";
import { coordinate, isGeo } from "./plane.js";

export function countText(count: number): string {
  return count.toLocaleString("en-US");
}

/** A finite coordinate, exactly: reading the text gives the same number. */
export function valueText(axis: Axis, value: number): string {
  const date = new Date(value);
  return axis.time && date.getTime() === value ? date.toISOString().replace(".000Z", "Z") : String(value);
}

export function distanceText(scene: Scene, distance: number): string {
  const unit = isGeo(scene) ? "m" : scene.unit;
  const plain = distance === 0 || (distance >= 1e-4 && distance < 1e15);
  const digits = distance < 100 ? { maximumSignificantDigits: 5 } : { maximumFractionDigits: 3 };
  const number = plain ? distance.toLocaleString("en-US", digits) : distance.toExponential(4);
  return unit ? `${number} ${unit}` : number;
}

export function metricName(base: MetricChoice["base"]): string {
  return base === "geo" ? "great-circle" : `L${base === Infinity ? "∞" : base}`;
}

export function axisTitle({ name, unit, time }: Axis): string {
  const note = time ? "UTC" : unit;
  return note ? `${name} (${note})` : name;
}

export function rowOf(scene: Scene, point: number): number {
  return scene.rows?.[point] ?? point + 1;
}

export function labelOf(scene: Scene, point: number): string {
  return scene.labels[scene.colors[point]];
}

/** As in "Palzem (DE)" or "row 12 (DE)". */
export function pointName(scene: Scene, point: number): string {
  const id = String(scene.ids?.[point] ?? "") || `row ${rowOf(scene, point)}`;
  return `${id} (${labelOf(scene, point)})`;
}

export function placeText(scene: Scene, point: number): string {
  return scene.axes.map((axis, i) => valueText(axis, coordinate(scene, point, i))).join(", ");
}

/** For places that cannot wrap or scroll. */
export function shortened(text: string, length: number): string {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}
