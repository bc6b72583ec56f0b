/** What ECMA-376 allows, beyond the spellings of Excel itself. */
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { afterEach, expect, test, vi } from "vitest";
import { pointsOf, read, xlsx } from "./samples.js";

afterEach(() => vi.unstubAllEnvs());

/** Replaces text in every part of a workbook. */
function edited(workbook: Uint8Array, ...edits: [string, string][]): Uint8Array {
  const parts = Object.entries(unzipSync(workbook)).map(([name, bytes]) => [
    name,
    strToU8(edits.reduce((xml, [from, to]) => xml.replace(from, to), strFromU8(bytes))),
  ]);
  return zipSync(Object.fromEntries(parts));
}

const HEADER = ["x", "y", "label", "t"];
const timed = (serial: number): Uint8Array => xlsx({ Sheet: [HEADER, [1, 2, "a", { serial }]] });

async function timeIn(workbook: Uint8Array): Promise<[string, number]> {
  const { axes, coords } = await read(workbook, { extraAxes: ["t"] });
  return [axes[2].kind, coords[2]];
}

test.each(["1", "true"])("date1904=%s moves dates, and leaves times of day alone", async (truth) => {
  const epoch: [string, string] = ["<sheets>", `<workbookPr date1904="${truth}"/><sheets>`];
  expect(await timeIn(edited(timed(43860.5), epoch))).toEqual(["time", Date.UTC(2024, 0, 31, 12)]);
  expect(await timeIn(edited(timed(0.25), epoch))).toEqual(["clock", 6 * 3_600_000]);
});

test("a date stored as ISO 8601 does not depend on the machine's zone", async () => {
  vi.stubEnv("TZ", "America/New_York");
  const workbook = edited(timed(7), ["><v>7<", ' t="d"><v>2024-01-31T13:05:00.250<']);
  expect(await timeIn(workbook)).toEqual(["time", Date.UTC(2024, 0, 31, 13, 5, 0, 250)]);
});

test.each([
  ["yyyy-mm-ddThh:mm:ssZ", "time"],
  ["yyyymmdd", "time"],
  ["[$-409]d mmm yyyy hh:mm:ss.000;@", "time"],
  ["0.0 &quot;days&quot;", "number"],
  ["[Red]General\\m", "number"],
])("the format %s makes a %s", async (code, kind) => {
  const workbook = edited(
    timed(45322),
    ['numFmtId="22"', 'numFmtId="164"'],
    ["<cellXfs>", `<numFmts><numFmt numFmtId="164" formatCode="${code}"/></numFmts><cellXfs>`],
  );
  expect(await timeIn(workbook)).toEqual([kind, kind === "time" ? Date.UTC(2024, 0, 31) : 45322]);
});

test("a visible sheet comes first, and its hidden rows are counted", async () => {
  const workbook = edited(
    xlsx({ Old: [HEADER, [9, 9, "z"]], "Né &amp; new": [HEADER, [1, 2, "a"], [3, 4, "b"]] }),
    ['name="Old"', 'name="Old" state="veryHidden"'],
    ['<row r="3"', '<row r="3" hidden="true"'],
  );
  const data = await read(workbook);
  expect([data.labels, data.notices[1]]).toEqual([["a", "b"], expect.stringContaining("1 hidden row")]);
  expect((await read(workbook, { sheet: "Old" })).labels).toEqual(["z"]);
});

test("a label merged over several rows holds for each", async () => {
  const rows = [
    [null, ...HEADER],
    [null, 1, 2, "a"],
    [null, 3, 4],
    [null, 5, 6, "b"],
  ];
  const merged = '</sheetData><mergeCells><mergeCell ref="D4:D5"/></mergeCells>';
  const data = await read(edited(xlsx({ Sheet: rows }, 3), ["</sheetData>", merged]));
  expect(pointsOf(data)).toEqual([
    ["a", 1, 2],
    ["a", 3, 4],
    ["b", 5, 6],
  ]);
});

test("a stray value or an empty styled cell in a far corner costs nothing", async () => {
  const far = '<row r="1048576"><c r="CP1048576"><v>9</v></c><c r="XFD1048576" s="1"/></row></sheetData>';
  const data = await read(edited(xlsx({ Sheet: [HEADER, [1, 2, "a"], [3, 4, "b"]] }), ["</sheetData>", far]));
  expect([data.labels, data.columns]).toEqual([
    ["a", "b"],
    [...HEADER, "5"],
  ]);
});

test("shared and rich texts, cells without names, prefixes and errors are read as the standard says", async () => {
  const rich =
    "<x:si><x:r><x:t>a_x0026_</x:t></x:r><x:r><x:t>b</x:t></x:r><x:rPh><x:t>sound</x:t></x:rPh></x:si>";
  const row = (x: string) => `<row>${x}<c><v>2</v></c><c t="s"><v>0</v></c></row>`;
  const rows = row("<c><f>3+4</f><v>7</v></c>") + row('<c t="e"><v>#DIV/0!</v></c>');
  const parts = unzipSync(edited(xlsx({ Sheet: [HEADER] }), ["</sheetData>", `${rows}</sheetData>`]));
  const data = await read(
    zipSync({ ...parts, "xl/sharedStrings.xml": strToU8(`<x:sst xmlns:x="m">${rich}</x:sst>`) }),
  );
  expect(pointsOf(data)).toEqual([["a&b", 7, 2]]);
});
