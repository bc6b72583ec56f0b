import { readFileSync } from "node:fs";
import { checkSameSystem, isSameCrs, metersPerUnit, type ReferenceSystem, WGS84 } from "@crcp/table";
import { expect, test } from "vitest";
import { parseCrs } from "../src/systems/parse.js";

/** Each system as pyproj writes it: PROJJSON without ids, WKT 2, and the WKT of GDAL and of Esri. */
const SPELLINGS: Record<string, unknown[]> = JSON.parse(
  readFileSync(new URL("fixtures/spellings.json", import.meta.url), "utf8"),
);
const crsOf = (stated: unknown) => parseCrs(stated) as ReferenceSystem;
const fileIn = (name: string, stated: unknown) => {
  const crs = parseCrs(stated);
  return { name, data: { crs, geographic: crs !== undefined && crs.kind !== "other" } };
};

test("two systems are the same exactly if they spell one definition", () => {
  const all = Object.entries(SPELLINGS).flatMap(([key, spellings]) =>
    [...spellings, ...(key.startsWith("EPSG") ? [key] : [])].map((stated) => ({
      key,
      crs: { ...crsOf(stated), code: undefined },
    })),
  );
  for (const a of all) {
    expect(all.filter((b) => isSameCrs(a.crs, b.crs))).toEqual(all.filter((b) => a.key === b.key));
  }
});

test.each<[unknown, string, string | undefined, boolean | undefined]>([
  ["EPSG:4326", "degrees", "degree", true],
  ["urn:ogc:def:crs:OGC:1.3:CRS84", "degrees", "degree", false],
  ["http://www.opengis.net/def/crs/EPSG/0/4258", "degrees", "degree", true],
  ["http://www.opengis.net/gml/srs/epsg.xml#4674", "degrees", "degree", true],
  ["urn:ogc:def:crs:EPSG:6.6:4807", "degrees", "grad", true],
  ["urn:ogc:def:crs,crs:EPSG::4326,crs:EPSG::5773", "degrees", "degree", true],
  ["EPSG:9707", "degrees", "degree", true],
  ["srid:2227", "other", "US ft", false],
  ["epsg:31467", "other", "m", true],
  ["EPSG:7415", "other", "m", false],
  ["EPSG:3857+5773", "web-mercator", "m", false],
  ["EPSG:900913", "web-mercator", "m", false],
  ["EPSG:3395", "other", "m", false],
  [{ wkid: 102100 }, "web-mercator", "m", false],
  [{ type: "EPSG", properties: { code: 4230 } }, "degrees", "degree", true],
  [{ id: { authority: "EPSG", code: 2222 } }, "other", "ft", false],
  ['LOCAL_CS["mine",LOCAL_DATUM["pit",0],UNIT["foot",0.3048]]', "other", "ft", false],
  [
    'GEOGCS["Mars",DATUM["Mars",SPHEROID["Mars",3396190,169.9]],UNIT["degree",0.0174532925]]',
    "other",
    undefined,
    false,
  ],
  ["EPSG:1", "other", undefined, undefined],
])("%j is of the kind %s, in %s", (stated, kind, unit, northFirst) => {
  const crs = crsOf(stated);
  expect([crs.kind, crs.unit?.name, crs.northFirst]).toEqual([kind, unit, northFirst]);
});

test("a compound or bound system counts by its horizontal part", () => {
  const [json, wkt2, wkt1] = SPELLINGS["EPSG:28992"];
  const wrapped = [
    { type: "CompoundCRS", components: [json, { type: "VerticalCRS" }] },
    { type: "BoundCRS", source_crs: json },
    `BOUNDCRS[SOURCECRS[${wkt2}],TARGETCRS[${SPELLINGS["EPSG:4230"][1]}]]`,
    `COMPD_CS["with heights",${wkt1},VERT_CS["NAP"]]`,
    "EPSG:7415",
  ];
  for (const stated of wrapped) expect(crsOf(stated).definition).toBe(crsOf("EPSG:28992").definition);
});

test("datums within meters of WGS 84 count as it, and older ones do not", () => {
  const same = [4269, 4258, 7844, 4490, 4979, 4267, 4277].map((code) =>
    isSameCrs(crsOf(`EPSG:${code}`), WGS84),
  );
  expect(same).toEqual([true, true, true, true, true, false, false]);
});

test("files in different systems are refused by name", () => {
  const check = (a: unknown, b: unknown) => () => checkSameSystem(fileIn("a.shp", a), fileIn("b.csv", b));
  const [first, second] = Object.values(SPELLINGS).slice(-2);
  expect(check("EPSG:32633", "EPSG:32632")).toThrow(/a.shp and b.csv .*32633.*32632/);
  expect(check(first[0], second[0])).toThrow('both called "unknown"');
  expect(check("EPSG:4326", undefined)).toThrow("plain coordinates");
  expect(check("EPSG:32633", undefined)).not.toThrow();
  expect(check("EPSG:3857", "EPSG:4326")).not.toThrow();
});

test("the system gives the unit of distances", () => {
  const sizes = ["EPSG:2227", "EPSG:4807", "EPSG:1", ""].map((code) => metersPerUnit(fileIn("", code).data));
  expect(sizes).toEqual([expect.closeTo(1200 / 3937, 11), 1, undefined, undefined]);
});

test("broken WKT is an error, and no system is none", () => {
  expect(() => parseCrs('PROJCS["cut",GEOGCS["short"')).toThrow("is not valid WKT");
  expect([null, " ", {}, 'LOCAL_CS["Undefined SRS"]'].map(parseCrs)).toEqual(Array(4).fill(undefined));
});
