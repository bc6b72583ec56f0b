/** One step to the side of the first question: lists of pairs, color filters, time windows and round ranges. */
import { createIndex } from "@crcp/engine";
import { type Box, ball, polygon } from "@crcp/geometry";
import { PointSet } from "@crcp/geometry/internal";
import { queryBalls, queryBoxes, queryFilters, queryLassos, type Workload } from "@crcp/testing";
import { COUNTRIES, countries, dataFile, towns } from "../data.js";
import { faster, NOISE, overBaseline, slower, timeOver } from "../goals.js";
import { inProcess, programs, raceJob } from "../jobs/race.js";
import { Peers, SCRATCH_PEERS, SLICE_PEERS } from "../peers/peers.js";
import { boxCourse, boxQuery, type Course, courseOf } from "../queries/courses.js";
import type { Query } from "../queries/passes.js";
import type { Result, Settings, Suite } from "../suite.js";
import { coldly, WINDOW } from "./boxes.js";
import { raceTask, workload } from "./common.js";

function filterCourses(data: Workload): Course[] {
  const [repeated] = queryFilters(data, 1);
  const draw = (count: number, seed: number): Query[] => {
    const filters = queryFilters(data, count, seed);
    return queryBoxes(data, "medium", count, seed).map((box, i) => boxQuery(box, { between: filters[i] }));
  };
  return [
    courseOf("a new filter each query", draw, { checking: 16 }),
    boxCourse(data, "medium", { name: "one filter", checking: 16, warming: 20 }, { between: repeated }),
  ];
}

const WINDOWS = ["ticks-1", "ticks-10", "ticks-100"] as const;

export const questions: Suite = {
  name: "questions",
  title: "Ten closest pairs, color filters and time windows",
  tasks: (settings) => [
    raceTask("ten closest", settings, workload("uniform", settings.points), (data) => [
      {
        name: "ten closest",
        courses: [100, 1000, 10_000].map((size) => boxCourse(data, size, { checking: 12 }, { k: 10 })),
      },
    ]),
    raceTask("types", settings, workload("types", settings.points), (data) => [
      { name: "types", courses: filterCourses(data) },
    ]),
    raceTask("fleet", settings, workload("fleet", settings.points), (data) => [
      {
        name: "fleet",
        prepare: [WINDOW],
        courses: [
          ...WINDOWS.map((shape) => boxCourse(data, shape, { checking: 20 })),
          ...WINDOWS.map((shape) => boxCourse(data, `${shape}-square`, { warming: 8 })),
        ],
      },
      {
        name: "fleet, unprepared",
        courses: WINDOWS.map((shape) => coldly(boxCourse(data, shape))),
        withBaseline: false,
      },
    ]),
  ],
  goals: (named) => [
    overBaseline("every case", 1 / NOISE, named(/, /)),
    slower("`fleet`, the first windows, against a slice", NOISE, named(/^fleet, unprepared, /), SLICE_PEERS),
    slower("every case, against the fastest peer", NOISE, named(/./)),
  ],
};

function boundsOf(corners: number[][]): Box {
  const side = (outer: (...values: number[]) => number): number[] =>
    [0, 1].map((axis) => outer(...corners.map((corner) => corner[axis])));
  return { min: side(Math.min), max: side(Math.max) };
}

/** Balls and lassos, all of them and the large ones, and the bounding boxes of all. */
function rangeCourses(data: Workload): Course[] {
  const draws: Record<string, (count: number, seed: number) => Query[]> = {
    ball: (count, seed) =>
      queryBalls(data, count, seed).map(({ center, radius }) => ({
        box: boundsOf([-1, 1].map((sign) => center.map((x) => x + sign * radius * (1 + 1e-12)))),
        range: ball(center, radius),
      })),
    lasso: (count, seed) =>
      queryLassos(data, count, seed).map((rings) => ({ box: boundsOf(rings[0]), range: polygon(rings) })),
  };
  // Either shape fills over half of its box, so these hold a hundredth of the points or more.
  const isLarge = ({ box: { min, max } }: Query): boolean => (max[0] - min[0]) * (max[1] - min[1]) > 0.02;
  return Object.entries(draws).flatMap(([name, draw]) => {
    const all = courseOf(name, draw, { checking: 12, groups: [SCRATCH_PEERS] });
    const [queries, others] = [all.queries, all.others].map((list) => list.map(({ box }) => boxQuery(box)));
    return [
      all,
      {
        ...all,
        name: `large ${name}`,
        queries: all.queries.filter(isLarge),
        others: all.others.filter(isLarge),
      },
      { ...all, name: `${name}'s box`, queries, others, withPeers: false },
    ];
  });
}

/** The index is lazy, as the command's is. Its build and the polygons' construction are both timed. */
async function eachCountry(settings: Settings): Promise<Result[]> {
  const regions = dataFile(COUNTRIES, settings);
  if (!regions) return [];
  const [data, outlines] = [towns(settings.points), countries(regions)];
  const own = inProcess(
    () => createIndex(data, { metric: data.metric, lazy: true }).closestPairBatch(outlines.map(polygon)),
    ({ distance }) => Array.from(distance, (meters) => (meters < Infinity ? meters : -1)),
  );
  const exact = (): number[] => {
    const box = { min: [-180, -90], max: [180, 90] };
    const peers = new Peers(PointSet.from(data, data.metric));
    const ask = peers.create("kdbush + color tree", 0, boxQuery(box)).start(true);
    return outlines.map((outline) => [ask({ box, range: polygon(outline) })].flat()[0]?.distance ?? -1);
  };
  const peers = programs(["GeoPandas + SciPy"], { job: "regions", regions }, data, settings);
  // The peer measures chords of unit vectors, which lose digits between close towns.
  return [
    await raceJob({ name: "each country", size: data.colors.length, own, peers, exact, tolerance: 1e-7 }),
  ];
}

export const ranges: Suite = {
  name: "ranges",
  title: "Balls and polygons",
  tasks: (settings) => [
    raceTask("balls and lassos", settings, workload("uniform", settings.points), (data) => [
      { name: "uniform", courses: rangeCourses(data), withBaseline: false },
    ]),
    { title: "countries", run: () => eachCountry(settings) },
  ],
  goals: (named) => [
    ...Object.entries({ ball: 5, lasso: 10 }).flatMap(([shape, atMost]) => [
      timeOver(`\`${shape}\`, over its bounding box`, { atMost }, named(`uniform, ${shape}`), ({ name }) =>
        named(`${name}'s box`),
      ),
      faster(
        `\`${shape}\` from 10,000 points, over a search from scratch`,
        100,
        named(`uniform, large ${shape}`),
        SCRATCH_PEERS,
      ),
    ]),
    faster("the closest towns in each country", 3, named("each country")),
  ],
};
