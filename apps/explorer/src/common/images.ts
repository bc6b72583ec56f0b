/** Where space repeats, as a periodic cell and the longitudes do, a place has many images. */
import { Lattice } from "@crcp/geometry/internal";
import type { Scene } from "../types.js";
import { isGeo } from "./scene.js";

/** A skewed cell's lattice, or else the period of each axis. */
function repeatsOf(scene: Scene): Lattice | readonly number[] {
  const { cell = isGeo(scene) ? [360] : [] } = scene.metric;
  return "length" in cell ? cell : new Lattice(cell);
}

/** The shifts from a place to itself and to its images in the neighboring cells, along the first three edges. */
export function neighborShifts(scene: Scene): number[][] {
  const repeats = repeatsOf(scene);
  const edges =
    repeats instanceof Lattice
      ? [0, 3, 6].slice(0, repeats.rank).map((at) => [...repeats.edges.subarray(at, at + 3)])
      : repeats.flatMap((period, axis) => (period < Infinity ? [[...Array(axis).fill(0), period]] : []));
  return edges
    .slice(0, 3)
    .reduce<number[][]>(
      (shifts, edge) =>
        [0, -1, 1].flatMap((times) => shifts.map((shift) => shift.map((x, i) => x + times * (edge[i] ?? 0)))),
      [scene.axes.map(() => 0)],
    );
}

/** The shift that takes `place` to its image nearest `other`. */
export function shiftToward(scene: Scene, place: readonly number[], other: readonly number[]): number[] {
  const repeats = repeatsOf(scene);
  const apart = place.map((x, axis) => x - other[axis]);
  if (!(repeats instanceof Lattice))
    return apart.map((x, axis) =>
      repeats[axis] < Infinity ? -repeats[axis] * Math.round(x / repeats[axis]) : 0,
    );
  repeats.vector.set(apart.slice(0, 3));
  repeats.nearestImage();
  return apart.map((x, axis) => (repeats.vector[axis] ?? x) - x);
}
