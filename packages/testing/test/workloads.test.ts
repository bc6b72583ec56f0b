import { type Box, BruteForceIndex, OptionError } from "@crcp/geometry";
import { describe, expect, test } from "vitest";
import {
  createWorkload,
  QUERY_SHAPES,
  queryBalls,
  queryBoxes,
  queryFilters,
  queryLassos,
  seededRandom,
  WORKLOADS,
} from "../src/index.js";

describe("workloads", () => {
  test.each(WORKLOADS)("%s repeats with its seed, and has two colors, in 2 to 5 dimensions", (name) => {
    for (const dims of [2, 3, 5]) {
      const points = createWorkload(name, 101, { dims, seed: 5 });
      expect(points).toEqual(createWorkload(name, 101, { dims, seed: 5 }));
      expect(points.coords).toHaveLength(101 * dims);
      expect(new Set(points.colors).size).toBeGreaterThan(1);
    }
  });

  test("the animals have pairs within their gap, unless one's fixes are offset", () => {
    const [together, offset] = (["animals", "animals-offset"] as const).map((name) => {
      const points = createWorkload(name, 100);
      return new BruteForceIndex(points, { metric: points.metric }).closestPair();
    });
    expect(together && together.b - together.a).toBe(1);
    expect(offset).toBeUndefined();
  });

  test.each([
    ["hard-strips", (i: number, j: number): Box => ({ min: [-i, -Infinity], max: [j, Infinity] })],
    ["hard-quadrants", (i: number, j: number): Box => ({ min: [-i, -j], max: [Infinity, Infinity] })],
  ] as const)("%s has n²/4 candidate pairs", (name, boxOf) => {
    const n = 60;
    const index = new BruteForceIndex(createWorkload(name, n));
    const candidates = new Set<string>();
    for (let i = 1; i <= n / 2; i++) {
      for (let j = 1; j <= n / 2; j++) {
        const pair = index.closestPair(boxOf(i, j));
        if (pair) candidates.add(`${pair.a} ${pair.b}`);
      }
    }
    expect(candidates.size).toBe((n * n) / 4);
  });

  test("every decoy box leaves out the twins", () => {
    const points = createWorkload("decoy", 400);
    const index = new BruteForceIndex(points);
    expect(index.closestPair()?.distance).toBeCloseTo(1e-9, 12);
    for (const box of queryBoxes(points, "decoy", 30)) {
      expect(index.closestPair(box)?.distance ?? Infinity).toBeGreaterThanOrEqual(0.5);
    }
  });

  test("a slant box holds the two lines and no more", () => {
    const points = createWorkload("slant", 500);
    const index = new BruteForceIndex(points);
    for (const box of queryBoxes(points, "slant", 10)) {
      expect(index.closestPair(box)?.distance).toBeCloseTo(0.5 / Math.SQRT2, 3);
    }
  });

  test("bad arguments are refused by name", () => {
    expect(() => createWorkload("toString" as "rare", 5)).toThrow(/no workload "toString"/);
    expect(() => createWorkload("rare", 1.5)).toThrow(OptionError);
    expect(() => createWorkload("halves", 5, { dims: 1 })).toThrow(/dims for halves/);
    expect(() => queryBoxes(createWorkload("rare", 1), "span", 1)).toThrow(/two colors/);
    expect(() => queryBoxes(createWorkload("rare", 1), "round" as "thin", 1)).toThrow(/no query shape/);
  });
});

describe("query shapes", () => {
  test.each([
    ["small", 1e-4],
    ["medium", 0.01],
    ["large", 0.25],
  ] as const)("a %s box covers %f of the cube", (shape, volume) => {
    for (const dims of [1, 2, 3]) {
      for (const { min, max } of queryBoxes(createWorkload("uniform", 5, { dims }), shape, 20)) {
        expect(max.reduce((product, x, axis) => product * (x - min[axis]), 1)).toBeCloseTo(volume, 10);
        expect(Math.min(...min) >= 0 && Math.max(...max) <= 1).toBe(true);
      }
    }
  });

  test.each(QUERY_SHAPES)("fewer %s boxes are the start of more", (shape) => {
    const points = createWorkload("tracks", 200);
    expect(queryBoxes(points, shape, 9, 4).slice(0, 3)).toEqual(queryBoxes(points, shape, 3, 4));
  });

  test("a window of 10 ticks holds about 10 fixes of each of the fleet", () => {
    const points = createWorkload("fleet", 30_000);
    for (const { min, max } of queryBoxes(points, "ticks-10", 5)) {
      const inside = points.coords.filter((t, i) => i % 3 === 2 && min[2] <= t && t <= max[2]);
      expect(inside.length / 1000).toBeCloseTo(10, 0);
    }
  });

  test("balls and lassos fill the viewports of their seed", () => {
    const points = createWorkload("clusters", 500);
    const [balls, lassos] = [queryBalls(points, 50, 3), queryLassos(points, 50, 3)];
    for (const [i, { min, max }] of queryBoxes(points, "viewport", 50, 3).entries()) {
      const { center, radius } = balls[i];
      expect(radius >= 1 / 2000 && radius <= 1 / 8).toBe(true);
      expect([min, max]).toEqual([center.map((x) => x - radius), center.map((x) => x + radius)]);
      expect(lassos[i][0]).toHaveLength(101);
      for (const [x, y] of lassos[i][0])
        expect(Math.hypot(x - center[0], y - center[1])).toBeLessThan(radius);
    }
  });

  test("filters draw every two different colors", () => {
    const filters = queryFilters(createWorkload("types", 2000), 10_000);
    expect(new Set(filters.map(String)).size).toBe(24 * 23);
    expect(filters.filter(([[first], [second]]) => first === second)).toEqual([]);
  });

  test("a span holds a pair", () => {
    const points = createWorkload("rare", 300);
    const index = new BruteForceIndex(points);
    for (const box of queryBoxes(points, "span", 20)) expect(index.closestPair(box)).toBeDefined();
  });
});

test("random numbers fill the unit square evenly, and differ by seed", () => {
  const random = seededRandom(0);
  const cells = new Int32Array(100);
  for (let i = 0; i < 100_000; i++) cells[10 * Math.floor(10 * random()) + Math.floor(10 * random())]++;
  expect(Math.min(...cells)).toBeGreaterThan(850);
  expect(Math.max(...cells)).toBeLessThan(1150);
  expect(seededRandom(1)()).not.toBe(seededRandom(2)());
});
