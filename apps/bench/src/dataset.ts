/** The points and boxes of a case. */
import { type Box, greatCircle, lp, type Metric, pointsFrom, weighted } from "@crcp/geometry";
import { createWorkload, queryBoxes, seededRandom, type Workload } from "@crcp/testing";
import type { Case } from "./cases.js";
import { loadCities } from "./cities.js";

export function createDataset({ workload, points, dims, metric }: Case): Workload {
  const data = workload === "cities" ? cities(points) : createWorkload(workload, points, { dims });
  const metrics: Record<Case["metric"], Metric> = {
    own: data.metric,
    l1: lp(1),
    linf: lp(Infinity),
    "weighted-l2": weighted(
      lp(2),
      Array.from({ length: dims }, (_, axis) => 1 + axis),
    ),
    geo: greatCircle(),
  };
  return { ...data, metric: metrics[metric] };
}

/** All towns, or `most` of them evenly picked, in degrees and colored by country. */
function cities(most: number): Workload {
  const all = loadCities();
  const count = Math.min(most, all.length);
  const countries = [...new Set(all.map(({ country }) => country))];
  const { coords, colors } = pointsFrom(
    Array.from({ length: count }, (_, i) => all[Math.floor((i * all.length) / count)]),
    { coords: (town) => [town.longitude, town.latitude], color: (town) => countries.indexOf(town.country) },
  );
  return {
    coords: Float64Array.from(coords),
    colors: Int32Array.from(colors, Number),
    dims: 2,
    metric: lp(2),
    shape: "span",
  };
}

export function createBoxes(data: Workload, shape: Case["shape"], count: number, seed: number): Box[] {
  if (typeof shape === "string") return queryBoxes(data, shape, count, seed);
  const random = seededRandom(~seed);
  const side = shape ** (1 / data.dims);
  return Array.from({ length: count }, () => {
    const min = Array.from({ length: data.dims }, () => random() * (1 - side));
    return { min, max: min.map((x) => x + side) };
  });
}

export function hullOf(boxes: Box[]): Box {
  const along = (side: keyof Box, outer: (a: number, b: number) => number): number[] =>
    Array.from(boxes[0][side], (first, axis) => boxes.reduce((x, box) => outer(x, box[side][axis]), first));
  return { min: along("min", Math.min), max: along("max", Math.max) };
}

/** As `closestPairBatch` takes them. */
export function flatten(boxes: Box[]): Float64Array {
  return Float64Array.from(boxes.flatMap(({ min, max }) => [...Array.from(min), ...Array.from(max)]));
}
