import { createIndex, distance, greatCircle, loadIndex, lp } from "@crcp/engine";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { indexDataset, joinDatasets, nearestSummary, nearestTable, pairTable } from "../src/index.js";
import { read } from "./support.js";

const TOWNS = "country,lat,lon,time\nLU,49,6,10:00\nDE,49,6.01,12:00\nFR,49.02,6,10:05\n";

describe("indexDataset", () => {
  test("measures meters on the globe, and knows the colors by their labels", async () => {
    const index = indexDataset(await read(TOWNS));
    expect(index.closestPair()).toEqual({
      a: 0,
      b: 1,
      distance: distance([6, 49], [6.01, 49], greatCircle()),
    });
    expect(index.closestPair(undefined, { between: [["LU"], ["FR"]] })).toMatchObject({ a: 0, b: 2 });
    expect(loadIndex(index.toBuffer()).colors).toEqual(["LU", "DE", "FR"]);
    expect(Object.getPrototypeOf(index)).toBe(Object.getPrototypeOf(createIndex({ coords: [], colors: [] })));
  });

  test("lets extra axes only filter, under any metric", async () => {
    const data = await read(TOWNS, { extraAxes: ["time"] });
    for (const metric of ["l1", lp(1)])
      expect(indexDataset(data, { metric }).closestPair()?.distance).toBeCloseTo(0.01);
    expect(indexDataset(data, { maxGap: { time: "5min" } }).closestPair()).toMatchObject({ a: 0, b: 2 });
  });

  test("names options in its errors, and refuses a misspelled one", async () => {
    const data = await read(TOWNS);
    expect(() => indexDataset(data, { weights: [1] })).toThrow("`weights` needs 2 numbers");
    expect(() => indexDataset(data, { maxGap: { time: "5min" } })).toThrow("`extraAxes");
    expect(() => indexDataset(data, { metrics: "l1" })).toThrow("did you mean `metric`?");
    await expect(pairTable(data, { maxDist: 1 })).rejects.toThrow("did you mean `maxDistance`?");
    await expect(pairTable(data, { between: ["LU", "FR"] })).rejects.toThrow("two lists");
    await expect(pairTable(data, { only: new Uint8Array(2) })).rejects.toThrow("3 points");
    await expect(pairTable(data, { per: "time" })).rejects.toThrow("`keep");
  });
});

test("each table is one call", async () => {
  const data = await read(TOWNS);
  expect(await pairTable(data, { around: [6, 49, "1km"] })).toMatchObject([
    { box: 1, a: { color: "LU" }, b: { row: 2 } },
  ]);
  expect(await nearestTable(data, { to: ["FR"] })).toMatchObject([
    { row: 1, nearest_row: 3 },
    { row: 2, nearest_row: 3 },
    { row: 3, nearest_row: null },
  ]);
  const against = await read("lon,lat\n6,49\n", { colorless: true });
  expect(await nearestSummary(data, { against, box: [5, 48, 6, 49] })).toMatchObject([
    { from: "LU", n: 1, mean: 0 },
  ]);
  const joined = joinDatasets([
    { name: "towns", data },
    { name: "mast", data: against },
  ]);
  expect(await pairTable(joined)).toMatchObject([{ distance: 0, b: { file: "mast", color: "mast" } }]);
});

test("the package bundles for a browser", async () => {
  const { outputFiles } = await build({
    entryPoints: [new URL("../src/index.ts", import.meta.url).pathname],
    conditions: ["@crcp/source"],
    bundle: true,
    format: "esm",
    write: false,
  });
  expect(outputFiles[0].text).toContain("function indexDataset");
});

test.each([
  [{ by: 5 }, "`by` must be a column"],
  [{ grid: 5 }, "`grid` must be a list"],
  [{ periodic: "wide" }, "`periodic` must be"],
  [{ maxGap: 5 }, "`maxGap` must be"],
  [{ regions: { type: "Polygon", coordinates: [] } }, "what readRegions gives"],
  [{ where: [{ column: "lat", value: "49" }] }, "`where` takes bounds"],
  [{ between: [["LU"], ["FR"]] }, 'no option "between"'],
])("a table refuses %j, and does not pass over it", async (options, cause) => {
  await expect(nearestTable(await read(TOWNS), options)).rejects.toThrow(cause);
});

test("a joined dataset that has the column of the groups must have been read with it", async () => {
  const [plain, grouped] = [await read(TOWNS), await read(TOWNS, { color: "country", by: "time" })];
  for (const options of [{ by: ["time"] }, { per: "time" }]) {
    await expect(pairTable(grouped, { ...options, against: plain })).rejects.toThrow("`keep");
  }
  const rows = await pairTable(plain, { against: grouped });
  expect(rows.map(({ group }) => group)).toEqual(["10:00", "12:00", "10:05"]);
});
