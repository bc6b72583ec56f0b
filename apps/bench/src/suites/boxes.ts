/** The default index's first question, the closest pair in a box: on real data, and on every workload. */
import { seededRandom, type Workload, type WorkloadName } from "@crcp/testing";
import { cells, towns, whales } from "../data.js";
import { builds, bytes, faster, NOISE, overBaseline, slower } from "../goals.js";
import { SCRATCH_PEERS, SLICE_PEERS, TREE_PEERS } from "../peers/peers.js";
import { boxCourse, boxQuery, type Course, courseOf, type Shape } from "../queries/courses.js";
import type { Result, Suite } from "../suite.js";
import { raceTask, workload } from "./common.js";

/** Whales were tagged in two summers, so windows start at fixes and not at random moments. */
function daysCourse({ coords, colors }: Workload, days: number, more: Partial<Course>): Course {
  const draw = (count: number, seed: number): ReturnType<typeof boxQuery>[] => {
    const random = seededRandom(seed);
    return Array.from({ length: count }, () => {
      const start = coords[3 * Math.floor(random() * colors.length) + 2];
      return boxQuery({ min: [-Infinity, -Infinity, start], max: [Infinity, Infinity, start + days] });
    });
  };
  return courseOf(`${days}-day windows`, draw, more);
}

export const WINDOW = { min: [-Infinity, -Infinity, 0], max: [Infinity, Infinity, 1] };
/** So few queries that their lost steps have not yet paid for building anything. */
export function coldly(course: Course): Course {
  const queries = course.queries.slice(0, 16);
  return { ...course, queries, cold: true, groups: [SLICE_PEERS], withBaseline: false };
}

export const real: Suite = {
  name: "real",
  title: "Real data and a 3D cloud",
  tasks: (settings) => [
    ...Object.entries({
      towns: () => towns(settings.points),
      cells: () => cells(settings),
      "3D cloud": workload("uniform", settings.points, 3),
    }).map(([name, load]) =>
      raceTask(name, settings, load, (data) => [
        { name, courses: [boxCourse(data, "viewport", { checking: 12 })] },
      ]),
    ),
    raceTask(
      "whales",
      settings,
      () => whales(settings),
      (data) => [
        {
          name: "whales",
          prepare: [WINDOW],
          courses: [1, 10].map((days) => daysCourse(data, days, { checking: 12 })),
        },
        { name: "whales, unprepared", courses: [1, 10].map((days) => coldly(daysCourse(data, days, {}))) },
      ],
    ),
  ],
  goals: (named) => [
    overBaseline("every case", 1 / NOISE, named(/viewport|windows/)),
    slower("whales, the first windows, against a slice", NOISE, named(/^whales, unprepared, /), SLICE_PEERS),
    slower("every case, against the fastest peer", NOISE, named(/viewport|windows/)),
  ],
};

/** The points in the plot's boxes. */
export const PLOTTED_SIZES = [10, 100, 1000, 10_000, 100_000];
export const PLOTTED = ["uniform", "clusters"] as const;
/** The plot has a line for the fastest peer of each kind. */
export const PEER_KINDS = {
  "select, then search": SCRATCH_PEERS,
  "best-first": ["best-first"],
  SciPy: ["SciPy"],
};

const COMMON: Shape[] = ["small", "medium", "large", "thin"];
/** Each workload with its shapes. The suite `hard` has the ranges that are aimed at the index. */
const SURVEY: [WorkloadName, Shape[]][] = [
  ["uniform", [...COMMON, "strip", "quadrant"]],
  ["clusters", [...COMMON, "strip"]],
  ["distinct", COMMON],
  ["halves", [...COMMON, "strip"]],
  ["rare", COMMON],
  ["lattice", COMMON],
  ["decoy", ["thin", "large"]],
  ["hard-strips", ["thin", "strip", "span"]],
  ["hard-quadrants", ["quadrant", "span"]],
  ["ramp", ["small", "strip"]],
  ["tracks", ["medium", "window"]],
  ["slant", ["small", "medium"]],
];

export function planarBuilds(results: Result[]): Result[] {
  return results.filter(({ kind, name }) => kind === "build" && !name.startsWith("tracks"));
}

export const exact: Suite = {
  name: "exact",
  title: "The closest pair in a box, on every workload",
  tasks: (settings) =>
    SURVEY.map(([name, shapes]) =>
      raceTask(name, settings, workload(name, settings.points), (data) => {
        const sizes = (PLOTTED as readonly string[]).includes(name) ? PLOTTED_SIZES : [];
        const courses = [
          ...shapes.map((shape) => boxCourse(data, shape, { groups: shape === "thin" ? [TREE_PEERS] : [] })),
          ...sizes
            .filter((size) => size <= settings.points / 4)
            .map((size) => boxCourse(data, size, { groups: Object.values(PEER_KINDS), withBaseline: false })),
        ];
        return [{ name, courses }];
      }),
    ),
  goals(named) {
    const thin = named(/^(uniform|clusters|distinct|halves|rare), thin/);
    const planar = planarBuilds(named(/./));
    return [
      faster("among 100 points, `uniform`", 15, named("uniform, small")),
      faster("among 100 points, `clusters` and `distinct`", 8, named("clusters, small", "distinct, small")),
      faster("thin boxes", 5, thin),
      faster("thin boxes, against the peers that search a tree", 5, thin, TREE_PEERS),
      overBaseline("every build", 1 / NOISE, named(/: build$/)),
      overBaseline("every workload and shape", 1 / NOISE, named(/, /)),
      slower("every case, against the fastest peer", NOISE, named(/, /)),
      builds("build, every workload in the plane", 2.5, planar),
      bytes("size, every workload in the plane", 64, planar),
      builds("build on `tracks`, which has three axes", undefined, named("tracks: build")),
      bytes("size on `tracks`", undefined, named("tracks: build")),
    ];
  },
};
