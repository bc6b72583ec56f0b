import { createHardCase, createWorkload, queryBoxes } from "@crcp/testing";
import { expect, test } from "vitest";
import { createIndex, loadIndex } from "../src/index.js";
import { closestPairBatchAsync } from "../src/threads/index.js";
import { allPairs } from "./support.js";

const SIZE = 12_000;
const slant = createWorkload("slant", SIZE);
const boxes = queryBoxes(slant, "slant", 40);

function meanSteps(index, ranges) {
  const steps = ranges.map((range) => {
    index.closestPair(range);
    return index.lastQuery.steps;
  });
  return steps.reduce((sum, each) => sum + each) / steps.length;
}

function inputOf(name) {
  if (!["decoy", "slant", "arc"].includes(name)) {
    const points = createHardCase(name, SIZE);
    return { points, ranges: points.ranges(80).map(({ range }) => range) };
  }
  const points = createWorkload(name, SIZE);
  return { points, ranges: queryBoxes(points, points.shape, 80) };
}

test.each(["decoy", "slant", "arc", "streets-l1", "helices", "parallels"])(
  "later queries of %s take fewer steps than they have points, and give the same pairs",
  (name) => {
    const { points, ranges } = inputOf(name);
    const index = createIndex(points, { metric: points.metric });
    meanSteps(index, ranges.slice(0, 60));
    expect(meanSteps(index, ranges.slice(60))).toBeLessThan(SIZE / 2);
    const plain = createIndex(points, { metric: points.metric, structure: "adaptive" });
    for (const range of ranges.slice(0, 3))
      expect(index.closestPair(range)).toEqual(plain.closestPair(range));
  },
);

test("a single query takes a few steps for each point, with no index and under a filter", () => {
  const index = createIndex(createWorkload("slant", 4 * SIZE), { lazy: true });
  index.closestPair(boxes[0], { between: [[0], [1]] });
  expect(index.lastQuery.steps).toBeLessThan(16 * index.size);
});

test.each(["uniform", "clusters", "halves"])("builds no second tree for %s", (name) => {
  const points = createWorkload(name, SIZE);
  const index = createIndex(points);
  const { byteLength } = index;
  for (const shape of ["small", "medium", "large"] as const) meanSteps(index, queryBoxes(points, shape, 500));
  expect(index.byteLength).toBe(byteLength);
});

test("prepare builds the second tree for a slow range, and it is saved and shared with threads", async () => {
  const index = createIndex(slant);
  index.prepare(boxes[0]);
  const loaded = loadIndex(index.toBuffer());
  const { byteLength } = index;
  const expected = index.closestPairBatch(boxes);
  expect(await closestPairBatchAsync(loaded, boxes, { threads: 2 })).toEqual(expected);
  expect(meanSteps(loaded, boxes)).toBeLessThan(SIZE / 2);
  expect([index.byteLength, loaded.byteLength]).toEqual([byteLength, byteLength]);
});

test("goes on without the second tree where it does not fit maxBytes", () => {
  const roomy = createIndex(slant);
  const maxBytes = roomy.byteLength + 30 * SIZE;
  const index = createIndex(slant, { maxBytes });
  expect(index.closestPairBatch(boxes.slice(0, 4))).toEqual(roomy.closestPairBatch(boxes.slice(0, 4)));
  expect(index.byteLength).toBeLessThanOrEqual(maxBytes);
  expect(roomy.byteLength).toBeGreaterThan(maxBytes);
});

test("the second tree serves the k closest pairs and limits on distance", () => {
  const points = createWorkload("lines", 1200);
  const index = createIndex(points);
  const { byteLength } = index;
  const spans = queryBoxes(points, "span", 40);
  meanSteps(index, spans);
  expect(index.byteLength).toBeGreaterThan(byteLength + 40 * index.size);
  for (const box of spans.slice(0, 2)) {
    const pairs = allPairs(points, box, points.metric);
    expect(index.closestPairs(box, { k: 50 })).toEqual(pairs.slice(0, 50));
    expect(index.closestPair(box, { minDistance: pairs[400].distance })).toEqual(pairs[400]);
    expect(index.closestPair(box, { maxDistance: pairs[0].distance * (1 - 1e-15) })).toBeUndefined();
  }
});
