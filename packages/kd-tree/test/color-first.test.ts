import { StructureIndex } from "@crcp/core";
import { bruteForce, lp, weighted } from "@crcp/geometry";
import { PointSet } from "@crcp/geometry/internal";
import { contractSuite, createHardCase, createWorkload, HARD_CASES, seededRandom } from "@crcp/testing";
import { describe, expect, test } from "vitest";
import { OrientedBoxes } from "../src/color-first/oriented-boxes.js";
import { ColorFirstSearch, canOrient, KdTreeBuilder, orientBoxes } from "../src/internal.js";

const treeOf = (points) => new KdTreeBuilder(points.kernel).load(points, points.size).buildByColor(true);

const create = (input, options) =>
  new StructureIndex(input, options, ({ points, epsilon }) => {
    const tree = treeOf(points);
    const search = new ColorFirstSearch(tree, orientBoxes(tree), epsilon === 0);
    return {
      accepts: () => true,
      plan: () => [],
      search(region, collector) {
        // What a search proves before it is stopped must hold too.
        search.aim(region);
        search.search(collector, 60);
        search.search(collector, Infinity);
      },
    };
  });

describe("the color-first search", () => {
  contractSuite(test, {
    create,
    dims: [2, 3, 1],
    ties: true,
    ranges: true,
    serves: { periodic: true },
    size: 700,
    boxes: 40,
  });

  test.each(HARD_CASES)("gives the first pair of each range of %s", (name) => {
    const points = createHardCase(name, 1200);
    const index = create(points, { metric: points.metric });
    for (const { range } of points.ranges(12))
      expect(index.closestPair(range)).toEqual(bruteForce(points, range, points.metric));
  });

  test("gives the first pair where only rounding tells pairs apart", () => {
    const points = createWorkload("lines-l1", 1200);
    const index = create(points, { metric: points.metric });
    for (const { range } of createHardCase("steep-l1", 0).ranges(12))
      expect(index.closestPair(range)).toEqual(bruteForce(points, range, points.metric));
  });
});

test.each(HARD_CASES)("no pair of two nodes of %s is below their oriented bound", (name) => {
  const input = createHardCase(name, 1000);
  const random = seededRandom(1);
  const others = [lp(1), lp(2), lp(3), weighted(lp(2), [1e-3, 7, 1].slice(0, input.dims))];
  const faraway = { ...input, coords: input.coords.map((x) => x + 5e6) };
  const sets = [
    PointSet.from(input, input.metric),
    ...others.map((metric) => PointSet.from(faraway, metric)),
  ];
  for (const points of sets) {
    const tree = treeOf(points);
    const { kernel, rows } = tree;
    const boxes = new OrientedBoxes(tree, orientBoxes(tree));
    let tightest = 0;
    for (let trial = 0; trial < 150; trial++) {
      const [node, b] = [0, 0].map(() => Math.floor(random() * tree.nodeCount));
      const [start, end] = [tree.start(node), trial % 2 ? tree.end(node) : tree.start(node) + 1];
      let least = Infinity;
      for (let i = start; i < end; i++) {
        for (let j = tree.start(b); j < tree.end(b); j++)
          least = Math.min(least, kernel.comparable(rows, i * kernel.stride, j * kernel.stride));
      }
      if (least > 0) tightest = Math.max(tightest, boxes.bound(trial % 2 ? node : ~start, b) / least);
    }
    expect(tightest).toBeLessThanOrEqual(1);
    expect(tightest).toBeGreaterThan(0.9);
  }
});

test("orients boxes on up to three axes that measure", () => {
  const points = createWorkload("uniform", 10, { dims: 4 });
  const kernels = [lp(2), weighted(lp(2), [1, 0, 1, 1])].map(
    (metric) => PointSet.from(points, metric).kernel,
  );
  expect(kernels.map(canOrient)).toEqual([false, true]);
});
