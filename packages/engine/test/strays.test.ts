/** Ranges that are nearly all of one color, on an index that has its tree and no lists. */
import { seededRandom } from "@crcp/testing";
import { expect, test } from "vitest";
import { ball, createIndex, greatCircle, lp, periodic, polygon, withinGaps } from "../src/index.js";

const SIZE = 8000;

/** Two lands on a lattice, which meet at x = 30, with a share of strays of three colors. */
function lands(share) {
  const random = seededRandom(5);
  const coords = Array.from({ length: 2 * SIZE }, () => Math.round(240 * random()) / 4);
  const colorOf = (i) => (random() < share ? Math.floor(3 * random()) : +(coords[2 * i] > 30));
  return { coords, colors: Array.from({ length: SIZE }, (_, i) => colorOf(i)) };
}

function withTreeAlone(points, metric) {
  const index = createIndex(points, { metric, lazy: true });
  index.closestPairBatch(Array.from({ length: 16 }, () => ({ min: [0, 0], max: [0.1, 0.1] })));
  return index;
}

const WEST = { min: [0, 0], max: [30, 60] };
const RANGES = [
  WEST,
  { min: [0, 10], max: [30.5, 40] },
  { min: [15, 15], max: [45, 45] },
  ball([43, 30], 14),
  polygon([
    [
      [1, 1],
      [31, 20],
      [5, 50],
    ],
  ]),
];

test.each([
  ["L2", lp(2)],
  ["L1", lp(1)],
  ["the globe", greatCircle()],
  ["a periodic cell", periodic(lp(2), [60, 60])],
  ["gaps", withinGaps(lp(2), [0.25, Infinity])],
])("they match brute force under %s", (_, metric) => {
  for (const share of [0, 0.004, 0.05]) {
    const points = lands(share);
    const brute = createIndex(points, { metric, structure: "brute-force" });
    for (const range of RANGES) {
      const index = withTreeAlone(points, metric);
      expect(index.closestPair(range)).toEqual(brute.closestPair(range));
      expect(index.lastQuery.structure).toBe("scratch");
      const options = { k: 30, minDistance: 0.3 };
      expect(index.closestPairs(range, options)).toEqual(brute.closestPairs(range, options));
    }
  }
});

test("they take fewer steps than they have points", () => {
  const index = withTreeAlone(lands(0.002), lp(2));
  expect(index.closestPair(WEST)).toBeDefined();
  expect(index.lastQuery.steps).toBeLessThan(SIZE / 8);
});
