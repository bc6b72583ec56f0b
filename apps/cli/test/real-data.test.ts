/** Public data sets that are not part of the repository. The tests run where `CRCP_DATA` names their folder. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { crcp, expectWithin, type Line, MAIN, query, records, save, seeded } from "./command.js";

const DATA = `${process.env.CRCP_DATA}/`;
const present = Boolean(process.env.CRCP_DATA);
if (!present) console.warn("Skipped the tests on real data: CRCP_DATA names no folder.");

describe.skipIf(!present)("real data, with no --coords", async () => {
  test.each([
    ["airports.csv", "58.077", "IL LLFK", "SY OS73"],
    ["airports.csv --box -10,35,30,60", "3096.698", "BE EBCV", "FR LFAV"],
    ["airports.csv --box 170,-30,-170,0", "123239.861", "AS NSTU", "WS NSFI"],
    ["cells-codex-intestine.csv --between TA", "5.000", "Cycling TA 51723", "TA 51827"],
    ["7ddo.pdb", "2.3629", "A A GLN42 NE2", "C C TYR449 OH"],
    ["1lcd.cif", "1.6853", "A A SER21 HG", "C C DT4 OP2"],
    ["1lcd.cif --without hydrogens,hetero", "2.6953", "A A GLN18 OE1", "C C DC5 N4"],
    ["places.geojson", "2387.427", "IT Rome", "VA Vatican City"],
    ["converted/places.shp", "2387.427", "IT Rome", "VA Vatican City"],
    ["converted/places.gpkg", "2387.427", "IT Rome", "VA Vatican City"],
    ["converted/cells.h5ad --between TA", "5.000", "Cycling TA 51723", "TA 51827"],
    ["converted/cells.feather --between TA", "5.000", "Cycling TA 51723", "TA 51827"],
    ["us-cities.parquet", "332.959", "TN 13301", "VA 3879"],
  ])("%s gives %s, from the file and from its saved index", async (words, distance, ...ends) => {
    const [name, ...flags] = words.split(" ");
    const [reading, asking] = flags[0] === "--without" ? [flags, []] : [[], flags];
    const lines = await query([DATA + name, ...flags]);
    const [{ a, b, distance: found }] = lines;
    expect(found?.toFixed(distance.split(".")[1].length)).toBe(distance);
    expect([a, b].map((end) => `${end?.color} ${end?.id}`).sort()).toEqual(ends);
    expect((await crcp(["build", DATA + name, "-o", "real.crcp", ...reading])).status).toBe(0);
    expect(await query(["real.crcp", ...asking])).toEqual(lines);
  });

  test("the built command reads each binary format, also from a pipe", () => {
    for (const [name, flags, distance] of [
      ["converted/cells.h5ad", "", "distance 5 "],
      ["converted/cells.feather", "", "distance 5 "],
      ["converted/places.gpkg", "", "2387.427 m"],
      ["cities-parquet-go.parquet", "--color country", "2968.428 m"],
    ]) {
      const words = ["query", "-", ...flags.split(" ").filter(Boolean)];
      const { stdout } = spawnSync(process.execPath, [MAIN, ...words], { input: readFileSync(DATA + name) });
      expect(String(stdout)).toContain(distance);
    }
  });

  test("inForm's four images are answered apart, and give 8", async () => {
    const file = `${DATA}inform-four-images.txt`;
    const lines = await query([file]);
    expect(lines).toEqual(await query([file, "--by", "Sample Name"]));
    expect(Math.min(...lines.map(({ distance }) => distance ?? Infinity))).toBe(8);
  });

  test("two pairs of cells tie at 5", async () => {
    const lines = await query([`${DATA}cells-codex-intestine.csv`, "--top", "all", "--max-distance", "5"]);
    expect(lines.map(({ distance }) => distance)).toEqual([5, 5]);
  });

  test("the whales come within 11.120 m days apart, and within 103.833 m in ten minutes", async () => {
    const file = `${DATA}whales-movebank.csv`;
    const lines = [...(await query([file])), ...(await query([file, "--max-gap", "timestamp=10min"]))];
    expect(lines.map(({ distance }) => distance?.toFixed(3))).toEqual(["11.120", "103.833"]);
    for (const { a, b } of lines)
      expect([a?.color, b?.color]).toEqual(["2014CA-Bmu-05650", "2014CA-Bmu-05655"]);
    const { a, b } = lines[1];
    expect([a?.values?.timestamp, b?.values?.timestamp].sort()).toEqual([
      "2014-08-10T22:45:14Z",
      "2014-08-10T22:47:03Z",
    ]);
  });

  test.each([
    ["l1", 1],
    ["l2", 2],
    ["linf", Infinity],
  ])("the rectangle structure is within 1.1 on 200 boxes of cells under %s", async (metric, p) => {
    const file = `${DATA}cells-codex-intestine.csv`;
    const rows = readFileSync(file, "utf8")
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.split(","));
    const points = rows.map(([, x, y, color]) => ({ coords: [Number(x), Number(y)], color }));
    const random = seeded(2024);
    // Whole sides around a cell, from tens to thousands of units, so that points often lie on an edge.
    const boxes = Array.from({ length: 200 }, () => {
      const [x, y] = points[Math.floor(random() * points.length)].coords;
      const reach = (): number => Math.round(10 * 500 ** random());
      return [x - reach(), y - reach(), x + reach(), y + reach()];
    });
    const flags = `--boxes ${save("boxes.csv", boxes.join("\n"))} --structure rectangle --epsilon 0.1 --metric ${metric}`;
    expectWithin(await query([file, ...flags.split(" ")]), points, boxes, p, 0.1);
  });
});

describe.skipIf(!present)("real data, against SciPy, Shapely and gemmi", () => {
  const AIRPORTS = `${DATA}airports.csv`;
  const CELLS = `${DATA}cells-codex-intestine.csv`;
  const brief = ({ a, b, distance }: Line): string => `${[a?.id, b?.id].sort()} ${distance?.toFixed(3)}`;

  test("the closest airports of two countries, in each country's polygon", async () => {
    const lines = await query([AIRPORTS, "--regions", `${DATA}countries.geojson`]);
    expect(lines).toHaveLength(177);
    expect(Object.fromEntries(lines.map((line) => [line.region, brief(line)]))).toMatchObject({
      France: "EBCV,LFAV 3096.698",
      "South Africa": "FAAB,FYOG 8524.662",
      Russia: "EENA,ULSC 84564.331",
      Italy: "LILC,LSZA 24286.290",
    });
  });

  test.each([
    ["7.59,47.56,100km", "EDTR,LSZI 16182.028"],
    ["180,-16,1000km", "NFTO,NLWW 266428.791"],
    ["0,90,2500km", "ENKR,XLML 55914.596"],
  ])("the closest airports around %s", async (around, answer) => {
    expect((await query([AIRPORTS, "--around", around])).map(brief)).toEqual([answer]);
  });

  test("each place's nearest airport", async () => {
    const words = ["nearest", `${DATA}places.geojson`, "--against", AIRPORTS];
    const distances = (await records(words)).map((row) => Number(row.nearest_distance)).sort((a, b) => a - b);
    expect([distances.length, distances[624].toFixed(3)]).toEqual([1249, "7936.161"]);
    expect(await records([...words, "--summary"])).toMatchObject([
      { n: 1249, median: expect.closeTo(7936.161, 3), mean: expect.closeTo(26687.832, 3) },
    ]);
  });

  test("the distances from each type of cell to each", async () => {
    const rows = await records(["nearest", CELLS, "--summary"]);
    expect(rows).toHaveLength(24 * 24);
    const to = (from: string) => rows.find((row) => row.from === from && row.to === "CD8+ T");
    const near = (value: number) => expect.closeTo(value, 4);
    expect(to("Goblet")).toMatchObject({
      n: 2227,
      min: near(9.0554),
      median: near(62.2415),
      mean: near(73.7562),
    });
    expect(to("CD8+ T")).toMatchObject({ n: 872, mean: near(55.5086) });
  });

  const total = (lines: Line[]): number => lines.reduce((sum, { count }) => sum + Number(count), 0);

  test("the pairs of cells within 30, for each two types", async () => {
    const lines = await query([CELLS, "--per", "color", "--max-distance", "30"]);
    expect([lines.length, total(lines)]).toEqual([222, 22_989]);
    expect(lines.find(({ per }) => per?.toSorted().join() === "CD8+ T,Goblet")?.count).toBe(421);
  });

  test("the residues in contact in 7DDO", async () => {
    const lines = await query([
      `${DATA}7ddo.pdb`,
      ..."--without hetero --per residue --max-distance 4".split(" "),
    ]);
    expect([lines.length, total(lines), lines[0].per]).toEqual([38, 161, ["A GLN42", "C TYR449"]]);
  });
});
