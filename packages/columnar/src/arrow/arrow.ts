/** Arrow files, which are also Feather 2, and Arrow streams, a few batches of rows at a time. */

import { describedColumns, type GeoColumn, shapesOf } from "@crcp/maps/internal";
import type { Cell, ColumnType, Context, Input, RandomAccess, Row, Table } from "@crcp/table";
import { asDataError, fromDecimal, fromRows, fromTimestamp, toClock } from "@crcp/table";
import {
  type Table as ArrowTable,
  type Batch,
  type DataType,
  type Field,
  Type,
  tableFromIPC,
} from "@uwdata/flechette";
import { addCodecs } from "./codecs.js";
import { type Message, messagesOf } from "./messages.js";

const BATCH = 4096;
const DAMAGED = "the Arrow file is cut short or damaged";
const EXACT = { useBigInt: true, useDate: true, useDecimalInt: true };
const TYPES: Record<number, ColumnType | undefined> = {
  [Type.Float]: "number",
  [Type.Decimal]: "number",
  [Type.Int]: "integer",
  [Type.Bool]: "boolean",
  [Type.Date]: "time",
  [Type.Timestamp]: "time",
};

/** A column of the table: a field of the file, or a value inside one. */
interface Leaf {
  name: string;
  field: number;
  path: (string | number)[];
  type: DataType;
}

export async function openArrow(input: Input, context: Context): Promise<Table> {
  const file = await input.randomAccess();
  addCodecs();
  try {
    const first: Message = (await messagesOf(file).next()).value;
    if (first.kind !== "schema") throw new Error("it does not start with a schema");
    const { fields, metadata } = tableFromIPC([first.bytes]).schema;
    const described = [...describedColumns(metadata?.get("geo")), ...fields.flatMap(geoArrowColumn)];
    const leaves = fields.flatMap(({ name, type }, field) => {
      const leaf = { name: name ?? "", field, path: [], type };
      return described.some((column) => column.name === name) ? [leaf] : leavesOf(leaf);
    });
    const names = leaves.map(({ name }) => name);
    return {
      format: "Arrow",
      columns: names.map((name) => name.trim()),
      shapes: shapesOf(described, names, context),
      singles: [...leaves.keys()].filter(
        (i) => leaves[i].type.typeId === Type.Float && leaves[i].type.precision === 1,
      ),
      types: leaves.map(({ type }) => TYPES[type.typeId]),
      rereadable: true,
      batches: fromRows((wanted) => readRows(file, leaves, wanted, context)),
    };
  } catch (error) {
    throw asDataError(error, DAMAGED);
  }
}

function geoArrowColumn({ name, metadata }: Field): GeoColumn[] {
  const encoding = /^(?:geoarrow|ogc)\.(?!box)(\w+)$/.exec(metadata?.get("ARROW:extension:name") ?? "")?.[1];
  if (!encoding) return [];
  const { crs = null, edges } = JSON.parse(metadata?.get("ARROW:extension:metadata") || "{}");
  return [{ name, encoding, crs, edges }];
}

/** The fields of a struct are the columns `a.b`, and the items of a short fixed list `a.0`, `a.1` and `a.2`. */
function leavesOf(leaf: Leaf): Leaf[] {
  const { type } = leaf;
  const inside = (key: string | number, inner: DataType): Leaf[] =>
    leavesOf({ ...leaf, name: `${leaf.name}.${key}`, path: [...leaf.path, key], type: inner });
  if (type.typeId === Type.Struct) return type.children.flatMap((child) => inside(child.name, child.type));
  if (type.typeId !== Type.FixedSizeList || type.stride > 3 || type.children[0].type.typeId === type.typeId)
    return [leaf];
  return Array.from({ length: type.stride }, (_, i) => inside(i, type.children[0].type)).flat();
}

/** From a field's value to a leaf's cell. */
function converterOf({ path, type: own }: Leaf): (value: Cell) => Cell {
  const type = own.typeId === Type.Dictionary ? own.dictionary : own;
  if (type.typeId === Type.Decimal && Math.abs(type.scale) > 1000)
    throw new Error("a decimal has a faulty scale");
  return (top) => {
    let value = top;
    for (const key of path) value = (value as Record<string, Cell> | null)?.[key];
    if (value === null || value === undefined) return value;
    if (type.typeId === Type.Time) return toClock(Number(value), 3 * type.unit);
    if (type.typeId === Type.Timestamp && typeof value === "bigint")
      return fromTimestamp(value, 3 * type.unit);
    // The library gives a list of small numbers as bytes.
    if (value instanceof Uint8Array && "children" in type) return [...value];
    if (type.typeId !== Type.Decimal) return value;
    return fromDecimal(
      BigInt(value as bigint) * 10n ** BigInt(Math.max(-type.scale, 0)),
      Math.max(type.scale, 0),
    );
  };
}

async function* readRows(
  file: RandomAccess,
  leaves: readonly Leaf[],
  wanted: readonly number[],
  context: Context,
): AsyncGenerator<Row[]> {
  try {
    const converters = wanted.map((column) => converterOf(leaves[column]));
    for await (const table of tablesOf(file, context)) {
      for (const [part, { length }] of (table.children[0]?.data ?? []).entries()) {
        const batches = wanted.map((column) => table.children[leaves[column].field].data[part]);
        for (const batch of batches) checkBatch(batch, length);
        for (let start = 0; start < length; start += BATCH) {
          const rows = Array.from({ length: Math.min(BATCH, length - start) }, (): Cell[] => []);
          batches.forEach((batch, i) => {
            for (let row = 0; row < rows.length; row++)
              rows[row][wanted[i]] = converters[i](batch.at(start + row));
          });
          yield rows;
        }
      }
    }
  } catch (error) {
    throw asDataError(error, DAMAGED);
  }
}

/** Each table decodes the dictionaries again, so it takes at least as many bytes of rows as they have. */
async function* tablesOf(file: RandomAccess, context: Context): AsyncGenerator<ArrowTable> {
  let shared: Message[] = [];
  let rows: Message[] = [];
  let owed = 0;
  let ended = false;
  const decode = (): ArrowTable => {
    const table = tableFromIPC(
      [...shared, ...rows].map(({ bytes }) => bytes),
      { ...EXACT, useBigIntTimestamp: context.raw },
    );
    rows = [];
    return table;
  };
  for await (const message of messagesOf(file)) {
    ended = message.kind === "end";
    if (message.kind === "rows") {
      if (rows.length === 0) owed = shared.reduce((sum, { size }) => sum + size, 0);
      rows.push(message);
      owed -= message.size;
      if (owed <= 0) yield decode();
    } else {
      if (rows.length > 0) yield decode();
      shared = [...shared.filter(({ id }) => id === undefined || id !== message.replaces), message];
    }
  }
  if (rows.length > 0) yield decode();
  if (!ended) context.warn("the Arrow stream has no mark of its end, so it may be cut short");
}

/** Throws unless a column's buffers hold as many values as it claims. */
function checkBatch(batch: Batch<Cell>, least: number): void {
  const { length, type, values, offsets, validity, nullCount, children } = batch;
  const { sizes, stride = 1 } = { ...type, ...batch } as {
    sizes?: ArrayLike<number | bigint>;
    stride?: number;
  };
  let sound = length >= least && (nullCount === 0 || !validity || 8 * validity.length >= length);
  let inner = type.typeId === Type.Struct || type.typeId === Type.FixedSizeList ? length * stride : 0;
  if (offsets && length > 0 && type.typeId !== Type.Union) {
    sound &&= offsets.length >= length + (sizes ? 0 : 1);
    for (let i = 0; sound && i < length; i++) {
      const end = sizes ? Number(offsets[i]) + Number(sizes[i]) : Number(offsets[i + 1]);
      sound = offsets[i] >= 0 && offsets[i] <= end;
      inner = Math.max(inner, end);
    }
    sound &&= !values || inner <= values.length;
  } else if (values) sound &&= values.length * (type.typeId === Type.Bool ? 8 : 1) >= length;
  if (!sound) throw new Error("a column has fewer values than rows");
  for (const child of children ?? []) checkBatch(child, inner);
  const { dictionary } = batch as { dictionary?: { data: readonly Batch<Cell>[] } };
  for (const part of dictionary?.data ?? []) checkBatch(part, 0);
}
