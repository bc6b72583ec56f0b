import { expect, test } from "vitest";
import { encounterSummary, encounterTable } from "../src/index.js";
import { read } from "./support.js";

/** A and B pass each other twice, 3 apart. C is far off, and is tracked for the first 40 seconds. */
const SHIPS = `ship,t,x,y,height,flag
A,2024-01-01T00:00:00Z,0,0,0,de
A,2024-01-01T00:00:20Z,10,0,0,de
A,2024-01-01T00:00:40Z,0,0,0,de
A,2024-01-01T00:01:00Z,0,0,0,de
B,2024-01-01T00:00:00Z,10,3,0,fr
B,2024-01-01T00:00:20Z,0,3,20,fr
B,2024-01-01T00:00:40Z,10,3,60,fr
B,2024-01-01T00:01:00Z,10,3,60,fr
C,2024-01-01T00:00:00Z,0,90,0,fr
C,2024-01-01T00:00:40Z,0,90,0,fr`;
const ships = (more = {}) =>
  read(SHIPS, { color: "ship", coords: ["x", "y"], extraAxes: ["t", "height"], keep: ["flag"], ...more });
const at = (seconds) => `2024-01-01T00:00:${seconds}Z`;
const NEAR = { maxGap: "t=1min", maxDistance: 5 };

test("the summary has each two tracks that share a moment, or with top those that met", async () => {
  const met = {
    colors: ["A", "B"],
    encounters: 2,
    together: 16,
    tracked: 60,
    distance: 3,
    first: at("06"),
    last: at(34),
  };
  const never = { encounters: 0, together: 0, tracked: 40, distance: null, first: null, last: null };
  expect(await encounterSummary(await ships(), NEAR)).toEqual([
    met,
    { colors: ["A", "C"], ...never },
    { colors: ["B", "C"], ...never },
  ]);
  expect(await encounterSummary(await ships(), { ...NEAR, top: Infinity })).toEqual([met]);
  const early = await encounterSummary(await ships(), {
    ...NEAR,
    where: `t=..${at(10)}`,
    whereA: "flag=fr",
    whereB: "flag=de",
    top: 1,
  });
  expect(early).toMatchObject([{ colors: ["B", "A"], encounters: 1, together: 4, tracked: 10 }]);
  await expect(encounterSummary(await ships(), { maxGap: "t=1min" })).rejects.toThrow("needs `maxDistance`");
});

test("a further gap keeps the moments within it, whichever is named first", async () => {
  const rows = await encounterTable(await ships(), { ...NEAR, maxGap: ["height=8", "t=1min"] });
  expect(rows).toMatchObject([
    { start: at("06"), end: at("08"), time: at("08"), distance: expect.closeTo(Math.sqrt(13), 9) },
  ]);
});

test("against takes tracks of another dataset, even under the same label", async () => {
  const against = await ships({ where: [{ column: "ship", value: "A" }] });
  expect(
    (await encounterTable(await ships(), { maxGap: "t=1min", against })).map(({ colors, distance }) => [
      ...colors,
      distance,
    ]),
  ).toEqual([
    ["A", "A", 0],
    ["B", "A", 3],
    ["C", "A", 90],
  ]);
});

test("a dataset with no time is places that stay where they are", async () => {
  const against = await read("id,x,y\nrig,5,-4\nbuoy,0,92", { colorless: true });
  const options = { ...NEAR, against, where: "height=0..1" };
  expect(await encounterSummary(await ships(), { ...options, top: 9 })).toMatchObject([
    { colors: ["C", "buoy"], encounters: 1, together: 40, tracked: 40, distance: 2 },
    { colors: ["A", "rig"], encounters: 2, together: 24, tracked: 60, distance: 4 },
  ]);
  expect((await encounterTable(await ships(), options))[1]).toMatchObject({
    time: at(10),
    b: { coords: [5, -4], rows: [1, 1] },
  });
});

test("tracks whose time has another name are not taken for places", async () => {
  const against = await read(SHIPS.replace(",t,", ",timestamp,"), { color: "ship", coords: ["x", "y"] });
  await expect(encounterTable(await ships(), { ...NEAR, against })).rejects.toThrow(
    'has "timestamp" but no "t"',
  );
});

test("no leg joins two segments", async () => {
  const data = { ...(await ships()), segments: Int32Array.of(0, 1, 1, 1, 2, 2, 2, 2, 3, 3) };
  expect(await encounterTable(data, NEAR)).toMatchObject([{ time: at(30) }]);
});

test("tracks run through the file's time points", async () => {
  const data = await ships();
  data.frames = [
    { column: "frame", kind: "time", codes: data.rows.map((row) => row % 2), labels: ["0", "1"] },
  ];
  expect(await encounterTable(data, NEAR)).toHaveLength(2);
});

test("a label that several movers share is refused", async () => {
  const rows = Array.from({ length: 24 }, (_, i) => `elk,${i >> 1},${i % 2},0`);
  const herd = await read(["species,t,x,y", ...rows].join("\n"), { color: "species", extraAxes: ["t"] });
  await expect(encounterTable(herd, { maxGap: "t=1" })).rejects.toThrow("tell them apart with `color`");
});
