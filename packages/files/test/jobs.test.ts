import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough, Readable } from "node:stream";
import { float32, tableFromArrays, timestamp } from "@uwdata/flechette";
import { afterAll, expect, test } from "vitest";
import { build, count, encounters, explore, info, nearest, query } from "../src/index.js";

const folder = mkdtempSync(join(tmpdir(), "crcp-files-"));
afterAll(() => rmSync(folder, { recursive: true }));
const at = (name) => join(folder, name);
const save = (name, text) => {
  writeFileSync(at(name), text);
  return at(name);
};
const column = ({ table }, name) =>
  [...table.getChild(name)].map((x) => (typeof x === "bigint" ? Number(x) : x));

const TEXT = "id,x,y,label,area\n7,0,0,A,1.5\n8,3,4,B,2.5\n9,0,10,A,\n10,,1,B,4\n11,20,0,B,8\n";
const CELLS = save("cells.csv", TEXT);

test.each([
  ["a path", () => CELLS],
  ["bytes", () => Buffer.from(TEXT)],
  ["a stream", () => Readable.from([Buffer.from(TEXT)])],
  [
    "arrays",
    () => ({ x: [0, 3, 0, null, 20], y: [0, 4, 10, 1, 0], label: [..."ABABB"], source: [1, 2, 3, 4, 5] }),
  ],
])("%s gives the same neighbors and counts", async (_, input) => {
  expect(column(await nearest(input()), "nearest_row")).toEqual([2, 1, 2, null, 1]);
  const counted = await count(input(), { within: [5, 7] });
  expect(column(counted, "count_5_A")).toEqual([0, 1, 0, null, 0]);
  expect(column(counted, "count_7_A")).toEqual([0, 2, 0, null, 0]);
});

test("an option takes its value, or the text that would follow its flag", async () => {
  const typed = await query(CELLS, { top: "all", coords: "x,y", maxBytes: "1GB", box: "0,0,3,inf" });
  const given = await query(CELLS, {
    top: Infinity,
    coords: ["x", "y"],
    maxBytes: 1e9,
    box: [0, 0, 3, Infinity],
  });
  expect(column(typed, "distance")).toEqual([5, Math.hypot(3, 6)]);
  expect(typed.table.toArray()).toEqual(given.table.toArray());
});

test.each([
  [() => query(CELLS, { colour: "label" }), 'query has no option "colour"; did you mean `color`?'],
  [() => query(CELLS, { top: "few" }), '`top` must be a whole number above 0, but is "few"'],
  [() => query(CELLS, { format: "csv" }), "`format` needs `output`"],
  [() => query(CELLS, { output: 3 }), "`output` must be a path or a stream"],
  [() => query(CELLS, { boxes: CELLS, grid: [1] }), "`boxes` cannot be used with `grid`"],
  [() => query([CELLS, CELLS]), "is given twice"],
  [() => query([]), "query needs an input"],
  [() => query(undefined), "the input must be a path"],
  [() => nearest(CELLS, { summary: true, add: ["area"] }), "`summary` cannot be used with `add`"],
  [() => nearest(CELLS, { add: ["aera"] }), 'did you mean "area"'],
  [() => build(CELLS, {}), "build needs `output`"],
])("bad usage %# is refused by name", (call, message) => expect(call()).rejects.toThrow(message));

test("add gives the neighbor's columns with their types, for each rank", async () => {
  const types = { area: float32(), seen: timestamp(2, "Europe/Paris") };
  const sites = tableFromArrays({ x: [1, 19], y: [0, 0], area: [0.5, null], seen: [1000, 2000] }, { types });
  const outcome = await nearest(CELLS, { against: sites, k: 2, add: "area,seen" });
  expect(column(outcome, "nearest_area")).toEqual([0.5, 0.5, 0.5, null, null]);
  expect(column(outcome, "nearest_seen_2")).toEqual([2000, 2000, 2000, null, 1000]);
  expect(outcome.table.getChild("nearest_area").type).toMatchObject({ precision: types.area.precision });
  expect(outcome.table.getChild("nearest_seen").type).toMatchObject({ unit: 2, timezone: "Europe/Paris" });
});

test("add finds the neighbor's row among several files, past rows that were left out", async () => {
  const more = save("more.csv", "id,x,y,label,area\n1,,0,A,6\n2,21,0,A,7\n");
  const outcome = await nearest([CELLS, more], { add: ["area", "id"] });
  expect(column(outcome, "nearest_area")).toEqual([2.5, 1.5, 2.5, null, 7, null, 8]);
  expect(column(outcome, "nearest_id").map((id) => id && Number(id))).toEqual([8, 7, 8, null, 2, null, 11]);
  expect(outcome.table.names).not.toContain("nearest_id_new");
});

test("a saved index gives back what it holds of its table", async () => {
  expect((await build(CELLS, { output: at("cells.crcp") })).rows).toBe(4);
  const outcome = await nearest(at("cells.crcp"), { add: ["y"] });
  expect(outcome.table.names.slice(0, 5)).toEqual(["row", "id", "x", "y", "label"]);
  expect([column(outcome, "row"), column(outcome, "nearest_y")]).toEqual([
    [1, 2, 3, 5],
    [4, 0, 4, 0],
  ]);
});

test("results go to a path or a stream, and notices are data", async () => {
  const heard = [];
  const { rows, notices } = await query(CELLS, {
    output: at("pair.csv"),
    onNotice: (notice) => heard.push(notice),
  });
  const stream = new PassThrough();
  await query(CELLS, { output: stream, format: "csv" });
  expect([rows, String(stream.read())]).toEqual([1, readFileSync(at("pair.csv"), "utf8")]);
  expect(notices).toEqual(heard);
  expect(notices.map(({ level }) => level)).toEqual(["info", "doubt", "info"]);
});

test("two jobs may write one path at once, and a failed one leaves nothing behind", async () => {
  mkdirSync(at("both"));
  const output = at("both/out.csv");
  await Promise.all([nearest(CELLS, { output }), nearest(CELLS, { output })]);
  await expect(nearest(CELLS, { output, keep: ["absent"] })).rejects.toThrow("absent");
  expect(readdirSync(at("both"))).toEqual(["out.csv"]);
  expect(readFileSync(output, "utf8").split("\n")).toHaveLength(7);
  expect(process.listeners("SIGHUP")).toEqual([]);
});

test("an output inside a folder that is an input is refused", async () => {
  mkdirSync(at("parts"));
  await nearest(CELLS, { output: at("parts/0.parquet") });
  await expect(nearest(at("parts"), { output: at("parts/1.parquet") })).rejects.toThrow(
    "is inside the input",
  );
});

test("regions may be GeoJSON text", async () => {
  const regions = '{"type":"Polygon","coordinates":[[[-1,2],[5,2],[5,11],[-1,11],[-1,2]]]}';
  expect(column(await query(CELLS, { regions }), "a_row")).toEqual([2]);
});

test("info, encounters and explore are calls too", async () => {
  expect(await info(CELLS)).toMatchObject({ points: 4, color: "label" });
  expect(await info({ u: [1], v: [2] })).toEqual({ format: "table", columns: ["u", "v"] });
  const fixes = { label: [..."AABB"], x: [0, 10, 10, 0], y: [0, 0, 3, 3], t: [0, 10, 0, 10] };
  expect(column(await encounters(fixes, { maxGap: { t: 10 } }), "distance")).toEqual([3]);
  await explore(CELLS, { output: at("page.html") });
  expect(readFileSync(at("page.html"), "utf8")).toMatch(/^<!doctype html>/i);
});
