import { bruteForce, distance, LimitError, lp, OptionError, type Pair } from "@crcp/geometry";
import { checkAnswer, createWorkload, seededRandom, type Workload } from "@crcp/testing";
import { expect, test } from "vitest";
import {
  findMisbehavior,
  greedyCoreset,
  type QuerySpace,
  slabSpace,
  type TwoSides,
  twoBoxCoreset,
  twoBoxSpace,
} from "../src/index.js";

const pointAt = ({ coords, dims }: Workload, i: number): number[] => [
  ...coords.subarray(i * dims, (i + 1) * dims),
];

function allPairs({ colors }: Workload): { a: number; b: number }[] {
  return [...colors.keys()].flatMap((b) => Array.from({ length: b }, (_, a) => ({ a, b })));
}

/** Tries the smallest range of every pair; any other range has the answer of one of those. */
function expectCoreset(points: Workload, space: QuerySpace, coreset: Pair[], epsilon: number): void {
  const { metric } = points;
  for (const { a, b } of allPairs(points)) {
    const box = space.smallestRange(pointAt(points, a), pointAt(points, b));
    const [shortest] = coreset
      .filter((pair) => [pair.a, pair.b].every((end) => space.contains(box, pointAt(points, end))))
      .sort((one, other) => one.distance - other.distance);
    const optimum = bruteForce(points, box, metric)?.distance ?? Infinity;
    checkAnswer(points, box, shortest, { metric, epsilon, optimum });
  }
}

function samples(dims: number): Workload[] {
  const random = seededRandom(dims);
  const spread = createWorkload("clusters", 30, { dims });
  return [
    spread,
    { ...spread, coords: spread.coords.map(() => Math.floor(random() * 5)), metric: lp(1) },
    { ...createWorkload("halves", 30, { dims }), metric: lp(0.5) },
    createWorkload("hard-strips", 24, { dims }),
    createWorkload("hard-quadrants", 24, { dims }),
  ];
}

test.each([2, 3])("the greedy procedure gives an ε-coreset for slabs in %iD", (dims) => {
  for (const [i, points] of samples(dims).entries()) {
    const space = slabSpace(i % 3 === 0 ? 0 : dims - 1);
    expect(findMisbehavior(points, space)).toBeUndefined();
    for (const epsilon of [0, 0.3]) {
      expectCoreset(points, space, greedyCoreset(points, space, { metric: points.metric, epsilon }), epsilon);
    }
  }
});

test.each([
  ["min", "min"],
  ["min", "max"],
  ["max", "min"],
  ["max", "max"],
] as const)("NW-SE and NE-SW pairs give an ε-coreset for 2-boxes bounded at %s and %s", (first, second) => {
  for (const dims of [2, 3]) {
    const sides: TwoSides = [
      [0, first],
      [dims - 1, second],
    ];
    for (const points of samples(dims)) {
      for (const epsilon of [0, 0.3]) {
        const coreset = twoBoxCoreset(points, sides, { metric: points.metric, epsilon });
        expectCoreset(points, twoBoxSpace(sides), coreset, epsilon);
      }
    }
  }
});

test("kept pairs that share their left end differ in length by more than 1 + ε", () => {
  const points = createWorkload("hard-strips", 80);
  const kept = greedyCoreset(points, slabSpace(), { epsilon: 0.05 });
  const leftOf = ({ a, b }: Pair): number => Math.min(points.coords[2 * a], points.coords[2 * b]);
  const ratios = kept.flatMap((one) =>
    kept
      .filter((other) => other !== one && leftOf(other) === leftOf(one))
      .map((other) => Math.max(one.distance / other.distance, other.distance / one.distance)),
  );
  expect(ratios.length).toBeGreaterThan(0);
  expect(Math.min(...ratios)).toBeGreaterThan(1.05);
});

test("on the hard instances all n²/4 pairs are candidates, but a coreset has O(n)", () => {
  for (const n of [40, 80, 160]) {
    const strips = (epsilon: number): Pair[] =>
      greedyCoreset(createWorkload("hard-strips", n), slabSpace(), { epsilon });
    const quadrants = (epsilon: number): Pair[] =>
      twoBoxCoreset(createWorkload("hard-quadrants", n), undefined, { epsilon });
    for (const build of [strips, quadrants]) {
      expect(build(0)).toHaveLength((n * n) / 4);
      expect(build(0.1).length).toBeLessThan(3 * n);
    }
  }
});

test("chooses only among the given pairs, whatever their colors", () => {
  const points = createWorkload("rare", 30);
  const pairs = allPairs(points).filter(({ a, b }) => a > 0 && (a + b) % 3 === 0);
  const kept = greedyCoreset(points, slabSpace(), { pairs: pairs.map(({ a, b }) => ({ a: b, b: a })) });
  for (const { a, b } of kept) expect(pairs).toContainEqual({ a, b });
  const lengths = pairs.map(({ a, b }) => distance(pointAt(points, a), pointAt(points, b)));
  expect(Math.min(...kept.map((pair) => pair.distance))).toBe(Math.min(...lengths));
});

test("northeast quadrants are well-behaved on NW-SE pairs, but not on all pairs or on ties", () => {
  const points = createWorkload("distinct", 30);
  const difference = (a: number, b: number, axis: number): number =>
    pointAt(points, a)[axis] - pointAt(points, b)[axis];
  const across = allPairs(points).filter(({ a, b }) => difference(a, b, 0) * difference(a, b, 1) < 0);
  expect(findMisbehavior(points, twoBoxSpace(), across)).toBeUndefined();
  expect(findMisbehavior(points, twoBoxSpace())).toMatch(/strongly adjacent/);
  const corner = { coords: [1, 1, 0, 1, 1, 0], colors: [0, 1, 1] };
  expect(findMisbehavior(corner, twoBoxSpace())).toMatch("{0, 1} and {0, 2} are strongly adjacent");
});

test("finds out a space whose ranges are not the smallest, or miss their pair", () => {
  const points = createWorkload("uniform", 20);
  const disks = (scale: number): QuerySpace<{ center: number[]; radius: number }> => ({
    smallestRange: (p, q) => ({ center: p.map((x, i) => (x + q[i]) / 2), radius: scale * distance(p, q) }),
    contains: ({ center, radius }, point) => distance(center, point) <= radius,
  });
  expect(findMisbehavior(points, disks(0.4))).toMatch(/does not hold that pair/);
  const line = { coords: [0, 0, 10, 0, 4, 4, 6, 4, 5, 5.04], colors: [0, 1, 2, 3, 4] };
  const pairs = [0, 2].map((a) => ({ a, b: a + 1 }));
  expect(findMisbehavior(line, disks(0.5), pairs)).toBeUndefined();
  line.coords.splice(5, 3, 4.5, 6, 4.5);
  expect(findMisbehavior(line, disks(0.5), pairs)).toMatch("the range of {2, 3} is not the smallest");
});

test("refuses bad spaces and pairs, and too many pairs", () => {
  const points = createWorkload("uniform", 200);
  expect(() => slabSpace(-1)).toThrow(OptionError);
  expect(() =>
    twoBoxSpace([
      [0, "min"],
      [0, "max"],
    ]),
  ).toThrow(OptionError);
  expect(() =>
    twoBoxSpace([
      [0, "min"],
      [1, "top" as never],
    ]),
  ).toThrow(/"top"/);
  expect(() => greedyCoreset(points, slabSpace(2))).toThrow(/no axis 2/);
  expect(() =>
    twoBoxCoreset(points, [
      [0, "min"],
      [2, "max"],
    ]),
  ).toThrow(/no axis 2/);
  expect(() => greedyCoreset(points, {} as never)).toThrow(OptionError);
  expect(() => greedyCoreset(points, slabSpace(), { pairs: [{ a: 0, b: 200 }] })).toThrow(/pairs\[0\]/);
  expect(() => findMisbehavior(points, slabSpace())).toThrow(LimitError);
});
