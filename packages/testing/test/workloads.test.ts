import { type Box, BruteForceIndex, OptionError } from "@crcp/geometry";
import { describe, expect, test } from "vitest";
import { createWorkload, QUERY_SHAPES, queryBoxes, seededRandom, WORKLOADS } from "../src/index.js";

describe("workloads", () => {
  test.each(WORKLOADS)("%s repeats with its seed, and has two colors, in 2 to 5 dimensions", (name) => {
    for (const dims of [2, 3, 5]) {
      const points = createWorkload(name, 101, { dims, seed: 5 });
      expect(points).toEqual(createWorkload(name, 101, { dims, seed: 5 }));
      expect(points.coords).toHaveLength(101 * dims);
      expect(new BruteForceIndex(points, points).closestPair()).toBeDefined();
    }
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
