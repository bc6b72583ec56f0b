/** Numbers, times and points in words. */
import { distanceText as lengthText, rounded, valueOn } from "@crcp/dataset/internal";
import type { Box } from "@crcp/geometry";
import type { Axis, MetricChoice, Region, Scene } from "../types.js";
import { coordinate, isGeo, weightOf } from "./scene.js";

/** In milliseconds, longest first. */
export const TIME_UNITS = [
  ["d", 86_400_000],
  ["h", 3_600_000],
  ["min", 60_000],
  ["s", 1000],
] as const;

const WHOLE_DIGITS = new Intl.NumberFormat("en-US");

export function countText(count: number): string {
  return WHOLE_DIGITS.format(count);
}

export function isTime({ kind }: Axis): boolean {
  return kind !== "number";
}

/** A finite coordinate, exactly: reading the text as a side gives the same number. */
export function valueText(axis: Axis, value: number): string {
  if (isTime(axis)) return new Date(value).getTime() === value ? String(valueOn(axis, value)) : String(value);
  // A side on an axis in single precision is rounded to it, so fewer digits will do.
  for (let digits = 1; axis.single && digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(value);
}

/** As the command spells it, but in kilometers from 1,000 m on. Degrees need more digits than the units that files have. */
export function distanceText(scene: Scene, distance: number): string {
  const { unit } = scene;
  if (isGeo(scene) && distance >= 999.9995) return `${(distance / 1000).toFixed(3)} km`;
  if (unit === "°") return `${lengthText(distance, { geographic: false })}°`;
  return lengthText(distance, { geographic: isGeo(scene), unit });
}

/** A radius or a scale is a round number, so it has no trailing zeros. */
export function radiusText(scene: Scene, radius: number): string {
  if (isGeo(scene)) return radius < 1000 ? `${radius} m` : `${rounded(radius / 1000)} km`;
  return scene.unit ? `${radius}${scene.unit === "°" ? "" : " "}${scene.unit}` : String(radius);
}

export function metricName(base: MetricChoice["base"]): string {
  if (typeof base === "string") return base === "geo" ? "great-circle" : "WGS 84";
  return `L${base === Infinity ? "∞" : base}`;
}

/** What a pair must keep to, as in "at most 10 min apart in timestamp". */
export function gapTexts({ axes, metric }: Scene): string[] {
  return axes.flatMap((column, axis) => {
    const [name, time] = [column.name, isTime(column)];
    const gap = metric.gaps?.[axis] ?? Infinity;
    if (gap === Infinity) return [];
    const [unit, length] = TIME_UNITS.find(([, each]) => gap % each === 0) ?? ["ms", 1];
    return `at most ${time ? `${rounded(gap / length)} ${unit}` : gap} apart in ${name}`;
  });
}

/** The distance and all that shapes it, a few words for each. */
export function metricTexts(scene: Scene): string[] {
  const { base, cell } = scene.metric;
  const weights = scene.axes.flatMap((axis, i) => {
    // A time is stored in milliseconds, and weighed in seconds.
    const weight = rounded(weightOf(scene, i) * (isTime(axis) ? 1000 : 1));
    if (weight === 0) return [];
    return isTime(axis)
      ? `${axis.name} × ${weight} a second`
      : weight === 1
        ? []
        : `${axis.name} × ${weight}`;
  });
  const counting = scene.axes.filter((_, axis) => weightOf(scene, axis) > 0).map(({ name }) => name);
  const on = counting.length < scene.axes.length && !isGeo(scene) ? ` in ${counting.join(", ")}` : "";
  return [`${cell ? "periodic " : ""}${metricName(base)} distance${on}`, ...weights, ...gapTexts(scene)];
}

/** As in "depth 10..", for an axis that the box bounds. */
export function rangeText({ axes }: Scene, { min, max }: Box, axis: number): string | undefined {
  const sides = [min[axis], max[axis]].map((side) =>
    Number.isFinite(side) ? valueText(axes[axis], side) : "",
  );
  return sides.some(Boolean) ? `${axes[axis].name} ${sides.join("..")}` : undefined;
}

export function axisTitle(axis: Axis): string {
  const note = axis.kind === "time" ? "UTC" : axis.unit;
  return note ? `${axis.name} (${note})` : axis.name;
}

export function rowOf(scene: Scene, point: number): number {
  return scene.rows?.[point] ?? point + 1;
}

export function idOf(scene: Scene, point: number): string {
  return String(scene.ids?.[point] ?? "");
}

export function fileOf({ files }: Scene, point: number): string | undefined {
  return files?.labels[files.codes[point]];
}

/** As in " in b.csv", where there are several files and the color does not name the point's. */
export function inFile(scene: Scene, point: number): string {
  const file = fileOf(scene, point);
  return file === undefined || file === scene.labels[scene.colors[point]] ? "" : ` in ${file}`;
}

export function regionName(regions: readonly Region[], position: number): string {
  return regions[position].name ?? `region ${position + 1}`;
}

/** For ranks up to 20. */
export function ordinal(rank: number): string {
  return `${rank}${["st", "nd", "rd"][rank - 1] ?? "th"}`;
}

/** As in "Palzem (DE)", or "DE, row 12" for a point with no id. */
export function pointName(scene: Scene, point: number): string {
  const id = idOf(scene, point);
  const label = scene.labels[scene.colors[point]];
  return (id ? `${id} (${label})` : `${label}, row ${rowOf(scene, point)}`) + inFile(scene, point);
}

export function placeText(scene: Scene, point: number): string {
  return scene.axes.map((axis, i) => valueText(axis, coordinate(scene, point, i))).join(", ");
}

/** For places that cannot wrap or scroll. */
export function shortened(text: string, length: number): string {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}
