import {
  columnFromArray,
  float64,
  int64,
  list,
  TimeUnit,
  tableFromColumns,
  tableFromIPC,
  tableToIPC,
  timestamp,
  uint8,
} from "@uwdata/flechette";
import { describe, expect, test } from "vitest";
import {
  type Cell,
  type ColumnBatch,
  cellText,
  type OutputColumn,
  readRows,
  writeTable,
} from "../src/index.js";
import { fixture, pointsOf, read } from "./samples.js";

const POINTS = [
  ["a", 1.5, 2],
  ["b", 3, 4],
];

describe("Arrow from pyarrow", () => {
  test.each(["lz4.feather", "zstd.feather", "stream.arrows", "geoarrow.feather"])(
    "%s gives its points",
    async (name) => {
      const data = await read(fixture(name));
      expect([pointsOf(data), [...data.rows], data.geographic]).toEqual([
        POINTS,
        [1, 3],
        name.startsWith("geo"),
      ]);
      await expect(read(fixture(name).subarray(0, -20))).rejects.toThrow("the Arrow file is cut short");
    },
  );

  test("keeps long ids, decimals, 32-bit floats and times as they were written", async () => {
    const data = await read(fixture("lz4.feather"), { keep: ["id", "price", "qv", "clock", "time", "note"] });
    expect(data.kept?.map(({ labels }) => labels)).toEqual([
      ["4611686018427387905", "4611686018427387906"],
      ["9007199254740993.5", "-0.25"],
      ["0.7", "0.1"],
      ["13:05:00.25", "00:01:00"],
      ["2024-01-31T13:05:00.000Z"],
      ["é".repeat(99), "short"],
    ]);
  });

  test("a stream with no end gets a warning, and a buffer that claims too much is refused", async () => {
    expect((await read(fixture("stream.arrows").subarray(0, -8))).warnings.join()).toContain(
      "may be cut short",
    );
    const file = fixture("zstd.feather");
    file.writeBigInt64LE(2n ** 40n, file.indexOf("28b52ffd", 0, "hex") - 8);
    await expect(read(file)).rejects.toThrow("larger than the limit");
  });
});

describe("AnnData", () => {
  const file = fixture("cells.h5ad.gz");

  test("gives obsm's spatial entry, and obs in each of its encodings", async () => {
    const data = await read(file, { keep: ["count", "in_tissue", "qv"] });
    expect([pointsOf(data), [...data.rows], data.ids?.at(1)]).toEqual([POINTS, [1, 3], "ÅAT-1"]);
    expect(data.kept?.map(({ labels }) => labels)).toEqual([
      ["7", ""],
      ["true", "false"],
      ["0.7", "0.1"],
    ]);
  });

  test("gives another entry by name, be it a matrix or a data frame", async () => {
    expect(pointsOf(await read(file, { layer: "X_pca" }))[1]).toEqual(["b", 8, 9, 10, 11]);
    expect(pointsOf(await read(file, { layer: "obsm/frame" }))[1]).toEqual(["b", 7, 10]);
    await expect(read(file, { layer: "spacial" })).rejects.toThrow('did you mean "spatial"');
  });

  test("is refused by name if it is cut, and leaves the library working", async () => {
    await expect(read(file.subarray(0, 9000))).rejects.toThrow(/\.h5ad file cannot be read: truncated/);
    expect(pointsOf(await read(file))).toEqual(POINTS);
  });
});

describe.each(["parquet", "arrow"] as const)("a table written as %s", (format) => {
  async function write(columns: OutputColumn[], batches: Iterable<ColumnBatch>): Promise<Buffer> {
    const pieces: Uint8Array[] = [];
    for await (const piece of writeTable(format, columns, batches)) pieces.push(piece);
    return Buffer.concat(pieces);
  }
  const rowsOf = (file: Buffer): Promise<Cell[][]> =>
    readRows(file, {}, async ({ rows }) => {
      const all: Cell[][] = [];
      for await (const batch of rows())
        for (const { cells } of batch) all.push(cells.map((cell) => cell ?? null));
      return all;
    });

  test("keeps each type, missing values and labels exactly", async () => {
    const time = new Date(Date.UTC(2024, 0, 31));
    const columns: OutputColumn[] = [
      { name: "a.b", type: "integer" },
      ...["distance", "label", "time", "flag", "id"].map((name) => ({ name })),
    ];
    const batch = [
      Int32Array.of(1, 2),
      [0.1, NaN],
      ["=1+1 ", "007"],
      [time, undefined],
      [null, false],
      [2n ** 62n + 1n, null],
    ];
    expect(await rowsOf(await write(columns, [batch]))).toEqual([
      [1n, 0.1, "=1+1 ", time, null, 2n ** 62n + 1n],
      [2n, null, "007", null, false, null],
    ]);
    expect(await rowsOf(await write(columns, []))).toEqual([]);
  });

  test("goes out in pieces before its last rows are made", async () => {
    let made = 0;
    function* batches(): Generator<ColumnBatch> {
      for (; made < 140_000; made += 10_000)
        yield [Float64Array.from({ length: 10_000 }, (_, i) => made + i)];
    }
    const pieces: Uint8Array[] = [];
    const progress: number[] = [];
    for await (const piece of writeTable(format, [{ name: "n", type: "number" }], batches())) {
      pieces.push(piece);
      progress.push(made);
    }
    const rows = await rowsOf(Buffer.concat(pieces));
    expect([progress[0], rows.length, rows.every(([n], i) => n === i)]).toEqual([60_000, 140_000, true]);
    if (format === "arrow") expect(tableFromIPC(new Uint8Array(Buffer.concat(pieces))).numRows).toBe(140_000);
  });

  test("refuses a value that does not fit its column", () =>
    expect(write([{ name: "n", type: "integer" }], [[[1, 1.5]]])).rejects.toThrow('row 2, column "n"'));
});

test.each([
  ["# made by a program\n@<TRIPOS>MOLECULE\nligand\n 2 1 0\n", "MOL2"],
  ["water\n\n\n  3  2  0  0  0  0  0  0  0  0999 V2000\n", "SDF"],
  ['{"type":"Topology","arcs":[]}', "TopoJSON"],
  ["ply\nformat ascii 1.0\nend_header\n1 2 3\n", "PLY"],
  ["\x93NUMPY\x01\x00", "NumPy"],
  ["II*\x00\x08\x00\x00\x00", "an image"],
  ["\x00\x00\x07\xcb\x00\x00\x00\x03", "XTC"],
  ["FEA1\x00\x00\x00\x00", "Feather of version 1"],
])("%j is named as %s", (content, name) =>
  expect(read(Buffer.from(content, "latin1"))).rejects.toThrow(name),
);

test("raw rows of Arrow have their types, their lists, and every digit of a time", async () => {
  const columns = {
    size: columnFromArray([1, 2], float64()),
    list: columnFromArray([[2n ** 60n], []], list(int64())),
    small: columnFromArray([[1, 2], [3]], list(uint8())),
    time: columnFromArray([-0.5, 1000], timestamp(TimeUnit.MICROSECOND)),
  };
  await readRows(tableToIPC(tableFromColumns(columns), {}) as Uint8Array, {}, async ({ types, rows }) => {
    const texts = [];
    for await (const batch of rows()) texts.push(...batch.map(({ cells }) => cells.map(cellText)));
    expect(types).toEqual(["number", undefined, undefined, "time"]);
    expect(texts).toEqual([
      ["1", "[1152921504606846976]", "[1,2]", "1969-12-31T23:59:59.999500Z"],
      ["2", "[]", "[3]", "1970-01-01T00:00:01.000Z"],
    ]);
  });
});
