import { BoxError, LimitError, OptionError } from "@crcp/geometry";
import { PointSet } from "@crcp/geometry/internal";
import { createWorkload, seededRandom } from "@crcp/testing";
import { expect, test } from "vitest";
import { compareAlong, rankAlong } from "../src/direction.js";
import { HalfspaceTrees, halfspaceWords } from "../src/halfspaces.js";
import { HalfspaceTop2Index } from "../src/index.js";

const list = <T>(count: number, make: (i: number) => T): T[] =>
  Array.from({ length: count }, (_, i) => make(i));

function lightestTwo(byWeight: number[], colors: ArrayLike<number>): number[] {
  const other = byWeight.find((i) => colors[i] !== colors[byWeight[0]]);
  return [byWeight[0], other].filter((i) => i !== undefined);
}

/** A tree with tiny buckets on random normals, so that few points reach every level. */
function plant(size: number, halfspaces: number, bucketBits: number) {
  const random = seededRandom(size + halfspaces);
  const points = PointSet.from(createWorkload("clusters", size, { dims: 3 }));
  const [weights, ...directions] = list(halfspaces + 1, () =>
    rankAlong(
      points,
      list(3, () => random() - 0.5),
    ),
  );
  const trees = new HalfspaceTrees(weights, points.colors, bucketBits);
  const words = new Int32Array(halfspaceWords(size, halfspaces, bucketBits) + 4).fill(-7);
  trees.build(words, 3, directions);
  const draw = (): number[] => directions.map(() => Math.floor((size + 1) * random() ** (2 / halfspaces)));
  return { points, weights, directions, trees, words, draw };
}

test.each([2, 3, 4, 7])("finds the two lightest colors among %i halfspaces, in the words estimated", (c) => {
  for (const size of [0, 1, 2, 3, 4, 5, 8, 9, 64, 65, 300]) {
    for (const bucketBits of [0, 2]) {
      const { points, weights, directions, trees, words, draw } = plant(size, c, bucketBits);
      expect(words.filter((word) => word === -7)).toHaveLength(4);
      for (const counts of [...list(60, draw), list(c, () => size), list(c, () => 0)]) {
        const inside = [...weights.order].filter((p) =>
          directions.every(({ ranks }, i) => ranks[p] < counts[i]),
        );
        trees.search(words, 3, directions, counts);
        expect([trees.first, trees.second].filter((p) => p >= 0)).toEqual(lightestTwo(inside, points.colors));
      }
    }
  }
});

test.each([2, 3])("a search among %i halfspaces takes polylogarithmic steps", (c) => {
  const { directions, trees, words, draw } = plant(4096, c, 0);
  const most = Math.max(...list(300, () => trees.search(words, 3, directions, draw())));
  expect(most).toBeLessThanOrEqual(13 ** (c - 1));
});

test("the side of a plane is exact where rounding would hide it", () => {
  const random = seededRandom(3);
  const whole = (bits: number): number => Math.round((random() - 0.5) * 2 ** bits);
  for (let i = 0; i < 3000; i++) {
    const normal = list(3, () => whole(50));
    const q = Float64Array.from(list(3, () => whole(i % 2 ? 70 : 20)));
    const p = Float64Array.from(list(3, () => whole(60)));
    p[2] = Math.round(q[2] - (normal[0] * (p[0] - q[0]) + normal[1] * (p[1] - q[1])) / normal[2]);
    const exact = normal.reduce((sum, n, axis) => sum + BigInt(n) * (BigInt(p[axis]) - BigInt(q[axis])), 0n);
    expect(Math.sign(compareAlong(normal, p, 0, q, 0))).toBe(Math.sign(Number(exact)));
  }
});

test.each([0, 2 ** 52])("a point on a boundary is inside, on a grid that starts at %d", (origin) => {
  const random = seededRandom(5);
  const cell = (): number[] => list(2, () => Math.floor(random() * 20));
  const cells = list(700, cell);
  const colors = list(700, () => +(random() < 0.1));
  const weights = list(700, () => Math.floor(random() * 50));
  const normals = [
    [3, 1],
    [-1, 2],
    [0, -1],
  ];
  const moved = (point: number[]): number[] => point.map((x) => x + origin);
  const index = new HalfspaceTop2Index({ coords: cells.flatMap(moved), colors }, { normals, weights });
  const byWeight = list(700, (i) => i).sort((a, b) => weights[a] - weights[b]);
  for (const through of list(300, () => list(3, cell))) {
    const inside = byWeight.filter((p) =>
      normals.every(
        ([a, b], i) => a * (cells[p][0] - through[i][0]) + b * (cells[p][1] - through[i][1]) <= 0,
      ),
    );
    expect(index.top2(through.map(moved))).toEqual(lightestTwo(inside, colors));
  }
});

test("refuses bad input, and a tree that will not fit", () => {
  const points = createWorkload("uniform", 500);
  const good = { normals: list(4, (i) => [1, i]), weights: list(500, (i) => i) };
  const create = (change: object): HalfspaceTop2Index =>
    new HalfspaceTop2Index(points, { ...good, ...change });
  const maxBytes = HalfspaceTop2Index.estimateBytes(500, 2, 4);
  expect(create({ maxBytes }).byteLength).toBe(maxBytes);
  expect(() => create({ maxBytes: maxBytes - 1 })).toThrow(LimitError);
  expect(() => create({ normals: [[1, 0]] })).toThrow(OptionError);
  expect(() => create({ normals: list(2, (i) => [1, i ? NaN : 0]) })).toThrow(/normals\[1\]/);
  expect(() => create({ weights: list(500, (i) => (i === 9 ? NaN : 0)) })).toThrow(/weights\[9\]/);
  expect(() => create({}).top2([[0, 0]])).toThrow(BoxError);
  expect(() => create({}).top2(list(4, () => [0]))).toThrow(/through\[0\]/);
});
