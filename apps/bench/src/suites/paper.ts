/** The guarantee, at ε = 0.1: the default index with rectangles prepared, and the paper's structures by name. */
import type { StructureName } from "@crcp/engine";
import { type Box, lp } from "@crcp/geometry";
import type { Workload, WorkloadName } from "@crcp/testing";
import { towns } from "../data.js";
import { builds, bytes, faster, NOISE, overBaseline } from "../goals.js";
import { SCRATCH_PEERS } from "../peers/peers.js";
import { boxCourse, type Course, type Shape } from "../queries/courses.js";
import type { Suite } from "../suite.js";
import { RECTANGLE, raceTask, workload } from "./common.js";

const epsilon = 0.1;

/** The workloads that are also queried, beside the baseline and the peers. */
const QUERIED: Partial<Record<WorkloadName, Shape[]>> = {
  uniform: ["small", "large", "thin"],
  halves: ["medium", "thin"],
  decoy: ["decoy"],
  slant: ["slant"],
};
/** The others are only built, on this share of the points. */
const BUILT_SHARE = 1 / 4;
const PLANAR: WorkloadName[] = [
  ...(["uniform", "clusters", "halves", "rare", "distinct", "lattice", "decoy", "slant", "types"] as const),
  ...(["hard-strips", "hard-quadrants", "ramp", "lines", "lines-l1", "arc", "tuned"] as const),
];

export const prepared: Suite = {
  name: "prepared",
  title: "The default index at ε = 0.1, with rectangles prepared",
  tasks: (settings) =>
    [...PLANAR, "towns" as const].map((name) =>
      raceTask(
        name,
        settings,
        name === "towns"
          ? () => towns(settings.points, lp(2))
          : workload(name, settings.points * (name in QUERIED ? 1 : BUILT_SHARE)),
        (data) => {
          const courses = (QUERIED[name as WorkloadName] ?? []).map((shape) => boxCourse(data, shape));
          return [
            { name, options: { epsilon }, prepare: [RECTANGLE], courses, withBaseline: name === "uniform" },
          ];
        },
      ),
    ),
  goals: (named) => [
    builds("build, every workload in the plane", 20, named(/: build$/)),
    bytes("size, every workload in the plane", 300, named(/: build$/)),
    overBaseline("queries", 1 / NOISE, named(/, /)),
    faster("`decoy` and `slant`", 1000, named("decoy, decoy", "slant, slant")),
    faster("every case, over the fastest peer", 1 / NOISE, named(/, /)),
  ],
};

/** Each structure with its points, their axes and share of the size, its boxes, and its goals for speed and build. */
const NAMED: [StructureName, WorkloadName, number, number, Shape, number, number?][] = [
  ["strip", "uniform", 2, 1, "strip", 20_000, 10],
  ["quadrant", "uniform", 2, 1, "quadrant", 10_000, 10],
  ["rectangle", "uniform", 2, 1, "large", 2000, 100],
  ["rectangle-quadrants", "uniform", 2, 0.2, "large", 500],
  ["slab", "tracks", 3, 1, "window", 10_000, 20],
  ["two-box", "uniform", 3, 1, "quadrant", 10_000, 20],
  ["dominance", "uniform", 3, 0.1, "orthant", 100],
];

/** Only the boxes of the first one's orientation, which is the one that is built. */
function oneOrientation(data: Workload, shape: Shape): Course {
  const course = boxCourse(data, shape, { groups: [SCRATCH_PEERS] });
  const sidesOf = ({ min, max }: Box): string =>
    `${Array.from(min, Number.isFinite)} ${Array.from(max, Number.isFinite)}`;
  const [queries, others] = [course.queries, course.others].map((list) =>
    list.filter(({ box }) => sidesOf(box) === sidesOf(course.queries[0].box)),
  );
  return { ...course, queries, others };
}

export const structures: Suite = {
  name: "structures",
  title: "The paper's structures at ε = 0.1, one orientation each",
  optional: true,
  tasks: (settings) =>
    NAMED.map(([structure, name, dims, share, shape]) =>
      raceTask(structure, settings, workload(name, share * settings.points, dims), (data) => {
        const course = oneOrientation(data, shape);
        return [
          {
            name: structure,
            options: { structure, epsilon },
            prepare: [course.queries[0].box],
            courses: [course],
          },
        ];
      }),
    ),
  goals: (named) => [
    ...NAMED.flatMap(([structure, , , , shape, speed, build]) => [
      faster(
        `\`${structure}\`, over a search from scratch`,
        speed,
        named(`${structure}, ${shape}`),
        SCRATCH_PEERS,
      ),
      builds(`\`${structure}\`: build`, build, named(`${structure}: build`)),
    ]),
    overBaseline("every build and query", 1 / NOISE, named(/./)),
  ],
};
