/** Builds on near-ties and exact ties, by the steps that they spend. A quadratic build spends 16 times as many on 4n points. */
import { createContext } from "@crcp/core/internal";
import { LimitError, lp, weighted } from "@crcp/geometry";
import { checkAnswer, createWorkload, queryBoxes } from "@crcp/testing";
import { describe, expect, test } from "vitest";
import { QuadrantIndex, StripIndex } from "../src/index.js";
import { quadrant, rectangle, rectangleQuadrants, strip } from "../src/internal.js";

/** The steps a point for each part. */
function stepsOf(structure, points, options): number[] {
  const context = createContext(points, options);
  const { store } = context;
  return structure(context, options)
    .plan()
    .map((recipe) => {
      const before = store.steps;
      store.get(recipe);
      return (store.steps - before) / points.colors.length;
    });
}

/** A point's scans and its searches of the tree level off at about 70 steps, so growth up to that means nothing. */
function expectNearLinear(structure, pointsOf, options, size = 1500): void {
  const [few, many] = [size, 4 * size].map((n) => Math.max(...stepsOf(structure, pointsOf(n), options)));
  expect(many).toBeGreaterThan(0);
  expect(many).toBeLessThan(Math.max(70, 1.5 * few));
}

describe.each(["lines", "arc", "tuned"] as const)("on %s", (name) => {
  test.each([
    ["L1", lp(1)],
    ["L2", lp(2)],
    ["L∞", lp(Infinity)],
    ["a weighted L1", weighted(lp(1), [1, 1.01])],
  ])("every orientation of every structure builds in near-linear steps under %s", (_, metric) => {
    const options = { metric, epsilon: 0.1 };
    for (const structure of [strip, quadrant, rectangle])
      expectNearLinear(structure, (n) => createWorkload(name, n), options);
    expectNearLinear(rectangleQuadrants, (n) => createWorkload(name, n), options, 1000);
  });

  test.each([
    [StripIndex, "strip"],
    [StripIndex, "window"],
    [QuadrantIndex, "quadrant"],
  ] as const)("$0.name stays within 1 + ε where searches turn lenient: $1", (Index, shape) => {
    const points = createWorkload(name, 2000);
    const options = { metric: lp(name === "lines" ? 1 : 2), epsilon: 0.1 };
    const index = new Index(points, options);
    for (const box of queryBoxes(points, shape, 12))
      checkAnswer(points, box, index.closestPair(box), options);
  });
});

const generate = (size, place) => {
  const rows = Array.from({ length: size }, (_, i) => place(i, Math.ceil(Math.sqrt(size))));
  return { coords: rows.flatMap((row) => row.slice(0, 2)), colors: rows.map(([, , color]) => color) };
};

test.each([
  ["one heap", (i) => [0, 0, i % 2]],
  ["one heap whose second color comes last", (i, side) => [0, 0, +(i > 0.9 * side * side)]],
  ["two heaps of one color each", (i) => [i % 2, i % 2, i % 2]],
  [
    "a checkerboard",
    (i, side) => [i % side, Math.floor(i / side), (i + Math.floor(i / side) * (side + 1)) % 2],
  ],
  ["a lattice of heaps", (i) => [(i * 7) % 5, (i * 3) % 4, i % 3]],
])("an exact build on %s takes near-linear steps", (_, place) => {
  for (const structure of [strip, quadrant, rectangle])
    expectNearLinear(structure, (n) => generate(n, place), {});
});

test.each([{}, { epsilon: 0.1, coresetMethod: "wspd" }] as const)(
  "a budget stops a long build with %j",
  (options) => {
    const context = createContext(createWorkload("hard-strips", 2000), { epsilon: options.epsilon });
    const { store } = context;
    const [recipe] = strip(context, options).plan();
    expect(() => store.withBudget(5000, () => store.get(recipe))).toThrow(LimitError);
    expect(store.steps).toBeLessThan(10_000);
    expect(store.has(recipe)).toBe(false);
  },
);
