/** The user's table comes back as it was. */
import { cellJson } from "@crcp/table";
import * as arrow from "@uwdata/flechette";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { type ReadOptions, readPoints, readRows, type TableSource } from "../src/index.js";
import {
  type AnsweredFile,
  type Chunks,
  encodeTable,
  extendTable,
  type Format,
  fetchColumns,
} from "../src/internal.js";

async function bytesOf(chunks: Chunks): Promise<Buffer> {
  const all: Uint8Array[] = [];
  for await (const chunk of chunks) all.push(Buffer.from(chunk));
  return Buffer.concat(all);
}

/** A file in which each row speaks for itself, but for those that are dropped. */
async function answered(
  given: TableSource,
  options: ReadOptions = {},
  dropped: number[] = [],
): Promise<AnsweredFile> {
  const source = typeof given === "string" ? Buffer.from(given) : given;
  const data = await readPoints(source, options);
  const points = new Int32Array(data.rowCount ?? 0).fill(-1);
  for (const [point, row] of data.rows.entries()) points[row - 1] = dropped.includes(row) ? -2 : point;
  return { name: "in", source, options, data, points };
}

const ADDED = {
  fields: [{ name: "n", type: "integer" as const }],
  columns: (points: Int32Array) => [points],
};
const extend = (format: Format, files: AnsweredFile[], keep?: string[]): Promise<Buffer> =>
  bytesOf(extendTable(format, files, ADDED, { keep }));
const back = async (
  format: Format,
  text: TableSource,
  options?: ReadOptions,
  keep?: string[],
): Promise<string> => String(await extend(format, [await answered(text, options)], keep));

describe("from CSV to CSV", () => {
  test("a line is copied as it stands, and one that is not regular is spelled anew", async () => {
    const text =
      'x,y,class,note\n"1",-2.50,"a, b","say ""hi"""\n# gone\n3,4, "b" ,é\n\n5,6,a\n,7,a,"two\r\nlines",\n8,9,z,\n';
    expect(await back("csv", text, { where: [{ column: "class", value: "z", negate: true }] })).toBe(
      'x,y,class,note,n\n"1",-2.50,"a, b","say ""hi""",0\n3,4,b,é,1\n5,6,a,,2\n,7,a,"two\nlines",\n',
    );
  });

  const harmless = ["+", "-", "-Inf", "-ve", "+33 1 2345", "-12.5%", "-1.5e-3", "a=b"];
  const formulas = ["=1+1", "@x", "-2+3", "+cmd|x", "-SUM(A1)", " =1", "＝1", "\u00a0=1"];
  test.each([undefined, ["note"]])(
    "only what could run gets an apostrophe, with the columns %j",
    async (keep) => {
      const text = `x,y,class,note\n${[...harmless, ...formulas, "a;=1", "\x1b[2J"].map((note) => `0,0,a,${note}\n`).join("")}`;
      const notes = (await back("csv", text, {}, keep))
        .split("\n")
        .slice(1, -1)
        .map((line) => line.split(",").at(-2));
      expect(notes).toEqual([...harmless, ...formulas.map((note) => `'${note}`), '"a;=1"', "\\u001b[2J"]);
    },
  );

  test.each(['class,wkt\n"a","POINT (1000 2)"\n', 'class,location\n"a","(1.5, 2.5)"\n'])(
    "lines are copied where the coordinates had to be looked for: %j",
    async (text) => {
      expect(await back("csv", text)).toBe(text.replace("\n", ",n\n").replace(/\n$/, ",0\n"));
    },
  );

  test("any separator becomes the output's", async () => {
    expect(await back("csv", "x;y;class\n1,5;2;a\n")).toBe('x,y,class,n\n"1,5",2,a,0\n');
    expect(await back("tsv", "x,y,class\n1,2,a b\n")).toBe("x\ty\tclass\tn\n1\t2\ta b\t0\n");
  });

  test("rows keep their new cells across blocks", async () => {
    const lines = Array.from(
      { length: 30_000 },
      (_, i) => `${i},0,a,${i % 999 ? "plain text that is long enough" : '"x\ny"'}`,
    );
    const expected = lines.map((line, i) => `${line},${i}\n`).join("");
    expect(
      (await back("csv", `x,y,class,note\n${lines.join("\n")}`)) === `x,y,class,note,n\n${expected}`,
    ).toBe(true);
  });
});

test("text gets a type where nothing is lost", async () => {
  const text = "x,y,class,p,log,word,code,huge\n1,2.0,7,3e-200,-inf,Inf,007,1e999\n3,4.5,8,NA,-3,Inf,1,1\n";
  const table = arrow.tableFromIPC(await extend("arrow", [await answered(text)]));
  expect(table.toArray()[0]).toEqual({
    x: 1,
    y: 2,
    class: "7",
    p: 3e-200,
    log: -Infinity,
    word: "Inf",
    code: "007",
    huge: "1e999",
    n: 0,
  });
  expect(await back("json", text, {}, ["log", "p"])).toBe(
    '{"log":"-Infinity","p":3e-200,"n":0}\n{"log":-3,"p":null,"n":1}\n',
  );
});

test("JSON's long whole numbers keep their digits", async () => {
  const text = '{"x":1,"y":2,"class":"a","key":9007199254740993}\n{"x":1,"y":2,"class":"b","key":5}\n';
  expect(await back("json", text)).toContain('"key":9007199254740993,');
  const table = arrow.tableFromIPC(await extend("arrow", [await answered(text)]), { useBigInt: true });
  expect([...table.getChild("key")]).toEqual([9007199254740993n, 5n]);
});

describe("typed columns", () => {
  const EXACT = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };
  const small = fc.integer({ min: 0, max: 100 });
  const bytes = fc.uint8Array({ minLength: 3, maxLength: 3 });
  const text = fc.string({ unit: "grapheme" });
  const millis = fc.integer({ min: -1e9, max: 1e9 }).map((seconds) => 1000 * seconds);
  const KINDS: Record<string, [arrow.DataType, fc.Arbitrary<unknown>]> = {
    nothing: [arrow.nullType(), fc.constant(null)],
    bool: [arrow.bool(), fc.boolean()],
    int8: [arrow.int8(), small],
    uint64: [arrow.uint64(), fc.bigInt(0n, 2n ** 64n - 1n)],
    half: [arrow.float16(), small],
    single: [arrow.float32(), fc.float({ noNaN: true })],
    double: [arrow.float64(), fc.double()],
    decimal: [arrow.decimal128(30, 4), fc.bigInt(-(10n ** 29n), 10n ** 29n)],
    day: [arrow.dateDay(), small.map((days) => days * 86_400_000)],
    clock: [arrow.timeMicrosecond(), small.map(BigInt)],
    naive: [arrow.timestamp(3), millis],
    zoned: [arrow.timestamp(2, "Asia/Tokyo"), millis],
    duration: [arrow.duration(1), small.map(BigInt)],
    text: [arrow.utf8(), text],
    large: [arrow.largeUtf8(), text],
    binary: [arrow.binary(), fc.uint8Array()],
    fixed: [arrow.fixedSizeBinary(3), bytes],
    category: [arrow.dictionary(arrow.utf8(), arrow.int8()), fc.constantFrom("u", "v", "w")],
    list: [arrow.list(arrow.utf8()), fc.array(fc.option(text))],
    largeList: [arrow.largeList(arrow.int32()), fc.array(small)],
    pair: [arrow.fixedSizeList(arrow.float64(), 2), fc.tuple(small, small)],
    record: [
      arrow.struct({ a: arrow.int16(), b: arrow.utf8() }),
      fc.record({ a: small, b: text }, { noNullPrototype: true }),
    ],
    map: [arrow.map(arrow.utf8(), arrow.int32()), small.map((value) => [["k", value]])],
    runs: [arrow.runEndEncoded(arrow.int32(), arrow.utf8()), fc.constantFrom("u", "v")],
    union: [
      arrow.union(1, [arrow.int32(), arrow.utf8()], [0, 1], (value) => Number(typeof value === "string")),
      fc.oneof(small, text),
    ],
  };
  const ROWS = 12;
  const tableOf = (names: string[], seed: number): arrow.Table => {
    const numbers = Array.from({ length: ROWS }, (_, i) => i);
    const values = names.map((name) => [name, fc.sample(fc.option(KINDS[name][1]), { seed, numRuns: ROWS })]);
    const types = Object.fromEntries(names.map((name) => [name, KINDS[name][0]]));
    return arrow.tableFromArrays(
      { x: numbers, y: numbers, ...Object.fromEntries(values) },
      { types, ...EXACT },
    );
  };
  const options = { colorless: true };

  test.each([
    ["arrow", Object.keys(KINDS)],
    ["parquet", Object.keys(KINDS).filter((name) => name !== "runs" && name !== "union")],
  ] as const)("keep their types and values through %s, with rows dropped or not", async (format, names) => {
    for (const [seed, dropped] of [[], [1, 5, 12], [2, 3]].entries()) {
      const file = arrow.tableToIPC(tableOf(names, seed), {}) as Uint8Array;
      const written = await extend(format, [await answered(file, options, dropped)]);
      const again = arrow.tableFromIPC(
        new Uint8Array(await extend("arrow", [await answered(written, options)], names)),
        EXACT,
      );
      const original = arrow.tableFromIPC(file, EXACT);
      for (const name of names) {
        const expected = [...original.getChild(name)].filter((_, i) => !dropped.includes(i + 1));
        expect(cellJson([name, again.getChild(name).type.typeId, ...again.getChild(name)])).toBe(
          cellJson([name, KINDS[name][0].typeId, ...expected]),
        );
      }
    }
  });

  test("are null in the rows of a file that lacks them", async () => {
    const names = Object.keys(KINDS);
    const files = [await answered(tableOf(names, 1), options), await answered("x,y\n0,0\n", options)];
    const table = arrow.tableFromIPC(await extend("arrow", files), EXACT);
    expect([table.numRows, ...names.map((name) => table.getChild(name).at(ROWS))]).toEqual([
      ROWS + 1,
      ...names.map(() => null),
    ]);
  });

  test("of times have one precision as text, and a zone only if they had one", async () => {
    const columns = { x: [0, 1], y: [0, 1], t: [0, 1500], naive: [0, 60_000], day: [0, 86_400_000] };
    const types = { t: arrow.timestamp(3, "UTC"), naive: arrow.timestamp(2), day: arrow.dateDay() };
    expect(
      (await back("csv", arrow.tableFromArrays(columns, { types }), options)).split("\n").slice(1, 3),
    ).toEqual([
      "0,0,1970-01-01T00:00:00.000Z,1970-01-01T00:00:00,1970-01-01,0",
      "1,1,1970-01-01T00:00:01.500Z,1970-01-01T00:01:00,1970-01-02,1",
    ]);
  });
});

test("GeoJSON keeps each feature's own members once, and a plain table gets points", async () => {
  const feature = {
    type: "Feature",
    id: 4,
    properties: { class: "a", more: { b: 1 } },
    geometry: { type: "Point", coordinates: [1, 2] },
  };
  const text = await back("geojson", JSON.stringify({ type: "FeatureCollection", features: [feature] }));
  expect(text.split("\n")[1]).toBe(
    JSON.stringify({ ...feature, properties: { ...feature.properties, n: 0 } }),
  );
  const { features } = JSON.parse(await back("geojson", "lat,lon,class\n,1,a\n2,1,b\n"));
  expect(features.map(({ geometry }: typeof feature) => geometry)).toEqual([null, feature.geometry]);
});

test("columns are fetched for the rows that are wanted, in their order", async () => {
  const files = [
    await answered("x,y,class,size\n0,0,a,1.5\n0,0,b,2.5\n"),
    await answered("x,y,class\n0,0,c\n"),
  ];
  const wanted = { file: Int32Array.of(0, 1, -1, 0), row: Int32Array.of(2, 1, 0, 2) };
  const { fields, vectors } = await fetchColumns(files, ["size", "class"], wanted);
  expect(String(await bytesOf(encodeTable("json", { fields, batches: [vectors] }))).split("\n", 4)).toEqual([
    '{"size":2.5,"class":"b"}',
    '{"size":null,"class":"c"}',
    '{"size":null,"class":null}',
    '{"size":2.5,"class":"b"}',
  ]);
});

describe("an answer", () => {
  const fields = [
    { name: "kind", type: "text" },
    { name: "at", type: "time" },
    { name: "distance", type: "number" },
  ] as const;
  const batches = [
    [{ codes: Int32Array.of(1), labels: ["=a", "b"] }, Float64Array.of(0), Float64Array.of(10 / 3)],
    [{ codes: Int32Array.of(0, -1), labels: ["=a"] }, Float64Array.of(250, NaN), Float64Array.of(20, NaN)],
  ];

  test.each([
    [
      "csv",
      "kind,at,distance\nb,1970-01-01T00:00:00.000Z,3.3333333333333335\n'=a,1970-01-01T00:00:00.250Z,20\n,,\n",
    ],
    [
      "text",
      "kind  at                           distance\nb     1970-01-01T00:00:00.000Z  3.333333333\n=a    1970-01-01T00:00:00.250Z           20\n\n",
    ],
  ] as const)("is written as %s", async (format, text) => {
    expect(String(await bytesOf(encodeTable(format, { fields, batches })))).toBe(text);
  });

  test.each(["parquet", "arrow"] as const)("is written as %s", async (format) => {
    const cells: unknown[] = [];
    await readRows(await bytesOf(encodeTable(format, { fields, batches })), {}, async ({ rows }) => {
      for await (const batch of rows()) cells.push(...batch.map((row) => row.cells));
    });
    expect(cells).toEqual([
      ["b", new Date(0), 10 / 3],
      ["=a", new Date(250), 20],
      [null, null, null],
    ]);
  });
});

test("points are read from columns in memory", async () => {
  const { coords, labels } = await readPoints({ x: Float64Array.of(1, 3), y: [2, 4], class: ["a", "b"] });
  expect([[...coords], labels]).toEqual([
    [1, 2, 3, 4],
    ["a", "b"],
  ]);
  await expect(readPoints({ x: [1], y: [] })).rejects.toThrow("one length");
});
