/** A table of any types comes back from Parquet and Arrow as it went in. */

import type { Cell, DataType, Schema, Table, Vector } from "@crcp/table";
import {
  cellsOf,
  contextOf,
  counting,
  dictionaryOf,
  fieldOf,
  Input,
  labelVector,
  numberVector,
  take,
} from "@crcp/table";
import * as arrow from "@uwdata/flechette";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { openArrow, tableOfFile } from "../src/arrow/arrow.js";
import { encodeArrow } from "../src/arrow/write.js";
import { openParquet } from "../src/parquet/parquet.js";
import { encodeParquet } from "../src/parquet/write.js";

type Kind = [type: () => DataType, values: fc.Arbitrary<unknown>];
type Format = keyof typeof FORMATS;

const FORMATS = { parquet: [encodeParquet, openParquet], arrow: [encodeArrow, openArrow] } as const;
const { TimeUnit, IntervalUnit } = arrow;

const text = fc.string({ unit: "grapheme", maxLength: 14 }).filter((value) => !value.includes("\ufeff"));
const bytes = fc.uint8Array({ maxLength: 14 });
const whole = (bits: number, signed: boolean): fc.Arbitrary<number | bigint> => {
  const min = signed ? -(2n ** BigInt(bits - 1)) : 0n;
  return fc.bigInt(min, min + 2n ** BigInt(bits) - 1n).map((value) => (bits < 64 ? Number(value) : value));
};
const milliseconds = fc.integer({ min: -1e12, max: 4e12 });
const unscaled = (digits: number) => fc.bigInt(1n - 10n ** BigInt(digits), 10n ** BigInt(digits) - 1n);

const SHARED: Kind[] = [
  [arrow.nullType, fc.constant(null)],
  [arrow.bool, fc.boolean()],
  ...([8, 16, 32, 64] as const).flatMap((bits) =>
    [true, false].map((signed): Kind => [() => arrow.int(bits, signed), whole(bits, signed)]),
  ),
  [arrow.float16, fc.integer({ min: -999, max: 999 }).map((n) => n / 4)],
  [arrow.float32, fc.float()],
  [arrow.float64, fc.double()],
  [arrow.utf8, text],
  [arrow.largeUtf8, text],
  [arrow.binary, bytes],
  [arrow.largeBinary, bytes],
  [() => arrow.fixedSizeBinary(3), fc.uint8Array({ minLength: 3, maxLength: 3 })],
  [() => arrow.decimal32(9, 2), fc.integer({ min: -9999, max: 9999 })],
  [() => arrow.decimal64(18, 4), unscaled(18)],
  [() => arrow.decimal128(38, 9), unscaled(38)],
  [() => arrow.decimal256(70, 0), unscaled(70)],
  [arrow.dateDay, fc.integer({ min: -9e4, max: 9e4 }).map((day) => day * 86_400_000)],
  [arrow.timeMillisecond, fc.nat(86_399_999)],
  [arrow.timeMicrosecond, fc.bigInt(0n, 86_399_999_999n)],
  [arrow.timeNanosecond, fc.bigInt(0n, 86_399_999_999_999n)],
  ...[TimeUnit.MILLISECOND, TimeUnit.MICROSECOND, TimeUnit.NANOSECOND].flatMap((unit) =>
    [null, "UTC", "Asia/Kolkata"].map((zone): Kind => [() => arrow.timestamp(unit, zone), milliseconds]),
  ),
  ...Object.values(TimeUnit).map((unit): Kind => [() => arrow.duration(unit), whole(64, true)]),
  [() => arrow.interval(IntervalUnit.YEAR_MONTH), whole(32, true)],
  [() => arrow.interval(IntervalUnit.DAY_TIME), fc.tuple(whole(32, true), whole(32, true))],
  [() => arrow.dictionary(arrow.utf8(), arrow.int8(), true), fc.constantFrom("low", "mid", "high", "")],
  [() => arrow.dictionary(arrow.largeUtf8(), arrow.uint32()), text],
];
/** Parquet stores these in other units. */
const COARSE: Kind[] = [
  [arrow.dateMillisecond, fc.integer({ min: -9e4, max: 9e4 }).map((day) => day * 86_400_000)],
  [arrow.timeSecond, fc.nat(86_399)],
  [() => arrow.timestamp(TimeUnit.SECOND, "Europe/Oslo"), fc.nat(2e9).map((second) => 1000 * second)],
];
const ARROW_ONLY: Kind[] = [
  [() => arrow.interval(IntervalUnit.MONTH_DAY_NANO), fc.tuple(fc.nat(), fc.nat(), fc.nat())],
  [() => arrow.dictionary(arrow.float64()), fc.constantFrom(0.5, 2, 7)],
  [() => arrow.runEndEncoded(arrow.int32(), arrow.utf8()), fc.constantFrom("a", "b")],
  ...[0, 1].map(
    (mode): Kind => [
      () =>
        arrow.union(mode as 0, [arrow.utf8(), arrow.float64()], [0, 1], (value) =>
          Number(typeof value === "number"),
        ),
      fc.oneof(text, fc.double()),
    ],
  ),
];

const NESTINGS: ((kind: Kind) => Kind)[] = [
  ([type, values]) => [() => arrow.list(type()), fc.array(fc.option(values), { maxLength: 3 })],
  ([type, values]) => [() => arrow.largeList(type()), fc.array(fc.option(values), { maxLength: 3 })],
  ([type, values]) => [() => arrow.fixedSizeList(type(), 2), fc.tuple(values, fc.option(values))],
  ([type, values]) => [
    () => arrow.struct({ a: type(), "b.c": arrow.utf8() }),
    fc.record({ a: fc.option(values), "b.c": text }),
  ],
  ([type, values]) => [
    () => arrow.map(arrow.utf8(), type()),
    fc.array(fc.tuple(text, values), { maxLength: 2 }),
  ],
];

/** Each kind once, some of them nested, in a few batches whose dictionaries differ. */
function tables(kinds: readonly Kind[]): fc.Arbitrary<{ schema: Schema; batches: Vector[][] }> {
  const nestings = fc.array(fc.constantFrom(...NESTINGS), { maxLength: 2 });
  // The library builds no nulls inside another type.
  const nested = kinds.map((kind) =>
    nestings.map((some) =>
      kind[0] === arrow.nullType ? kind : some.reduce((inner, nest) => nest(inner), kind),
    ),
  );
  const lengths = fc.array(fc.integer({ min: 1, max: 9 }), { maxLength: 3 });
  return fc.tuple(fc.tuple(...nested), lengths).chain(([chosen, counts]) => {
    const fields = chosen.map(([type], i) => ({
      ...fieldOf(`c ${i}.é`, type()),
      metadata: new Map([["unit", `${i}`]]),
    }));
    const vector = ([type, values]: Kind, length: number) =>
      fc
        .array(fc.option(values), { minLength: length, maxLength: length })
        .map((cells) => arrow.columnFromArray(cells, type(), { useBigInt: true }).data[0] as Vector)
        // The library leaves the items of a null in a fixed list unset. A copy has them.
        .map((built) => take(built, counting(0, length)));
    const batches = fc.tuple(
      ...counts.map((length) => fc.tuple(...chosen.map((kind) => vector(kind, length)))),
    );
    return batches.map((made) => ({
      schema: { fields, metadata: new Map([["note", "kept"]]) },
      batches: made,
    }));
  });
}

async function collect(pieces: AsyncIterable<Uint8Array> | undefined): Promise<Uint8Array> {
  const all = [];
  for await (const piece of pieces ?? []) all.push(piece);
  return new Uint8Array(Buffer.concat(all));
}

function write(format: Format, schema: Schema, batches: Vector[][]): Promise<Uint8Array> {
  async function* stream(): AsyncGenerator<Vector[]> {
    yield* batches;
  }
  return collect(FORMATS[format][0](schema, stream()));
}

async function open(format: Format, file: Uint8Array): Promise<Table> {
  return FORMATS[format][1](await Input.open(file), { ...contextOf({}), raw: true });
}

async function batchesIn(table: Table, wanted = [...table.columns.keys()]): Promise<Vector[][]> {
  const batches = [];
  for await (const { vectors } of table.batches(wanted))
    batches.push(wanted.map((column) => vectors[column]));
  return batches;
}

const cellsIn = (batches: Vector[][], column: number): Cell[] =>
  batches.flatMap((batch) => cellsOf(batch[column])).map((cell) => structuredClone(cell));

/** What a schema says, without the library's own numbering and helpers. */
const stated = (schema?: Schema): unknown =>
  JSON.parse(
    JSON.stringify([schema?.fields, schema?.metadata], (key, value) => {
      if (key === "id" || key === "typeMap") return undefined;
      return value instanceof Map ? (value.size > 0 ? [...value] : undefined) : (value ?? undefined);
    }),
  );

const SETTINGS = { seed: 19, numRuns: 12, endOnFailure: true };

describe.each([
  ["parquet", SHARED],
  ["arrow", [...SHARED, ...COARSE, ...ARROW_ONLY]],
] as const)("%s", (format, kinds) => {
  test("gives back every type, value and note, for all columns or a few", () =>
    fc.assert(
      fc.asyncProperty(
        tables(kinds),
        fc.shuffledSubarray([...kinds.keys()]),
        async ({ schema, batches }, some) => {
          const table = await open(format, await write(format, schema, batches));
          expect(stated(table.schema)).toEqual(stated(schema));
          for (const wanted of [[...kinds.keys()], some]) {
            const read = await batchesIn(table, wanted);
            for (const [i, column] of wanted.entries())
              expect(cellsIn(read, i)).toEqual(cellsIn(batches, column));
          }
        },
      ),
      SETTINGS,
    ));

  test("keeps the order of categories, and those that no row has", async () => {
    const levels = ["low", "mid", "high", "off the scale"];
    const batches = [Int32Array.of(2, -1, 0), Int32Array.of(1)].map((codes) => [labelVector(codes, levels)]);
    const schema = { fields: [fieldOf("level", arrow.dictionary(arrow.utf8(), arrow.int32(), true))] };
    const read = await batchesIn(await open(format, await write(format, schema, batches)));
    expect([cellsIn(read, 0), cellsOf(dictionaryOf(read[0][0]))]).toEqual([
      ["high", null, "low", "mid"],
      levels,
    ]);
  });
});

test("Parquet keeps the values of times in seconds and of dates in milliseconds", () =>
  fc.assert(
    fc.asyncProperty(tables(COARSE), async ({ schema, batches }) => {
      const read = await batchesIn(await open("parquet", await write("parquet", schema, batches)));
      for (const column of COARSE.keys()) expect(cellsIn(read, column)).toEqual(cellsIn(batches, column));
    }),
    SETTINGS,
  ));

test("a dictionary that grows from batch to batch is whole in the library's table", async () => {
  const batches = ["a", "b"].map((label) => [labelVector(Int32Array.of(0), [label])]);
  const file = await write("arrow", { fields: [fieldOf("label", arrow.dictionary(arrow.utf8()))] }, batches);
  expect(tableOfFile(file).toColumns()).toEqual({ label: ["a", "b"] });
});

test("Parquet names a column for which it has no type", () =>
  expect(write("parquet", { fields: [fieldOf("span", ARROW_ONLY[0][0]())] }, [])).rejects.toThrow(
    'no type for the column "span"',
  ));

test("columns added to Parquet follow its own, which keep their types and values", () =>
  fc.assert(
    fc.asyncProperty(tables(SHARED), fc.subarray([...SHARED.keys()]), async ({ schema, batches }, kept) => {
      const source = await open("parquet", await write("parquet", schema, batches));
      const fields = [fieldOf("half", "number"), fieldOf("parity", "text")];
      const slice = (start: number, end: number): Vector[] => {
        const rows = Int32Array.from({ length: end - start }, (_, i) => start + i);
        return [
          numberVector(Float64Array.from(rows, (row) => row / 2)),
          labelVector(
            rows.map((row) => row % 2),
            ["even", "odd"],
          ),
        ];
      };
      const table = await open("parquet", await collect(source.append?.("parquet", { fields, slice }, kept)));
      expect(stated(table.schema)).toEqual(
        stated({ ...schema, fields: [...kept.map((i) => schema.fields[i]), ...fields] }),
      );
      const read = await batchesIn(table);
      for (const [i, column] of kept.entries()) expect(cellsIn(read, i)).toEqual(cellsIn(batches, column));
      const added = [slice(0, source.rowCount ?? 0)];
      for (const i of [0, 1]) expect(cellsIn(read, kept.length + i)).toEqual(cellsIn(added, i));
    }),
    SETTINGS,
  ));

test("notes that restate the columns, or that would cast their names, are mended", async () => {
  const pandas = { index_columns: ["i"], column_indexes: [{ numpy_type: "int64" }] };
  const metadata = new Map([
    ["org.apache.spark.sql.parquet.row.metadata", "{}"],
    ["pandas", JSON.stringify(pandas)],
  ]);
  const { schema } = await open(
    "parquet",
    await write("parquet", { fields: [fieldOf("i", "integer")], metadata }, []),
  );
  expect(schema?.metadata).toEqual(new Map([["pandas", JSON.stringify({ ...pandas, column_indexes: [] })]]));
});
