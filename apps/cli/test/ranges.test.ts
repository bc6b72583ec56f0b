import { describe, expect, test } from "vitest";
import { crcp, pairs, query, read, save, table } from "./command.js";

const FILE = save("points.csv", table("A 1,1; B 2,1; A 5,5; B 5,5.5; A 9,9; B 9,7; A 20,0; B 20,3"));
const TOWNS = save("towns.csv", table("A 179.9,0; B -179.9,0; A 10,50; B 10,50.01", "label,lon,lat"));

function regions(name: string, geometries: Record<string, object>): string {
  const features = Object.entries(geometries).map(([title, geometry], i) => ({
    type: "Feature",
    properties: { name: title, code: `r${i}` },
    geometry,
  }));
  return save(name, JSON.stringify({ type: "FeatureCollection", features }));
}

/** Rings like "0,0 1,0 0,1". */
function outline(...rings: string[]): object {
  return {
    type: "Polygon",
    coordinates: rings.map((ring) => ring.split(" ").map((xy) => xy.split(",").map(Number))),
  };
}

const REGIONS = regions("regions.geojson", {
  ring: outline("0,0 10,0 10,10 0,10 0,0", "4,4 6,4 6,6 4,6 4,4"),
  open: outline("20,0 20,3 25,0"),
  void: outline("50,50 51,50 50,51 50,50"),
});

describe("--regions", () => {
  test("answers each polygon by number and name, with holes outside, edges inside and open rings closed", async () => {
    expect(await query(`${FILE} --regions ${REGIONS}`)).toMatchObject([
      { box: 1, region: "ring", distance: 1 },
      { box: 2, region: "open", distance: 3 },
      { box: 3, region: "void", distance: null },
    ]);
    expect((await crcp(`query ${FILE} --regions ${REGIONS} --region-id code`)).stdout).toMatch(
      /^region r0: distance 1 /,
    );
  });

  test("--box and --where hold within each region", async () => {
    expect(await pairs(`${FILE} --regions ${REGIONS} --where y=2..`)).toEqual(["5-6 2", "none", "none"]);
    expect(await pairs(`${FILE} --regions ${REGIONS} --box 0,0,30,2`)).toEqual(["1-2 1", "none", "none"]);
  });

  test("a polygon is x and y, whatever the order of --coords", async () => {
    expect(await pairs(`${FILE} --regions ${REGIONS} --coords y,x`)).toEqual(["1-2 1", "7-8 3", "none"]);
  });

  test("a table of boxes may name them, and one that does not gives --boxes no new field", async () => {
    const named = save("named.csv", "xmax,ymax,name,xmin,ymin\n6,6,middle,4,4\n");
    for (const flag of ["--boxes", "--regions"]) {
      expect(await query(`${FILE} ${flag} ${named}`)).toMatchObject([{ region: "middle", distance: 0.5 }]);
    }
    expect((await query(`${FILE} --boxes -`, "4,4,6,6\n"))[0]).not.toHaveProperty("region");
  });

  test("regions that miss every point get a warning, and regions that only hold no pair do not", async () => {
    const far = regions("far.geojson", { far: outline("50,50 51,50 50,51") });
    expect((await crcp(`query ${FILE} --regions ${far}`)).stderr).toContain("warning: no point lies in");
    expect((await crcp(`query ${FILE} --around 100,100,1`)).stderr).toContain("warning: no point lies in");
    expect((await crcp(`query ${FILE} -q --regions ${REGIONS} --max-distance 0.1`)).stderr).toBe("");
  });

  test("a plot and a page show them", async () => {
    await crcp(`query ${FILE} --regions ${REGIONS} --plot with.svg`);
    await crcp(`query ${FILE} --plot without.svg`);
    expect(read("with.svg").match(/<path/g)?.length).toBeGreaterThan(
      read("without.svg").match(/<path/g)?.length ?? 0,
    );
    expect((await crcp(`explore ${FILE} --regions ${REGIONS} -o page.html`)).status).toBe(0);
    expect(read("page.html")).toContain('"void"');
  });
});

describe("--around", () => {
  test("is a closed ball under the chosen metric", async () => {
    expect(await pairs(`${FILE} --around 8,8,1.5`)).toEqual(["5-6 2"]);
    expect(await pairs(`${FILE} --around 8,8,1.5 --metric l1`)).toEqual(["none"]);
    expect(await pairs(`${FILE} --around 8,8,2 --metric l1`)).toEqual(["5-6 2"]);
  });

  test("takes units on the globe, and crosses the antimeridian", async () => {
    for (const radius of ["12km", "7mi", "6.1nmi", "37000ft"]) {
      expect(await pairs(`${TOWNS} --around 180,0,${radius}`)).toEqual(["1-2 22239.016"]);
    }
    expect(await pairs(`${TOWNS} --around 180,0,6.9mi`)).toEqual(["none"]);
  });

  test("leaves the columns of --max-gap and --where free", async () => {
    const text = table("A 0,0 100; B 1,0 101; B 0,0 500", "label,x,y,t");
    expect(await pairs("- --around 0,0,1 --max-gap t=1 --where t=50..", text)).toEqual(["1-2 1"]);
  });
});

describe("--grid", () => {
  test("asks each tile, row by row, and a point on an edge is in both tiles", async () => {
    const lines = await query(`${FILE} --grid 10,5`);
    expect(lines.map(({ box, region, distance }) => [box, region, distance?.toFixed(1)])).toEqual([
      [1, "0,0,10,5", "1.0"],
      [2, "10,0,20,5", "3.0"],
      [3, "0,5,10,10", "0.5"],
      [4, "10,5,20,10", undefined],
    ]);
  });

  test("has its edges in decimals, and covers only --box", async () => {
    const lines = await query("- --grid 0.1 --box 0,0,1,1", table("A 0.3,0.7; B 0.4,0.8; B 9,9"));
    expect(lines).toMatchObject([{ region: "0.3,0.7,0.4,0.8", a: { row: 1 }, b: { row: 2 } }]);
  });

  test("gives its tiles as GeoJSON, within the globe", async () => {
    const { features } = JSON.parse(
      (await crcp(`query ${TOWNS} --coords lat,lon --grid 100 --format geojson`)).stdout,
    );
    expect(features.map(({ geometry }) => geometry.coordinates[0].join(" "))).toEqual([
      "-180,0 -100,0 -100,90 -180,90 -180,0",
      "-100,0 0,0 0,90 -100,90 -100,0",
      "0,0 100,0 100,90 0,90 0,0",
      "100,0 180,0 180,90 100,90 100,0",
    ]);
    expect(features[2].properties).toMatchObject({
      a_row: 3,
      b_row: 4,
      distance: expect.closeTo(1111.951, 3),
    });
  });
});

test("two bounds on the longitude both hold", async () => {
  expect(await pairs(`${TOWNS} --box 170,-90,20,90 --where lon=100..-100`)).toEqual(["1-2 22239.016"]);
});

test("a time of day with a zone is compared as it is printed", async () => {
  const text = table("A 0,0 00:30+02:00; B 1,0 22:40Z", "label,x,y,t");
  expect(await query("- --where t=22:00..23:00", text)).toMatchObject([{ a: { values: { t: "22:30:00" } } }]);
});

test("a range from a day to itself is that whole day", async () => {
  const text = table("A 0,0 2024-01-31T10:00; B 1,0 2024-01-31T11:00", "label,x,y,t");
  expect(await crcp("query - --where t=2024-01-31..2024-01-31", text)).toMatchObject({
    stdout: expect.stringContaining("distance 1 "),
  });
});

test.each([
  [`${FILE} --around 1,1,-2`, 2, "--around 1,1,-2: the radius is negative"],
  [`${FILE} --around 1,1`, 2, "needs 3: x, y and the radius"],
  [`${FILE} --around 1,1,2km`, 2, "no known unit"],
  [`${TOWNS} --around 50,100,2km`, 2, '"lat" cannot be 100'],
  [`${TOWNS} --max-distance 2nm`, 2, "m, km, mi, nmi and ft"],
  [`${FILE} --min-distance 3 --max-distance 2`, 2, "--min-distance is above --max-distance"],
  [`${FILE} --grid 1e-9`, 2, "too many tiles"],
  [`${FILE} --grid 0`, 2, "larger than 0"],
  [`${TOWNS} --grid 5km`, 2, "in degrees"],
  [`${FILE} --around 1,1,1 --regions ${REGIONS}`, 2, "cannot be used with"],
  [`${FILE} --region-id name`, 2, "--region-id needs --regions"],
  [`${FILE} --around 1,1,1 --structure rectangle --epsilon 1`, 2, "box"],
  [
    `${FILE} --regions ${regions("line.geojson", { a: outline("0,0 1,0 0,1"), b: { type: "Point", coordinates: [0, 0] } })}`,
    1,
    "line.geojson: region 2",
  ],
])("query %s ends with status %i and names the cause", async (words, status, cause) => {
  expect(await crcp(`query ${words}`)).toMatchObject({
    status,
    stdout: "",
    stderr: expect.stringContaining(cause),
  });
});
