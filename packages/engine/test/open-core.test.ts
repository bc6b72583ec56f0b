import { createWorkload, queryBoxes } from "@crcp/testing";
import { describe, expect, test } from "vitest";
import * as crcp from "../src/index.js";
import { ball, createIndex, defineStructure, loadIndex, OptionError } from "../src/index.js";
import { closestPairBatchAsync, prepareAsync } from "../src/threads/index.js";
import { countingStructure, reversed } from "./own-structure.js";
import { flat } from "./support.js";

const points = createWorkload("types", 200);
const boxes = flat(queryBoxes(points, "large", 10));
const expected = createIndex(points).closestPairBatch(boxes);

describe("a structure of one's own", () => {
  test("answers with every option, and never sees a range that it does not accept", () => {
    const [own, ours] = [createIndex(points, { structure: defineStructure(reversed) }), createIndex(points)];
    const options = { k: 5, minDistance: 0.05, between: [[1], [0, 2]], ordered: true } as const;
    expect(own.closestPairs(undefined, options)).toEqual(ours.closestPairs(undefined, options));
    expect(own.structure).toBe("reversed");
    expect(() => own.closestPair(ball([0, 0], 1))).toThrow(crcp.BoxError);
  });

  test("builds and answers on threads if it names its module, and otherwise on this one", async () => {
    for (const module of [reversed.module, undefined]) {
      const structure = countingStructure("first");
      const index = createIndex(points, { structure: { ...structure, module } });
      await prepareAsync(index, "all", { threads: 2 });
      expect(await closestPairBatchAsync(index, boxes, { threads: 2 })).toEqual(expected);
      expect(structure.builds).toEqual(module ? [] : ["order", "colors"]);
    }
  });

  test("loads its parts as they are, unless their layout or that of a part they need has changed", () => {
    const index = createIndex(points, { structure: reversed });
    index.prepareAll();
    const bytes = index.toBuffer();
    expect(() => loadIndex(bytes)).toThrow(/saved with the structure "reversed"/);
    for (const layout of ["first", "second"]) {
      const structure = countingStructure(layout);
      const loaded = loadIndex(bytes, { structure });
      expect(structure.builds).toEqual(layout === "first" ? [] : ["order", "colors"]);
      expect(loaded.closestPairBatch(boxes)).toEqual(expected);
    }
  });

  test.each([{ name: "strip" }, { name: "" }, { create: 1 }, { module: new URL("file:///a") }])(
    "is refused with %j",
    (change) =>
      expect(() => createIndex(points, { structure: { ...reversed, ...change } as never })).toThrow(
        OptionError,
      ),
  );
});

test("a saved index obeys a lower maxBytes", () => {
  const bytes = createIndex(points).toBuffer();
  const loaded = loadIndex(bytes, { maxBytes: 30 * 200 });
  expect(loaded.closestPairBatch(boxes)).toEqual(expected);
  expect(loaded.byteLength).toBeLessThanOrEqual(30 * 200);
  expect(() => loadIndex(bytes, { maxBytes: 100 })).toThrow(crcp.LimitError);
});

describe("options", () => {
  test.each([
    ["metrics", "metric"],
    ["Metric", "metric"],
    ["eps", "epsilon"],
    ["epsilom", "epsilon"],
    ["max_bytes", "maxBytes"],
    ["strucutre", "structure"],
  ])("%s is refused as a near miss of %s", (key, meant) => {
    expect(() => createIndex(points, { [key]: 1 })).toThrow(`did you mean \`${meant}\`?`);
    expect(() => new crcp.BruteForceIndex(points, { [key]: 1 })).toThrow(OptionError);
  });

  test.each(["maxDist", "maxdistance", "minDistanse", "betwen"])("%s is refused in a query", (key) => {
    expect(() => createIndex(points).closestPair(undefined, { [key]: 1 })).toThrow(/did you mean/);
  });

  test.each([
    { structure: "strip", anchoredMethod: "sectors" },
    { structure: "adaptive", coresetMethod: "wspd" },
  ] as const)("a method that the structure would not use is refused: %j", (options) => {
    expect(() => createIndex(points, options)).toThrow(/needs a named structure/);
  });

  test("a key that the call does not take is refused, unless it is undefined", () => {
    const index = createIndex(points, { name: undefined });
    expect(() => createIndex(points, { name: "a" })).toThrow('no option "name"');
    expect(() => index.closestPair(undefined, { from: [0] })).toThrow('closestPair has no option "from"');
    expect(() => index.pairsWithin(undefined, { k: 1 })).toThrow('pairsWithin has no option "k"');
    expect(() => index.pointsIn(undefined, { sameColor: true })).toThrow(
      'pointsIn has no option "sameColor"',
    );
    expect(() => new crcp.BruteForceIndex(points, { lazy: true })).toThrow('no option "lazy"');
  });
});

test.each(["auto", "strip"] as const)(
  "%s refuses a query from inside its own, and then works on",
  (structure) => {
    let nests = false;
    const metric = crcp.customNorm(([x, y]) => {
      if (nests) index.closestPair();
      return x + y;
    });
    const index = createIndex(points, { metric, structure, lazy: true });
    nests = true;
    expect(() => index.closestPair()).toThrow(/inside its own query/);
    nests = false;
    expect(index.closestPair()).toEqual(crcp.bruteForce(points, undefined, crcp.lp(1)));
  },
);

test("a gap is closed in the decimals written, and no wider", () => {
  const within = (s, t, gap) =>
    crcp.distance([0, s], [0, t], crcp.withinGaps(crcp.lp(2), [Infinity, gap])) < Infinity;
  for (const start of [0, -500, 17_000_000_000]) {
    for (let i = start; i < start + 1000; i++) {
      expect([within(i / 10, (i + 1) / 10, 0.1), within(i / 10, (100 * i + 101) / 1000, 0.1)]).toEqual([
        true,
        false,
      ]);
    }
  }
  expect(within(2 ** 60, 2 ** 60 + 256, 250)).toBe(false);
});

test.each(crcp.structureNames.slice(3))("%s refuses a periodic cell", (structure) => {
  const dims = structure === "dominance" ? 3 : 2;
  const metric = crcp.periodic(crcp.lp(2), Array(dims).fill(1));
  expect(() => createIndex({ coords: [], colors: [], dims }, { structure, metric })).toThrow(
    /cannot serve periodic/,
  );
});

test.each([
  [crcp.lp(2), [1, 0], /cell\[1\]/],
  [crcp.lp(2), [1], /has 1 entries/],
  [crcp.greatCircle(), [1, 1], /must be a norm/],
  [crcp.lp(1), { lengths: [1, 1], angles: [60] }, /needs the norm lp\(2\)/],
  [crcp.lp(2), { lengths: [1, 1], angles: [180] }, /no cell has the angles/],
  [crcp.lp(2), { lengths: [1, 1], angles: [90, 90, 60] }, /2 and 3/],
])("periodic(%j, %j) is refused", (norm, cell, message) => {
  expect(() => crcp.distance([0, 0], [1, 1], crcp.periodic(norm, cell))).toThrow(message);
});
