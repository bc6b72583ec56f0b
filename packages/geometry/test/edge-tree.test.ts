import { expect, test } from "vitest";
import { buildEdgeTree, encloses, touches } from "../src/ranges/edge-tree.js";

const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const spoke = (turn, radius) => [Math.cos, Math.sin].map((f) => Math.round(radius * f(2 * Math.PI * turn)));

/** Rings with whole coordinates, so that many of the points asked about lie on edges. */
const PARTS = {
  star: [[times(240, (i) => spoke(i / 240, i % 2 ? 40 : 3 + (i % 7)))]],
  "star that crosses itself": [[times(101, (i) => spoke((50 * i) / 101, 40))]],
  "slanted comb": [[[...times(40, (i) => [i - 40 + 40 * (i % 2), 60 * (i % 2) - 30]), [20, -40]]]],
  "flat comb": [[[...times(60, (i) => [80 * (i % 2) - 40, i - 30]), [42, -40]]]],
  slivers: times(30, (i) => [[spoke(i / 30, 5), spoke(i / 30, 40), spoke((i + 0.5) / 30, 40)]]),
};

function treeOf(parts) {
  const corners = [];
  const rings = parts.map((part) =>
    part.map((ring) => [corners.length, corners.push(...ring.flat(), ...ring[0]) - 2]),
  );
  return buildEdgeTree(Float64Array.from(corners), rings);
}

test.each(Object.entries(PARTS))("strips change no test of a %s", (_, parts) => {
  const tree = treeOf(parts);
  const plain = { ...tree, strips: tree.strips.map((_, at) => [1, 0, -Infinity, Infinity][at % 4]) };
  const answers = (edges) =>
    times(85 * 85, (i) => {
      const [x, y] = [(i % 85) - 42, Math.floor(i / 85) - 42];
      return +encloses(edges, x, y) + 2 * +touches(edges, x, y, x + (i % 3) / 2, y + (i % 4) / 2);
    });
  expect(tree.strips.length).toBeGreaterThan(0);
  expect(answers(tree)).toEqual(answers(plain));
});

test("a test among the spikes of a star reads few of its corners", () => {
  const tree = treeOf([[times(20_000, (i) => spoke(i / 20_000, i % 2 ? 1e9 : 1e7))]]);
  let reads = 0;
  const corners = new Proxy(tree.corners, { get: (values, at) => ++reads && values[at] });
  for (let i = 0; i < 100; i++) encloses({ ...tree, corners }, ...(spoke(i / 101, 5e8) as [number, number]));
  expect(reads / 100).toBeLessThan(200);
});
