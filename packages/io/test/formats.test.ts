import { gzipSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { feature, pointsOf, read, xlsx } from "./samples.js";

const POINTS = [
  ["a", 1.5, 2],
  ["b", 3, 4],
];

describe("JSON", () => {
  const records = [
    { x: 1.5, y: 2, label: "a" },
    { label: "b", y: "4", x: 3 },
  ];
  const lines = records.map((record) => JSON.stringify(record));

  test.each([
    ["an array", JSON.stringify(records, null, 2)],
    ["lines", lines.join("\r\n")],
    ["a text sequence", lines.map((line) => `\x1e${line}\n`).join("")],
    ["a list under a key", JSON.stringify({ count: 2, tags: ["]"], data: records, next: null })],
    ["arrays under a header", '[["x","y","label"],[1.5,2,"a"],[3,4,"b"]]'],
    ["lines of arrays", '["x","y","label"]\n[1.5,2,"a"]\n[3,4,"b"]'],
    ["nested positions", '[{"pos":[1.5,2],"label":"a"},{"pos":[3,4],"label":"b"}]'],
    ["lines that hold lists", lines.map((line) => line.replace("{", '{"data":[{"n":1}],')).join("\n")],
    ["a comment and a last comma", `// export\n[${lines.join(",")},]`],
  ])("%s gives the same points", async (_, text) => expect(pointsOf(await read(text))).toEqual(POINTS));

  test("64-bit ids stay exact, long decimals stay numbers, and NaN is missing", async () => {
    const text =
      '[{"id":18446744073709551615,"x":0.12345678901234567,"y":2,"label":"NaN \\" 1234567890123456789"},{"x":NaN}]';
    const data = await read(text);
    expect([data.ids?.at(0), data.leftOut[0].firstRow]).toEqual(["18446744073709551615", 2]);
    expect(pointsOf(data)).toEqual([['NaN " 1234567890123456789', Number("0.12345678901234567"), 2]]);
  });

  test("a key that first occurs late is found when it is named", async () => {
    const text = JSON.stringify([...Array(30_000).fill({ x: 1, y: 2 }), { x: 3, y: 4, late: "b" }]);
    expect(pointsOf(await read(text, { color: "late" }))).toEqual([["b", 3, 4]]);
  });

  test.each([
    [`[${lines[0]},\n${lines[1]}`, /cut short at line 2/],
    [`[${lines[0]},\n{"x": 1 "y": 2}]`, /record at line 2/],
    [`[${lines[0]}, 5]`, /expected a JSON object/],
    ['{"x":[1,2],"y":[3,4],"label":["a","b"]}', /not a list of records/],
    ["[".repeat(100_000), /nested deeper/],
  ])("a faulty document is refused with its cause (%#)", (text, message) =>
    expect(read(text)).rejects.toThrow(message),
  );
});

describe("GeoJSON", () => {
  const features = [feature([1.5, 2, 99], { label: "a", lat: 50, lon: 50 }), feature([3, 4], { label: "b" })];
  const crs = (name: string): object => ({ type: "name", properties: { name } });

  test("the geometry gives longitude and latitude, whatever the properties say", async () => {
    for (const text of [
      JSON.stringify({ features }),
      features.map((one) => JSON.stringify(one)).join("\n"),
    ]) {
      const data = await read(text);
      expect([pointsOf(data), data.geographic]).toEqual([POINTS, true]);
    }
  });

  test("a feature is known by its geometry, however its type is spelled", async () => {
    const text = JSON.stringify({ features }).replace("Feature", "feature");
    expect(pointsOf(await read(text))).toEqual(POINTS);
  });

  test("other geometries can be left out, and keep their row numbers", async () => {
    const others = [
      feature(
        [
          [0, 0],
          [1, 1],
        ],
        { label: "c" },
        "LineString",
      ),
      { type: "Feature", geometry: null },
    ];
    const data = await read(JSON.stringify({ features: [...others, ...features] }), { centroids: false });
    expect([...data.rows]).toEqual([3, 4]);
    expect(data.warnings).toEqual([
      "left out 1 row, first row 1: the geometry is a line, not a point; `centroids: true` takes its centroid",
      "left out 1 row, first row 2: no geometry",
    ]);
  });

  test.each([
    ["urn:ogc:def:crs:OGC:1.3:CRS84", true],
    ["urn:ogc:def:crs:EPSG::4326", true],
    ["EPSG:4269", true],
    ["urn:ogc:def:crs:EPSG::3857", true],
    ["EPSG:32631", false],
  ])("%s is in degrees: %s", async (name, geographic) => {
    expect((await read(JSON.stringify({ features, crs: crs(name) }))).geographic).toBe(geographic);
  });

  test("a projection is not taken for degrees in a long file, wherever it is stated", async () => {
    const many = Array(10_000).fill(features[1]);
    expect((await read(JSON.stringify({ crs: crs("EPSG:3395"), features: many }))).geographic).toBe(false);
    await expect(read(JSON.stringify({ features: many, crs: crs("EPSG:3395") }))).rejects.toThrow(
      "`geographic: false`",
    );
  });
});

describe("Parquet", () => {
  const columnData = [
    { name: "x", data: [1.5, null, 3], type: "DOUBLE" as const },
    { name: "y", data: [2, 0, 4], type: "FLOAT" as const },
    { name: "label", data: ["a", "a", "b"].map((label) => Buffer.from(label)), type: "BYTE_ARRAY" as const },
    { name: "id", data: [2n ** 62n + 1n, 0n, 2n ** 62n + 2n], type: "INT64" as const },
  ];

  /** A zstd frame that holds its bytes in one raw block. */
  function zstd(bytes: Uint8Array): Uint8Array {
    const block = (bytes.length << 3) | 1;
    return Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0x20, bytes.length, block & 255, block >> 8, 0, ...bytes);
  }

  test.each(["SNAPPY", "GZIP", "ZSTD"] as const)(
    "%s pages, binary labels and 64-bit ids are read",
    async (codec) => {
      const compressors = { GZIP: (bytes: Uint8Array) => gzipSync(bytes), ZSTD: zstd };
      const data = await read(parquetWriteBuffer({ columnData, codec, compressors, rowGroupSize: 2 }));
      expect([pointsOf(data), [...data.rows], data.ids?.at(1)]).toEqual([
        POINTS,
        [1, 3],
        "4611686018427387906",
      ]);
    },
  );

  test("a page header that lacks a length is refused", async () => {
    const bytes = new Uint8Array(parquetWriteBuffer({ columnData }));
    // The number of the header's second field, its unpacked size, becomes that of an unknown field.
    bytes[6] = 0xf5;
    await expect(read(bytes)).rejects.toThrow("uncompressed_page_size is missing");
  });

  test("a cut file is refused by name", async () => {
    await expect(read(parquetWriteBuffer({ columnData }).slice(0, 100))).rejects.toThrow(
      "Parquet file is cut short",
    );
  });

  function geoParquet(crs: unknown): ArrayBuffer {
    const points = [
      "0101000000000000000000f83f0000000000000040",
      "010200000000000000",
      // Big-endian, with a reference system and a z.
      "00a0000001000010e6400800000000000040100000000000004014000000000000",
    ];
    const geo = { primary_column: "shape", columns: { shape: { encoding: "WKB", crs } } };
    return parquetWriteBuffer({
      columnData: [
        { name: "shape", data: points.map((hex) => Buffer.from(hex, "hex")), type: "BYTE_ARRAY" },
        columnData[2],
      ],
      kvMetadata: [{ key: "geo", value: JSON.stringify(geo) }],
    });
  }

  test.each([
    [undefined, true],
    [{ type: "GeographicCRS" }, true],
    [{ type: "CompoundCRS", components: [{ type: "GeographicCRS" }] }, true],
    [{ type: "ProjectedCRS", base_crs: { type: "GeographicCRS" } }, false],
    [null, false],
  ])("WKB points under %j are in degrees: %s", async (crs, geographic) => {
    const data = await read(geoParquet(crs));
    expect([pointsOf(data), data.geographic, data.leftOut[0].firstRow]).toEqual([POINTS, geographic, 2]);
  });
});

describe("xlsx", () => {
  const table = [
    ["Survey"],
    [],
    ["x", "y", "label", "time"],
    [1.5, 2, "a", { serial: 45322.5 + 7 / 86400 }],
    [],
    ["3", 4, "b", { serial: 45323 }],
  ];

  test("the first sheet with values is read, below its title, with times to the second", async () => {
    const data = await read(xlsx({ Notes: [["Read me"]], Cells: table }), { extraAxes: ["time"] });
    expect(pointsOf(data)).toEqual([
      [...POINTS[0], Date.UTC(2024, 0, 31, 12, 0, 7)],
      [...POINTS[1], Date.UTC(2024, 1, 1)],
    ]);
    expect(data.notices[0]).toContain('read the sheet "Cells"');
  });

  test("a sheet is chosen by name", async () => {
    const workbook = xlsx({
      Cells: table,
      Other: [
        ["x", "y", "label"],
        [7, 8, "c"],
      ],
    });
    expect(pointsOf(await read(workbook, { sheet: "other" }))).toEqual([["c", 7, 8]]);
    await expect(read(workbook, { sheet: "Otter" })).rejects.toThrow('did you mean "Other"');
  });
});
