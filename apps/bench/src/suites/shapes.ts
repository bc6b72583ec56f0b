/** The nearest line to each point of `rivers`, with the index's build. */
import { indexShapes } from "@crcp/shapes";
import { createWorkload, gaussian, seededRandom } from "@crcp/testing";
import Flatbush from "flatbush";
import { ENOUGH, RUNS } from "../clock.js";
import { faster } from "../goals.js";
import { Sums } from "../jobs/digests.js";
import { type Digest, type Finish, inProcess, raceJob } from "../jobs/race.js";
import { inApp } from "../paths.js";
import { pythonFor, runProgram } from "../peers/programs.js";
import type { Result, Settings, Suite } from "../suite.js";

const EDGES = 500;
const STEP = 0.001;

/** Random walks that turn back at the sides of the unit square. */
function rivers(count: number): number[][][] {
  const random = seededRandom(1);
  const folded = (value: number): number => Math.abs(value - 2 * Math.round(value / 2));
  return Array.from({ length: count }, () => {
    let at = [random(), random()];
    return Array.from({ length: EDGES + 1 }, () => {
      at = at.map((value) => value + STEP * gaussian(random));
      return at.map(folded);
    });
  });
}

function digestOf(distances: Float64Array): Digest {
  const sums = new Sums();
  for (const [a, distance] of distances.entries()) sums.add(a, distance);
  return sums.digest;
}

/** Tries every edge whose box is as near as the edge with the nearest box. */
function plainSearch(lines: number[][][], coords: Float64Array): Float64Array {
  const edges = lines.flatMap((line) => line.slice(1).map((end, i) => [...line[i], ...end]));
  const tree = new Flatbush(edges.length);
  for (const [ax, ay, bx, by] of edges)
    tree.add(Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by));
  tree.finish();
  return Float64Array.from({ length: coords.length / 2 }, (_, i) => {
    const [x, y] = coords.subarray(2 * i, 2 * i + 2);
    const measure = (edge: number): number => {
      const [ax, ay, bx, by] = edges[edge];
      const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
      const t = Math.max(0, Math.min(1, along));
      return Math.hypot(x - ax - t * (bx - ax), y - ay - t * (by - ay));
    };
    const most = measure(tree.neighbors(x, y, 1)[0]);
    return Math.min(most, ...tree.search(x - most, y - most, x + most, y + most).map(measure));
  });
}

async function nearestLine(settings: Settings): Promise<Result[]> {
  const size = settings.points;
  const { coords } = createWorkload("uniform", size);
  const lines = rivers(Math.ceil(size / EDGES));
  const geometries = lines.map((coordinates) => ({ type: "LineString", coordinates }));
  const Shapely = (limit: number): Finish | undefined => {
    const python = pythonFor("Shapely", settings);
    if (!python) return undefined;
    const header = { size, lines: lines.length, edges: EDGES, runs: RUNS, enough: ENOUGH };
    const arrays = [coords, Float64Array.from(lines.flat(2))];
    return (
      runProgram<Finish>([python, inApp("peers/shapes.py")], header, arrays, limit) ?? { seconds: limit }
    );
  };
  const own = inProcess(() => indexShapes(geometries).nearest(coords).distance, digestOf);
  const exact = (): Digest => digestOf(plainSearch(lines, coords));
  return [await raceJob({ name: "nearest line", size, own, peers: { Shapely }, exact, limit: 60 })];
}

export const shapes: Suite = {
  name: "shapes",
  title: "The nearest line on `rivers`",
  tasks: (settings) => [{ title: "rivers", run: () => nearestLine(settings) }],
  goals: (named) => [faster("nearest line, with the build", 3, named("nearest line"))],
};
