/** What a file chooses for itself, and what it refuses, with no option given. */
import { describe, expect, test } from "vitest";
import { indexDataset, joinDatasets, nearestTable, pairTable } from "../src/index.js";
import { attachmentsOf, factLines, factsOf, findPairs, openStudy } from "../src/internal.js";
import { open, read } from "./support.js";

const brief = (table) => table.map(({ group, distance }) => [group, distance]);
const IMAGES = "image,cell_type,x,y\nm,T,0,0\nm,B,30,40\nn,B,0,2\nn,T,60,82";

describe("groups", () => {
  test("images that overlap are answered apart, unless they are pooled or asked about", async () => {
    const [data, said] = [await read(IMAGES), []];
    expect(brief(await pairTable(data, { onNotice: (text) => said.push(text as never) }))).toEqual([
      ["m", 50],
      ["n", 100],
    ]);
    expect(said).toEqual([expect.stringMatching(/"image".*`by: "none"`/)]);
    expect((await nearestTable(data)).map((row) => row.nearest_row)).toEqual([2, 1, 4, 3]);
    expect(brief(await pairTable(data, { by: "none" }))).toEqual([[undefined, 2]]);
    expect(brief(await pairTable(data, { whereA: "image=m", whereB: "image=n" }))).toEqual([[undefined, 2]]);
    expect(brief(await pairTable(data, { whereA: "image=m" }))).toEqual([
      ["m", 50],
      ["n", null],
    ]);
    expect(() => indexDataset(data)).toThrow('`by: "none"`');
    expect(indexDataset(data, { by: "none" }).closestPair()?.distance).toBe(2);
  });

  test("tiles that share only a margin stay together", async () => {
    const data = await read("image,cell_type,x,y\nm,T,0,0\nm,B,100,100\nn,T,97,96\nn,B,200,0");
    expect(brief(await pairTable(data))).toEqual([[undefined, 5]]);
  });

  test("images divide the groups that were asked for, and files share them", async () => {
    const text = IMAGES.replace("\n", ",donor\n").replaceAll(/(\d)$/gm, "$1,d");
    expect(brief(await pairTable(await read(text, { by: "donor" })))).toEqual([
      ["d, m", 50],
      ["d, n", 100],
    ]);
    const against = await read("image,cell_type,x,y\nn,V,0,1\nm,V,0,7");
    expect(brief(await pairTable(await read(IMAGES), { against }))).toEqual([
      ["m", 7],
      ["n", 1],
    ]);
  });

  test("time points are apart wherever they lie, unless a gap is given in their time", async () => {
    const data = await read("x,y,type,t\n0,0,a,0\n6,8,b,0\n7,8,a,0.5\n7,28,b,0.5", { extraAxes: ["t"] });
    data.frames = [{ column: "step", kind: "time", codes: Int32Array.of(0, 0, 1, 1), labels: ["1", "2"] }];
    expect(brief(await pairTable(data))).toEqual([
      ["1", 10],
      ["2", 20],
    ]);
    expect(brief(await pairTable(data, { maxGap: "t=1" }))).toEqual([[undefined, 1]]);
  });

  test("a file that lacks their column is a group of its own", async () => {
    const { study } = await open({ one: IMAGES, two: "cell_type,x,y\nT,0,1\nB,9,41" });
    expect(Array.from(study.groups(), ({ place }) => place.group)).toEqual(["m", "n", "(none)"]);
  });

  test("a saved index keeps them, and info shows them", async () => {
    const { study } = await open({ cells: IMAGES });
    const bytes = study.indexer.index(undefined, false).toBuffer(attachmentsOf(study)).slice().buffer;
    const notices = [];
    const input = { name: "saved", columns: async () => bytes, read: async () => bytes };
    const saved = await openStudy(
      [input],
      {},
      { question: "pairs", onNotice: (notice) => notices.push(notice) },
    );
    for await (const batch of (await findPairs(saved.study, {})).batches)
      expect([...batch.distance]).toEqual([50, 100]);
    const lines = factLines(factsOf(saved.study, notices, ({ option, value }) => `--${option} ${value}`));
    expect(lines).toEqual(
      expect.arrayContaining([
        "groups    image: 2 groups",
        'defaults  each "image" is answered alone, since their coordinates overlap; --by none pools them',
      ]),
    );
  });
});

test("two zones of a projection are never one plane", async () => {
  const header = "animal,zone,easting,northing\n";
  const [west, east] = ["a,32,700000,5000000\nb,32,700030,5000040\n", "c,33,700001,5000000\n"];
  const data = await read(header + west + east);
  await expect(pairTable(data)).rejects.toThrow('"zone" has the zones 32 and 33');
  await expect(pairTable(await read(header + west), { against: await read(header + east) })).rejects.toThrow(
    '"zone"',
  );
  expect(brief(await pairTable(data, { by: "zone" }))).toEqual([
    ["32", 50],
    ["33", null],
  ]);
});

test("plain coordinates are not joined with degrees, in either order", async () => {
  const [plain, map] = [await read("type,x,y\na,1,2"), await read('type,wkt\nb,"POINT (3 4)"')];
  await expect(pairTable(plain, { against: map })).rejects.toThrow("different reference systems");
  await expect(pairTable(map, { against: plain })).rejects.toThrow("different reference systems");
});

test("geometries that state no system are flat beside flat points", async () => {
  const { study } = await open({ first: "x,y\n1,2", against: 'name,wkt\nb,"LINESTRING (4 0, 4 9)"' });
  for await (const batch of (await findPairs(study, {})).batches) expect([...batch.distance]).toEqual([3]);
});

describe("units", () => {
  const inUnit = (unit, rows) => read(`Classification\tCentroid X ${unit}\tCentroid Y ${unit}\n${rows}`);

  test("that convert are converted, and others are refused", async () => {
    const cells = await inUnit("µm", "T\t1\t1");
    expect((await pairTable(cells, { against: await inUnit("nm", "V\t4000\t5000") }))[0].distance).toBe(5);
    await expect(pairTable(cells, { against: await inUnit("px", "V\t4\t5") })).rejects.toThrow(/µm.*px/);
    const plain = await read("type,x,y\nT,0,0");
    const sources = [plain, cells, await inUnit("px", "V\t4\t5")].map((data, i) => ({ name: `f${i}`, data }));
    expect(() => joinDatasets(sources)).toThrow(/µm.*px/);
  });

  test("of a distance follow the header or the reference system", async () => {
    const cells = await inUnit("µm", "T\t0\t0\nB\t0\t20");
    for (const [maxDistance, distance] of [
      ["0.02mm", 20],
      ["19999nm", null],
      ["20um", 20],
    ] as const)
      expect((await pairTable(cells, { maxDistance }))[0].distance).toBe(distance);
    const features = [0, 1000].map((x) => ({
      type: "Feature",
      properties: { type: `t${x}` },
      geometry: { type: "Point", coordinates: [1e6 + x, 2e5] },
    }));
    await expect(pairTable(cells, { weights: [2, 2], maxDistance: "5um" })).rejects.toThrow("no known unit");
    const feet = await read(
      JSON.stringify({
        type: "FeatureCollection",
        crs: { type: "name", properties: { name: "EPSG:2263" } },
        features,
      }),
    );
    for (const [maxDistance, distance] of [
      ["305m", 1000],
      ["304m", null],
      ["1000ft", 1000],
    ] as const)
      expect((await pairTable(feet, { maxDistance }))[0].distance).toBe(distance);
  });
});

test("whole numbers that one file writes as floats are the other's colors", async () => {
  const { study, said } = await open({
    one: "type,x,y\n41,0,0\n42,9,0",
    two: "type,x,y\n41.0,1,0\n43.0,30,0",
  });
  expect(study.data.labels).toEqual(["41", "42", "43"]);
  expect(said).toContainEqual(expect.stringMatching(/^choice: "41.0" and "41"/));
  const versions = await open({ one: "type,x,y\n1,0,0\n2,9,0", two: "type,x,y\n1.0,1,0\n1.5,30,0" });
  expect(versions.study.data.labels).toHaveLength(4);
});

test.each([1, 1e3, 1e6])(
  "a gap with a unit works on times since 1970, with %i to the second",
  async (scale) => {
    const rows = [
      [0, 0],
      [301, 1],
      [300, 8],
    ].map(([seconds, x], i) => `${i > 0 ? "b" : "a"},${(1.6e9 + seconds) * scale},${x},0`);
    const data = await read(["type,ts,x,y", ...rows].join("\n"), { extraAxes: ["ts"] });
    expect((await pairTable(data, { maxGap: "ts=5min" }))[0].distance).toBe(8);
    expect(brief(await pairTable(data, { by: "ts:1d" }))).toEqual([["2020-09-13T00:00:00Z", 1]]);
    await expect(pairTable(data, { maxGap: "x=5min" })).rejects.toThrow("plain numbers");
  },
);

test("a simulation is periodic unless that is turned off", async () => {
  const data = await read('2\nLattice="10 0 0 0 10 0 0 0 10" pbc="T T T"\nNa 1 5 5\nCl 8 5 5\n');
  expect((await pairTable(data))[0].distance).toBeCloseTo(3);
  expect(indexDataset(data).closestPair()?.distance).toBeCloseTo(3);
  expect((await pairTable(data, { periodic: "none" }))[0].distance).toBe(7);
});

test("points need no colors where colors do not matter", async () => {
  const { study } = await open({ trees: "x,y\n0,0\n3,4" }, { sameColor: true });
  expect(study.data.labels).toEqual(["trees"]);
  await expect(open({ trees: "x,y\n0,0\n3,4" })).rejects.toThrow("`color");
});

test("a file with no usable row, or against itself, is an error", async () => {
  await expect(open({ first: IMAGES, against: "x,y\n" })).rejects.toThrow("no usable row");
  await expect(open({ first: "type,x,y\na,,1\nb,2," })).rejects.toThrow(/row/);
  await expect(open({ first: IMAGES, against: IMAGES })).rejects.toThrow("paired with itself");
});
