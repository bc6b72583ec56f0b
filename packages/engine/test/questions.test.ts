import { createWorkload, queryBoxes, seededRandom } from "@crcp/testing";
import { describe, expect, test } from "vitest";
import { createIndex, greatCircle, lp, OptionError, weighted, withinGaps } from "../src/index.js";
import { allPairs, flat } from "./support.js";

const random = seededRandom(1);
/** Five colors on a coarse grid: many ties and duplicates. */
const points = {
  coords: Array.from({ length: 2 * 170 }, () => Math.floor(random() * 20)),
  colors: Array.from({ length: 170 }, () => "abcde"[Math.floor(random() * 5)]),
  dims: 2,
};
const boxes = [undefined, ...queryBoxes(points, "large", 3), ...queryBoxes(points, "small", 1)];
const distances = (pairs) => pairs.map((pair) => pair.distance);
const byEnds = (pairs) => [...pairs].sort((p, q) => p.a - q.a || p.b - q.b);

const METRICS = [
  ["L2", lp(2), 3],
  ["L½", lp(0.5), 4],
  ["a zero weight", weighted(lp(1), [1, 0]), 1],
  ["gaps", withinGaps(lp(Infinity), [Infinity, 2]), 5],
  ["the globe", greatCircle(), 300_000],
] as const;
const FILTERS = [
  undefined,
  [["a"], ["b", "c"]],
  [
    ["a", "b", "c"],
    ["b", "c", "d", "z"],
  ],
] as const;

describe.each(METRICS)("under %s", (_, metric, maxDistance) => {
  const indexes = [
    { epsilon: 0.5 },
    { lazy: true },
    { structure: "adaptive" },
    { structure: "brute-force" },
  ].map((options) => createIndex(points, { metric, ...options } as never));
  const cases = boxes.flatMap((box) =>
    FILTERS.map((between) => ({ box, between, all: allPairs(points, box, metric, { between }) })),
  );

  test("closestPairs gives the k shortest, each once", () => {
    for (const { box, between, all } of cases) {
      const known = new Map(all.map((pair) => [`${pair.a} ${pair.b}`, pair.distance]));
      for (const [i, index] of indexes.entries()) {
        for (const k of [0, 1, 7 + i, 300]) {
          const pairs = index.closestPairs(box, { k, between });
          expect(distances(pairs)).toEqual(distances(all.slice(0, k)));
          expect(pairs.map(({ a, b }) => known.get(`${a} ${b}`))).toEqual(distances(pairs));
          expect(new Set(pairs.map(({ a, b }) => `${a} ${b}`)).size).toBe(pairs.length);
        }
      }
    }
  });

  test("maxDistance without k gives all pairs that short, its own length included", () => {
    for (const { box, between, all } of cases) {
      const within = all.filter((pair) => pair.distance <= maxDistance);
      for (const index of indexes) {
        expect(byEnds(index.closestPairs(box, { maxDistance, between }))).toEqual(byEnds(within));
        expect(index.closestPair(box, { maxDistance, between }) === undefined).toBe(within.length === 0);
      }
    }
  });

  test("pairsWithin streams every pair once, across pages of ties, while other queries run", () => {
    for (const index of indexes) {
      const streamed = [];
      for (const pair of index.pairsWithin()) {
        if (streamed.push(pair) % 1000 === 1) index.closestPairs(boxes[1], { k: 3 });
      }
      expect(distances(streamed)).toEqual(distances(cases[0].all));
      expect(byEnds(streamed)).toEqual(byEnds(cases[0].all));
    }
  });

  test("nearestForeign gives each point's nearest partner", () => {
    for (const { box, between, all } of cases) {
      for (const limit of [Infinity, maxDistance]) {
        const directed = all
          .filter((pair) => pair.distance <= limit)
          .flatMap((pair) => [pair, { ...pair, a: pair.b, b: pair.a }])
          .filter(
            ({ a, b }) =>
              !between || [a, b].every((end, side) => between[side].includes(points.colors[end] as never)),
          );
        const nearest = new Map(directed.reverse().map((pair) => [pair.a, pair.distance]));
        const known = new Map(directed.map((pair) => [`${pair.a} ${pair.b}`, pair.distance]));
        for (const index of indexes) {
          const { a, b, distance } = index.nearestForeign(box, { between, maxDistance: limit });
          expect([...a]).toEqual([...nearest.keys()].sort((p, q) => p - q));
          expect([...distance]).toEqual([...a].map((point) => nearest.get(point)));
          expect([...distance]).toEqual([...a].map((point, i) => known.get(`${point} ${b[i]}`)));
        }
      }
    }
  });
});

test.each(["uniform", "clusters", "decoy", "lattice"] as const)(
  "on many %s points, the lists match brute force",
  (name) => {
    const many = createWorkload(name, 4000);
    const [index, brute] = [createIndex(many), createIndex(many, { structure: "brute-force" })];
    for (const box of [undefined, ...queryBoxes(many, "large", 3), ...queryBoxes(many, "decoy", 3)]) {
      expect(distances(index.closestPairs(box, { k: 25 }))).toEqual(
        distances(brute.closestPairs(box, { k: 25 })),
      );
      expect(index.nearestForeign(box).distance).toEqual(brute.nearestForeign(box).distance);
    }
  },
);

describe("between", () => {
  test("is applied before the search, in every structure", () => {
    const line = { coords: [0, 0, 1, 0, 10, 0, 11, 0, 12.5, 0], colors: ["A", "A", "B", "B", "C"] };
    for (const structure of ["auto", "strip", "rectangle"] as const) {
      const index = createIndex(line, { structure });
      const between = [["A"], ["B"]] as const;
      expect(index.closestPair(undefined, { between })).toEqual({ a: 1, b: 2, distance: 9 });
      const everywhere = flat([{ min: [-Infinity, -Infinity], max: [Infinity, Infinity] }]);
      expect([...index.closestPairBatch(everywhere, { between }).b]).toEqual([2]);
      expect(index.closestPair(undefined, { between: [["A"], ["absent"]] })).toBeUndefined();
    }
  });

  test("gives a filter an index only once it has paid for one, and keeps a bounded number", () => {
    const many = createWorkload("types", 20_000);
    const windows = queryBoxes(many, "medium", 400);
    const index = createIndex(many);
    const { byteLength } = index;
    const ask = (between) =>
      windows.map((box) => [index.closestPair(box, { between }), index.lastQuery.steps]);
    for (let color = 1; color < 24; color++) index.closestPair(windows[0], { between: [[0], [color]] });
    expect(index.byteLength).toBe(byteLength);
    const [first, , last] = [0, 1, 2].map(() => ask([[3], [4]]));
    expect(index.byteLength).toBeGreaterThan(byteLength);
    expect(last.map(([pair]) => pair)).toEqual(first.map(([pair]) => pair));
    expect(last[0][1]).toBeLessThan(first[0][1] / 2);
    for (let i = 0; i < 30; i++) index.prepare(undefined, { between: [[0], [1, 24 + i]] });
    expect(index.byteLength).toBeLessThan(5 * byteLength);
  });

  test("follows a list that the caller changes", () => {
    const index = createIndex(points);
    const between: [string[], string[]] = [["a"], ["b"]];
    index.closestPair(undefined, { between });
    between[1][0] = "c";
    const { a, b } = index.closestPair(undefined, { between });
    expect([points.colors[a], points.colors[b]].sort()).toEqual(["a", "c"]);
  });
});

test.each([
  [{}, /needs `k` or `maxDistance`/],
  [{ k: 1.5 }, /`k` must be .* 1.5/],
  [{ maxDistance: -1 }, /`maxDistance` .* -1/],
  [{ maxDistance: NaN }, /`maxDistance` .* NaN/],
  [{ k: 1, between: ["a", "b"] }, /first end of `between` must be a list/],
  [{ k: 1, between: [["a"], [null]] }, /entry 0 of the second end/],
])("refuses the options %j", (options, message) => {
  const ask = () => createIndex(points).closestPairs(undefined, options as never);
  expect(ask).toThrow(OptionError);
  expect(ask).toThrow(message);
});
