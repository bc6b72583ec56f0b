import { createWorkload } from "@crcp/testing";
import { describe, expect, test } from "vitest";
import {
  ball,
  createIndex,
  customNorm,
  greatCircle,
  LimitError,
  lp,
  OptionError,
  periodic,
  UnsupportedError,
  withinGaps,
} from "../src/index.js";

const rows = ({ a, b, distance }) => Array.from(a, (_, i) => `${a[i]} ${b[i]} ${distance[i]}`);
const line = { coords: [0, 1, 3, 6, 10], colors: ["x", "x", "y", "z", "y"], dims: 1 };

describe("nearest", () => {
  const index = createIndex(line);

  test("lists only the colors of `from`, and with `to` pairs a color with itself but no point with itself", () => {
    expect(rows(index.nearest(undefined, { from: ["y"] }))).toEqual(["2 1 2", "4 3 4"]);
    expect(rows(index.nearest(undefined, { from: ["y"], to: ["y", "z"], k: 3 }))).toEqual([
      ...["2 3 3", "2 4 7", "2 -1 Infinity"],
      ...["4 3 4", "4 2 7", "4 -1 Infinity"],
    ]);
    expect(rows(index.nearest([0, 3], { from: ["x"], to: ["z"] }))).toEqual(["0 3 6", "1 3 5"]);
    expect(rows(index.nearest([0, 3], { from: ["x"], to: ["z"], inside: true }))).toEqual([
      "0 -1 Infinity",
      "1 -1 Infinity",
    ]);
    expect(rows(index.nearest(undefined, { from: [] }))).toEqual([]);
  });

  test("takes `between` as nearestForeign does, but keeps the points that have no neighbor", () => {
    expect(rows(index.nearest(undefined, { between: [["y", "z"], ["y"]] }))).toEqual([
      "2 -1 Infinity",
      "3 2 3",
      "4 -1 Infinity",
    ]);
  });

  test.each([
    [{ k: 0 }, OptionError, /k must be .* 0/],
    [{ k: 2 ** 30 }, LimitError, /lower k/],
    [{ to: "x" }, OptionError, /`to` must be a list/],
    [{ from: [null] }, OptionError, /entry 0 of `from`/],
    [{ inside: 1 }, OptionError, /inside must be true or false/],
    [{ to: ["x"], between: [["x"], ["y"]] }, OptionError, /cannot go with/],
  ])("refuses %j", (options, kind, message) => {
    expect(() => index.nearest(undefined, options as never)).toThrow(kind);
    expect(() => index.nearest(undefined, options as never)).toThrow(message);
  });
});

// The contract suite's sets are too small to reach the list of pairs, the counts of whole nodes, or a rare color's own tree.
describe.each([
  ["types", lp(2)],
  ["clusters", lp(1)],
  ["lattice", withinGaps(lp(2), [0.3, Infinity])],
  ["rare", periodic(lp(2), [1, 1])],
  ["halves", greatCircle()],
] as const)("on more %s points", (name, metric) => {
  const points = createWorkload(name, 1600);
  const brute = createIndex(points, { metric, structure: "brute-force" });
  const unit = metric.kind === "great-circle" ? 111_000 : 1;
  const between = [
    [0, 1, 2],
    [1, 2, 3, 4],
  ] as const;

  test("closestPairsByColor matches brute force", () => {
    const index = createIndex(points, { metric, lazy: true });
    for (const options of [
      {},
      { between, ordered: true, minDistance: 0.01 * unit },
      { maxDistance: 0.6 * unit },
      { between, maxDistance: 2 * unit },
    ]) {
      expect(index.closestPairsByColor(undefined, options)).toEqual(
        brute.closestPairsByColor(undefined, options),
      );
    }
  });

  test("nearest matches brute force, also with no room for the tree", () => {
    const indexes = [{ lazy: true }, { maxBytes: brute.byteLength }].map((options) =>
      createIndex(points, { metric, ...options }),
    );
    for (const range of [undefined, [0.4, 0.4, 0.5, 0.5], ball([0.5, 0.5], 0.3 * unit)]) {
      for (const options of [{ to: [1] }, { from: [0, 3], to: [0], k: 2 }, { from: [1], inside: true }]) {
        const wanted = rows(brute.nearest(range, options)).join();
        for (const index of indexes) expect(rows(index.nearest(range, options)).join()).toBe(wanted);
      }
    }
  });
});

test("closestPairsByColor counts the pairs of a heap without listing them", () => {
  const size = 90_000;
  const colors = Array.from({ length: size }, (_, i) => Math.floor((3 * i) / size));
  const index = createIndex({ coords: new Float64Array(2 * size), colors }, { lazy: true });
  const wanted = [
    { colors: [0, 1], a: 0, b: 30_000, distance: 0 },
    { colors: [0, 2], a: 0, b: 60_000, distance: 0 },
    { colors: [1, 2], a: 30_000, b: 60_000, distance: 0 },
  ];
  expect(index.closestPairsByColor()).toEqual(wanted);
  expect(index.closestPairsByColor(undefined, { maxDistance: 0 })).toEqual(
    wanted.map((pair) => ({ ...pair, count: 9e8 })),
  );
  expect(() => index.allPairs(undefined, { maxDistance: 0 })).toThrow(
    /too many to list; lower `maxDistance`/,
  );
});

test("with one color for each point, closestPairsByColor needs a limit", () => {
  const index = createIndex(createWorkload("distinct", 5000), { lazy: true });
  expect(() => index.closestPairsByColor()).toThrow(LimitError);
  const near = { maxDistance: 0.005 };
  expect(index.closestPairsByColor(undefined, near)).toMatchObject(index.closestPairs(undefined, near));
});

test("brute force measures every pair, and the paper's structures refuse tables", () => {
  let calls = 0;
  const metric = customNorm(([x, y]) => {
    calls++;
    return x + y;
  });
  const points = createWorkload("distinct", 200);
  const brute = createIndex(points, { metric, structure: "brute-force" });
  for (const name of ["allPairs", "nearest", "nearestForeign", "closestPairsByColor"] as const) {
    calls = 0;
    brute[name](undefined, { maxDistance: 0.01 });
    expect(calls).toBeGreaterThanOrEqual((200 * 199) / 2);
    expect(() => createIndex(points, { structure: "strip" })[name]()).toThrow(UnsupportedError);
  }
});

test.each([
  ["one sort", 300],
  ["pages, since they are too many for one sort", 4400],
])("pairsWithin goes on past its first page by %s", (_, size) => {
  const points = {
    coords: new Float64Array(2 * size),
    colors: Array.from({ length: size }, (_, i) => i % 2),
  };
  let [a, b, count] = [0, 1, 0];
  for (const pair of createIndex(points, { lazy: true }).pairsWithin(undefined, { maxDistance: 1 })) {
    if (pair.a !== a || pair.b !== b || ++count === 30_000) break;
    [a, b] = b + 2 < size ? [a, b + 2] : [a + 1, a + 2];
  }
  expect(count).toBe(Math.min(30_000, (size / 2) ** 2));
});
