import { gzipSync } from "node:zlib";
import { CrcpError } from "@crcp/geometry";
import fc from "fast-check";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import type { ReadOptions } from "../src/index.js";
import { feature, mmcif, pdbAtom, read, xlsx } from "./samples.js";

const CSV = 'Title\nid;x;y;label;time\n1;1,5;2;"a; ""b""";31/01/2024 10:00\n2;3;4;é;2024-02-01T10:00+01:00\n';
const records = [
  { x: 1, y: 2, label: "a", more: { list: [1] } },
  { x: 3, y: 4, label: "b" },
];
const features = [feature([1, 2], { label: "a" }), feature([3, 4], { label: "b" })];

const columnData = [
  { name: "x", data: [1.5, null] },
  { name: "y", data: [2, 4] },
  { name: "label", data: ["a", "b"] },
];

const SAMPLES: [string, string | Uint8Array, ReadOptions?][] = [
  ["CSV", CSV, { extraAxes: ["time"] }],
  ["UTF-16", Buffer.from(`\uFEFF${CSV}`, "utf16le")],
  ["gzip", gzipSync(CSV)],
  ["aligned text", '# x  y  label\n1.5  2  "a b"\n3    4  c\n'],
  ["JSON", JSON.stringify({ data: records }, null, 1)],
  ["JSON Lines", records.map((record) => JSON.stringify(record)).join("\n")],
  ["JSON arrays", '[["x","y","label"],[1,2,"a"],[3,4,"b"]]'],
  ["GeoJSON", JSON.stringify({ crs: { properties: { name: "EPSG:4326" } }, features })],
  ["PDB", `MODEL        1\n${pdbAtom({ altLoc: "A" })}${pdbAtom({ chain: "B" })}ENDMDL\n`],
  ["Parquet", new Uint8Array(parquetWriteBuffer({ columnData }))],
  ["mmCIF", mmcif(`ATOM O "O5'" . DA A 7 1 2 3 H 1\nATOM C CA A GLY B 8 4 5 6 L 1`)],
  [
    "xlsx",
    xlsx({
      Sheet: [
        ["x", "y", "label"],
        [1, 2, "a"],
      ],
    }),
  ],
];

/** At a place, remove some bytes and put in others: random ones, or ones that mean something to a parser. */
const edit = fc.record({
  place: fc.nat(),
  remove: fc.constantFrom(0, 0, 1, 1, 2, 8, 1e6),
  insert: fc.oneof(
    fc.uint8Array({ maxLength: 2 }),
    fc
      .constantFrom(..."\"'\n\r,;[]{}#\\ -.e9", "null", "[]", "{}", "loop_", "\n;", "END\n")
      .map((text) => Buffer.from(text)),
  ),
});

test.each(SAMPLES)("mutated %s gives sound points or an error of ours", async (_, sample, options) => {
  expect((await read(sample, options)).rows.length).toBeGreaterThan(0);
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), async (edits) => {
    let bytes = Buffer.from(sample);
    for (const { place, remove, insert } of edits) {
      const at = place % (bytes.length + 1);
      bytes = Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + remove)]);
    }
    const data = await read(bytes, options).catch((error) => {
      if (!(error instanceof CrcpError)) throw error;
    });
    if (!data) return;
    expect(data.coords.length).toBe(data.dims * data.colors.length);
    expect(data.coords.every(Number.isFinite) && data.colors.every((color) => data.labels[color])).toBe(true);
  });
  await fc.assert(property, { seed: 6, numRuns: 600 });
});
