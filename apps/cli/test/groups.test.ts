/** Several files, a second file, groups, and the choice of ends. */
import { describe, expect, test } from "vitest";
import { crcp, pairs, query, records, save, table } from "./command.js";

const ONE = save("one.csv", table("A 0,0; B 4,0"));
const TWO = save("two.csv", table("A 0,1; B 0,9"));

describe("several files", () => {
  test("are one table, and each end names its file and its row in it", async () => {
    expect(await query(`${ONE} ${TWO} --top 2`)).toMatchObject([
      { distance: 4 },
      { a: { file: ONE, row: 2 }, b: { file: TWO, row: 1 } },
    ]);
    expect(await query(`${ONE} ${TWO} --by file`)).toMatchObject([
      { group: ONE, distance: 4 },
      { group: TWO, distance: 8 },
    ]);
    expect(await query(`${ONE} ${TWO} --color file`)).toMatchObject([{ distance: 1, b: { color: TWO } }]);
    expect(await pairs(`${ONE} ${TWO} --where file!=${ONE}`)).toEqual(["1-2 8"]);
  });

  test("a single file has the column too, and a file's own column of that name comes first", async () => {
    expect(await query(`${ONE} --by file`)).toMatchObject([{ group: ONE }]);
    const own = save("own.csv", table("A 0,0 p; B 1,0 p", "label,x,y,file"));
    expect((await query(`${own} ${ONE} --by file`)).map(({ group }) => group)).toEqual(["p", ONE]);
  });

  test("a saved index of them keeps their names", async () => {
    await crcp(`build ${ONE} ${TWO} -o both.crcp`);
    expect(await query("both.crcp --top all")).toEqual(await query(`${ONE} ${TWO} --top all`));
  });

  test("files with other axes or another reference system are refused by name", async () => {
    const space = save("space.csv", table("A 0,0,0", "label,x,y,z"));
    const globe = save("globe.csv", table("A 0,1", "label,lon,lat"));
    for (const words of [`${ONE} ${space}`, `${ONE} ${globe}`, `${ONE} --against ${globe}`]) {
      expect(await crcp(`query ${words}`)).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/one\.csv and \w+\.csv.*different/),
      });
    }
  });
});

describe("--against", () => {
  const SHOPS = save("shops.csv", "shop,u,v,kind,size\ns1,0,2,food,10\ns2,0,2.5,,20\ns3,7,0,fuel,30\n");
  const AGAINST = `${ONE} --against ${SHOPS} --against-coords u,v --against-id shop`;

  test("pairs only across the files, whatever the colors, with the first file's point first", async () => {
    expect(await pairs(`${ONE} --against ${TWO} --top all`)).toEqual([
      "1-1 1",
      "2-1 4.123",
      "1-2 9",
      "2-2 9.849",
    ]);
    expect(await query(`${AGAINST} --top 2`)).toMatchObject([
      { distance: 2, a: { file: ONE, row: 1 }, b: { file: SHOPS, id: "s1" } },
      { distance: 2.5 },
    ]);
    expect(await pairs(`- --against ${TWO} --nearest`, "x,y\n0,8\n0,7\n")).toEqual(["1-2 1", "2-2 2"]);
  });

  test("--between chooses in the first file and --and in the second", async () => {
    expect(await pairs(`${ONE} --against ${TWO} --between B --and B`)).toEqual(["2-2 9.849"]);
    expect(await pairs(`${AGAINST} --between A --and kind=fuel`)).toEqual(["1-3 7"]);
  });

  test("--where and --by hold for the files that have the column", async () => {
    expect(await pairs(`${AGAINST} --where kind=fuel`)).toEqual(["2-3 3"]);
    expect(await pairs(`${AGAINST} --where size=15..`)).toEqual(["1-2 2.5"]);
    expect(await pairs(`${AGAINST} --by label`)).toEqual(["1-1 2", "2-3 3"]);
    expect(await pairs(`${ONE} --against ${TWO} --by label`)).toEqual(["1-1 1", "2-2 9.849"]);
  });

  test("the two files may have their axes in different orders", async () => {
    const other = save("north.csv", "easting,northing\n4,0.5\n");
    expect(await pairs(`${ONE} --coords y,x --against ${other}`)).toEqual(["2-1 0.5"]);
  });

  test("a fault in the second file names its flags", async () => {
    expect((await crcp(`query ${ONE} --against ${SHOPS}`)).stderr).toMatch(/shops\.csv: .*--against-coords/);
  });

  test("either file may be a saved index", async () => {
    await crcp(`build ${TWO} -o two.crcp`);
    expect(await pairs(`${ONE} --against two.crcp`)).toEqual(["1-1 1"]);
    expect(await pairs(`two.crcp --against ${ONE} --between B`)).toEqual(["2-1 9"]);
  });
});

describe("--by", () => {
  const text = table(
    "A 0,0 p 0.3 2024-03-03T23:00; B 1,0 p 0.39 2024-03-04T01:00; A 3,0 p 0.29 2024-02-29T05:00; B 7,0 q 0.2 2024-03-04T09:00; A 8,0 q -0.05 2024-03-10T09:00",
    "label,x,y,site,depth,time",
  );
  const groups = async (by: string): Promise<string[]> =>
    (await query(`- ${by}`, text)).map(({ group, distance }) => `${group} ${distance}`);

  test("bins of numbers rise, and have their edges in decimals", async () => {
    expect(await groups("--by depth:0.1")).toEqual(["-0.1 null", "0.2 4", "0.3 1"]);
  });

  test("weeks start on Monday, and months follow the calendar", async () => {
    expect(await groups("--by time:1w")).toEqual(["2024-02-26T00:00:00Z null", "2024-03-04T00:00:00Z 1"]);
    expect(await groups("--by time:1mo")).toEqual(["2024-02-01T00:00:00Z null", "2024-03-01T00:00:00Z 1"]);
  });

  test("several give one text and a list, and in CSV a column each", async () => {
    expect((await query("- --by site --by time:1d", text)).slice(2, 4)).toMatchObject([
      { group: "p, 2024-03-04T00:00:00Z", groups: ["p", "2024-03-04T00:00:00Z"] },
      { groups: ["q", "2024-03-04T00:00:00Z"] },
    ]);
    expect((await crcp("query - --by site --by depth:1 --format csv", text)).stdout).toMatch(
      /^box,group,group_site,group_depth,distance,.*\n1,"p, 0",p,0,1,/,
    );
    expect(await records("info - --by site --by depth:1", text)).toMatchObject([{ groups: { count: 3 } }]);
  });

  test("a row with no value is in no group, with a warning, and a column's name may hold a colon", async () => {
    const gaps = "label,x,y,a:1,b\nA,0,0,p,\nB,1,0,p,u\nA,5,0,p,u\n";
    expect(await pairs("- --by a:1 --by b", gaps)).toEqual(["2-3 4"]);
    expect((await crcp("query - --by a:1 --by b", gaps)).stderr).toContain(
      'left out 1 row, first row 1: no value in "b"',
    );
    expect(await crcp("query - --by a:1 --by b --strict", gaps)).toMatchObject({ status: 1, stdout: "" });
  });

  test("bins of times need a unit", async () => {
    expect(await crcp("query - --by time:5", text)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("unit"),
    });
  });
});

describe("the ends", () => {
  const text = table("A 0,0 ion; A 1,0 water; B 3,0 water; B 0,0 other; B 3,1 ion", "label,x,y,kind");

  test("may be chosen by another column, while the color still decides what is different", async () => {
    expect(await pairs("- --between kind=ion --and kind=water --top all", text)).toEqual([
      "2-5 2.236",
      "1-3 3",
    ]);
    expect(await pairs("- --between kind=ion --and kind=water --ordered", text)).toEqual(["5-2 2.236"]);
    expect((await crcp("query - --between kind=ino", text)).stderr).toContain('did you mean "ion"?');
  });

  test("a color may hold an equals sign", async () => {
    expect(await pairs("- --between x=1", table("x=1 0,0; B 2,0; C 3,0"))).toEqual(["1-2 2"]);
  });

  test("--ordered puts the end of --between first, and --min-distance passes over duplicates", async () => {
    expect(await pairs("- --between B --ordered", text)).toEqual(["4-1 0"]);
    expect(await pairs("- --min-distance 1", text)).toEqual(["2-4 1"]);
    expect((await crcp("query - --ordered", text)).status).toBe(2);
  });

  test("one color for both ends gives no pair, and says why", async () => {
    expect(await crcp("query - --between A --and A", text)).toMatchObject({
      status: 0,
      stdout: "no pair\n",
      stderr: expect.stringContaining('both ends must be "A"'),
    });
  });

  test("--per gives each two values once, closest first, and counts the pairs within a distance", async () => {
    const lines = await query("- --per kind --max-distance 3", text);
    expect(lines.map(({ per, distance, count }) => `${per} ${distance?.toFixed(1)} ${count}`)).toEqual([
      "ion,other 0.0 1",
      "water,other 1.0 1",
      "water,water 2.0 1",
      "ion,water 2.2 2",
    ]);
    expect(await query("- --per color", text)).toEqual([{ ...(await query("-", text))[0], per: ["A", "B"] }]);
  });
});
