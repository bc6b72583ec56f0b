/** The default index: exact, and within 1.1 with rectangles prepared. */
import { BEST_PEER } from "../cases.js";
import { against, type Suite } from "../goals.js";
import {
  ALL_WORKLOADS,
  builds,
  bytes,
  easyGoals,
  faster,
  fasterThanBest,
  indexOf,
  PLANAR_WORKLOADS,
  survey,
} from "./common.js";

export const exact: Suite = {
  name: "exact",
  title: "The default index, exact",
  goals(points) {
    const index = indexOf("auto", 0, points);
    // Everyone takes time k^1.5 for an exact answer between the lines of `slant`: seconds a box at full size.
    const every = survey(index, ALL_WORKLOADS).map((of) =>
      of.workload === "slant" && (of.shape === "slant" || of.shape === "large")
        ? { ...of, points: Math.ceil(points / 5) }
        : of,
    );
    const planar = PLANAR_WORKLOADS.map((name) => index(name, "medium"));
    const all = [...planar, index("tracks", "window")];
    return [
      ...easyGoals(index, faster),
      faster("every workload and shape (two of `slant`'s on a fifth of the points)", 0.5, ...every),
      builds("build, every workload", 4, ...all),
      builds("build, every workload, by the stricter goal", 2.5, ...all),
      bytes("size, every workload in the plane", 64, ...planar),
      bytes("size on `tracks`, which has three axes", undefined, index("tracks", "window")),
      {
        what: "`cities` under `greatCircle()`: query time over that under L2",
        unit: "×",
        atMost: 3,
        cases: (["span", "medium"] as const).map((shape) =>
          index("cities", shape, { metric: "geo", process: "globe" }),
        ),
        base: (of) => ({ ...of, metric: "own", process: "map" }),
        read: (globe, map) => globe.query.mean / map.query.mean,
      },
    ];
  },
};

export const prepared: Suite = {
  name: "prepared",
  title: "The default index, ε = 0.1, with rectangles prepared",
  goals(points) {
    const index = indexOf("auto", 0.1, points);
    const each = PLANAR_WORKLOADS.map((name) => index(name, "medium"));
    const every = survey(index, PLANAR_WORKLOADS);
    return [
      {
        what: "build in CPU time, every workload in the plane",
        unit: " kdbush builds",
        atMost: 40,
        cases: each,
        read: ({ build, kdbush }) => build.cpu / kdbush.cpu,
      },
      bytes("size, every workload in the plane", 450, ...each),
      {
        ...fasterThanBest("boxes that hold about 100 points or more", 3, ...every),
        read: (measured) => (measured.pointsInBox >= 80 ? against(BEST_PEER)(measured, measured) : undefined),
      },
      {
        ...fasterThanBest("medium and larger boxes that hold two colors", 100),
        cases: every.filter(({ shape }) => shape !== "small" && shape !== "thin"),
        read: against(BEST_PEER, "with a pair"),
      },
      fasterThanBest("`decoy`", 1000, index("decoy", "decoy")),
      fasterThanBest("`slant`", 1000, index("slant", "slant")),
      ...easyGoals(index, fasterThanBest),
      {
        what: "p99 of a query, every workload and shape",
        unit: " binary searches",
        atMost: 1000,
        cases: every,
        read: ({ query, binarySearch }) => query.p99 / binarySearch,
      },
    ];
  },
};

export const hard: Suite = {
  name: "hard",
  title: "The hard instances, with rectangles prepared",
  goals: (points) =>
    (["hard-strips", "hard-quadrants"] as const).map((name) => ({
      what: `\`${name}\`: build at ε = 0.01 over that at ε = 0.1`,
      unit: "×",
      atMost: 10,
      cases: [indexOf("auto", 0.01, points)(name, "span")],
      base: (of) => ({ ...of, epsilon: 0.1 }),
      read: (tight, loose) => tight.build.wall / loose.build.wall,
    })),
};

/** The workloads of the plot of query time against points in the box. */
export const PLOTTED = ["uniform", "halves"] as const;

export const boxSize: Suite = {
  name: "box-size",
  title: "Squares from 0.001 % to 25 % of the area",
  goals: (points) =>
    [0, 0.1].map((epsilon) => ({
      what: `the default index at ε = ${epsilon}, over the faster peer`,
      unit: "×",
      cases: PLOTTED.flatMap((name) =>
        ([1e-5, "small", 1e-3, "medium", 0.05, "large"] as const).map((shape) =>
          indexOf("auto", epsilon, points)(name, shape),
        ),
      ),
      atLeast: 0.5,
      read: against(BEST_PEER),
    })),
};
