/** The points and metrics on which the contract suite compares a structure with the reference. */
import {
  combine,
  customNorm,
  greatCircle,
  lp,
  type Metric,
  periodic,
  weighted,
  withinGaps,
} from "@crcp/geometry";
import { wgs84 } from "@crcp/geometry/internal";
import { below, gaussian, pick, type Random, times } from "./random.js";
import type { Serves } from "./subject.js";
import {
  createWorkload,
  type FlatPoints,
  leastDims,
  type Placer,
  placePoints,
  WORKLOADS,
  type Workload,
  type WorkloadName,
} from "./workloads.js";

export interface Scenario {
  title: string;
  points(size: number, dims: number, random: Random): FlatPoints & Partial<Workload>;
  /** By default the workload's own, or L2. */
  metric?(dims: number): Metric;
  needs?: (keyof Serves)[];
  leastDims?: number;
  /** The share of the suite's size that it takes. Default 0.6. */
  share?: number;
  /** Whether a subject's further ranges and questions are asked on it too. */
  interviewed?: boolean;
}

function placed(start: (random: Random, size: number) => Placer): Scenario["points"] {
  return (size, dims, random) => placePoints(size, dims, random, start(random, size));
}

/** Each coordinate is drawn by `value`, and the color is one of `colors`. */
function drawn(colors: number, value: (random: Random, axis: number) => number): Scenario["points"] {
  return placed((random) => (point) => {
    for (let axis = 0; axis < point.length; axis++) point[axis] = value(random, axis);
    return below(random, colors);
  });
}

const grid = drawn(3, (random) => below(random, 32) - 16);
const signed = (random: Random): number => pick(random, [-1, 1]);

/** Blocks of one color with space between them: closest pairs are long and run every way. */
const blocks = placed((random) => (point) => {
  let color = 0;
  for (let axis = 0; axis < point.length; axis++) {
    const block = below(random, 4);
    point[axis] = block + 0.7 * point[axis] - 2;
    color += block * (axis + 1);
  }
  return color % 3;
});

const LAYOUTS: Scenario[] = [
  { title: "finds no pair among no points", interviewed: true, points: grid, share: 0 },
  {
    title: "finds no pair among points of one color",
    interviewed: true,
    points: drawn(1, (random) => random()),
  },
  { title: "breaks no promise on a grid full of ties", interviewed: true, points: grid, share: 1 },
  {
    title: "counts points that share a position",
    interviewed: true,
    points: drawn(2, (random) => below(random, 3)),
  },
  { title: "answers when all points are equal", interviewed: true, points: drawn(2, () => 7) },
  { title: "treats 0 and -0 as one value", points: drawn(2, (random) => signed(random) * below(random, 9)) },
  { title: "answers among many colors", interviewed: true, points: drawn(40, gaussian) },
  { title: "answers among blocks of one color", interviewed: true, points: blocks, share: 1 },
  {
    title: "does not pair a point with its duplicate of the same color",
    points: placed(() => (point) => {
      for (let axis = 0; axis < point.length; axis++) point[axis] = Math.floor(point[axis] * 12) ** 1.5;
      return Math.round(point.reduce((sum, x) => sum + x)) % 3;
    }),
  },
  {
    title: "answers when all points share their first coordinate",
    points: drawn(2, (random, axis) => (axis === 0 ? 1 : random())),
  },
  {
    title: "answers on concentric circles around a tight cluster",
    leastDims: 2,
    points: placed((random) => (point, i) => {
      const angle = 2 * Math.PI * random();
      const radius = [1e-6, 1, 1.5][i % 3];
      point.fill(0);
      [point[0], point[1]] = [radius * Math.cos(angle), radius * Math.sin(angle)];
      return i % 3;
    }),
  },
  {
    title: "finds pairs that join opposite corners",
    share: 1,
    points: placed((random) => {
      const signs = times(16, () => signed(random));
      return (point, i) => {
        const sum = point.reduce((total, x) => total + x, 1e-9);
        const scale = ((i % 2 === 0 ? 1 : -1) * (1 + 0.3 * random())) / sum;
        for (let axis = 0; axis < point.length; axis++) point[axis] *= signs[axis] * scale;
        return i % 2;
      };
    }),
  },
  {
    title: "answers on scales from 1e-100 to 1e100",
    interviewed: true,
    points: placed((random) => (point) => {
      const scale = 10 ** (198 * random() - 99);
      for (let axis = 0; axis < point.length; axis++)
        point[axis] = signed(random) * (1 + point[axis]) * scale;
      return below(random, 2);
    }),
  },
  {
    title: "tells apart points that differ in their last bits",
    interviewed: true,
    points: drawn(2, (random) => 2 ** 52 + below(random, 200)),
  },
];

const WORKLOAD_NEEDS: Partial<Record<WorkloadName, (keyof Serves)[]>> = {
  tracks: ["zeroWeights"],
  fleet: ["zeroWeights"],
  animals: ["zeroWeights", "gaps"],
  "animals-offset": ["zeroWeights", "gaps"],
};

/** On a given number of axes, `axes` is `uniform`. */
const ON_WORKLOADS = WORKLOADS.filter((name) => name !== "axes").map(
  (name): Scenario => ({
    title: `answers on the ${name} workload`,
    points: (size, dims, random) => createWorkload(name, size, { dims, seed: below(random, 2 ** 31) }),
    needs: WORKLOAD_NEEDS[name],
    leastDims: leastDims(name),
    interviewed: ["uniform", "clusters", "distinct", "rare", "decoy", "tracks", "types", "animals"].includes(
      name,
    ),
    // At ε = 0 the hard instances and the near-ties make any coreset quadratic.
    share: /^(lines|arc|tuned|animals|fleet)/.test(name) ? 0.2 : name.startsWith("hard") ? 0.4 : 1,
  }),
);

export function underMetric(name: string, metric: Scenario["metric"], needs?: Scenario["needs"]): Scenario {
  return { title: `answers under ${name}`, points: blocks, metric, needs, interviewed: true };
}

const uneven = (dims: number): number[] => times(dims, (axis) => [0.01, 30, 1][axis % 3]);
const allBut = (dims: number, free: number): number[] => times(dims, (axis) => +(axis !== free));
const lastGap = (dims: number, gap: number): number[] =>
  times(dims, (axis) => (axis === dims - 1 ? gap : Infinity));

const UNDER_NORMS: Scenario[] = [
  underMetric("L1", () => lp(1)),
  underMetric("L3", () => lp(3)),
  underMetric("L∞", () => lp(Infinity)),
  { ...underMetric("L∞ on a grid", () => lp(Infinity)), points: grid },
  underMetric("L½", () => lp(0.5), ["belowOne"]),
  underMetric("uneven weights", (dims) => weighted(lp(2), uneven(dims))),
  underMetric("weight 0 on the first axis", (dims) => weighted(lp(2), allBut(dims, 0)), ["zeroWeights"]),
  underMetric("weight 0 on the last axis", (dims) => weighted(lp(1), allBut(dims, dims - 1)), [
    "zeroWeights",
  ]),
  underMetric("a combination of norms", (dims) =>
    combine([
      [2, lp(Infinity)],
      [0.1, weighted(lp(1), uneven(dims))],
    ]),
  ),
  underMetric(
    "a combination that holds L½",
    () =>
      combine([
        [1, lp(2)],
        [3, lp(0.5)],
      ]),
    ["belowOne"],
  ),
  underMetric("a custom norm", () =>
    customNorm((v) => v.reduce((sum, x) => sum + x, 0) + v.reduce((most, x) => Math.max(most, x), 3 * v[0])),
  ),
  underMetric("a narrow gap", (dims) => withinGaps(lp(2), lastGap(dims, 0.002)), ["gaps"]),
  {
    ...underMetric("a gap that pairs meet exactly", (dims) => withinGaps(lp(1), lastGap(dims, 1)), ["gaps"]),
    points: drawn(2, (random) => below(random, 300)),
  },
  {
    ...underMetric(
      "a gap that pairs meet in their decimals",
      (dims) => withinGaps(lp(1), lastGap(dims, 0.1)),
      ["gaps"],
    ),
    points: drawn(2, (random) => below(random, 1000) / 10),
    share: 0.2,
  },
  underMetric(
    "a gap on an axis of weight 0",
    (dims) => withinGaps(weighted(lp(2), allBut(dims, dims - 1)), lastGap(dims, 0.05)),
    ["gaps", "zeroWeights"],
  ),
];

/** `place` gives a longitude, a latitude and a color. */
function onGlobe(where: string, place: (random: Random, i: number) => number[]): Scenario {
  return {
    title: `measures great circles ${where}`,
    metric: greatCircle,
    needs: ["greatCircle"],
    leastDims: 2,
    share: 0.4,
    interviewed: true,
    points: placed((random) => (point, i) => {
      const [longitude, latitude, color = below(random, 2)] = place(random, i);
      [point[0], point[1]] = [longitude, latitude];
      return color;
    }),
  };
}

const anywhere = (random: Random): number[] => [360 * random() - 180, 180 * random() - 90];

const ON_THE_GLOBE: Scenario[] = [
  onGlobe("all over the globe", anywhere),
  onGlobe("at the poles", (random) => [
    pick(random, [-180, 180, anywhere(random)[0], anywhere(random)[0]]),
    signed(random) * (90 - (random() < 0.05 ? 0 : random())),
  ]),
  onGlobe("across the antimeridian", (random, i) => [
    (i % 2 === 0 ? 1 : -1) * (180 - (random() < 0.05 ? 0 : random())),
    10 * random(),
    i % 2,
  ]),
  {
    ...onGlobe("between places at tenths of a degree", (random) => [
      (below(random, 40) - 1290) / 10,
      5 * random(),
    ]),
    share: 0.1,
    interviewed: false,
  },
  onGlobe("of a few millimeters", (random) => [
    pick(random, [11, -180, 180 - 2e-6]) + 1e-6 * random(),
    48 + 1e-6 * random(),
  ]),
  onGlobe("between antipodes", (random, i) => [
    (i % 2 === 0 ? 30 : -150) + 1e-5 * random(),
    (i % 2 === 0 ? 40 : -40) + 1e-5 * random(),
    i % 2,
  ]),
  {
    ...onGlobe("within gaps", anywhere),
    needs: ["greatCircle", "gaps"],
    metric: (dims) => withinGaps(greatCircle(), [25, ...lastGap(dims, 0.2).slice(1)]),
  },
];

const ON_THE_ELLIPSOID: Scenario[] = [
  ...ON_THE_GLOBE,
  onGlobe("between two towns that are far apart", (random, i) => [
    (i % 2 === 0 ? 2 : 100) + 0.05 * random(),
    (i % 2 === 0 ? 49 : -5) + 0.05 * random(),
    i % 2,
  ]),
].map(({ title, needs = [], metric, ...scenario }) => ({
  ...scenario,
  title: title.replace("great circles", "geodesics"),
  needs: [...needs, "wgs84"],
  metric(dims) {
    const round = metric?.(dims);
    return round?.kind === "within-gaps" ? withinGaps(wgs84(), round.gaps) : wgs84();
  },
}));

function inCell(name: string, metric: Scenario["metric"], more?: Partial<Scenario>): Scenario {
  return { ...underMetric(name, metric, ["periodic"]), share: 0.4, ...more };
}

/** The blocks span 3.7 on each axis, so these cells hold some, and leave others outside. */
const sides = (dims: number): number[] => times(dims, (axis) => [3.8, 1.3, Infinity][axis % 3]);

function skewed(dims: number, lengths: number[], angles: number[]): Metric {
  return periodic(
    lp(2),
    dims > 2 ? { lengths, angles } : { lengths: lengths.slice(0, 2), angles: angles.slice(2) },
  );
}

const IN_CELLS: Scenario[] = [
  inCell("a periodic cell", (dims) => periodic(lp(2), sides(dims))),
  inCell("a periodic cell and L1", (dims) => periodic(lp(1), sides(dims))),
  inCell("a periodic cell and L3", (dims) => periodic(lp(3), sides(dims)), { share: 0.2 }),
  inCell("a periodic cell and weights", (dims) =>
    periodic(weighted(lp(Infinity), uneven(dims)), sides(dims)),
  ),
  inCell(
    "a periodic grid",
    (dims) =>
      periodic(
        lp(2),
        times(dims, () => 24),
      ),
    { points: grid },
  ),
  inCell(
    "a periodic cell whose closest pairs cross its faces",
    (dims) =>
      periodic(
        lp(2),
        times(dims, () => 1),
      ),
    {
      points: placed((random) => (point, i) => {
        point[0] = i % 2 === 0 ? 0.1 * random() : 1 - 0.3 * random();
        return i % 2;
      }),
    },
  ),
  inCell(
    "a periodic cell and a gap",
    (dims) => withinGaps(periodic(lp(2), sides(dims)), lastGap(dims, 0.05)),
    {
      needs: ["periodic", "gaps"],
    },
  ),
  inCell("a skewed cell", (dims) => skewed(dims, [3.8, 4.4, 5], [80, 105, 60]), { leastDims: 2 }),
  inCell(
    "a slab or a wire that points any way",
    (dims) =>
      periodic(lp(2), {
        vectors:
          dims > 2
            ? [
                [0.5, -3, 2.5],
                [3.5, 1.5, -2],
              ]
            : [[2, -3]],
      }),
    { leastDims: 2, share: 0.2 },
  ),
  inCell("a flat, skewed cell", (dims) => skewed(dims, [1, 6, 2.5], [35, 40, 20]), {
    leastDims: 2,
    share: 0.2,
  }),
];

export const SCENARIOS = [
  ...LAYOUTS,
  ...ON_WORKLOADS,
  ...UNDER_NORMS,
  ...ON_THE_GLOBE,
  ...ON_THE_ELLIPSOID,
  ...IN_CELLS,
];

export const TINY: Scenario = {
  title: "answers on one to twelve points",
  points: drawn(3, (random) => below(random, 5)),
};

export const ORIENTED: Scenario = {
  title: "answers every orientation, and boxes with fewer bounded sides",
  points: blocks,
};
