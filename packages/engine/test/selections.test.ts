/** What the contract suite cannot see: selections that are used again, changed, fixed, prepared and sent to threads. */
import { AdaptiveIndex } from "@crcp/adaptive";
import { StripIndex } from "@crcp/planar";
import { createWorkload, queryBoxes, seededRandom } from "@crcp/testing";
import { describe, expect, test } from "vitest";
import {
  BoxError,
  createIndex,
  greatCircle,
  lp,
  OptionError,
  UnsupportedError,
  weighted,
  withinGaps,
} from "../src/index.js";
import { closestPairBatchAsync } from "../src/threads/index.js";
import { allPairs, flat } from "./support.js";

function masks(size, ...shares) {
  const random = seededRandom(3);
  return shares.map((share) => Uint8Array.from({ length: size }, () => +(random() < share)));
}

/** Colors in stripes, so that the closest selected points mostly have one color. */
function striped(size, stripes) {
  const { coords } = createWorkload("uniform", size);
  return {
    coords,
    dims: 2,
    colors: Array.from({ length: size }, (_, i) => Math.floor(coords[2 * i] * stripes)),
  };
}

const joins =
  ([first, second]) =>
  ({ a, b }) =>
    (first[a] && second[b]) || (first[b] && second[a]);

describe.each([2, 3, 7, 40])("ends chosen apart from %i colors", (stripes) => {
  const points = striped(240, stripes);
  const between = masks(240, 0.4, 0.5);
  const boxes = queryBoxes(points, "span", 8);
  const wanted = boxes.map((box) => allPairs(points, box, lp(2)).filter(joins(between)));

  test("give the same pairs when read as they go, and from indexes of their own", () => {
    const index = createIndex(points);
    const bytes = index.byteLength;
    const ask = (between) => {
      expect(boxes.map((box) => index.closestPair(box, { between }))).toEqual(wanted.map(([pair]) => pair));
      for (const k of [1, 40, 3000])
        expect(index.closestPairs(boxes[0], { between, k })).toEqual(wanted[0].slice(0, k));
    };
    ask(between);
    index.prepare(undefined, { between });
    expect(index.byteLength).toBeGreaterThan(bytes);
    ask(between.map((mask) => index.select(mask)));
  });

  test("are served by one of the paper's structures", () => {
    const index = createIndex(points, { structure: "rectangle" });
    expect(boxes.map((box) => index.closestPair(box, { between })?.distance)).toEqual(
      wanted.map(([pair]) => pair?.distance),
    );
  });
});

test("a batch on threads gives the pairs of a plain one", async () => {
  const points = striped(600, 5);
  const [first, second] = masks(600, 0.3, 0.3);
  const boxes = flat(queryBoxes(points, "span", 40));
  for (const sameColor of [false, true]) {
    const options = {
      between: [first, (i) => second[i] > 0],
      only: [0, 1, 2, 4],
      ordered: true,
      sameColor,
    } as const;
    const threaded = await closestPairBatchAsync(createIndex(points), boxes, { ...options, threads: 2 });
    expect(threaded).toEqual(
      createIndex(points, { structure: "brute-force" }).closestPairBatch(boxes, options),
    );
  }
});

describe("a selection that changes between calls", () => {
  const points = createWorkload("uniform", 403);

  test.each([
    ["a mask", (mask) => mask],
    ["a function", (mask) => (i) => mask[i] > 0],
  ])("is read again as %s, even once it has an index of its own", (_, selectionOf) => {
    // The first of these starts inside its buffer, and both end inside a word.
    for (const mask of [new Uint8Array(404).subarray(1), new Uint8Array(403)]) {
      const index = createIndex(points);
      const options = { only: selectionOf(mask.fill(1)), sameColor: true };
      for (const position of [0, 200, 402]) {
        index.prepare(undefined, options);
        mask.fill(0)[position] = mask[100] = 1;
        const [a, b] = [position, 100].sort((i, j) => i - j);
        expect(index.closestPair(undefined, options)).toMatchObject({ a, b });
        expect([...index.pointsIn(undefined, { only: options.only }).sort()]).toEqual([a, b]);
      }
    }
  });

  test("leaves the copy that `select` made as it was", () => {
    const index = createIndex(points);
    const mask = Buffer.alloc(403);
    mask[7] = 1;
    const only = index.select(mask);
    mask.fill(1);
    expect([...index.pointsIn(undefined, { only })]).toEqual([7]);
    expect([only(7), only(8)]).toEqual([true, false]);
  });
});

test("a short query reads a function at few points", () => {
  const index = createIndex(createWorkload("uniform", 20_000));
  let calls = 0;
  const only = (i) => ++calls > 0 && i % 2 === 0;
  index.closestPair([0.2, 0.2, 0.6, 0.6], { only });
  index.nearestTo([0.5, 0.5], { only });
  expect(calls).toBeLessThan(200);
});

test("a rare selection that is used again gets an index of its own", () => {
  const points = createWorkload("uniform", 20_000);
  const index = createIndex(points);
  const between = masks(20_000, 0.01, 0.01);
  const steps = Array.from({ length: 100 }, () => {
    index.closestPair([0.1, 0.1, 0.9, 0.9], { between });
    return index.lastQuery?.steps;
  });
  expect(steps[99]).toBeLessThan(steps[0] / 20);
});

test("the nearest point of a rare color is the same once it has a tree of its own", () => {
  const { coords } = createWorkload("uniform", 4000);
  const index = createIndex({ coords, colors: Array.from({ length: 4000 }, (_, i) => +(i % 200 === 7)) });
  const ask = () => [
    index.nearestTo([0.3, 0.3], { to: [1], k: 3 }),
    index.pointsIn([0, 0, 1, 0.5], { only: [1] }).sort(),
  ];
  const [bytes, first] = [index.byteLength, ask()];
  for (let i = 0; i < 60; i++) expect(ask()).toEqual(first);
  expect(index.byteLength).toBeGreaterThan(bytes);
});

describe("nearestTo", () => {
  const points = { coords: [0, 0, 0, 3, 4, 10, 1, 0, 50], colors: ["a", "b", "a"], dims: 3 };

  test("keeps to the gaps of the axes that the place gives", () => {
    const metric = withinGaps(weighted(lp(2), [1, 1, 0]), [Infinity, Infinity, 10]);
    const index = createIndex(points, { metric });
    const positions = (place) => index.nearestTo(place, { k: 3 }).map(({ position }) => position);
    expect([positions([1, 0]), positions([1, 0, null]), positions([1, 0, 0])]).toEqual([
      [2, 0, 1],
      [2, 0, 1],
      [0, 1],
    ]);
  });

  test("takes a longitude past 180, as a map that repeats gives", () => {
    const index = createIndex(points, { metric: greatCircle() });
    expect(index.nearestTo([363, 4])).toEqual([{ position: 1, distance: 0 }]);
    expect(() => index.nearestTo([0, 91])).toThrow(/latitude/);
  });

  test("finds nothing among no points", () => {
    const index = createIndex({ coords: [], colors: [] });
    expect([index.nearestTo([0, 0]), [...index.pointsIn()]]).toEqual([[], []]);
  });

  test.each([
    [[1, 2], {}, BoxError, /needs a number for axis 2/],
    [[1, 2, 3, 4], {}, BoxError, /4 numbers/],
    [[1, NaN, 3], {}, BoxError, /the place\[1\] .* NaN/],
    [[1, 2, 3], { k: 0 }, OptionError, /`k` must be a whole number above 0/],
    [
      [1, 2, 3],
      { to: new Uint8Array(2) },
      OptionError,
      /`to` is a mask of 2 entries, but there are 3 points/,
    ],
    [[1, 2, 3], { only: [true, false, true] }, OptionError, /a mask must be a Uint8Array/],
    [[1, 2, 3], { only: async () => false }, OptionError, /an async function/],
    [[1, 2, 3], { between: [["a"], ["b"]] }, OptionError, /nearestTo has no option "between"/],
  ])("refuses %j with %j", (place, options, kind, message) => {
    const ask = () => createIndex(points).nearestTo(place, options as never);
    expect(ask).toThrow(kind);
    expect(ask).toThrow(message);
  });

  test("is refused by a structure that answers only closest pairs", () => {
    expect(() => createIndex(points, { structure: "slab" }).nearestTo([0, 0, 0])).toThrow(
      /"auto" answers nearestTo/,
    );
  });
});

test("a structure's own class keeps to distance limits, and refuses other options", () => {
  const points = { coords: [0, 0, 3, 4, 0, 4], colors: ["red", "blue", "red"] };
  for (const index of [new AdaptiveIndex(points), new StripIndex(points)]) {
    expect(index.closestPair(undefined, { maxDistance: 2.9 })).toBeUndefined();
    expect(index.closestPair(undefined, { maxDistance: 3 })?.distance).toBe(3);
    expect(() => index.closestPair(undefined, { sameColor: true } as never)).toThrow(OptionError);
  }
  expect(new AdaptiveIndex(points).closestPair(undefined, { minDistance: 4 })?.distance).toBe(5);
  expect(() => new StripIndex(points).closestPair(undefined, { minDistance: 4 })).toThrow(UnsupportedError);
});
