/** Tables inside zip archives and folders. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { strToU8, zipSync } from "fflate";
import { afterAll, describe, expect, test } from "vitest";
import { type Cell, readPoints, writeTable } from "../src/index.js";
import { pointsOf, read, xlsx } from "./samples.js";

const POINTS = [
  ["a", 1, 2],
  ["b", 3, 4],
];
const CSV = strToU8("label,x,y\na,1,2\nb,3,4\n");

function parquet(columns: Record<string, Cell[]>): Promise<Buffer> {
  return buffer(
    writeTable(
      "parquet",
      Object.keys(columns).map((name) => ({ name })),
      [Object.values(columns)],
    ),
  );
}

describe("a zip", () => {
  test("of one table is that table, whatever is packed beside it", async () => {
    const beside = { "README.txt": CSV, "__MACOSX/._t": CSV, "docs/": new Uint8Array(), "map.png": CSV };
    for (const table of [
      CSV,
      gzipSync(CSV),
      xlsx({ Sheet: [["label", "x", "y"], ...POINTS] }),
      await parquet({ label: ["a", "b"], x: [1, 3], y: [2, 4] }),
    ]) {
      expect(pointsOf(await read(zipSync({ ...beside, "data/t": table })))).toEqual(POINTS);
    }
  });

  test("of several tables needs one to be chosen", async () => {
    const zip = zipSync({ "routes.txt": strToU8("a,b\n"), "stops.txt": CSV });
    await expect(read(zip)).rejects.toThrow('`layer` chooses among "routes", "stops"');
    expect(pointsOf(await read(zip, { layer: "stops" }))).toEqual(POINTS);
  });

  test.each([
    ["holds another", { inner: zipSync({ t: CSV }) }],
    ["holds no table", { "README.md": CSV }],
    ["no xlsx workbook", { mimetype: CSV, "content.xml": CSV }],
  ])("that %s is refused", (words, files) => expect(read(zipSync(files))).rejects.toThrow(words));
});

describe("a folder", () => {
  const scratch = mkdtempSync(join(tmpdir(), "crcp-"));
  afterAll(() => rmSync(scratch, { recursive: true }));
  function folderOf(files: Record<string, Uint8Array>): string {
    const folder = mkdtempSync(join(scratch, "table-"));
    for (const [path, bytes] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), bytes);
    }
    return folder;
  }

  test("is one table, whose parts may order or lack columns, and whose folders give more", async () => {
    const folder = folderOf({
      _SUCCESS: CSV,
      "day=10/kind=b%2Fc/part-0.parquet": await parquet({ y: [6], x: [5] }),
      "day=9/kind=a/.part-2.parquet.crc": CSV,
      "day=9/kind=a/part-10.parquet": await parquet({ x: [3], y: [4], note: ["n"] }),
      "day=9/kind=a/part-2.parquet": await parquet({ x: [1], y: [2] }),
      "day=9/kind=__HIVE_DEFAULT_PARTITION__/part-0.parquet": await parquet({ x: [7], y: [8] }),
    });
    const data = await readPoints(folder, { color: "kind", keep: ["note"], extraAxes: ["day"] });
    expect([pointsOf(data), data.kept?.[0].labels]).toEqual([
      [
        ["a", 1, 2, 9],
        ["a", 3, 4, 9],
        ["b/c", 5, 6, 10],
      ],
      ["", "n"],
    ]);
  });

  test("is refused if it has other files, deleted rows or no table", async () => {
    const part = await parquet({ x: [1], y: [2] });
    await expect(readPoints(folderOf({ "a.parquet": part, "b.csv": CSV }))).rejects.toThrow(
      '"b.csv" in the folder',
    );
    await expect(readPoints(folderOf({ "a.parquet": part, "_delta_log/0.json": CSV }))).rejects.toThrow(
      "Delta",
    );
    await expect(readPoints(folderOf({}))).rejects.toThrow("a folder with no Parquet");
  });
});
