import { readdirSync } from "node:fs";
import { readRows } from "@crcp/io";
import { describe, expect, test } from "vitest";
import { crcp, folder, posixTest, read, records, save, shell, table } from "./command.js";

const CELLS = save(
  "cells.csv",
  'id,label,x,y,note,code\np,A,0.0,0,"two\nlines",007\nq,B,3,4,=1+1,1\nlost,B,,1,,2\nr,A,0,-1.5e0,"a,b",3\ns,C,3,6,,4\n',
);

async function column(words: string, name: string, input?: string): Promise<unknown[]> {
  return (await records(`nearest ${words}`, input)).map((row) => row[name]);
}

test("the table comes back as it was, with every row, and the neighbors added", async () => {
  expect((await crcp(`nearest ${CELLS}`)).stdout.split("\n")).toEqual([
    "id,label,x,y,note,code,nearest_distance,nearest_row,nearest_id,nearest_color",
    'p,A,0.0,0,"two',
    'lines",007,5,2,q,B',
    "q,B,3,4,'=1+1,1,2,5,s,C",
    "lost,B,,1,,2,,,,",
    `r,A,0,-1.5e0,"a,b",3,${Math.sqrt(3 ** 2 + 5.5 ** 2)},2,q,B`,
    "s,C,3,6,,4,2,2,q,B",
    "",
  ]);
});

test("JSON has the same fields, with numbers where nothing is lost", async () => {
  const rows = await records(`nearest ${CELLS} --keep code,x`);
  expect([rows[0], rows[2]]).toEqual([
    { code: "007", x: 0, nearest_distance: 5, nearest_row: 2, nearest_id: "q", nearest_color: "B" },
    { code: "2", x: null, nearest_distance: null, nearest_row: null, nearest_id: null, nearest_color: null },
  ]);
});

test.each(["parquet", "arrow", "geojson"])(
  "-o out.%s can be read again, and no new column replaces an old one",
  async (ending) => {
    await crcp(`nearest ${CELLS} -o out.${ending}`);
    const words = `nearest out.${ending} --coords x,y --color label --to A --format json`;
    const { stdout, stderr } = await crcp(words);
    expect(stderr).toContain('already has a column "nearest_distance"');
    expect(JSON.parse(stdout.split("\n")[0])).toMatchObject({
      note: "two\nlines",
      code: "007",
      nearest_distance: 5,
      nearest_distance_new: 1.5,
    });
  },
);

test("--to may name the row's own color, --k adds further neighbors, and --to-each a column for each color", async () => {
  expect(await column(`${CELLS} --to A`, "nearest_id")).toEqual(["r", "p", null, "p", "p"]);
  expect(await column(`${CELLS} --k 3`, "nearest_id_2")).toEqual(["s", "p", null, "s", "p"]);
  expect(await column(`${CELLS} --k 3`, "nearest_id_3")).toEqual([null, "r", null, null, "r"]);
  expect((await records(`nearest ${CELLS} --to-each`))[1]).toMatchObject({
    distance_A: 5,
    distance_B: null,
    distance_C: 2,
  });
  expect(await column(`${CELLS} --max-distance 5 --min-distance 3`, "nearest_id")).toEqual([
    "q",
    "p",
    null,
    null,
    null,
  ]);
});

test("a range chooses the rows, and with --inside their neighbors too", async () => {
  const text = table("A 0,0; B 4,0; B 0,-1; A 9,9");
  expect(await column("- --box 0,0,5,5", "nearest_row", text)).toEqual([3, 1]);
  expect(await column("- --box 0,0,5,5 --inside", "nearest_row", text)).toEqual([2, 1]);
  expect(await column("- --grid 10 --inside", "region", text)).toEqual([
    "0,-10,10,0",
    "0,-10,10,0",
    "0,-10,10,0",
    "0,0,10,10",
  ]);
  expect(await column("- --where y!=-1", "nearest_row", text)).toEqual([2, 1, 2]);
});

test("groups and files keep the order of the rows", async () => {
  const text = "label,x,y,image,run\nA,0,0,u,1\nA,0,0,v,1\nB,0,2,v,1\nB,0,3,u,1\nB,0,0,u,\n";
  expect(await column("- --by image --by run", "nearest_distance", text)).toEqual([3, 2, 2, 3, null]);
  const files = `${save("one.csv", table("A 0,0"))} ${save("two.csv", table("B 0,2 7", "label,x,y,size"))}`;
  expect(await records(`nearest ${files}`)).toMatchObject([
    { file: "one.csv", size: null, nearest_file: "two.csv", nearest_row: 1 },
    { file: "two.csv", size: 7, nearest_file: "one.csv" },
  ]);
});

test("--against takes the neighbors from the second file, and needs no colors", async () => {
  const text = "x,y\n0,1\n0,2\n";
  expect(await column(`- --against ${CELLS}`, "nearest_id", text)).toEqual(["p", "p"]);
  expect(await column(`- --against ${CELLS} --to C`, "nearest_id", text)).toEqual(["s", "s"]);
  expect(await column(`- --against ${CELLS} --to-each`, "distance_A", text)).toEqual([1, 2]);
  expect(await records(`nearest - --against ${CELLS} --summary`, text)).toMatchObject([
    { n: 2, median: 1.5 },
  ]);
});

test("a saved index gives back what it has", async () => {
  await crcp(`build ${CELLS} -o cells.crcp`);
  expect((await crcp("nearest cells.crcp")).stdout).toMatch(
    /^row,id,x,y,label,nearest_distance,.*\n1,p,0,0,A,5,2,q,B\n/,
  );
});

posixTest("a pipe is read twice from a copy, which is then removed", () => {
  const outcome = shell(
    `mkdir spool; TMPDIR=${folder}/spool crcp nearest <(cat ${CELLS}) -q --keep id -o piped.csv`,
  );
  expect([outcome.status, read("piped.csv").split("\n")[1], readdirSync("spool")]).toEqual([
    0,
    "p,5,2,q,B",
    [],
  ]);
});

describe("--summary", () => {
  const text = table("A 0,0; A 1,0; A 5,0; A 12,0; B 2,0");

  test("gives each color against each, its own too", async () => {
    expect((await crcp("nearest - --summary", text)).stdout).toBe(
      "from,to,n,min,median,mean\nA,A,4,1,2.5,3.25\nA,B,4,1,2.5,4\nB,A,1,1,1,1\nB,B,0,,,\n",
    );
  });

  test("counts only neighbors within --max-distance, and is for each region", async () => {
    expect(await records("nearest - --summary --to B --max-distance 3 --grid 10", text)).toEqual([
      { box: 1, region: "0,0,10,10", from: "A", to: "B", n: 3, min: 1, median: 2, mean: 2 },
      { box: 1, region: "0,0,10,10", from: "B", to: "B", n: 0, min: null, median: null, mean: null },
      { box: 2, region: "10,0,20,10", from: "A", to: "B", n: 0, min: null, median: null, mean: null },
    ]);
  });
});

test.each([
  ["--to D", 'no point has the color "D"'],
  ["--keep nose", 'did you mean "note"'],
  ["--summary --k 2", "cannot be used with"],
  ["--k 100000", "--k must be"],
  ["-o out.xlsx", "cannot tell the format"],
])("nearest %s is bad usage", async (flags, cause) => {
  expect(await crcp(`nearest ${CELLS} ${flags}`)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(cause),
  });
});

test("a table of WKT comes back with its own columns, and with coordinates only if they are kept", async () => {
  const table = "WKT,label\nPOINT (1000 0),a\nPOINT (1003 4),b\n";
  const start = async (flags: string): Promise<string[]> =>
    (await crcp(`nearest -${flags}`, table)).stdout.split("\n", 2).map((line) => line.split(",", 3).join());
  expect(await start("")).toEqual(["WKT,label,nearest_distance", "POINT (1000 0),a,5"]);
  expect(await start(" --keep x,y")).toEqual(["x,y,nearest_distance", "1000,0,5"]);
});

describe("the user's geometry", () => {
  const square = (x: number): number[][][] => [[0, 2, 2, 0, 0].map((dx, i) => [x + dx, [0, 0, 2, 2, 0][i]])];
  const shapes = [
    { type: "Polygon", coordinates: square(0) },
    { type: "MultiPolygon", coordinates: [square(4), square(8)] },
    { type: "Polygon", coordinates: square(20) },
  ];
  const map = (geometries: (object | null)[]): string =>
    JSON.stringify({
      type: "FeatureCollection",
      features: geometries.map((geometry, i) => ({
        type: "Feature",
        properties: { label: i === 2 && geometry ? undefined : "AB"[i % 2] },
        geometry,
      })),
    });
  const geometriesOf = async (flags: string, input: string): Promise<object[]> =>
    JSON.parse((await crcp(`nearest - --format geojson${flags}`, input)).stdout).features.map(
      ({ geometry }: { geometry: object }) => geometry,
    );

  test("comes back in GeoJSON, for a row that was left out too", async () => {
    expect(await geometriesOf(" --centroids", map(shapes))).toEqual(shapes);
    expect(await geometriesOf(" --centroids --where label=B", map(shapes))).toEqual([shapes[1]]);
    const points = [
      { type: "MultiPoint", coordinates: square(1)[0].slice(0, 2) },
      { type: "Point", coordinates: [5, 5] },
    ];
    expect(await geometriesOf("", map(points))).toEqual(points);
  });

  test("comes back as WKT in a table, from which it can be taken again", async () => {
    expect((await column("- --centroids", "geometry", map(shapes)))[0]).toBe(
      "POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))",
    );
    const { stdout } = await crcp("nearest - --centroids --keep label,geometry", map(shapes));
    expect(await geometriesOf(" --centroids --color label", stdout)).toEqual(shapes);
  });

  const ring = [
    [0, 0, 7],
    [2, 0, 8],
    [2, 2, 9],
    [0, 0, 7],
  ];
  const point = { type: "Point", coordinates: [5, 5] };
  const mixed: [object | null, string | null][] = [
    [{ type: "Polygon", coordinates: [ring] }, "POLYGON Z ((0 0 7, 2 0 8, 2 2 9, 0 0 7))"],
    [point, "POINT (5 5)"],
    [null, null],
    [{ type: "LineString", coordinates: ring.slice(0, 2) }, "LINESTRING Z (0 0 7, 2 0 8)"],
    [{ type: "MultiPoint", coordinates: square(1)[0].slice(0, 2) }, "MULTIPOINT ((1 0), (3 0))"],
    [{ type: "MultiPolygon", coordinates: [] }, "MULTIPOLYGON EMPTY"],
    [{ type: "GeometryCollection", geometries: [point] }, "GEOMETRYCOLLECTION (POINT (5 5))"],
  ];

  test.each([" --centroids", " --no-centroids"])("of any kind comes back, with heights%s", async (flag) => {
    const geometries = mixed.map(([geometry]) => geometry);
    expect(await geometriesOf(flag, map(geometries))).toEqual(geometries);
    expect(await column(`-${flag}`, "geometry", map(geometries))).toEqual(mixed.map(([, text]) => text));
    const { stdout } = await crcp(`nearest - --keep label,geometry${flag}`, map(geometries));
    expect(await geometriesOf(` --color label${flag}`, stdout)).toEqual(geometries);
  });

  test("adds only the columns that say something", async () => {
    const header = async (geometries: (object | null)[], flags = ""): Promise<string> =>
      (await crcp(`nearest -${flags}`, map(geometries))).stdout.split(",nearest_")[0];
    expect(await header([point, point, null])).toBe("lon,lat,label");
    expect(await header([point, { type: "Point", coordinates: [1, 2, 3] }])).toBe("lon,lat,altitude,label");
    expect(await header([...shapes, null], " --centroids")).toBe("lon,lat,label,geometry");
    expect(await header([point, point], " --keep geometry")).toBe("geometry");
  });

  test("comes back when other columns are the coordinates", async () => {
    const text = map([point, shapes[0]]).replaceAll('"label"', '"u":1,"v":2,"label"');
    expect(await geometriesOf(" --coords u,v", text)).toEqual([point, shapes[0]]);
    expect((await crcp("nearest - --coords u,v", text)).stdout).toMatch(
      /^u,v,label,geometry,.*\n1,2,A,POINT/,
    );
  });

  test("in Web Mercator stays so in GeoJSON, which names the system", async () => {
    const text = 'WKT,label\nSRID=3857;POINT (0 0),a\n"SRID=3857;LINESTRING (0 0, 20037508.342789244 0)",b\n';
    expect(await geometriesOf(" --centroids", text)).toMatchObject([
      { type: "Point" },
      {
        coordinates: [
          [0, 0],
          [expect.closeTo(180), 0],
        ],
      },
    ]);
  });

  test("is not lost without a warning", async () => {
    const curved = map([point, point, { type: "CircularString", coordinates: ring }]);
    expect((await crcp("nearest - --no-centroids", curved)).stderr).toContain("are not given back");
  });
});

test("text becomes a number only by the file's decimal mark, and only if it loses nothing", async () => {
  const german = "label;x;y;count\nA;0,5;0;1.234\nB;1;1;2.500\n";
  expect((await records("nearest -", german))[0]).toMatchObject({ x: 0.5, count: "1.234" });
  const long = `0.${"123".repeat(8)}`;
  const text = table(
    `A 0,0 2310009E13 ${long} 1.000000000000000056e-01 "1,5"; B 1,1 1 1 1 1`,
    "label,x,y,gene,long,printed,list",
  );
  expect((await records("nearest -", text))[0]).toMatchObject({
    gene: "2310009E13",
    long,
    printed: 0.1,
    list: "1,5",
  });
});

test("JSON comes back with keys that show up late, and with its lists and mixed values", async () => {
  const rows: object[] = Array.from({ length: 105_000 }, (_, x) => ({
    label: "AB"[x % 2],
    x,
    y: 0,
    any: "a",
  }));
  const last = { label: "A", x: -1, y: 0, any: 7, late: Array.from({ length: 100 }, (_, i) => i) };
  const file = save("late.jsonl", [...rows, last].map((row) => JSON.stringify(row)).join("\n"));
  expect(await records(`nearest ${file} --box -1,0,-1,0`)).toMatchObject([last]);
});

test.each(["parquet", "arrow"])("columns of %s keep their types when whole or empty", async (ending) => {
  await crcp(`nearest - --max-distance 1 -o first.${ending}`, table("A 0.0,0; B 3.0,4"));
  await crcp(
    `nearest first.${ending} --color label --keep x,y,nearest_distance,nearest_row -o second.${ending}`,
  );
  const types = await readRows(`second.${ending}`, {}, async ({ types }) => types?.slice(0, 4));
  expect(types).toEqual(["number", "integer", "number", "integer"]);
});
