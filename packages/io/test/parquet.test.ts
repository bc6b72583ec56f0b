/** Parquet's logical types and nested fields. */
import { parquetMetadata, type SchemaElement } from "hyparquet";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { readRegions, readRows } from "../src/index.js";
import { boundReader, NumberReader } from "../src/portable/index.js";
import { pointsOf, read } from "./samples.js";

type Field = [element: SchemaElement, data: unknown[], children?: SchemaElement[]];

const double = (name: string): SchemaElement => ({ name, type: "DOUBLE", repetition_type: "REQUIRED" });
const XY: Field[] = [
  [double("x"), [1, 3]],
  [double("y"), [2, 4]],
];
const LABEL: Field = [{ name: "label", type: "BYTE_ARRAY", converted_type: "UTF8" }, ["a", "b"]];

function parquet(fields: Field[]): ArrayBuffer {
  const schema = fields.flatMap(([element, , children = []]) => [
    { repetition_type: "OPTIONAL" as const, ...element },
    ...children,
  ]);
  return parquetWriteBuffer({
    schema: [{ name: "root", repetition_type: "REQUIRED", num_children: fields.length }, ...schema],
    columnData: fields.map(([{ name }, data]) => ({ name, data })),
  });
}

test.each<Partial<SchemaElement>>([
  { type: "INT64" },
  { type: "FIXED_LEN_BYTE_ARRAY", type_length: 16 },
  { type: "BYTE_ARRAY" },
])("decimals in %j keep every digit", async (physical) => {
  const decimal = (name: string, scale: number): SchemaElement => ({
    name,
    ...physical,
    converted_type: "DECIMAL",
    precision: 18,
    scale,
  });
  const data = await read(
    parquet([[decimal("x", 3), [-1234n, 300n]], XY[1], [decimal("label", 0), [2n ** 53n, 2n ** 53n + 1n]]]),
  );
  expect(pointsOf(data)).toEqual([
    ["9007199254740992", -1.234, 2],
    ["9007199254740993", 0.3, 4],
  ]);
});

test.each<[Partial<SchemaElement>, unknown, string, number]>([
  [{ type: "INT32", logical_type: { type: "DATE" } }, 19753, "time", Date.UTC(2024, 0, 31)],
  [{ type: "INT32", converted_type: "TIME_MILLIS" }, 47_100_250, "clock", 47_100_250],
  [{ type: "INT64", converted_type: "TIME_MICROS" }, 47_100_000_500n, "clock", 47_100_000.5],
  [
    { type: "INT64", logical_type: { type: "TIME", isAdjustedToUTC: false, unit: "NANOS" } },
    60n * 10n ** 9n,
    "clock",
    60_000,
  ],
])("%j is a time", async (type, stored, kind, value) => {
  const data = await read(parquet([...XY, LABEL, [{ name: "t", ...type }, [stored, null]]]), {
    extraAxes: ["t"],
  });
  expect([data.axes[2].kind, pointsOf(data)]).toEqual([kind, [["a", 1, 2, value]]]);
});

test("single precision compares as it is shown", async () => {
  const single = (name: string): Field => [{ name, type: "FLOAT" }, [0.7, 20.1]];
  const file = parquet([single("x"), XY[1], LABEL, single("qv")]);
  const data = await read(file, { extraAxes: ["qv"], where: [{ column: "qv", value: "0.7" }] });
  expect(pointsOf(data)).toEqual([["a", Math.fround(0.7), 2, 0.7]]);
  expect((await boundReader(data.axes[0], new NumberReader(undefined)))("0.7")).toBe(data.coords[0]);
  const boxes = await readRegions(Buffer.from("0.7,0.7,20.1,20.1"), { axes: data.axes.slice(0, 2) });
  expect(boxes).toMatchObject({ sides: Float64Array.of(Math.fround(0.7), 0.7, Math.fround(20.1), 20.1) });
});

test("the fields of a struct are columns", async () => {
  const position: Field = [
    { name: "pos", num_children: 2 },
    [{ x: 1, y: 2 }, null],
    [double("x"), double("y")],
  ];
  const data = await read(parquet([position, LABEL]));
  expect([data.columns, pointsOf(data)]).toEqual([["pos.x", "pos.y", "label"], [["a", 1, 2]]]);
});

test("the items of a list can be named", async () => {
  const list: Field = [
    { name: "at", converted_type: "LIST", num_children: 1 },
    [
      [1, 2],
      [3, 4],
    ],
    [{ name: "list", repetition_type: "REPEATED", num_children: 1 }, double("element")],
  ];
  expect([...(await read(parquet([list, LABEL]), { coords: ["at.0", "at.1"] })).coords]).toEqual([
    1, 2, 3, 4,
  ]);
});

test("a root that is marked as repeated is read as any other", async () => {
  const bytes = Buffer.from(parquet([...XY, LABEL]));
  // In the footer the root's repetition stands just before its name. Thrift writes REPEATED, 2, as 4.
  bytes[bytes.lastIndexOf("root") - 3] = 4;
  expect(parquetMetadata(new Uint8Array(bytes).buffer).schema[0].repetition_type).toBe("REPEATED");
  expect((await read(bytes)).labels).toEqual(["a", "b"]);
});

test("raw rows keep every digit of a timestamp", async () => {
  const logical_type = { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "NANOS" } as const;
  const file = parquet([XY[0], [{ name: "t", type: "INT64", logical_type }, [1_000_000_001n, 0n]]]);
  await readRows(new Uint8Array(file), {}, async ({ types, rows }) => {
    const times = [];
    for await (const batch of rows()) times.push(...batch.map(({ cells }) => cells[1]));
    expect(types).toEqual(["number", "time"]);
    expect(times).toEqual(["1970-01-01T00:00:01.000000001Z", new Date(0)]);
  });
});
