import { expect, test } from "vitest";
import { seededRandom } from "../../testing/src/index.js";
import { distance, lp, periodic, withinGaps } from "../src/index.js";
import { PointSet } from "../src/internal.js";

test("a pair halfway along a short edge of a long cell has a distance", () => {
  const metric = periodic(lp(2), { lengths: [0.01, 500], angles: [60] });
  const random = seededRandom(1);
  for (let i = 0; i < 300; i++) {
    const y = 200 * random();
    const x = Math.floor(9000 * random()) / 100 + 0.005;
    expect(distance([0, 0], [x, y], metric)).toBeCloseTo(Math.hypot(0.005, y), 10);
  }
});

test.each([1e3, 1e12, 1e40])("a skewed cell may have edges that differ by a factor of %d", (factor) => {
  const flat = periodic(lp(2), { lengths: [1, factor], angles: [60] });
  expect(distance([0.25, 0], [3, 0], flat)).toBeCloseTo(0.25, 12);
  const solid = periodic(lp(2), { lengths: [1, Math.sqrt(factor), factor], angles: [120, 120, 60] });
  expect(distance([0.25, 0, 0], [3, 0, 0], solid)).toBeCloseTo(0.25, 12);
});

test("a cell of vectors repeats along them, and along nothing else", () => {
  const along = (...vectors: number[][]) => periodic(lp(2), { vectors });
  const solid = along([0, 2, 2], [2, 0, 2], [2, 2, 0]);
  expect(distance([0, 0, 0], [4.3, 0, 0.4], solid)).toBeCloseTo(0.5, 12);
  const slab = along([6, 0, 0], [3, 5, 0]);
  expect(distance([0, 0, 0], [9, 8, 4], slab)).toBeCloseTo(5, 12);
  expect(distance([0, 0, 0], [0, 0, 1e9], slab)).toBe(1e9);
  expect(distance([0, 0], [34, 37], along([3, 4]))).toBeCloseTo(5, 12);
  expect(() => distance([0, 0], [1, 1], along([1, 2], [2, 4]))).toThrow("lie along each other");
  for (const vectors of [
    [],
    [[1]],
    [[0, 0]],
    [[1, Number.NaN]],
    [
      [1, 0],
      [0, 1, 0],
    ],
  ]) {
    expect(() => along(...vectors)).toThrow("periodic: ");
  }
});

test("a huge cell keeps the digits of coordinates below 0", () => {
  expect(distance([0, -1], [0, -2.5], periodic(lp(2), [10, 1e30]))).toBe(1.5);
  const slab = periodic(lp(2), { lengths: [10, 10, 1e30], angles: [90, 90, 120] });
  expect(distance([1, 1, -1], [1, 1, -2.5], slab)).toBe(1.5);
});

test("a point however far from a skewed cell is wrapped into it", () => {
  const metric = periodic(lp(2), { lengths: [0.3, 0.7], angles: [70] });
  const { rows } = PointSet.from({ coords: [1.234e90, -7.7e60], colors: [0] }, metric);
  expect(Math.hypot(rows[2], rows[3])).toBeLessThan(1);
});

test.each([0, 1, 3])("a gap of %d tenths is closed in decimals outside the cell too", (gap) => {
  const metric = withinGaps(periodic(lp(2), [7.7]), [gap / 10]);
  const random = seededRandom(gap);
  const tenths = Array.from({ length: 200 }, () => Math.round((random() - 0.5) * 10 ** (7 * random())));
  const { rows, kernel } = PointSet.from(
    { coords: tenths.map((x) => x / 10), colors: tenths, dims: 1 },
    metric,
  );
  const wrong = [];
  for (const [i, x] of tenths.entries()) {
    for (const [j, y] of tenths.entries()) {
      const rest = Math.abs(x - y) % 77;
      const within = Math.min(rest, 77 - rest) <= gap;
      const box = Float64Array.of(rows[2 * j], rows[2 * j + 1], rows[2 * j], rows[2 * j + 1]);
      const lengths = [kernel.comparable(rows, 2 * i, 2 * j), kernel.boundToBox(rows, 2 * i, box, 0)];
      if (lengths.some((length) => Number.isFinite(length) !== within)) wrong.push([x, y]);
    }
  }
  expect(wrong).toEqual([]);
});
