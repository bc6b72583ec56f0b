import { greatCircle, LimitError, lp, OptionError, PointsError, UnsupportedError } from "@crcp/geometry";
import { wgs84 } from "@crcp/geometry/internal";
import { type Random, seededRandom } from "@crcp/testing";
import { describe, expect, test } from "vitest";
import { indexShapes, type ShapePairs } from "../src/index.js";
import { between, distanceTo, type Geometry, type Position } from "./reference.js";

const globe = { metric: greatCircle() };
const line = (...coordinates: Position[]): Geometry => ({ type: "LineString", coordinates });
const rowsOf = ({ a, b, distance }: ShapePairs): number[][] =>
  Array.from(a, (_, i) => [a[i], b[i], distance[i]]);

/** Points, lines, and polygons with holes and crossings. Some are null, and some repeat an earlier one. */
function randomShapes(
  random: Random,
  count: number,
  near: (from?: Position) => Position,
): (Geometry | null)[] {
  const some = <Item>(most: number, make: () => Item): Item[] =>
    Array.from({ length: 1 + Math.floor(most * random()) }, make);
  const shapes: (Geometry | null)[] = [];
  while (shapes.length < count) {
    const [center, kind] = [near(), random()];
    const path = (): Position[] => some(6, () => near(center));
    if (kind < 0.15) shapes.push(shapes[Math.floor(2 * random() * shapes.length)] ?? null);
    else if (kind < 0.3) shapes.push({ type: "MultiPoint", coordinates: path() });
    else if (kind < 0.6) shapes.push(line(...path()));
    else shapes.push({ type: "MultiPolygon", coordinates: some(2, () => some(2, path)) });
  }
  return shapes;
}

describe("agrees with brute force", () => {
  test.each([0, 1, 5, 40, 120])("exactly, on a grid full of ties, with %i shapes", (count) => {
    const random = seededRandom(count);
    const near = (from?: Position): Position =>
      [0, 1].map((axis) => (from ? from[axis] + Math.floor(9 * random()) - 4 : Math.floor(30 * random())));
    const shapes = randomShapes(random, count, near);
    const points = Array.from({ length: 60 }, () => near());
    const all = points.map((point, a) =>
      shapes
        .map((shape, b) => [a, b, distanceTo(shape, point, false)])
        .filter((pair) => pair[2] < Infinity)
        .sort((p, q) => p[2] - q[2]),
    );
    const index = indexShapes(shapes);
    for (const maxDistance of [undefined, 0, 2]) {
      const within = all.map((pairs) => pairs.filter((pair) => pair[2] <= (maxDistance ?? Infinity)));
      for (const k of [1, 3]) {
        const padded = within.flatMap((pairs, a) =>
          Array.from({ length: k }, (_, i) => pairs[i] ?? [a, -1, Infinity]),
        );
        expect(rowsOf(index.nearest(points.flat(), { k, maxDistance }))).toEqual(padded);
      }
      const sorted = within.flat().sort((p, q) => p[2] - q[2]);
      for (const k of [undefined, 7, 50, 200]) {
        const found = index.closestPairs(points.flat(), { k, maxDistance });
        expect(rowsOf(found)).toEqual(sorted.slice(0, k ?? (maxDistance === undefined ? 1 : Infinity)));
        const gaps = rowsOf(found).map(([a, , distance], i) =>
          Math.abs(between(points[a], found.coords.subarray(2 * i, 2 * i + 2), false) - distance),
        );
        expect(Math.max(0, ...gaps)).toBeLessThan(1e-12);
      }
    }
  });

  test.each([
    ["the whole globe", 0, 0, 180, 90, 60],
    ["the antimeridian", 180, 10, 4, 4, 2],
    ["a pole", 0, 89, 180, 1, 150],
    ["a street", 7.5, -47, 1e-3, 1e-3, 3e-4],
  ])("on %s", (_, longitude, latitude, width, height, reach) => {
    const random = seededRandom(reach * 1e4);
    const around = (center: number, by: number): number => center + by * (2 * random() - 1);
    const near = (from?: Position): Position => [
      from ? around(from[0], reach) : around(longitude, width),
      Math.max(-90, Math.min(90, from ? around(from[1], Math.min(reach, height)) : around(latitude, height))),
    ];
    const shapes = randomShapes(random, 8, near);
    const points = Array.from({ length: 16 }, () => near()).map(([x, y]) => [x > 180 ? x - 360 : x, y]);
    points.push([180, latitude], [0, 90], [longitude - 180, -latitude]);
    const found = indexShapes(shapes, globe).nearest(points.flat(), { k: 2 });
    for (const [a, point] of points.entries()) {
      const distances = shapes.map((shape) => distanceTo(shape, point, true));
      for (const [rank, expected] of distances
        .toSorted((p, q) => p - q)
        .slice(0, 2)
        .entries()) {
        const i = 2 * a + rank;
        const foot = [...found.coords.subarray(2 * i, 2 * i + 2)];
        for (const value of [found.distance[i], distances[found.b[i]], between(point, foot, true)])
          expect(Math.abs(value - expected)).toBeLessThan(1e-6 + 1e-8 * expected);
        expect(distanceTo(shapes[found.b[i]], foot, true)).toBeLessThan(1e-5);
      }
    }
  });
});

test("gives Shapely's distances and nearest points", () => {
  // biome-ignore format: one ring or line a row
  const index = indexShapes([
    { type: "Polygon", coordinates: [[[0, 0], [9.5, 1], [8, 7.25], [1, 6], [0, 0]], [[3, 2], [6, 2.5], [4, 5], [3, 2]]] },
    { type: "MultiLineString", coordinates: [[[11, -2], [13.5, 4], [12, 9]], [[-4, 1], [-2, 8.5]]] },
    { type: "Feature", geometry: { type: "GeometryCollection", geometries: [{ type: "Point", coordinates: [5, 11, 99] }] } },
  ]);
  for (const [x, y, ...expected] of [
    [2, 3, 0, 0, 2, 3],
    [4.2, 3.1, 0, 0.7905694150420951, 3.45, 3.35],
    [10.9, 3.3, 0, 1.89810001346597, 9.054311649016642, 2.857034795763994],
    [-3.7, 6, 1, 0.9984427709212882, -2.7352697095435685, 5.742738589211618],
    [5.5, 9.9, 2, 1.2083045973594568, 5, 11],
  ]) {
    const { b, distance, coords } = index.nearest([x, y]);
    expect([...b, ...distance, ...coords]).toEqual(expected.map((value) => expect.closeTo(value, 12)));
  }
});

test("gives the least of pyproj's distances along an edge, on the sphere and on the ellipsoid", () => {
  const lines = [
    line([-60, 70], [40, 70]),
    line([165, -30], [195, -12.5]),
    line([-120, 10], [-70, 45]),
    line([-100, -89.5], [80, -86]),
  ];
  const [sphere, ellipsoid] = [globe, { metric: wgs84() }].map((options) => indexShapes(lines, options));
  for (const [x, y, shape, round, flattened] of [
    [-10, 77, 0, 778365.56163, 781212.51317],
    [-10.3, 69.999, 0, 111.19508, 111.56202],
    [-178, -24, 1, 368159.08781, 367248.31849],
    [171, -20, 1, 611284.45994, 609739.73475],
    [-95.2, 27.3, 2, 5240.58538, 5232.95578],
    [-80, 20, 2, 1579171.63413, 1576457.77196],
    [0, -90, 3, 55597.54012, 55846.97545],
    [120, -88, 3, 267378.43598, 268577.1628],
  ]) {
    expect(rowsOf(sphere.nearest([x, y]))).toEqual([[0, shape, expect.closeTo(round, 4)]]);
    expect(rowsOf(ellipsoid.nearest([x, y]))).toEqual([[0, shape, expect.closeTo(flattened, 2)]]);
  }
  expect(ellipsoid.nearest([-30, -20]).distance[0] / 7552363.69001).toBeCloseTo(1, 7);
});

describe.each([{}, globe, { metric: wgs84() }])("under %j", (options) => {
  test("a shared border ties, whichever way it runs", () => {
    const border = [
      [0.1, 0.3],
      [7.7, 5.9],
    ];
    const points = Array.from({ length: 80 }, (_, i) => 8 * Math.sin(i) ** 2);
    for (const shapes of [border, border.toReversed()].map((ends) => [
      line(...ends),
      line(...ends.toReversed()),
    ]))
      expect(new Set(indexShapes(shapes, options).nearest(points).b)).toEqual(new Set([0]));
  });

  test("a point on a line is at 0", () => {
    const index = indexShapes([line([0, 0], [30, 10]), line([-20, 5], [-20, 9], [-3, 9])], options);
    expect([...index.nearest([3, 1, -20, 6.1, -7.3, 9], { maxDistance: 0 }).b]).toEqual([0, 1, 1]);
  });

  test("empty shapes keep their positions", () => {
    const empty = [null, { type: "Feature", geometry: null }, { type: "Polygon", coordinates: [] }];
    const index = indexShapes([...empty, line([1, 1])], options);
    const { b, coords } = index.nearest([0, 0], { k: 2 });
    expect([index.size, ...b, ...coords]).toEqual([4, 3, -1, 1, 1, NaN, NaN]);
  });
});

test.each([1e-99, 1e99])("keeps its digits at a scale of %d", (scale) => {
  const { distance } = indexShapes([line([0, 0], [4 * scale, 3 * scale])]).nearest([0, 5 * scale]);
  expect(distance[0] / scale).toBeCloseTo(4, 12);
});

test("names what is wrong, and where", () => {
  const index = indexShapes([line([0, 0])]);
  const faults: [() => unknown, new (...parts: never[]) => Error, string][] = [
    [() => indexShapes([], { metric: lp(1) }), UnsupportedError, "lp(1)"],
    [() => indexShapes({ features: [] } as never), PointsError, "pass its features"],
    [() => indexShapes([null, { type: "Circle", coordinates: [] }]), PointsError, "shape 1 must be"],
    [() => indexShapes([line([0, 0], [1, NaN])]), PointsError, "corner 1 of shape 0 has NaN for y"],
    [() => indexShapes([line([0, 91])], globe), PointsError, "shape 0 has a corner at 0, 91"],
    [() => index.nearest([1, 2, 3]), PointsError, "3 numbers"],
    [() => index.nearest([1, Infinity]), PointsError, "point 0"],
    [() => index.nearest([1, 2], { maxDistance: -1 }), OptionError, "maxDistance"],
    [() => index.nearest([1, 2], { maxDist: 1 } as never), OptionError, "did you mean"],
    [() => index.nearest([1, 2], { k: 2 ** 30 }), LimitError, "lower `k`"],
  ];
  for (const [call, kind, words] of faults) {
    expect(call).toThrow(kind);
    expect(call).toThrow(words);
  }
});
