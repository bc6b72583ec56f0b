import { describe, expect, test } from "vitest";
import { parseCrs } from "../../maps/src/systems/parse.js";
import { type RegionOptions, type Regions, readRegions } from "../src/index.js";
import { feature, fixture } from "./samples.js";

const regions = (content: string | object, options?: RegionOptions): Promise<Regions> =>
  readRegions(Buffer.from(typeof content === "string" ? content : JSON.stringify(content)), options);
const axes = (...names: string[]) => names.map((name) => ({ name, kind: "number" as const }));
const sides = async (text: string, options?: RegionOptions): Promise<number[]> => {
  const found = await regions(text, options);
  return found.kind === "boxes" ? [...found.sides] : [];
};

describe("boxes", () => {
  test("need no header, and may be open", async () => {
    const rows = "-inf,-inf,inf,inf\n0,1,2,3\n";
    for (const text of [rows, `west,south,east,north\n${rows}`, '[["-inf","-inf","inf","inf"],[0,1,2,3]]']) {
      expect(await sides(text)).toEqual([-Infinity, -Infinity, Infinity, Infinity, 0, 1, 2, 3]);
    }
    expect(await sides("0,1,2,3")).toEqual([0, 1, 2, 3]);
  });

  test.each([
    "xmin,xmax,ymin,ymax\n1,11,2,22",
    "south,west,north,east\n2,1,22,11",
    "N,S,E,W\n22,2,11,1",
    "min_lat,min_lon,max_lat,max_lon\n2,1,22,11",
    "y0,x0,y1,x1\n2,1,22,11",
    "x1,x2,y1,y2\n1,11,2,22",
    "top,left,bottom,right\n2,1,22,11",
    "left,top,right,bottom\n1,22,11,2",
    "bbox.minx,bbox.miny,area,bbox.maxx,bbox.maxy,note\n1,2,200,11,22,x",
    "x,y,width,height\n1,2,10,20",
    "x;y;w;h\n1,0;2;10;20,0",
    "Height (px),Width (px),Left,Top\n20,10,1,2",
    "center_x,center_y,width,height\n6,12,10,20",
    "cx,cy,dx,dy\n6,12,10,20",
    "X,Y,BX,BY,Width,Height\n5,5,1,2,10,20",
    "a,b,c,d\n1,2,11,22",
  ])("%j is the box from 1,2 to 11,22", async (text) => {
    expect(await sides(text)).toEqual([1, 2, 11, 22]);
    expect(await sides(text, { axes: axes("lon", "lat") })).toEqual([1, 2, 11, 22]);
  });

  test("the sides follow the order of the coordinates, whatever those are called", async () => {
    expect(await sides("west,south,east,north\n1,2,3,4", { axes: axes("lat", "lon") })).toEqual([2, 1, 4, 3]);
    const options = { axes: axes("row", "col") };
    expect(await sides("col_min,col_max,row_min,row_max\n1,2,3,4", options)).toEqual([3, 1, 4, 2]);
    expect(await sides("x,y,width,height\n1,2,3,4", options)).toEqual([1, 2, 4, 6]);
  });

  test("a size is added in decimals, and downward from the top of a map", async () => {
    expect(await sides("x,y,width,height\n0.7,0.1,0.1,0.2")).toEqual([0.7, 0.1, 0.8, 0.3]);
    const like = { geographic: true };
    expect(await sides("left,top,width,height\n1,50,2,10", { like })).toEqual([1, 40, 3, 50]);
  });

  test("an axis with no sides is open, and each guess is said", async () => {
    const found = await regions("x,y,width,height,t_min\n1,2,3,4,5", { axes: axes("x", "y", "z") });
    expect(found).toMatchObject({ sides: Float64Array.of(1, 2, -Infinity, 4, 6, Infinity) });
    expect([...found.notices, ...found.warnings].join()).toMatch(/not bound "z".*low corner.*"t_min"/);
  });

  test.each([
    ["id,xmin,ymin,xmax,ymax\n7,1,2,3,4\n,5,6,7,8", ["7", "2"]],
    ["a,b,c,d,where\n1,2,3,4,tumor\n5,6,7,8,stroma", ["tumor", "stroma"]],
    ["left lung,1,2,3,4\nright lung,5,6,7,8", ["left lung", "right lung"]],
    ["id,a,b,c,d\n8,1,2,3,4\n9,5,6,7,8", ["8", "9"]],
  ])("a further column names them (%#)", async (text, names) => {
    expect(await regions(text)).toMatchObject({ names, sides: Float64Array.of(1, 2, 3, 4, 5, 6, 7, 8) });
  });

  test.each([
    ["0,1,2,3\n0,,2,3", "box 2, column 2"],
    ["0,1,2\n", "3 columns, not 4"],
    ["0,1,2,3,4\n", "`regionId`"],
    ["x,y,width,height\n0,0,-1,1", "box 1, column 3: the size -1 is negative"],
    ["xmin,xmax,c,d\n0,1,2,3", '"xmax" is out of place'],
    ["a,b,width,height\n0,1,2,3", '"width" is out of place'],
  ])("%j is refused", (text, message) => expect(regions(text)).rejects.toThrow(message));
});

describe("polygons", () => {
  const open = [
    [0, 0],
    [4, 0, 99],
    [4, 3],
  ];
  const ring = [
    [0, 0],
    [4, 0],
    [4, 3],
    [0, 0],
  ];
  const triangle = { type: "Polygon", coordinates: [ring] };
  const collection = (name?: string) => ({
    crs: name && { properties: { name } },
    features: [feature([open], { NAME: "Field", code: 7 }, "Polygon")],
  });

  test.each([
    ["a collection", collection(), "Field"],
    ["a feature", feature([[open]], {}, "MultiPolygon"), "1"],
    ["a geometry", { type: "Polygon", coordinates: [open] }, "1"],
    ["a collection of geometries", { type: "GeometryCollection", geometries: [triangle] }, "1"],
    ["WKT beside a center", 'x,y,name,outline\n2,1,Field,"POLYGON Z((0 0 1,4 0 1,4 3 1))"', "Field"],
    ["a lone column of WKT", 'shape\n"POLYGON ((0 0, 4 0, 4 3))"\n', "1"],
    ["GeoJSON in a table", `zone\t.geo\nField\t${JSON.stringify(triangle)}`, "Field"],
  ])("%s gives a closed ring and its name", async (_, content, name) => {
    expect(await regions(content)).toMatchObject({ polygons: [triangle], names: [name], count: 1 });
  });

  test("`regionId` chooses the names", async () => {
    expect(await regions(collection(), { regionId: "code" })).toMatchObject({
      names: ["7"],
      idColumn: "code",
    });
    await expect(regions(collection(), { regionId: "cod" })).rejects.toThrow('did you mean "code"');
  });

  test.each([
    [feature(open, { name: "Road" }, "LineString"), 'region 2 ("Road"): the geometry is a "LineString"'],
    [{ type: "Feature", geometry: null }, "region 2: there is no geometry"],
    [feature([], {}, "Polygon"), "region 2: the polygon is empty"],
    [feature(open, {}, "Polygon"), "region 2: the coordinates of a Polygon are not nested"],
    [feature([[[0, null]]], {}, "Polygon"), "region 2: a corner"],
  ])("what is no polygon is refused with its place (%#)", (other, message) =>
    expect(regions({ features: [feature([ring], {}, "Polygon"), other] })).rejects.toThrow(message),
  );

  test("are converted between degrees and Web Mercator, and refused in another system", async () => {
    const like = { geographic: false, crs: parseCrs("EPSG:3857") };
    const corner = async (content: object, options: RegionOptions): Promise<unknown> => {
      const found = await regions(content, options);
      return found.kind === "polygons" && found.polygons[0].coordinates[0][2];
    };
    expect(await corner(collection(), { like })).toEqual([
      expect.closeTo(445277.963, 2),
      expect.closeTo(334111.171, 2),
    ]);
    expect(await corner(collection("EPSG:3857"), { like: { ...like, geographic: true } })).toEqual([
      expect.closeTo(4 / 111319.49, 9),
      expect.closeTo(3 / 111319.49, 9),
    ]);
    await expect(regions(collection("EPSG:27700"), { like })).rejects.toThrow(/EPSG:27700.*EPSG:3857/);
    const projected = { geographic: false, crs: parseCrs("EPSG:27700") };
    await expect(regions(collection(), { like: projected })).rejects.toThrow(
      /longitude and latitude.*EPSG:27700/,
    );
  });

  const ringOf = async (content: string | Uint8Array, options?: RegionOptions): Promise<number[][]> => {
    const found = await readRegions(Buffer.from(content), options);
    return found.kind === "polygons" ? (found.polygons[0].coordinates[0] as number[][]) : [];
  };

  test("an edge of Web Mercator keeps its course in degrees, whether or not the file states the system", async () => {
    const like = { geographic: true, crs: parseCrs("EPSG:3857") };
    for (const srid of ["", "SRID=3857;"]) {
      const corners = await ringOf(`${srid}POLYGON ((0 0, 8000000 8000000, 0 8000000))`, { like });
      // Halfway along, the latitude is 33.8, where a straight edge to 58.2 would have 29.1.
      expect(corners[4000]).toEqual([expect.closeTo(35.93261, 5), expect.closeTo(33.78523, 5)]);
    }
  });

  test.each([
    [
      "160 5, -165 5, -165 9, 160 9",
      /region 1: .* 160 to -165 .*antimeridian.* write 195 for -165.* corner at -2.5/,
    ],
    ["0 70, 120 70, -120 70", /antimeridian.*around a pole/],
    ["350 5, 10 5, 10 9", /write 370 for 10/],
  ])("the ring %s could go either way around", (corners, message) =>
    expect(ringOf(`POLYGON ((${corners}))`)).rejects.toThrow(message),
  );

  test.each([
    "160 5, 195 5, 195 9, 160 9",
    "-180 -60, 180 -60, 180 60, -180 60",
    "-170 -90, -170 -80, 0 -70, 170 -80, 170 -90",
  ])("the ring %s is in no doubt", async (corners) => {
    expect((await ringOf(`POLYGON ((${corners}))`)).length).toBe(corners.split(",").length + 1);
  });

  test("a long edge is in no doubt among flat points", async () => {
    expect((await ringOf("POLYGON ((0 0, 300 0, 300 9))", { like: { geographic: false } })).length).toBe(4);
  });

  test("edges that follow great circles bend, cross the antimeridian and go around a pole", async () => {
    const corners = await ringOf(fixture("spherical.parquet"));
    // Between 0 and 120 degrees east at 70 north, the circle reaches atan(tan 70° / cos 60°).
    const north = Math.max(...corners.map(([, latitude]) => (latitude < 90 ? latitude : 0)));
    expect(north).toBeCloseTo(79.6859, 4);
    expect(corners.slice(-4)).toEqual([
      [360, 70],
      [360, 90],
      [0, 90],
      [0, 70],
    ]);
  });
});
