import {
  type Box,
  BruteForceIndex,
  type ClosestPairIndex,
  type ColoredPoints,
  CrcpError,
  distance,
  lp,
  type Pair,
} from "@crcp/geometry";
import { describe, expect, test } from "vitest";
import { ContractError, checkAnswer, contractSuite, type Subject } from "../src/index.js";

type Create = Subject["create"];

const right: Create = (points, options) => new BruteForceIndex(points, options);

/** The title of the first check that fails, among those that match. */
function firstFailure(subject: Subject, titles: RegExp = /./): string | undefined {
  const checks: [string, () => void][] = [];
  contractSuite((title, check) => checks.push([title, check]), { size: 200, ...subject });
  for (const [title, check] of checks.filter(([title]) => titles.test(title))) {
    try {
      check();
    } catch (error) {
      if (error instanceof ContractError) return title;
      throw error;
    }
  }
  return undefined;
}

function answering(
  answer: (index: ClosestPairIndex, box: Box | undefined, points: ColoredPoints) => Pair | undefined,
): Create {
  return (points, options) => {
    const index = right(points, options);
    return { size: index.size, byteLength: 1, closestPair: (box) => answer(index, box, points) };
  };
}

function moved(
  box: Box | undefined,
  min: (x: number) => number,
  max: (x: number) => number,
): Box | undefined {
  return box && { min: Array.from(box.min, min), max: Array.from(box.max, max) };
}

const reused = { a: 0, b: 0, distance: 0 };

const WRONG: [string, RegExp, Create][] = [
  [
    "leaves out the box's upper edges",
    /grid/,
    answering((index, box) =>
      box && Array.from(box.min).some((x, i) => x > box.max[i] - 1e-9)
        ? index.closestPair(box)
        : index.closestPair(moved(box, Number, (x) => x - 1e-9)),
    ),
  ],
  [
    "rounds the box to float32",
    /uniform/,
    answering((index, box) => index.closestPair(moved(box, Math.fround, Math.fround))),
  ],
  ["ignores the box", /uniform/, answering((index) => index.closestPair())],
  [
    "drops pairs of length 0",
    /share a position/,
    answering((index, box) => (index.closestPair(box)?.distance ? index.closestPair(box) : undefined)),
  ],
  [
    "returns the ends in falling order",
    /uniform/,
    answering((index, box) => {
      const pair = index.closestPair(box);
      return pair && { ...pair, a: pair.b, b: pair.a };
    }),
  ],
  [
    "reuses its result",
    /uniform/,
    answering((index, box) => index.closestPair(box) && Object.assign(reused, index.closestPair(box))),
  ],
  [
    "reads the caller's arrays later",
    /own copy/,
    answering((_, box, points) => new BruteForceIndex(points).closestPair(box)),
  ],
  [
    "picks the pair by L2 whatever the metric",
    /L1/,
    (points, { metric }) =>
      answering((index, box) => {
        const pair = index.closestPair(box);
        const end = (i: number): number[] => [points.coords[2 * i], points.coords[2 * i + 1]];
        return pair && { ...pair, distance: distance(end(pair.a), end(pair.b), metric) };
      })(points, { metric: lp(2), epsilon: 0 }),
  ],
  [
    "ignores colors",
    /one color/,
    (points, options) => right({ ...points, colors: Array.from(points.colors, (_, i) => i) }, options),
  ],
  [
    "takes colors for text",
    /apart/,
    (points, options) => right({ ...points, colors: Array.from(points.colors, String) }, options),
  ],
  [
    "ignores gaps",
    /gap/,
    (points, { metric }) =>
      new BruteForceIndex(points, { metric: "gaps" in metric ? metric.metric : metric }),
  ],
  [
    "takes a box across the antimeridian for an empty one",
    /antimeridian/,
    answering((index, box) => (box && box.min[0] > box.max[0] ? undefined : index.closestPair(box))),
  ],
  [
    "answers a reversed box with no pair",
    /bad boxes/,
    answering((index, box) => (box && box.min[0] > box.max[0] ? undefined : index.closestPair(box))),
  ],
  [
    "reads NaN as 0",
    /bad points/,
    (points, options) => right({ ...points, coords: Array.from(points.coords, (x) => x || 0) }, options),
  ],
];

describe("the contract suite", () => {
  test.each(WRONG)("catches a structure that %s", (_, titles, create) => {
    expect(firstFailure({ create: right }, titles)).toBeUndefined();
    expect(firstFailure({ create }, titles)).toMatch(titles);
  });

  test.each(["slab", "two-box", "dominance"] as const)(
    "wants a %s structure to refuse rectangles",
    (shape) => {
      expect(firstFailure({ create: right, shape }, /refuses/)).toMatch(/more sides/);
    },
  );

  test.each(["belowOne", "zeroWeights", "greatCircle", "gaps", "exact"])(
    "wants %s refused if unserved",
    (key) => {
      expect(firstFailure({ create: right, serves: { [key]: false } }, /refuses/)).toBeDefined();
    },
  );

  test.each([
    ["slab", 3, 10],
    ["two-box", 3, 19],
    ["dominance", 3, 27],
    ["any", 2, 16],
  ] as const)("asks a %s structure in %iD all its %i sets of bounded sides", (shape, dims, count) => {
    const asked = new Set<string>();
    const create = answering((index, box) => {
      if (box) asked.add([...Array.from(box.min), ...Array.from(box.max)].map(Number.isFinite).join());
      return index.closestPair(box);
    });
    expect(firstFailure({ create, shape, dims: [dims] }, /every orientation/)).toBeUndefined();
    expect(asked.size).toBe(count);
  });

  test("takes a box generator and norms of the caller's own", () => {
    const create = answering((index, box) => {
      if (box?.max[0] !== box?.max[1]) throw new CrcpError("not a square");
      return index.closestPair(box);
    });
    const shape: Subject["shape"] = (_, random) => {
      const side = random();
      return { min: [0, 0], max: [side, side] };
    };
    const metrics = { L7: lp(7) };
    expect(firstFailure({ create, shape, metrics }, /^answers/)).toBeUndefined();
    expect(firstFailure({ create: (points) => new BruteForceIndex(points), metrics }, /L7/)).toBeDefined();
  });
});

describe("checkAnswer", () => {
  const points = { coords: [0, 0, 10, 0, 50, 0, 61, 0], colors: ["r", "b", "r", "b"] };
  const second = { a: 2, b: 3, distance: 11 };

  test("allows a factor of 1 + ε and no more", () => {
    expect(() => checkAnswer(points, undefined, second, { epsilon: 0.1 })).not.toThrow();
    expect(() => checkAnswer(points, undefined, second, { epsilon: 0.099 })).toThrow(/has length 10/);
  });

  test("measures the pair itself", () => {
    expect(() => checkAnswer(points, undefined, { ...second, distance: 10 })).toThrow(/11 apart/);
    expect(() => checkAnswer(points, undefined, { a: 0, b: 1, distance: NaN })).toThrow(/10 apart/);
  });

  test("takes a known optimum, and notices when that is wrong", () => {
    expect(() => checkAnswer(points, undefined, second, { optimum: 11 })).not.toThrow();
    expect(() => checkAnswer(points, undefined, second, { optimum: Infinity })).toThrow(/stated optimum/);
  });
});
