/**
 * Inputs arranged against an exact index, each with ranges of its own. Their colors lie apart along lines, curves or
 * surfaces, or their points have a foreign twin just outside the ranges. The package's README describes them.
 */
import {
  type Box,
  ball,
  greatCircle,
  lp,
  type Metric,
  OptionError,
  polygon,
  type RangeLike,
} from "@crcp/geometry";
import { below, gaussian, type Random, seededRandom, times } from "./random.js";
import { requireWhole } from "./require-whole.js";
import { placePoints, type Workload } from "./workloads.js";

/** A range, and a box that holds it. */
export interface BoxedRange {
  box: Box;
  range: RangeLike;
}

export interface HardCase extends Workload {
  /** With one seed, a shorter list is the start of a longer one. */
  ranges(count: number, seed?: number): BoxedRange[];
}

interface Definition {
  /** Default 2. */
  dims?: number;
  /** Default L2. */
  metric?(): Metric;
  /** Gives the coordinates of a point of color 0 or 1, from `t` uniform in [0, 1). */
  place(t: number, color: number, random: Random): number[];
  /** Gives the place of a point's twin, which has the other color. */
  twin?(point: number[], color: number): number[];
  range(random: Random): BoxedRange;
}

const TURN = 2 * Math.PI;
const BEYOND = 1e-9;

const DEFINITIONS = {
  rings: {
    place: (t, color) => [(1 + color) * Math.cos(TURN * t), (1 + color) * Math.sin(TURN * t)],
    range: trimmed([-2, -2], [2, 2]),
  },
  waves: {
    place(t, color) {
      const slope = Math.cos(12 * t);
      const offset = (0.05 * color) / Math.hypot(1, slope);
      return [t - slope * offset, Math.sin(12 * t) / 12 + offset];
    },
    range: trimmed([0, -0.2], [1, 0.2]),
  },
  halo: {
    place(t, color, random) {
      const radius = color === 0 ? 1e-6 * Math.sqrt(random()) : 1;
      return [radius * Math.cos(TURN * t), radius * Math.sin(TURN * t)];
    },
    range: trimmed([-1, -1], [1, 1]),
  },
  rim: {
    place: (t, color) => [(2 * color - 1) * Math.cos(t - 0.5), Math.sin(t - 0.5)],
    twin: (point) => point.map((x) => x * (1 + BEYOND)),
    range: (random) => ({
      box: { min: [-2, -2], max: [2, 2] },
      range: ball([0, 0], 1 + BEYOND * (0.1 + 0.8 * random())),
    }),
  },
  lane: {
    place: (t, color) => [t + 0.25 * color, t - 0.25 * color],
    twin: ([x, y], color) => [x + (2 * color - 1) * BEYOND, y],
    range(random) {
      const [start, end, margin] = [0.4 * random(), 1 - 0.4 * random(), BEYOND / 2];
      const left = [start, end].map((t) => [t - margin, t]);
      const right = [end, start].map((t) => [t + 0.25 + margin, t - 0.25]);
      const box = { min: [left[0][0], right[1][1]], max: [right[0][0], end] };
      return { box, range: polygon([[...left, ...right]]) };
    },
  },
  "steep-l1": {
    metric: () => lp(1),
    place: (t, color) => [0.99 * t + 0.25 * color, 1 - t + 0.25 * color],
    range: trimmed([0, 0], [1.25, 1.25]),
  },
  "streets-l1": {
    metric: () => lp(1),
    place: (t, color) => [Math.floor(1e7 * t), -Math.floor(1e7 * t)].map((x) => x + 2.5e6 * color),
    range: trimmed([0, -1e7], [1.25e7, 2.5e6]),
  },
  sheets: {
    dims: 3,
    place(t, color, random) {
      const s = random();
      return [t + 0.1 * color, s + 0.2 * color, 1 - (t + 2 * s) / 3 + 0.3 * color];
    },
    range: trimmed([0, 0, 0], [1.1, 1.2, 1.3]),
  },
  shells: {
    dims: 3,
    place(_, color, random) {
      const point = times(3, () => gaussian(random));
      return point.map((x) => ((1 + 0.25 * color) * x) / Math.hypot(...point));
    },
    range: trimmed([-1.25, -1.25, -1.25], [1.25, 1.25, 1.25]),
  },
  helices: {
    dims: 3,
    place: (t, color) => [(1 + color) * Math.cos(3 * TURN * t), (1 + color) * Math.sin(3 * TURN * t), 12 * t],
    range: trimmed([-2, -2, 0], [2, 2, 12]),
  },
  walls: {
    dims: 3,
    place: (t, color, random) => [color, t, random()],
    twin: ([x, y, z], color) => [x + (2 * color - 1) * BEYOND, y, z],
    range(random) {
      const { min, max } = trimmed([0, 0], [1, 1])(random).box;
      return boxed([0, min[0], min[1]], [1, max[0], max[1]]);
    },
  },
  parallels: {
    metric: greatCircle,
    place: (t, color) => [120 * t - 60, 30 + 20 * color],
    range: trimmed([-60, 0], [60, 80]),
  },
  meridians: {
    metric: greatCircle,
    place: (t, color) => [20 * color, 20 * t - 10],
    twin: ([longitude, latitude], color) => [longitude + (2 * color - 1) * 1e-6, latitude],
    range: (random) => boxed([0, -10 * random()], [20, 10 * random()]),
  },
} satisfies Record<string, Definition>;

export type HardCaseName = keyof typeof DEFINITIONS;
export const HARD_CASES = Object.freeze(Object.keys(DEFINITIONS) as HardCaseName[]);

function boxed(min: number[], max: number[]): BoxedRange {
  const box = { min, max };
  return { box, range: box };
}

/** Boxes that lack up to a quarter of this one at each side. */
function trimmed(min: number[], max: number[]): Definition["range"] {
  return (random) => {
    const cut = (axis: number): number => (random() * (max[axis] - min[axis])) / 4;
    return boxed(
      min.map((x, axis) => x + cut(axis)),
      max.map((x, axis) => x - cut(axis)),
    );
  };
}

/** The same arguments give the same points. */
export function createHardCase(name: HardCaseName, size: number, seed: number = 1): HardCase {
  if (!HARD_CASES.includes(name)) {
    throw new OptionError(`there is no hard case "${name}"; there are ${HARD_CASES.join(", ")}`);
  }
  requireWhole("size", size, 0);
  const { dims = 2, metric, place, twin, range }: Definition = DEFINITIONS[name];
  const random = seededRandom(seed);
  let last: number[] = [];
  let color = 0;
  const points = placePoints(size, dims, random, (point, i) => {
    const isTwin = twin !== undefined && i % 2 === 1;
    if (!isTwin) color = below(random, 2);
    last = isTwin ? twin(last, color) : place(point[0], color, random);
    point.splice(0, dims, ...last);
    return color ^ +isTwin;
  });
  return {
    ...points,
    metric: metric?.() ?? lp(2),
    shape: "span",
    ranges(count, rangeSeed = 1) {
      requireWhole("count", count, 0);
      const draws = seededRandom(~rangeSeed);
      return times(count, () => range(draws));
    },
  };
}
