import { bruteForce, distance, greatCircle, lp, weighted } from "@crcp/geometry";
import { hcl } from "d3-color";
import { expect, test } from "vitest";
import { outlinesOf } from "../src/common/outline.js";
import { Plane } from "../src/common/plane.js";
import { View, wrapLongitude } from "../src/common/view.js";
import { renderGroups, renderPlot } from "../src/plot/index.js";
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
  const svg = renderPlot({ ...scene, regions: [{ box }], pairs: [pair] });
  const [left, top, right, bottom] =
    /class="region" d="M(\S+) (\S+?)L\S+ \S+?L(\S+) (\S+?)L/.exec(svg)?.slice(1).map(Number) ?? [];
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
  const box = { min: Array(dims).fill(-Infinity), max: Array(dims).fill(Infinity) };
  const svg = renderPlot({ ...scene, regions: [{ box }], pairs: pair ? [pair] : [] });
  expect(svg).not.toMatch(/NaN|Infinity|undefined/);
  expect(svg).toContain(pair ? "The closest pair, enlarged" : "No pair");
});

/** The corners of each path of a class in the main panel, piece by piece. */
function paths(svg: string, name: string): number[][][] {
  const main = svg.split('class="inset"')[0];
  return [...main.matchAll(new RegExp(`class="${name}" d="M(.*?)"`, "g"))].flatMap(([, d]) =>
    d.split("M").map((piece) => piece.split("L").map((corner) => corner.split(" ").map(Number))),
  );
}

function span(corners: number[][], axis: number): number {
  const values = corners.map((corner) => corner[axis]);
  return Math.max(...values) - Math.min(...values);
}

const ring = (low: number, high: number): number[][] => [
  [low, low],
  [high, low],
  [high, high],
  [low, high],
];

test("a polygon is drawn with its hole, and its open rings are closed", () => {
  const polygon = { type: "MultiPolygon", coordinates: [[ring(10, 50), ring(20, 30)]] } as const;
  const [outer, hole] = paths(renderPlot({ ...square(500), regions: [{ polygon }], pairs: [] }), "region");
  expect(outer.at(-1)).toEqual(outer[0]);
  expect(span(outer, 0) / span(hole, 0)).toBeCloseTo(4, 1);
});

test.each([
  [[10, 60], 300e3],
  [[179, -20], 900e3],
  [[30, 80], 2500e3],
  [[-100, 10], 15_000e3],
])("every corner of the ball around %j lies at its radius", (center, radius) => {
  const [{ edges }] = outlinesOf(new Plane(pacific(10)), { center: [...center, 0], radius });
  expect(edges.flat().length).toBeGreaterThan(100);
  for (const [x, y] of edges.flat())
    expect(distance(center, [wrapLongitude(x), y], greatCircle()) / radius).toBeCloseTo(1, 6);
});

test.each([1, 2, 3, Infinity])("a ball under L%d with weights has that metric's shape", (base) => {
  const weights = [1, 4];
  const [{ rings }] = outlinesOf(new Plane(square(10, { metric: { base, weights } })), {
    center: [5, 6],
    radius: 8,
  });
  for (const corner of rings[0])
    expect(distance([5, 6], corner, weighted(lp(base), weights))).toBeCloseTo(8, 9);
});

test("tiles are shaded by their distances, and a tile without a pair is left blank", () => {
  const regions = [3, 1, undefined, 2].map((distance, i) => ({
    box: { min: [25 * i, 0], max: [25 * i + 25, 100] },
    distance,
  }));
  const svg = renderPlot({ ...square(500), regions, pairs: [] });
  const lightness = [...svg.matchAll(/class="shade".*?fill="(.*?)"/g)].map(([, css]) => hcl(css).l);
  expect(paths(svg, "region")).toHaveLength(4);
  expect(lightness).toHaveLength(3);
  expect([lightness[1] < lightness[2], lightness[2] < lightness[0]]).toEqual([true, true]);
});

test("a track over the antimeridian is one short line, which the plot frames", () => {
  const lines = [{ color: 0, coords: [179.5, -10, 0, 179.9, -10.2, 1, -179.7, -10.4, 2] }];
  const [line, ...others] = paths(renderPlot({ ...pacific(300), lines, pairs: [] }), "line");
  expect(others).toEqual([]);
  expect(line[1][0] - line[0][0]).toBeGreaterThan(200);
  expect(line[2][0] - line[1][0]).toBeCloseTo(line[1][0] - line[0][0], 0);
});

test.each([
  [
    [100, 100],
    [1, 50, 99, 50],
  ],
  [{ lengths: [100, 100, 100], angles: [90, 90, 60] }, [20, 1, 70, 85.6]],
])("a pair through the wall of the cell %j is two short lines", (cell, places) => {
  const scene =
    "lengths" in cell
      ? scatter(300, [
          [0, 100],
          [0, 100],
          [0, 0],
        ])
      : square(300);
  scene.coords.set(places.slice(0, 2));
  scene.coords.set(places.slice(2), scene.axes.length);
  const segments = new Plane({ ...scene, metric: { base: 2, cell } }).segments({ a: 0, b: 1, distance: 2 });
  expect(segments.map(({ x0, y0, x1, y1 }) => Math.hypot(x1 - x0, y1 - y0))).toEqual([
    expect.closeTo(2, 1),
    expect.closeTo(2, 1),
  ]);
  expect([segments[0].x0, segments[0].y0, segments[1].x1, segments[1].y1]).toEqual(places);
});

test("a long id does not crowd the color out of the inset", () => {
  const scene = square(2, { colors: [0, 1], labels: ["2014CA-Bmu-05655", "2014CA-Bmu-05803"] });
  const ids = Array(2).fill("at 2014-08-10T23:38:39Z");
  const svg = renderPlot({ ...scene, ids, pairs: [{ a: 0, b: 1, distance: 1 }] });
  const inset = svg.slice(svg.indexOf('class="inset"'), svg.indexOf('class="legend"'));
  for (const words of [...scene.labels, ids[0]]) expect(inset).toContain(`>${words}</text>`);
});

test("each group has a panel with its own points and pair, and a color has one swatch in all", () => {
  const groups = [0, 1, 2].map((i) => ({
    ...square(2 + i, { colors: [i, 3, 3, 3].slice(0, 2 + i) }),
    label: `slide <${i}>`,
    pairs: i < 2 ? [{ a: 0, b: 1, distance: 5 + i }] : [],
  }));
  const svg = renderGroups(groups, 70);
  const panels = svg.split('class="legend"')[0].split('class="group"').slice(1);
  expect(panels.map((panel) => /slide &#60;(\d).*?>(Distance \d|No pair)/s.exec(panel)?.slice(1))).toEqual([
    ["0", "Distance 5"],
    ["1", "Distance 6"],
    ["2", "No pair"],
  ]);
  expect(panels.map((panel) => panel.split("h0").length - 1)).toEqual([2, 3, 4]);
  expect(new Set(panels.map((panel) => /<path stroke="(.*?)"/.exec(panel)?.[1])).size).toBe(1);
  expect(svg).toContain("the first 3 of 70 groups");
});

test("an image's y runs downward", () => {
  const scene = { ...square(2), coords: Float64Array.of(0, 0, 3, 4), pairs: [{ a: 0, b: 1, distance: 5 }] };
  const falls = [false, true]
    .map((down) => ends(renderPlot({ ...scene, down })))
    .map(([a, b]) => b[1] > a[1]);
  expect(falls).toEqual([false, true]);
});
