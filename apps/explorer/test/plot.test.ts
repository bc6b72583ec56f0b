import { bruteForce, greatCircle } from "@crcp/geometry";
import { expect, test } from "vitest";
import { View } from "../src/common/view.js";
import { renderPlot } from "../src/plot/index.js";
import { pacific, scatter, square } from "./scenes.js";

/** The centers of the large marks: the closest pair's ends in the main panel, then in the inset. */
function ends(svg: string): number[][] {
  const pairs = svg.match(/<g class="pair".*?<\/g>/gs)?.join("") ?? "";
  return [...pairs.matchAll(/<circle cx="(.*?)" cy="(.*?)" r="5"/g)].map((match) =>
    match.slice(1).map(Number),
  );
}

test("a plot marks the pair inside the box, and enlarges it in the inset", () => {
  const scene = square(2000);
  const box = { min: [10, 20], max: [40, 70] };
  const pair = bruteForce(scene, box) ?? expect.unreachable();
  const svg = renderPlot({ ...scene, boxes: [box], pairs: [pair] });
  const [left, top, right, bottom] =
    /class="box" d="M (\S+) (\S+) H (\S+) V (\S+)/.exec(svg)?.slice(1).map(Number) ?? [];
  const [a, , nearA, nearB] = ends(svg);
  expect((right - left) / (bottom - top)).toBeCloseTo(30 / 50, 2);
  expect(10 + (30 * (a[0] - left)) / (right - left)).toBeCloseTo(scene.coords[2 * pair.a], 1);
  expect(70 - (50 * (a[1] - top)) / (bottom - top)).toBeCloseTo(scene.coords[2 * pair.a + 1], 1);
  expect(Math.hypot(nearA[0] - nearB[0], nearA[1] - nearB[1])).toBeGreaterThan(40);
  for (const words of [...scene.labels, "x", "y"]) expect(svg).toContain(`>${words}</text>`);
  expect(svg).toContain(`${scene.labels[scene.colors[pair.a]]}, row ${pair.a + 1}`);
});

test("a pair across the antimeridian is drawn the short way", () => {
  const scene = pacific(300);
  scene.coords.set([179.999, -10, 0, -179.999, -10, 0]);
  const points = { ...scene, colors: Array.from(scene.colors, (_, i) => i), dims: 3 };
  const pair = bruteForce(points, undefined, greatCircle()) ?? expect.unreachable();
  expect([pair.a, pair.b]).toEqual([0, 1]);
  const [a, b] = ends(renderPlot({ ...scene, pairs: [pair] }));
  expect(Math.abs(a[0] - b[0])).toBeLessThan(1);
});

test("a map has the proportions of the ground at its middle", () => {
  const view = View.fit({ x0: 10, y0: 59, x1: 12, y1: 61 }, { width: 800, height: 600 }, "geo", 1);
  expect(view.sx / view.sy).toBeCloseTo(0.5, 2);
});

test("a million points, each of its own color, plot in under half a megabyte", () => {
  const labels = Array.from({ length: 1e6 }, (_, i) => `tree ${i}`);
  const svg = renderPlot({ ...square(1e6, { labels }), pairs: [{ a: 0, b: 1, distance: 1 }] });
  expect(svg.length).toBeLessThan(500_000);
  expect(svg.split("h0").length).toBeGreaterThan(30_000);
});

test.each([
  ["no points", square(0)],
  [
    "equal points",
    scatter(5, [
      [3, 3],
      [3, 3],
    ]),
  ],
  ["one axis", scatter(5, [[0, 1]])],
  [
    "huge coordinates",
    scatter(5, [
      [1e99, 1e100],
      [0, 1e-90],
    ]),
  ],
])("a plot of %s has only finite numbers", (_, scene) => {
  const dims = scene.axes.length;
  const pair = bruteForce({ ...scene, dims });
  const boxes = [{ min: Array(dims).fill(-Infinity), max: Array(dims).fill(Infinity) }];
  const svg = renderPlot({ ...scene, boxes, pairs: pair ? [pair] : [] });
  expect(svg).not.toMatch(/NaN|Infinity|undefined/);
  expect(svg).toContain(pair ? "The closest pair, enlarged" : "No pair");
});
