import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import initSqlJs from "sql.js";
import { describe, expect, onTestFinished, test } from "vitest";
import { type ReadOptions, readPoints, readRegions } from "../src/index.js";
import { feature, fixture, GPX, pointsOf, read } from "./samples.js";

const POINTS = [
  ["a", 1.5, 2],
  ["b", 3, 4],
];
const square = (x: number, y: number, side: number): number[][] => [
  [x, y],
  [x + side, y],
  [x + side, y + side],
  [x, y + side],
];
const collection = (...features: object[]): string => JSON.stringify({ type: "FeatureCollection", features });
const point = (x: number, y: number, label = "a"): object => feature([x, y], { label });
const polygon = (...rings: number[][][]): object => feature(rings, { label: "p" }, "Polygon");

describe("geometries", () => {
  test("a centroid is that of the area less the holes, across the antimeridian too", async () => {
    const flat = [
      [0, 0],
      [4, 0],
      [1, 0],
    ];
    const cut = feature([[square(178, 0, 2)], [square(-180, 0, 1)]], { label: "p" }, "MultiPolygon");
    const data = await read(collection(polygon(square(0, 0, 4), square(0, 0, 2)), polygon(flat), cut), {
      centroids: true,
    });
    expect([...data.coords]).toEqual(
      [7 / 3, 7 / 3, 2, 0, 179.3, 0.9].map((value) => expect.closeTo(value, 12)),
    );
    expect(data.notices).toEqual(["took the centroid of 3 polygons"]);
  });

  test("on a map, a line or a polygon is refused until `centroids` says what it is", async () => {
    const line = feature(
      [
        [0, 4],
        [2, 4],
        [2, 10],
      ],
      { label: "l" },
      "LineString",
    );
    const features = [...Array(3000).fill(point(5, 6)), polygon(square(0, 0, 2)), line];
    const text = collection(...features);
    await expect(read(text)).rejects.toThrow(/row 3001: .* a polygon.*`centroids: true`/);
    const projected = JSON.stringify({ crs: { properties: { name: "EPSG:27700" } }, features: [line] });
    await expect(read(projected)).rejects.toThrow(/row 1: .* a line.*`centroids: true`/);
    await expect(read('at,label\nPOINT(1 2),a\n"CIRCULARSTRING(0 0,1 1,2 0)",b')).rejects.toThrow(
      /row 2: .*"CircularString"/,
    );
    expect((await read(text, { centroids: false })).rows.length).toBe(3000);
    expect(pointsOf(await read(text, { centroids: true })).slice(-2)).toEqual([
      ["p", 1, 1],
      ["l", 1.75, 6.25],
    ]);
  });

  test("`shapes` gives each point its whole geometry, in the coordinates of the points", async () => {
    const line = feature(
      [
        [0, 0],
        [1113194.908, 0],
      ],
      { label: "l" },
      "LineString",
    );
    const features = [
      line,
      point(0, 11068715.659),
      feature(square(0, 0, 1).slice(1), { label: "m" }, "MultiPoint"),
    ];
    const data = await read(JSON.stringify({ crs: { properties: { name: "EPSG:3857" } }, features }), {
      shapes: true,
    });
    expect([...data.rows]).toEqual([1, 2, 3, 3, 3]);
    expect(data.shapes?.slice(0, 2)).toEqual([
      {
        type: "LineString",
        coordinates: [
          [0, 0],
          [expect.closeTo(10, 7), 0],
        ],
      },
      { type: "Point", coordinates: [0, expect.closeTo(70, 7)] },
    ]);
    expect((await read(collection(point(1, 2)), { shapes: true })).shapes).toBeUndefined();
    const alone = await read('{"type":"LineString","coordinates":[[1,2],[3,4]]}', {
      shapes: true,
      colorless: true,
    });
    expect(alone.shapes).toMatchObject([{ type: "LineString" }]);
    const across = feature(
      [
        [179, 5],
        [-179, 5],
      ],
      { label: "l" },
      "LineString",
    );
    await expect(read(collection(across), { shapes: true })).rejects.toThrow(/row 1: .*antimeridian/);
  });

  test("off a map, outlines are their centroids, beside points too", async () => {
    const data = await read(
      collection(polygon(square(400, 400, 2)), point(500, 600), polygon(square(0, 700, 4))),
    );
    expect(pointsOf(data)).toEqual([
      ["p", 401, 401],
      ["a", 500, 600],
      ["p", 2, 702],
    ]);
  });

  test("QuPath's objects are in pixels however small the image, and each has its plane", async () => {
    const cell = (plane?: object) => ({
      type: "Feature",
      properties: { objectType: "cell", classification: { name: "T" } },
      geometry: { type: "Polygon", coordinates: [square(10, 20, 2)], plane },
    });
    const data = await read(collection(cell(), cell({ z: 3, t: 0 }), cell({ t: 5 })), {
      keepValues: ["plane.z", "plane.t"],
    });
    expect([data.geographic, data.unit, data.rows.length]).toEqual([false, "px", 3]);
    expect(data.values?.map(({ values }) => [...values])).toEqual([
      [0, 3, 0],
      [0, 0, 5],
    ]);
  });

  test("grads become degrees, and a system that is not known is not guessed", async () => {
    const inSystem = (name: string, x = 10) =>
      JSON.stringify({ crs: { properties: { name } }, features: [point(x, 50)] });
    expect([...(await read(inSystem("EPSG:4807"))).coords]).toEqual([9, 45]);
    const solid = {
      crs: { properties: { name: "EPSG:4978" } },
      features: [feature([4e6, 1e6, 5e6], { label: "a" })],
    };
    expect(await read(JSON.stringify(solid))).toMatchObject({ dims: 3, unit: "m" });
    expect(await read(inSystem("EPSG:2227"))).toMatchObject({ geographic: false, unit: "US ft" });
    await expect(read(inSystem("EPSG:2227"), { geographic: true })).rejects.toThrow(
      /"EPSG:2227".*nothing is reprojected/,
    );
    await expect(read(inSystem("IAU_2015:49900"))).rejects.toThrow(/"IAU_2015:49900".*`geographic: true`/);
    expect((await read(inSystem("IAU_2015:49900"), { geographic: true })).geographic).toBe(true);
    expect((await read(inSystem("IGNF:LAMB93", 650_000))).geographic).toBe(false);
  });

  test("a MultiPoint or a collection gives its points, under one row number", async () => {
    const geometries = [{ type: "Point", coordinates: [9, 9] }];
    const mixed = { properties: { label: "c" }, geometry: { type: "GeometryCollection", geometries } };
    const data = await read(collection(feature(square(1, 1, 1), { label: "m" }, "MultiPoint"), mixed));
    expect([[...data.rows], pointsOf(data)[2]]).toEqual([
      [1, 1, 1, 1, 2],
      ["m", 2, 2],
    ]);
  });

  test("coordinates that cannot be degrees are flat, under either set of names", async () => {
    const text = collection(point(10, 10), point(40, 50), point(900, 900), point(903, 904));
    const data = await read(text);
    expect([data.geographic, data.rows.length, data.axes[0].name, data.crs]).toEqual([
      false,
      4,
      "x",
      undefined,
    ]);
    expect(data.notices.join()).toContain("900,900 cannot be degrees");
    expect((await read(text, { coords: ["lon", "lat"], geographic: false })).rows.length).toBe(4);
  });

  test.each([
    ["placeholders", [point(181, 91), point(999, 999), point(1, 1)]],
    ["swapped axes", [point(45, 120), point(46, 121), point(1, 1)]],
    ["one stray", [point(500, 500), point(2, 2), point(1, 1)]],
  ])("%s leave a map in degrees", async (_, features) => {
    expect((await read(collection(...features))).geographic).toBe(true);
  });

  test("other members are not taken for the features, and no features are no points", async () => {
    const features = [point(1.5, 2), point(3, 4, "b")];
    expect(
      pointsOf(await read(JSON.stringify({ type: "FeatureCollection", data: ["x"], features }))),
    ).toEqual(POINTS);
    expect(await read(collection(), { color: "kind" })).toMatchObject({ warnings: ["there are no points"] });
  });

  test("members may come in any order, and a feature may have lists of its own", async () => {
    const features = Array(2000).fill(point(1.5, 2));
    const sorted = (data: object[]) => read(JSON.stringify({ data, features, type: "FeatureCollection" }));
    const other = { x: 0, y: 0, label: "other" };
    expect((await sorted([other])).labels).toEqual(["a"]);
    await expect(sorted(Array(9000).fill(other))).rejects.toThrow('chooses among "data", "features"');
    const each = [point(1.5, 2), point(3, 4, "b")].map((one) =>
      JSON.stringify({ ...one, items: [1] }, null, 1),
    );
    expect(pointsOf(await read(each.join("\n")))).toEqual(POINTS);
  });

  test("positions inside collections, or after empty parts, also show that a file is flat", async () => {
    const geometries = [{ type: "MultiPoint", coordinates: [[], [500, 600]] }];
    const geometry = { type: "GeometryCollection", geometries };
    expect(pointsOf(await read(collection({ ...point(0, 0), geometry })))).toEqual([["a", 500, 600]]);
  });

  test("a geometry alone is refused as points, by name", () =>
    expect(read('{"type":"MultiPoint","coordinates":[[1,2],[3,4]]}')).rejects.toThrow("is one geometry"));

  test("a `crs` on each geometry counts, and a second system is refused", async () => {
    const at = (name: string, x: number) => ({
      ...point(0, 0),
      geometry: { type: "Point", crs: { type: "name", properties: { name } }, coordinates: [x, 2] },
    });
    expect(await read(collection(at("EPSG:3857", 1)))).toMatchObject({ crs: { kind: "web-mercator" } });
    expect((await read(collection(at("EPSG:27700", 5000)))).crs?.code).toBe("EPSG:27700");
    expect((await read(collection(at("EPSG:4203", 1)))).geographic).toBe(true);
    const mixed = collection(at("EPSG:4326", 1), at("CRS84", 2), at("EPSG:3857", 3));
    await expect(read(mixed)).rejects.toThrow(/mixes .*EPSG:4326.*EPSG:3857/);
    const cell = JSON.stringify(at("EPSG:27700", 1).geometry);
    expect((await read(JSON.stringify([{ label: "a", cell }]))).crs?.code).toBe("EPSG:27700");
  });

  test("Web Mercator becomes degrees, unless it is to be measured flat", async () => {
    const crs = { properties: { name: "urn:ogc:def:crs:EPSG::3857" } };
    const text = JSON.stringify({ crs, features: [point(1113194.908, 11068715.659)] });
    expect(await read(text, { geographic: false })).toMatchObject({
      geographic: false,
      crs: { code: "EPSG:3857", kind: "web-mercator" },
    });
    expect([...(await read(text)).coords]).toEqual([expect.closeTo(10, 7), expect.closeTo(70, 7)]);
  });

  test("GeoParquet's nested polygons give centroids, and are not needed beside `coords`", async () => {
    const list = (name: string) => [
      { name, repetition_type: "REQUIRED" as const, converted_type: "LIST" as const, num_children: 1 },
      { name: "list", repetition_type: "REPEATED" as const, num_children: 1 },
    ];
    const double = (name: string) => ({
      name,
      type: "DOUBLE" as const,
      repetition_type: "REQUIRED" as const,
    });
    const geo = { primary_column: "outline", columns: { outline: { encoding: "polygon" } } };
    const file = parquetWriteBuffer({
      schema: [
        { name: "root", num_children: 3 },
        ...[...list("outline"), ...list("element")],
        { name: "element", repetition_type: "REQUIRED", num_children: 2 },
        ...["x", "y", "u", "v"].map(double),
      ],
      columnData: [
        { name: "outline", data: [[square(0, 2, 2).map(([x, y]) => ({ x, y }))]] },
        { name: "u", data: [7] },
        { name: "v", data: [8] },
      ],
      kvMetadata: [{ key: "geo", value: JSON.stringify(geo) }],
    });
    expect([...(await read(file, { colorless: true, centroids: true })).coords]).toEqual([1, 3]);
    expect([...(await read(file, { colorless: true, coords: ["u", "v"] })).coords]).toEqual([7, 8]);
  });
});

describe("a column of geometries", () => {
  const wkb = "0101000000000000000000f83f0000000000000040";

  test.each([
    'WKT,label\n"POINT (1.5 2)",a\n"point z(3 4 5)",b',
    "label,where\na,POINT(1.5 2)\nb,POINT M (3 4 99)",
    "label;where\na;POLYGON ((1 1, 2 1, 2 3, 1 3))\nb;MULTIPOLYGON(((2 3, 4 3, 4 5, 2 5, 2 3)))",
    'label,where\na,"SRID=4326;MULTIPOINT(1.5 2)"\nc,POINT EMPTY\nb,"GEOMETRYCOLLECTION(MULTIPOINT((3 4)))"',
    `geom,label\n${wkb},a\n\\x00a0000001000010e6400800000000000040100000000000004014000000000000,b`,
    "label,at\na,<http://www.opengis.net/def/crs/EPSG/0/4326> POINT(2 1.5)\nb,<http://www.opengis.net/def/crs/OGC/1.3/CRS84> Point(3 4)",
    '[{"label":"a","at":"POINT(1.5 2)"},{"label":"b","at":"POINT(3e0 +4.)"}]',
  ])("%j gives its points in degrees", async (text) => {
    const data = await read(text, { centroids: true });
    expect([pointsOf(data), data.geographic]).toEqual([POINTS, true]);
  });

  test.each([wkb, "GEOMETRYCOLLECTION(POINT(1.5 2))", '{"type":"Point","coordinates":[1.5,2]}'])(
    "%s is never taken for a header",
    async (geometry) => {
      const cell = `"${geometry.replaceAll('"', '""')}"`;
      await expect(read(`${cell},a\n${cell},b\n`)).rejects.toThrow("no header");
      expect((await read(`geom\n${cell}\n${cell}\n`, { colorless: true })).rows.length).toBe(2);
    },
  );

  test("in MySQL's own form is not taken for big-endian WKB", async () => {
    const { warnings } = await read(`geom,label\n${wkb},a\n0x00000000${wkb},b`);
    expect(warnings[0]).toContain("row 2: the WKB geometry has bytes after its end");
  });

  test("takes a collection's measures for no altitudes", async () => {
    const text = "at,label\nPOINT Z(1 2 3),a\nGEOMETRYCOLLECTION M(POINT(1 2 99)),b";
    expect([...(await read(text, { coords: ["x", "y", "z"], geographic: false })).coords]).toEqual([1, 2, 3]);
  });

  test("in Parquet may be plain bytes", async () => {
    const columnData = [
      { name: "geom", data: [Buffer.from(wkb, "hex")], type: "BYTE_ARRAY" as const },
      { name: "label", data: ["a"] },
    ];
    expect(pointsOf(await read(parquetWriteBuffer({ columnData })))).toEqual([POINTS[0]]);
  });

  test("yields to columns of coordinates, and must be chosen among several", async () => {
    const text = "x,y,from,to,label\n7,8,POINT(1 2),POINT(3 4),a";
    expect([...(await read(text)).coords]).toEqual([7, 8]);
    expect([...(await read(text, { geometry: "to" })).coords]).toEqual([3, 4]);
    await expect(read(text.replace("x,y", "u,v"))).rejects.toThrow(/"from" and "to".*`geometry`/);
    await expect(read(text, { geometry: "label" })).rejects.toThrow("holds no WKT");
  });

  test("comes before the coordinates where shapes are wanted, unless it holds points", async () => {
    const text = 'lon,lat,geom,label\n7,8,"LINESTRING(1 2,3 4)",a';
    expect((await read(text, { shapes: true })).shapes).toMatchObject([{ type: "LineString" }]);
    expect([...(await read(text, { shapes: true, centroids: true })).coords]).toEqual([7, 8]);
    expect([...(await read("lon,lat,geom,label\n7,8,POINT(1 2),a", { shapes: true })).coords]).toEqual([
      7, 8,
    ]);
  });

  test("says what it takes for the reference system", async () => {
    const of = (...cells: string[]) => read(`at,label\n${cells.map((cell) => `"${cell}",a`).join("\n")}`);
    expect((await of("POINT(1 2)")).notices.join()).toContain("`geographic: false`");
    expect((await of("POINT(1 2)", "POINT(50 120)")).geographic).toBe(false);
    expect((await of("SRID=27700;POINT(1 2)")).crs?.code).toBe("EPSG:27700");
    expect((await of("SRID=-1;POINT(1 2)")).rows.length).toBe(1);
    expect((await of("SRID=3857;POINT(1 2)", "POINT(1 2)")).warnings.join()).toContain(
      'taken to have "EPSG:3857"',
    );
    await expect(of("SRID=4326;POINT(1 2)", "SRID=3857;POINT(1 2)")).rejects.toThrow(/mixes .*4326.*3857/);
  });

  test("leaves out a faulty geometry with a warning", async () => {
    const text = "at,label\nPOINT(1 2),a\nPOINT(1 2,b\n";
    expect((await read(text)).warnings[0]).toContain('first row 2: "POINT(1 2" is not valid WKT');
  });

  test("may be all that a file holds, over several lines", async () => {
    const regions = await readRegions(
      Buffer.from("POLYGON ((0 0, 1 0, 1 1))\n\nPOLYGON ((\n 0 0, 2 0,\n 2 2))\n"),
    );
    expect(regions).toMatchObject({ format: "WKT", kind: "polygons", names: ["1", "2"] });
    expect((await readRegions(Buffer.from("POLYGON ((0 0, 1 0,\n1 1))"))).count).toBe(1);
    for (const first of ["POINT EMPTY", "LINESTRING (0 0, 1 1)"]) {
      expect([...(await read(`${first}\nPOINT (1 2)`, { colorless: true, centroids: false })).rows]).toEqual([
        2,
      ]);
    }
  });
});

describe.each([
  ["zipped shapefiles", "layers.zip"],
  ["a GeoPackage", "layers.gpkg.gz"],
])("of %s from GDAL", (_, name) => {
  const file = fixture(name);

  test("the layer of points is read, with its text, dates, long ids and altitudes", async () => {
    const data = await read(file, { keep: ["big", "altitude"], keepValues: ["day"] });
    expect([pointsOf(data), [...data.rows], data.geographic]).toEqual([POINTS, [1, 3], true]);
    expect([data.ids?.at(0), data.values?.[0].values[0]]).toEqual(["Łódź", Date.UTC(2024, 0, 31)]);
    expect(data.kept?.map(({ labels }) => labels)).toEqual([
      ["9007199254740993", "5"],
      ["9", "8"],
    ]);
    expect(data.notices[0]).toContain('read the layer "sites"; `layer` chooses');
  });

  test("the layer of polygons gives regions, each hole in its own part", async () => {
    const regions = await readRegions(file);
    const [{ coordinates }] = regions.kind === "polygons" ? regions.polygons : [];
    const lows = (coordinates as number[][][][]).map((rings) =>
      rings.map((ring) => Math.min(...ring.flat())),
    );
    expect([regions.names, lows]).toEqual([
      ["Lake"],
      [
        [0, 2],
        [3, 4],
      ],
    ]);
  });

  test("a layer is chosen by name, and a cut file is refused", async () => {
    expect(pointsOf(await read(file, { layer: "zones", color: "name", centroids: true }))).toEqual([
      ["Lake", 5, 5],
    ]);
    await expect(read(file, { layer: "zone" })).rejects.toThrow('did you mean "zones"');
    await expect(read(file.subarray(0, file.length - 500))).rejects.toThrow("cut short");
  });
});

test("a GeoPackage may give its reference system only in the newer WKT", async () => {
  const database = new (await initSqlJs()).Database(fixture("layers.gpkg.gz"));
  onTestFinished(() => database.close());
  database.run(`ALTER TABLE gpkg_spatial_ref_sys ADD definition_12_063;
    UPDATE gpkg_spatial_ref_sys SET organization = 'NONE', definition = 'undefined',
      definition_12_063 = 'COMPOUNDCRS["Grid + height",PROJCRS["Grid"],VERTCRS["height"]]'`);
  expect(await read(database.export())).toMatchObject({ geographic: false, crs: { name: "Grid" } });
});

describe("a shapefile in a folder", () => {
  const parts = unzipSync(fixture("layers.zip"));
  /** Reads the sites after `change` has had each of their files. */
  function sites(change: (extension: string, bytes: Buffer) => Buffer | undefined, options?: ReadOptions) {
    const folder = mkdtempSync(join(tmpdir(), "crcp-test-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    for (const extension of ["shp", "shx", "dbf", "prj", "cpg"]) {
      const bytes = change(extension, Buffer.from(parts[`survey/sites.${extension}`]));
      if (bytes) writeFileSync(join(folder, `SITES.${extension.toUpperCase()}`), bytes);
    }
    return readPoints(join(folder, "SITES.SHP"), options);
  }

  test("needs only its .shp and .dbf, and says what it then assumes", async () => {
    const data = await sites((extension, bytes) => (/shp|dbf/.test(extension) ? bytes : undefined));
    expect([pointsOf(data), data.ids?.at(1)]).toEqual([POINTS, "Kraków"]);
    expect(data.notices.join()).toMatch(/states no reference system.*windows-1252/);
    await expect(sites((extension, bytes) => (extension === "dbf" ? undefined : bytes))).rejects.toThrow(
      ".dbf is missing",
    );
  });

  test("leaves out a row that is marked as deleted", async () => {
    const data = await sites((extension, bytes) =>
      extension === "dbf" ? bytes.fill("*", bytes.readUInt16LE(8), bytes.readUInt16LE(8) + 1) : bytes,
    );
    expect([pointsOf(data), data.notices]).toEqual([[POINTS[1]], ["left out 1 row: marked as deleted"]]);
  });

  test.each(["shp", "shx", "dbf"])("is refused if its .%s is cut", (cut) =>
    expect(sites((extension, bytes) => (extension === cut ? bytes.subarray(0, -9) : bytes))).rejects.toThrow(
      new RegExp(`cut short.*${cut}|${cut} is cut short`),
    ),
  );

  test("is refused from a zip whose bytes have changed, or that claims too many", async () => {
    const zip = Buffer.from(zipSync(parts, { level: 0 }));
    const changed = Buffer.from(zip);
    changed[zip.indexOf("20240131")] = 0x31;
    await expect(read(changed)).rejects.toThrow("checksum");
    const packed = Buffer.from(zipSync(parts));
    packed.writeUInt32LE(2 ** 31, packed.lastIndexOf("survey/sites.dbf") - 22);
    await expect(read(packed)).rejects.toThrow(".dbf is larger than the limit");
  });
});

describe("GPX", () => {
  test("has a color for each track, whatever the tracks are called", async () => {
    const data = await read(GPX, { keepValues: ["time"], keep: ["segment"] });
    expect(pointsOf(data)).toEqual([
      ["A & B", 1.5, 2],
      ["A & B", 3, 4],
      ["A & B #2", 5, 6],
      ["track 3", 7, 8],
    ]);
    expect([...(data.values?.[0].values ?? [])]).toEqual([Date.UTC(2024, 0, 31, 13, 5), NaN, NaN, NaN]);
    expect([data.kept?.[0].labels, data.notices.join()]).toEqual([
      ["1", "2"],
      expect.stringContaining("waypoints"),
    ]);
  });

  test("tells the segments of a track apart", async () => {
    const [first, second] = (await read(GPX)).segments ?? [];
    expect(second).toBe(first + 1);
  });

  test("gives its waypoints if they are asked for, or are all that it has", async () => {
    expect(pointsOf(await read(GPX, { layer: "waypoints" }))).toEqual([["Hut", 8, 9]]);
    expect(pointsOf(await read(GPX.replace(/<trk>.*<\/trk>/s, "")))).toEqual([["Hut", 8, 9]]);
  });

  test("is refused if it is cut short or nested too deep", async () => {
    await expect(read(GPX.slice(0, -20))).rejects.toThrow("the GPX file is cut short");
    await expect(read(`<gpx>${"<a>".repeat(100)}`)).rejects.toThrow("nested deeper");
  });
});

describe("FlatGeobuf from GDAL", () => {
  const file = fixture("sites.fgb");

  test("gives its points, its system and its values, with long ids whole", async () => {
    const data = await read(file, { keep: ["big", "z", "share"] });
    expect([pointsOf(data), [...data.rows], data.crs?.code, data.unit]).toEqual([
      POINTS,
      [1, 3],
      "EPSG:2227",
      "US ft",
    ]);
    expect(data.ids?.at(0)).toBe("Łódź");
    expect(data.kept?.map(({ labels }) => labels)).toEqual([
      ["9007199254740993", "5"],
      ["9", "8"],
      ["0.7", ""],
    ]);
  });

  test("gives regions, from behind its index", async () => {
    expect(await readRegions(fixture("zones.fgb"))).toMatchObject({
      names: ["Lake"],
      polygons: [{ type: "MultiPolygon", coordinates: [{ length: 2 }, { length: 2 }] }],
    });
  });

  test("is refused wherever it is cut", async () => {
    for (let end = 8; end < file.length; end += 24)
      await expect(read(file.subarray(0, end))).rejects.toThrow("cut short");
  });
});

describe("KML", () => {
  const kml = (body: string): string => `<?xml version="1.0"?>\n<kml><Document>${body}</Document></kml>`;
  const at = (position: string): string => `<Point><coordinates>\n ${position}\n</coordinates></Point>`;

  test("has its columns from Data, SchemaData and folders, zipped or not", async () => {
    const text = kml(`<Folder><name>Fish & chips</name>
      <Placemark><ExtendedData><Data name="label"><value>a</value></Data></ExtendedData>${at("1.5,2,0")}</Placemark>
      </Folder><GroundOverlay><name>scan</name></GroundOverlay>
      <Placemark><ExtendedData><SchemaData><SimpleData name="label">b</SimpleData></SchemaData></ExtendedData>${at("3, 4")}</Placemark>`);
    const zipped = zipSync({ "doc.kml": Buffer.from(text) });
    const prefixed = text.replace(/(?<=<\/?)(?=\w)/g, "kml:");
    for (const content of [text, zipped, prefixed]) {
      const data = await read(content, { keep: ["folder"] });
      expect([pointsOf(data), data.geographic, data.kept?.[0].labels]).toEqual([
        POINTS,
        true,
        ["Fish & chips", ""],
      ]);
    }
    await expect(read(text.slice(0, -30))).rejects.toThrow("the KML file is cut short");
  });

  test("has a row for each fix of a track", async () => {
    const track = (name: string, ...fixes: string[]): string =>
      `<Placemark><name>${name}</name><gx:Track>${fixes.map((fix, i) => `<when>2024-01-0${i + 1}T00:00:00Z</when><gx:coord>${fix}</gx:coord>`).join("")}</gx:Track></Placemark>`;
    const data = await read(kml(track("a", "1 2 0", "3 4 0") + track("b", "5 6 0")), {
      keepValues: ["timestamp"],
    });
    expect(pointsOf(data)).toEqual([
      ["a", 1, 2],
      ["a", 3, 4],
      ["b", 5, 6],
    ]);
    expect(data.values?.[0].values[1]).toBe(Date.UTC(2024, 0, 2));
  });
});
