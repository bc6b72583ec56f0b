import { checkAnswer, createWorkload, queryBoxes } from "@crcp/testing";
import { describe, expect, test } from "vitest";
import {
  BoxError,
  createIndex,
  greatCircle,
  LimitError,
  lp,
  OptionError,
  UnsupportedError,
} from "../src/index.js";
import { allPairs, flat, KINDS, sample } from "./support.js";

const decoy = createWorkload("decoy", 20_000);
const decoyBoxes = queryBoxes(decoy, "decoy", 1500);
const wide = { min: [0.25, 0.1], max: [0.75, 0.9] };

test("answers the closest pair of different colors", () => {
  const points = { coords: [0, 0, 3, 4, 0, 4], colors: ["red", "blue", "red"], dims: 2 };
  const index = createIndex(points, { metric: lp(2), epsilon: 0.1 });
  expect(index.closestPair({ min: [0, 0], max: [5, 5] })).toEqual({ a: 1, b: 2, distance: 3 });
  expect(index.colors).toEqual(["red", "blue"]);
  expect(index.point(1)).toEqual({ coords: [3, 4], color: "blue" });
  expect(() => index.point(3)).toThrow(OptionError);
});

test("refuses an unknown structure by name", () => {
  expect(() => createIndex(decoy, { structure: "toString" as never })).toThrow(
    /one of auto, .* but is "toString"/,
  );
});

describe("auto", () => {
  test("answers ordinary boxes in a few dozen steps", () => {
    const { points, boxes } = sample(2, "medium", 100_000, 200);
    const index = createIndex(points);
    const steps = boxes.map((box) => index.closestPair(box) && index.lastQuery.steps);
    expect(steps.reduce((sum, each) => sum + each) / steps.length).toBeLessThan(100);
  });

  test("finds that a box holds one color without reaching its leaves", () => {
    const index = createIndex(createWorkload("halves", 100_000));
    expect(index.closestPair({ min: [0.8, 0.1], max: [0.81, 0.11] })).toBeUndefined();
    expect(index.lastQuery.steps).toBeLessThan(8);
  });

  test("takes no look for a point where a box meets the nodes of just one color", () => {
    const points = createWorkload("hard-strips", 100_000);
    const index = createIndex(points);
    for (const box of queryBoxes(points, "thin", 20)) {
      expect(index.closestPair(box)).toBeUndefined();
      expect(index.lastQuery.steps).toBeLessThan(8);
    }
  });

  test("with ε, a thin box is answered from the ranks that the paper's structure keeps", () => {
    const points = createWorkload("uniform", 30_000);
    const index = createIndex(points, { epsilon: 0.5 });
    const boxes = Array.from({ length: 40 }, (_, i) => ({
      min: [0.02 * i, 0.01],
      max: [0.02 * i + 0.002, 0.99],
    }));
    index.prepare(boxes[0]);
    for (const box of boxes) {
      checkAnswer(points, box, index.closestPair(box), { epsilon: 0.5 });
      expect(index.lastQuery.structure).toBe("adaptive");
    }
  });

  test("goes straight to the right leaf where a block's pairs are all nearly as long", () => {
    const points = createWorkload("ramp", 100_000);
    const index = createIndex(points);
    for (const box of queryBoxes(points, "strip", 50)) {
      const a = points.coords.findIndex((x, at) => at % 2 === 0 && x >= box.min[0]) / 2;
      expect(index.closestPair(box)).toEqual({ a, b: a + 1, distance: a + 1 });
      expect(index.lastQuery.steps).toBeLessThan(a > 15_000 ? 100 : 400);
    }
  });

  test("hands a costly box to the paper's structure once that is prepared", () => {
    const index = createIndex(decoy, { epsilon: 0.1 });
    index.closestPair(wide);
    const alone = index.lastQuery;
    index.prepare(wide);
    checkAnswer(decoy, wide, index.closestPair(wide), { epsilon: 0.1, optimum: 0.5 });
    expect([alone.structure, index.lastQuery.structure]).toEqual(["adaptive", "rectangle"]);
    expect(index.lastQuery.steps).toBeLessThan(alone.steps / 5);
  });

  test("gives the adaptive index its head start from the first query after prepare", () => {
    const index = createIndex(createWorkload("uniform", 3000), { epsilon: 0.1 });
    index.prepare(wide);
    index.closestPair(wide);
    expect(index.lastQuery.structure).toBe("adaptive");
  });

  test("builds that structure by itself, at the same query in every run", () => {
    const run = () => {
      const index = createIndex(decoy, { epsilon: 0.1 });
      return decoyBoxes.map((box) => [index.closestPair(box), index.lastQuery.structure]);
    };
    const answers = run();
    expect(answers.findIndex(([, structure]) => structure === "rectangle")).toBeGreaterThan(10);
    expect(run()).toEqual(answers);
  });

  test("builds only the two orders for rectangles at ε = 0, where the lists settle them", () => {
    const index = createIndex(createWorkload("uniform", 20_000));
    const { byteLength } = index;
    index.prepare(wide);
    for (const box of decoyBoxes.slice(0, 300)) index.closestPair(box);
    expect(Math.round((index.byteLength - byteLength) / index.size)).toBe(65);
  });

  test("builds before a long batch what it will pay for, and nothing within a short one", () => {
    const index = createIndex(decoy, { epsilon: 0.1 });
    const { byteLength } = index;
    index.closestPairBatch(flat(decoyBoxes.slice(0, 200)));
    expect(index.byteLength).toBe(byteLength);
    index.closestPairBatch(flat([...decoyBoxes.slice(0, 600), wide]));
    expect(index.lastQuery.structure).toBe("rectangle");
  });

  test.each([22, 60, 150])("stays right within a maxBytes of %i a point", (bytes) => {
    const maxBytes = bytes * 20_000;
    const index = createIndex(decoy, { epsilon: 0.1, maxBytes });
    index.prepare(wide);
    for (const between of [undefined, [[0], [1]], [[1], [0]]] as const) {
      checkAnswer(decoy, wide, index.closestPair(wide, { between }), { epsilon: 0.1, optimum: 0.5 });
      expect(index.byteLength).toBeLessThanOrEqual(maxBytes);
    }
  });

  test.each(["animals", "animals-offset", "axes"] as const)(
    "when lazy, finds the first pairs of all %s",
    (name) => {
      const points = createWorkload(name, 300);
      const expected = allPairs(points, undefined, points.metric).slice(0, 10);
      const lazy = () => createIndex(points, { metric: points.metric, lazy: true });
      expect(lazy().closestPair()).toEqual(expected[0]);
      expect(lazy().closestPairs(undefined, { k: 10 })).toEqual(expected);
    },
  );

  test("when lazy, builds no index for one query, and does for many", () => {
    const { points, boxes } = sample(2, "medium", 5000, 100);
    const index = createIndex(points, { lazy: true });
    index.closestPair(boxes[0]);
    expect([index.lastQuery.structure, index.byteLength]).toEqual(["scratch", 5000 * 20]);
    for (const box of boxes) index.closestPair(box);
    expect(index.lastQuery.structure).toBe("adaptive");
  });

  test("when lazy, builds only the tree for a short batch of small boxes, and the lists too for large ones", () => {
    for (const [shape, structure] of [
      ["small", "scratch"],
      ["large", "adaptive"],
    ] as const) {
      const { points, boxes } = sample(2, shape, 20_000, 40);
      const index = createIndex(points, { lazy: true });
      expect(index.closestPairBatch(boxes)).toEqual(createIndex(points).closestPairBatch(boxes));
      expect(index.lastQuery.structure).toBe(structure);
      expect(index.byteLength).toBeGreaterThan(20_000 * 40);
    }
  });

  test("finds a pair within maxDistance whenever there is one, whatever ε", () => {
    const points = createWorkload("slant", 6000);
    const exact = createIndex(points);
    const index = createIndex(points, { epsilon: 1 });
    index.prepare(wide);
    let handedOver = 0;
    for (const box of [...queryBoxes(points, "slant", 40), ...queryBoxes(points, "large", 40)]) {
      const maxDistance = exact.closestPair(box)?.distance ?? 1;
      expect(index.closestPair(box, { maxDistance })?.distance).toBe(exact.closestPair(box)?.distance);
      expect(index.closestPair(box, { maxDistance: maxDistance * (1 - 1e-15) })).toBeUndefined();
      index.closestPair(box);
      handedOver += +(index.lastQuery.structure === "rectangle");
    }
    expect(handedOver).toBeGreaterThan(0);
  });

  test.each([
    ["in the plane", lp(2), 1e-3],
    ["next to each other on the globe", greatCircle(), 1e-7],
    ["at antipodes", greatCircle(), -180],
  ])("takes linear work on two heaps of equal points %s", (_, metric, apart) => {
    const size = 100_000;
    const coords = Float64Array.from({ length: 2 * size }, (_, i) =>
      i % 4 === 0 ? 10 + apart : i % 2 ? 0 : 10,
    );
    const points = { coords, colors: Array.from({ length: size }, (_, i) => i % 2) };
    for (const lazy of [true, false]) {
      const index = createIndex(points, { metric, lazy });
      expect(index.closestPair()?.distance).toBeGreaterThan(0);
      expect(index.lastQuery.steps).toBeLessThan(10 * size);
    }
  });
});

describe.each(KINDS)("%s", (structure, dims, shape) => {
  const { points, boxes } = sample(dims, shape);

  test("answers a batch as it answers its boxes one by one", () => {
    const empty = {
      min: boxes[0].min.map((x) => (x > -Infinity ? 5 : x)),
      max: boxes[0].max.map((x) => (x < Infinity ? 5 : x)),
    };
    const all = [...boxes, empty];
    const index = createIndex(points, { structure, epsilon: 0.1 });
    const { a, b, distance } = index.closestPairBatch(flat(all));
    for (const [i, box] of all.entries()) {
      const pair = index.closestPair(box);
      checkAnswer(points, box, pair, { epsilon: 0.1 });
      expect({ a: a[i], b: b[i], distance: distance[i] }).toEqual(
        pair ?? { a: -1, b: -1, distance: Infinity },
      );
    }
  });

  test("finds a pair of length 0 however large ε is", () => {
    const twins = { ...points, coords: points.coords.slice(), colors: points.colors.slice() };
    twins.coords.copyWithin(0, 700 * dims, 701 * dims);
    twins.colors[0] = 1 - twins.colors[700];
    for (const epsilon of [1e30, 1e200, Number.MAX_VALUE]) {
      expect(createIndex(twins, { structure, epsilon }).closestPair()).toEqual({ a: 0, b: 700, distance: 0 });
    }
  });

  test("finds the one foreign point in a heap of equal points", () => {
    const size = structure === "brute-force" ? 2 : 30_000;
    const equal = {
      coords: new Float64Array(size * dims).fill(0.5),
      colors: new Int32Array(size).fill(1, size - 1),
      dims,
    };
    const index = createIndex(equal, { structure, epsilon: 0.1 });
    expect(index.closestPair()).toMatchObject({ b: size - 1, distance: 0 });
    expect(index.lastQuery.steps).toBeLessThan(2 * size);
  });
});

test("a batch names the box at fault", () => {
  const index = createIndex(decoy, { structure: "strip", epsilon: 0.1 });
  const open = [0, -Infinity, 1, Infinity];
  expect(() => index.closestPairBatch([...open, 0, 1, 1, 0])).toThrow(/box 1 of the batch: .*reversed/);
  expect(() => index.closestPairBatch([...open, 0, 0, 1, 1])).toThrow(/box 1 of the batch: a strip/);
  expect(() => index.closestPairBatch([0, 0, 1])).toThrow(BoxError);
});

test("a named structure stops at maxBytes where its exact coreset is quadratic", () => {
  const index = createIndex(createWorkload("hard-strips", 4000), { structure: "strip", maxBytes: 2_000_000 });
  expect(() => index.closestPair({ min: [-5, -Infinity], max: [5, Infinity] })).toThrow(LimitError);
  expect(index.byteLength).toBeLessThanOrEqual(2_000_000);
});

test("the paper's structures refuse the further questions", () => {
  const index = createIndex(decoy, { structure: "rectangle", epsilon: 0.1 });
  expect(() => index.closestPairs(undefined, { k: 1 })).toThrow(UnsupportedError);
  expect(() => index.pairsWithin()).toThrow(UnsupportedError);
  expect(() => index.nearestForeign()).toThrow(UnsupportedError);
});
