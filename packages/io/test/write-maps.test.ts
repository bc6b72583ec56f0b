/** Geometries and their reference system come back as they were. */
import { buffer } from "node:stream/consumers";
import { tableFromIPC } from "@uwdata/flechette";
import { expect, test } from "vitest";
import { type ReadOptions, readPoints, readRows } from "../src/index.js";
import { extendTable, type Format } from "../src/internal.js";
import { feature, fixture } from "./samples.js";

/** The files, with a column `n` that numbers their rows. */
async function back(
  format: Format,
  contents: (object | string)[],
  options: ReadOptions = {},
  keep?: string[],
) {
  const files = [];
  for (const content of contents) {
    const source =
      content instanceof Uint8Array
        ? content
        : Buffer.from(typeof content === "string" ? content : JSON.stringify(content));
    const data = await readPoints(source, options);
    files.push({
      name: `file ${files.length}`,
      source,
      options,
      data,
      points: new Int32Array(data.rowCount ?? 0).map((_, i) => i),
    });
  }
  const doubts: string[] = [];
  const added = {
    fields: [{ name: "n", type: "integer" as const }],
    columns: (points: Int32Array) => [points],
  };
  const bytes = await buffer(
    extendTable(format, files, added, { keep, onNotice: ({ text }) => doubts.push(String(text)) }),
  );
  return { bytes, doubts, json: () => JSON.parse(String(bytes)) };
}
const crs = (code: number) => ({ type: "name", properties: { name: `urn:ogc:def:crs:EPSG::${code}` } });
const collection = (geometries: (object | null)[], code?: number) => ({
  type: "FeatureCollection",
  ...(code && { crs: crs(code) }),
  features: geometries.map((geometry) => ({ type: "Feature", properties: { label: "a" }, geometry })),
});
const geometriesIn = (bytes: Uint8Array): Promise<unknown[]> =>
  readRows(bytes, {}, async (table) => {
    const all = [];
    for await (const rows of table.rows()) for (const { geometry } of rows) all.push(geometry);
    return JSON.parse(JSON.stringify(all));
  });

// biome-ignore format: a table
const RING = [[1, 1, 7], [3, 1, 8], [3, 3, 9], [1, 1, 7]];
const POINT = { type: "Point", coordinates: [5, 6] };
const MIXED = [
  { type: "Polygon", coordinates: [RING] },
  POINT,
  null,
  { type: "LineString", coordinates: RING.slice(0, 2) },
  { type: "MultiPoint", coordinates: RING.slice(0, 2) },
  { type: "MultiLineString", coordinates: [RING] },
  { type: "MultiPolygon", coordinates: [] },
  { type: "GeometryCollection", geometries: [POINT] },
];

test.each(["geojson", "parquet", "arrow", "csv"] as const)(
  "every kind of geometry comes back in %s",
  async (format) => {
    const { bytes } = await back(
      format,
      [collection(MIXED)],
      { centroids: true },
      format === "csv" ? ["label", "geometry"] : undefined,
    );
    expect(await geometriesIn(bytes)).toEqual(MIXED);
  },
);

test("GeoJSON keeps its system, and each feature its id and nested properties", async () => {
  const features = ["a.1", 7].map((id) => ({
    ...feature([400_000, 100_000], { label: "a", more: { list: [1] } }),
    id,
  }));
  const given = {
    type: "FeatureCollection",
    crs: { type: "name", properties: { name: "EPSG:27700" } },
    features,
  };
  const { json, doubts } = await back("geojson", [given]);
  const expected = features.map((one, n) => ({ ...one, properties: { label: "a", more: { list: [1] }, n } }));
  expect([json(), doubts]).toEqual([{ ...given, features: expected }, []]);
  expect((await back("geojson", [given], {}, ["label"])).json().features[1]).toMatchObject({
    id: 7,
    properties: { label: "a" },
  });
});

test("rings are closed and wound as RFC 7946 says", async () => {
  const text = 'at,label\n"POLYGON ((0 0, 0 9, 9 9, 9 0), (1 1, 2 1, 2 2, 1 1))",a';
  const [{ geometry }] = (await back("geojson", [text], { centroids: true })).json().features;
  expect(geometry.coordinates.map(String)).toEqual(["0,0,9,0,9,9,0,9,0,0", "1,1,2,2,2,1,1,1"]);
});

test("a system goes from one format to another, and its absence is said", async () => {
  const { bytes } = await back("parquet", [fixture("sites.fgb")]);
  expect(await readPoints(bytes)).toMatchObject({ crs: { code: "EPSG:2227" }, unit: "US ft" });
  expect((await back("geojson", [bytes], {}, ["label"])).json().crs).toEqual(crs(2227));
  const flat = await back("geojson", [collection([{ type: "Point", coordinates: [500, 600] }])]);
  expect([flat.json().crs, flat.doubts]).toEqual([
    undefined,
    [expect.stringContaining("set the layer's reference system")],
  ]);
});

test.each(["parquet", "arrow"] as const)(
  "GeoParquet's own column keeps its name, place and metadata in %s",
  async (format) => {
    const source = fixture("outlines.parquet");
    const schemaOf = async (bytes: Uint8Array, keep?: string[]) =>
      tableFromIPC((await back("arrow", [bytes], { centroids: true }, keep)).bytes).schema;
    const { bytes } = await back(format, [source], { centroids: true });
    const [before, after] = [await schemaOf(source), await schemaOf(bytes)];
    expect(after.fields.map(({ name }) => name).slice(0, 4)).toEqual(["label", "outline", "bbox", "n"]);
    expect(JSON.parse(after.metadata?.get("geo") ?? "")).toEqual(
      JSON.parse(before.metadata?.get("geo") ?? ""),
    );
    expect(await geometriesIn(bytes)).toEqual(await geometriesIn(source));
    expect((await schemaOf(source, ["label"])).metadata?.get("geo")).toBeUndefined();
    expect((await schemaOf(source, ["outline"])).metadata?.get("geo")).toMatch(
      /^(?!.*covering).*"code":3035/,
    );
  },
);

test("Web Mercator stays, unless it comes into GeoJSON or stands beside degrees", async () => {
  const far = { type: "Point", coordinates: [20_037_508.342789244, 0] };
  const east = { type: "Point", coordinates: [expect.closeTo(180, 9), 0] };
  expect((await back("geojson", [collection([far], 3857)])).json()).toMatchObject(collection([far], 3857));
  const converted = (
    await back("geojson", [`at,label\nSRID=3857;POINT (${far.coordinates.join(" ")}),a`])
  ).json();
  expect([converted.crs, converted.features[0].geometry]).toEqual([undefined, east]);
  const { bytes } = await back("parquet", [collection([far], 3857), collection([POINT])]);
  expect([await geometriesIn(bytes), (await readPoints(bytes)).crs?.code]).toEqual([
    [east, POINT],
    "EPSG:4326",
  ]);
});

test("a curve is not lost without a word", async () => {
  const curved = collection([POINT, { type: "CircularString", coordinates: RING }]);
  expect((await back("geojson", [curved], { centroids: false })).doubts.join()).toContain(
    "are not given back",
  );
});
