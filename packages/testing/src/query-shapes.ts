/** Seeded query boxes. Most are drawn in the unit cube, then stretched to the points' frame. */
import { type Box, type ColoredPoints, OptionError } from "@crcp/geometry";
import { below, type Random, seededRandom, times } from "./random.js";
import { requireWhole } from "./require-whole.js";

type Interval = [number, number];
type Draw = (random: Random, axis: number, dims: number) => Interval;

const OPEN: Interval = [-Infinity, Infinity];

function ofLength(random: Random, length: number): Interval {
  const low = random() * (1 - length);
  return [low, low + length];
}

function twoSides(random: Random): Interval {
  const [a, b] = [random(), random()];
  return a < b ? [a, b] : [b, a];
}

function oneSide(random: Random): Interval {
  return random() < 0.5 ? [random(), Infinity] : [-Infinity, random()];
}

function cube(volume: number): Draw {
  return (random, _, dims) => ofLength(random, volume ** (1 / dims));
}

const DRAWS = {
  small: cube(1e-4),
  medium: cube(0.01),
  large: cube(0.25),
  thin: (random, axis) => ofLength(random, axis === 0 ? 1e-4 : 0.9),
  strip: (random, axis) => (axis === 0 ? twoSides(random) : OPEN),
  window: (random, axis, dims) => (axis === dims - 1 ? twoSides(random) : OPEN),
  quadrant: (random, axis) => (axis < 2 ? oneSide(random) : OPEN),
  orthant: oneSide,
  decoy: (random, axis) => (axis === 0 ? [0.25, 0.75] : twoSides(random)),
  slant: (random) => [0.01 * random(), 1 - 0.01 * random()],
} satisfies Record<string, Draw>;

export type QueryShape = keyof typeof DRAWS | "span";
export const QUERY_SHAPES = Object.freeze([...Object.keys(DRAWS), "span"] as QueryShape[]);

/** `count` boxes of one shape. With one seed, a shorter list is the start of a longer one. */
export function queryBoxes(
  points: ColoredPoints & { readonly frame?: Box },
  shape: QueryShape,
  count: number,
  seed: number = 1,
): { min: number[]; max: number[] }[] {
  if (!QUERY_SHAPES.includes(shape)) {
    throw new OptionError(`there is no query shape "${shape}"; there are ${QUERY_SHAPES.join(", ")}`);
  }
  requireWhole("count", count, 0);
  // The complement keeps the boxes apart from the points of the same seed.
  const random = seededRandom(~seed);
  if (shape === "span") return spans(points, count, random);
  const { colors, dims = 2 } = points;
  const { min, max } = points.frame ?? boundsOf(points, colors.length, (i) => i);
  return times(count, () => {
    const intervals = times(dims, (axis) =>
      DRAWS[shape](random, axis, dims).map((t) =>
        Number.isFinite(t) && colors.length > 0 ? min[axis] + t * (max[axis] - min[axis]) : t,
      ),
    );
    return { min: intervals.map(([low]) => low), max: intervals.map(([, high]) => high) };
  });
}

/** Bounding boxes of four points, of two colors at least. */
function spans(points: ColoredPoints, count: number, random: Random): { min: number[]; max: number[] }[] {
  const { colors } = points;
  if (!Array.from(colors).some((color) => color !== colors[0])) {
    throw new OptionError("span boxes need points of two colors");
  }
  return times(count, () => {
    for (;;) {
      const four = times(4, () => below(random, colors.length));
      if (four.some((i) => colors[i] !== colors[four[0]])) return boundsOf(points, 4, (i) => four[i]);
    }
  });
}

function boundsOf(
  { coords, dims = 2 }: ColoredPoints,
  count: number,
  positionOf: (i: number) => number,
): { min: number[]; max: number[] } {
  const min = times(dims, () => Infinity);
  const max = times(dims, () => -Infinity);
  for (let i = 0; i < count; i++) {
    for (let axis = 0; axis < dims; axis++) {
      const value = coords[positionOf(i) * dims + axis];
      min[axis] = Math.min(min[axis], value);
      max[axis] = Math.max(max[axis], value);
    }
  }
  return { min, max };
}
