/** Plain facts about a scene's points. */
import { isOnGlobe } from "@crcp/dataset/internal";
import type { Group, Scene } from "../types.js";

export function isGeo(scene: Scene): boolean {
  return isOnGlobe(scene.metric);
}

/** The scene of one group's points. They keep their rows, and the colors their numbers. */
export function partOf<Whole extends Scene>(scene: Whole, { members, cell }: Group): Whole {
  const { axes, coords, colors, ids, rows, files, metric } = scene;
  const dims = axes.length;
  const picked = (values: ArrayLike<number>): Uint32Array =>
    Uint32Array.from(members, (point) => values[point]);
  return {
    ...scene,
    coords: new Float64Array(members.length * dims).map(
      (_, i) => coords[members[Math.floor(i / dims)] * dims + (i % dims)],
    ),
    colors: picked(colors),
    ids: ids && Array.from(members, (point) => ids[point]),
    rows: rows ? picked(rows) : Uint32Array.from(members, (point) => point + 1),
    files: files && { labels: files.labels, codes: picked(files.codes) },
    metric: { ...metric, cell: cell ?? metric.cell },
  };
}

/** Points with one axis lie on the line y = 0. */
export function coordinate(scene: Scene, point: number, axis: number): number {
  const dims = scene.axes.length;
  return axis < dims ? scene.coords[point * dims + axis] : 0;
}

export function placeOf(scene: Scene, point: number): number[] {
  return scene.axes.map((_, axis) => coordinate(scene, point, axis));
}

/** What a unit of the axis counts toward a distance: 0 for an axis that only filters. */
export function weightOf(scene: Scene, axis: number): number {
  if (axis >= scene.axes.length) return 0;
  return isGeo(scene) ? +(axis < 2) : (scene.metric.weights?.[axis] ?? 1);
}

/** The least and greatest value on an axis, after `map`; [0, 0] without points. */
export function axisRange(
  scene: Scene,
  axis: number,
  map = (value: number): number => value,
): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < scene.colors.length; i++) {
    const value = map(coordinate(scene, i, axis));
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return low <= high ? [low, high] : [0, 0];
}
