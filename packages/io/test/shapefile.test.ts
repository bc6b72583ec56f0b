/** Shapefiles that are built byte by byte, for what the formats allow and what careless writers do. */
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { type RawRow, readRegions, readRows } from "../src/index.js";
import { read } from "./samples.js";

const integers = (...values: number[]): Buffer => Buffer.from(Int32Array.from(values).buffer);
const doubles = (...values: number[]): Buffer => Buffer.from(Float64Array.from(values).buffer);

function shp(records: Buffer[]): Buffer {
  const body = Buffer.concat(records.flatMap((one, i) => [integers(i + 1, one.length / 2).swap32(), one]));
  const start = integers(9994, 0, 0, 0, 0, 0, 50 + body.length / 2).swap32();
  return Buffer.concat([start, integers(1000), records[0].subarray(0, 4), Buffer.alloc(64), body]);
}

type Field = [name: string, type: string, length: number];

/** Each row is its fields' bytes, written as Latin-1. */
function dbf(fields: Field[], rows: string[], { version = 3, language = 0 } = {}): Buffer {
  const head = Buffer.alloc(33 + 32 * fields.length);
  [head[0], head[4], head[29], head[head.length - 1]] = [version, rows.length, language, 0x0d];
  head.writeUInt16LE(head.length, 8);
  head.writeUInt16LE(1 + rows[0].length, 10);
  fields.forEach(([name, type, length], i) => {
    head.write(name.padEnd(11, "\0") + type, 32 + 32 * i);
    head.writeUInt16LE(length, 48 + 32 * i);
  });
  return Buffer.concat([head, Buffer.from(` ${rows.join(" ")}`, "latin1")]);
}

function twoPoints(table: Buffer, codePage = "") {
  const points = shp([1, 2].map((x) => Buffer.concat([integers(1), doubles(x, 0)])));
  return read(zipSync({ "a.shp": points, "a.dbf": table, "a.cpg": Buffer.from(codePage) }));
}

test.each([
  ["a .cpg with a byte-order mark", "\uFEFF1251\r\n", 0, ["\xe4\xe0", "\xed\xee"], ["да", "но"], ""],
  ["a language byte", "", 80, ["\xa1", "\xa2"], ["ก", "ข"], ""],
  ["a character cut at the end", "UTF-8", 0, ["\xc3\xa9\xc3", "abc"], ["é\uFFFD", "abc"], ""],
  ["full fields under a wrong .cpg", "UTF-8", 0, ["caf\xe9", "caf\xe8"], ["café", "cafè"], "is not UTF-8"],
  ["bytes that the code page lacks", "932", 0, ["\xfd ", "\xfe "], ["ý", "þ"], "is not SHIFT_JIS"],
  ["an unknown code page", "CP850", 0, ["\xe9", "\xe8"], ["é", "è"], 'unknown code page "CP850"'],
])("labels stay apart with %s", async (_, codePage, language, rows, labels, notice) => {
  const data = await twoPoints(dbf([["label", "C", rows[0].length]], rows, { language }), codePage);
  const said = data.notices.filter((text) => text.includes(".dbf"));
  expect([data.labels, said]).toEqual([labels, notice ? [expect.stringContaining(notice)] : []]);
});

test("a text of more than 255 bytes does not shift the fields after it", async () => {
  const fields: Field[] = [
    ["remark", "C", 300],
    ["label", "C", 1],
  ];
  const rows = ["a", "b"].map((label) => "x".repeat(300) + label);
  expect((await twoPoints(dbf(fields, rows))).labels).toEqual(["a", "b"]);
});

test.each(["M", "I"])("a field of the type %s is not taken for text", async (type) => {
  await expect(twoPoints(dbf([["label", type, 4]], ["   1", "   2"]))).rejects.toThrow('no value in "label"');
});

test("dBase 7 is refused by name", () =>
  expect(twoPoints(dbf([["label", "C", 1]], ["a", "b"], { version: 4 }))).rejects.toThrow("dBase 7"));

const clockwise = (low: number, high: number): number[] => [
  low,
  low,
  low,
  high,
  high,
  high,
  high,
  low,
  low,
  low,
];
const counter = (low: number, high: number): number[] => [
  low,
  low,
  high,
  low,
  high,
  high,
  low,
  high,
  low,
  low,
];

test.each([
  ["a hole before its outer ring", [counter(1, 3), clockwise(0, 9)], "Polygon"],
  ["rings that all run the wrong way", [counter(0, 9), clockwise(1, 3)], "Polygon"],
  [
    "a hole that touches at a repeated corner",
    [clockwise(0, 9), [9, 9, 9, 9, 5, 6, 6, 5, 9, 9]],
    "Polygon",
    0,
  ],
  ["two parts", [counter(0, 2), counter(3, 9)], "MultiPolygon"],
  ["a hole that runs as its outer ring does", [clockwise(0, 9), clockwise(1, 3)], "Polygon"],
])("%s", async (_, rings, type) => {
  const record = Buffer.concat([
    integers(5),
    doubles(0, 0, 9, 9),
    integers(2, 10, 0, 5),
    doubles(...rings.flat()),
  ]);
  const regions = await readRegions(
    zipSync({ "a.shp": shp([record]), "a.dbf": dbf([["name", "C", 1]], ["a"]) }),
  );
  expect(regions).toMatchObject({ polygons: [{ type }], warnings: [] });
});

test("the rows of lines and polygons carry their geometries, with heights", async () => {
  const corners = [0, 0, 0, 2, 2, 2, 0, 0];
  const shape = (code: number): Buffer =>
    Buffer.concat([
      integers(code),
      doubles(0, 0, 2, 2),
      integers(1, 4, 0),
      doubles(...corners, 5, 7, 5, 6, 7, 5),
    ]);
  const file = zipSync({
    "a.shp": shp([shape(13), shape(15), integers(0)]),
    "a.dbf": dbf([["name", "C", 1]], ["a", "b", "c"]),
  });
  const all: RawRow[] = [];
  await readRows(file, {}, async ({ rows }) => {
    for await (const batch of rows()) all.push(...batch);
  });
  const path = [5, 6, 7, 5].map((z, i) => [corners[2 * i], corners[2 * i + 1], z]);
  expect(all.map(({ cells, geometry }) => [cells.at(-1), geometry])).toEqual([
    ["a", { type: "LineString", coordinates: path }],
    ["b", { type: "Polygon", coordinates: [path] }],
    ["c", null],
  ]);
});
