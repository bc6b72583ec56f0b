/** Where the records of a JSON document are. */
import { expect, test } from "vitest";
import { readRows } from "../src/index.js";
import { pointsOf, read } from "./samples.js";

const RECORDS = [
  { x: 1, y: 2, label: "a" },
  { x: 3, y: 4, label: "b" },
];
const items = [{ x: 9, y: 9, label: "inner" }];
const inRow = (objects: object[], indent?: number): string =>
  objects.map((object) => JSON.stringify(object, null, indent)).join("\n");

test.each([
  [
    "indented records that hold lists",
    inRow(
      RECORDS.map((record) => ({ ...record, items })),
      2,
    ),
  ],
  [
    "records whose list comes first",
    inRow(
      RECORDS.map((record) => ({ items, ...record })),
      2,
    ),
  ],
  [
    "indented pages",
    inRow(
      RECORDS.map((record, page) => ({ page, items: [record] })),
      2,
    ),
  ],
  ["a page on each line", inRow(RECORDS.map((record, page) => ({ page, results: [record] })))],
  ["lines with a key called features", inRow(RECORDS.map((record) => ({ features: [0.5, 7], ...record })))],
  [
    "a text sequence whose records hold lists",
    inRow(RECORDS.map((record) => ({ ...record, items }))).replace(/^/gm, "\x1e"),
  ],
  ["a list under any key", JSON.stringify({ version: 1, cells: RECORDS })],
  ["pandas' split", '{"columns":["x","y","label"],"index":[0,1],"data":[[1,2,"a"],[3,4,"b"]]}'],
  ["pandas' columns", '{"x":{"0":1,"1":3},"y":{"0":2,"1":4},"label":{"0":"a","1":"b"}}'],
  ["pandas' index", JSON.stringify({ p: RECORDS[0], q: RECORDS[1] })],
])("%s give the same points", async (_, text) => {
  const data = await read(text);
  expect([pointsOf(data), data.warnings]).toEqual([RECORDS.map(({ x, y, label }) => [label, x, y]), []]);
});

test("coordinates that are named tell the records from their lists", async () => {
  const text = inRow(
    RECORDS.map(({ x, y, label }) => ({ u: x, v: y, label, items })),
    2,
  );
  expect((await read(text, { coords: ["u", "v"] })).labels).toEqual(["a", "b"]);
});

test("records too long to be told from pages at the start are refused, not replaced by their lists", () =>
  expect(
    read(
      inRow(
        RECORDS.map((record) => ({ ...record, items: Array(9000).fill(items[0]) })),
        1,
      ),
    ),
  ).rejects.toThrow("both coordinates and a list"));

test.each(["data", "first"])("of two lists of points, as %s and another, one must be chosen", async (key) => {
  const text = JSON.stringify({ [key]: RECORDS, more: items });
  await expect(read(text)).rejects.toThrow(`\`layer\` chooses among "${key}", "more"`);
  expect((await read(text, { layer: "more" })).labels).toEqual(["inner"]);
});

test("a key with two values is refused where the question uses it", async () => {
  await expect(read('[{"x":1,"y":2,"label":"a","label":"b"}]')).rejects.toThrow('"label" twice');
  expect((await read('[{"x":1,"y":2,"label":"a","label":"a"}]')).labels).toEqual(["a"]);
  expect((await read('[{"x":1,"y":2,"label":"a","n":1,"n":2}]')).notices.join()).toContain('"n" twice');
  const nested = [{ ...RECORDS[0], more: { label: "x" }, note: '"x": {' }, RECORDS[1]];
  expect((await read(JSON.stringify(nested), { color: "label", coords: ["x", "y"] })).labels).toEqual([
    "a",
    "b",
  ]);
});

test("whole numbers of any size and Python's infinities stay numbers", async () => {
  const text = '[{"n":9007199254740993,"m":{"k":-1234567890123456},"p":-Infinity,"s":"9007199254740993"}]';
  const cells = await readRows(Buffer.from(text), {}, async ({ rows }) => {
    for await (const [row] of rows()) return row.cells;
  });
  expect(cells).toEqual([9007199254740993n, -1234567890123456, -Infinity, "9007199254740993"]);
});

test("Overpass gives its nodes, and the centers of its ways", async () => {
  const elements = [
    { type: "way", id: 1, center: { lat: 2, lon: 1 }, nodes: [7, 8], tags: { shop: "a" } },
    { type: "node", id: 2, lat: 4, lon: 3, tags: { shop: "b" } },
  ];
  const data = await read(JSON.stringify({ version: 0.6, elements }), { color: "tags.shop" });
  expect([pointsOf(data), data.geographic]).toEqual([RECORDS.map(({ x, y, label }) => [label, x, y]), true]);
});

test("Esri's points are in the system that it states, which may not come too late", async () => {
  const features = RECORDS.map(({ x, y, label }) => ({ attributes: { label }, geometry: { x, y } }));
  const options = { color: "attributes.label" };
  const stating = (wkid: number) => read(JSON.stringify({ spatialReference: { wkid }, features }), options);
  const [degrees, mercator, feet] = await Promise.all([4326, 102100, 2263].map(stating));
  expect([degrees.geographic, mercator.crs?.kind, feet.geographic, feet.crs?.code]).toEqual([
    true,
    "web-mercator",
    false,
    "EPSG:2263",
  ]);
  const late = { features: Array(3000).fill(features).flat(), spatialReference: { wkid: 4326 } };
  await expect(read(JSON.stringify(late), options)).rejects.toThrow("put it before them");
});
