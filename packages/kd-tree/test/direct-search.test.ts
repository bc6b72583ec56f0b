import { StructureIndex } from "@crcp/core";
import { bruteForce, lp } from "@crcp/geometry";
import { PointSet } from "@crcp/geometry/internal";
import { createWorkload, gaussian, seededRandom } from "@crcp/testing";
import { expect, test } from "vitest";
import { DirectSearch, KdTreeBuilder, MIXED } from "../src/internal.js";

function closestPair(input, metric = undefined) {
  const index = new StructureIndex(input, { metric }, ({ points }) => ({
    accepts: () => true,
    plan: () => [],
    search: (region, collector) => new DirectSearch(points.kernel).filter(points, region).solve(collector),
  }));
  return index.closestPair();
}

test.each([2, 12, 40])("finds the closest pair among %i clumps of one color each", (clumps) => {
  const random = seededRandom(clumps);
  const centers = Array.from({ length: clumps }, () => [random(), random()]);
  const colors = Array.from({ length: 3000 }, (_, i) => i % clumps);
  const coords = colors.flatMap((color) => centers[color].map((x) => 50 * x + gaussian(random)));
  expect(closestPair({ coords, colors })).toEqual(bruteForce({ coords, colors }));
});

test.each(["tracks", "lines", "arc", "lattice"] as const)("finds the closest pair of %s", (name) => {
  const points = createWorkload(name, 3000);
  expect(closestPair(points, points.metric)).toEqual(bruteForce(points, undefined, points.metric));
});

test("groups colors that share their low bits in one node", () => {
  const points = PointSet.from(createWorkload("distinct", 1024), lp(2));
  const builder = new KdTreeBuilder(points.kernel).load(points, points.size);
  builder.makeRoot();
  builder.groupColors();
  const { tree } = builder;
  expect(tree.colors.map((color) => color % 256)).toEqual(tree.colors.map((_, i) => i >> 2));
  expect(tree.ids).toEqual(tree.colors);
  expect(tree.nodes.filter((color, at) => at % 4 === 3 && color === MIXED)).toHaveLength(tree.nodeCount);
});
