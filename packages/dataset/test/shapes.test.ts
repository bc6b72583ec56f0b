import { expect, test } from "vitest";
import { countTable, encounterTable, nearestSummary, nearestTable, pairTable } from "../src/index.js";
import { apart, COLUMNS, csv, randomInts, read, scatter } from "./support.js";

const points = scatter(3, 40, 2);
const random = randomInts(11);
const lines = Array.from({ length: 9 }, (_, i) => ({
  type: i % 3 === 0 ? "canal" : "river",
  kind: "pqr"[random(3)],
  ends: [0, 1].map((end) => [random(12) + end * Math.SQRT2, random(12) + Math.PI / (i + 4)]),
}));
const LINES = [
  "type,kind,wkt",
  ...lines.map(
    ({ type, kind, ends }) => `${type},${kind},"LINESTRING (${ends.map((end) => end.join(" "))})"`,
  ),
].join("\n");

function foot(p, { ends: [[x0, y0], [x1, y1]] }) {
  const share = ((p.x - x0) * (x1 - x0) + (p.y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2);
  const t = Math.max(0, Math.min(1, share));
  return { x: x0 + t * (x1 - x0), y: y0 + t * (y1 - y0) };
}

const all = points
  .flatMap((p, a) =>
    lines.map((line, b) => ({ p, line, a: a + 1, b: b + 1, distance: apart(p, foot(p, line)) })),
  )
  .sort((u, v) => u.distance - v.distance);
const near = (value) => expect.closeTo(value, 9);
const asRow = ({ p, line, a, b, distance }) => ({
  distance: near(distance),
  a: { row: a },
  b: { row: b, coords: Object.values(foot(p, line)).map(near) },
});
const load = async () => [
  await read(csv(points), COLUMNS),
  await read(LINES, { shapes: true, geographic: false, color: "type", keep: ["kind"] }),
];

test("pairs are measured to the nearest point of each line", async () => {
  const [data, against] = await load();
  expect(await pairTable(data, { against, top: 12 })).toMatchObject(all.slice(0, 12).map(asRow));
  const chosen = all.filter(({ p, line }) => p.x <= 6 && p.level > 1 && line.type === "canal");
  const options = { against, where: "x=..6", whereA: "level=2..", whereB: "type=canal" };
  expect(await pairTable(data, options)).toMatchObject([asRow(chosen[0])]);
  const rows = [...new Set(chosen.map(({ a }) => a))].sort((a, b) => a - b);
  expect(await pairTable(data, { ...options, nearest: true })).toMatchObject(
    rows.map((row) => asRow(chosen.find(({ a }) => a === row))),
  );
  for (const maxDistance of [undefined, 2]) {
    const within = all.filter(({ distance }) => distance <= (maxDistance ?? Infinity));
    const keys = within.map(({ p, line }) => p.label + line.type);
    expect(await pairTable(data, { against, per: "color", maxDistance })).toMatchObject(
      within.flatMap((pair, i) =>
        keys.indexOf(keys[i]) === i
          ? { ...asRow(pair), count: maxDistance && keys.filter((key) => key === keys[i]).length }
          : [],
      ),
    );
  }
});

test("each point gets its nearest lines, in its own group and of each color", async () => {
  const [data, against] = await load();
  expect(await nearestTable(data, { against, k: 2, toEach: true, by: "kind", grid: [5] })).toMatchObject(
    points.map((point) => {
      const own = all.filter(({ p, line }) => p === point && line.kind === p.kind);
      const canal = own.find(({ line }) => line.type === "canal");
      return {
        nearest_row: own[0]?.b ?? null,
        nearest_row_2: own[1]?.b ?? null,
        distance_canal: canal ? near(canal.distance) : null,
      };
    }),
  );
  const least = all.find(({ p, line }) => p.label === "c0" && line.type === "river")?.distance;
  expect((await nearestSummary(data, { against, to: "river" }))[0]).toMatchObject({
    from: "c0",
    n: 20,
    min: near(least),
  });
});

test("a point inside a polygon is at 0, on the globe too", async () => {
  const data = await read("lon,lat,type\n10.5,0.5,a\n13,0,a");
  const feature = {
    type: "Feature",
    properties: {},
    geometry: {
      type: "Polygon",
      coordinates: [
        [
          [10, -1],
          [12, -1],
          [12, 1],
          [10, 1],
          [10, -1],
        ],
      ],
    },
  };
  const against = await read(JSON.stringify(feature), { shapes: true, colorless: true });
  expect((await nearestTable(data, { against })).map((row) => row.nearest_distance)).toEqual([
    0,
    expect.closeTo(111_195.08, 1),
  ]);
});

test("what has no meaning for shapes is refused by name", async () => {
  const [data, against] = await load();
  for (const [name, value] of Object.entries({
    metric: "l1",
    weights: [1, 2],
    minDistance: 1,
    periodic: 20,
    inside: true,
    maxGap: "x=1",
  }))
    await expect(nearestTable(data, { against, [name]: value })).rejects.toThrow(`take no \`${name}`);
  await expect(countTable(data, { against, within: 1 })).rejects.toThrow("take no counts");
  await expect(encounterTable(data, { against, maxGap: "x=1" })).rejects.toThrow("no lines or polygons");
});
