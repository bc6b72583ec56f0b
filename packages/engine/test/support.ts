import { createWorkload, queryBoxes } from "@crcp/testing";
import { distance } from "../src/index.js";

export const flat = (boxes) => Float64Array.from(boxes.flatMap((box) => [...box.min, ...box.max]));

/** Each structure with points and boxes of its kind. */
export const KINDS = [
  ["auto", 2, "large"],
  ["adaptive", 2, "large"],
  ["brute-force", 2, "large"],
  ["strip", 2, "strip"],
  ["quadrant", 2, "quadrant"],
  ["rectangle", 2, "large"],
  ["rectangle-quadrants", 2, "large"],
  ["slab", 3, "window"],
  ["two-box", 3, "quadrant"],
  ["dominance", 3, "orthant"],
] as const;

export function sample(dims, shape, size = 1500, count = 60) {
  const points = createWorkload("uniform", size, { dims });
  return { points, boxes: queryBoxes(points, shape, count) };
}

export const coordsOf = ({ coords, dims }, i) =>
  Array.from({ length: dims }, (_, axis) => coords[i * dims + axis]);

/** Every pair that a query may give, by rising distance, straight from the definitions. */
export function allPairs(points, box, metric, { maxDistance = Infinity, between = undefined } = {}) {
  const { colors } = points;
  const inside = [...Array(colors.length).keys()].filter((i) =>
    coordsOf(points, i).every((x, axis) => !box || (box.min[axis] <= x && x <= box.max[axis])),
  );
  const wanted = (a, b) => !between || (between[0].includes(colors[a]) && between[1].includes(colors[b]));
  return inside
    .flatMap((a) => inside.filter((b) => a < b && colors[a] !== colors[b]).map((b) => ({ a, b })))
    .filter(({ a, b }) => wanted(a, b) || wanted(b, a))
    .map(({ a, b }) => ({ a, b, distance: distance(coordsOf(points, a), coordsOf(points, b), metric) }))
    .filter((pair) => pair.distance <= maxDistance && pair.distance < Infinity)
    .sort((p, q) => p.distance - q.distance);
}
