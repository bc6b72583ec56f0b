/** Arrow files, which are also Feather 2, and Arrow streams. Only the columns in use are unpacked. */
import { LimitError } from "@crcp/geometry";
import type { Batch, Context, Input, Table, Vector } from "@crcp/table";
import { asDataError, counted, DataError, limits } from "@crcp/table";
import {
  type Table as ArrowTable,
  type DataType,
  type DictionaryBatch,
  type RecordBatch,
  type Schema,
  Type,
  Version,
} from "@uwdata/flechette";
import { decodeIPCFile } from "@uwdata/flechette/src/decode/decode-ipc.js";
import { createTable } from "@uwdata/flechette/src/decode/table-from-ipc.js";
import { addCodecs } from "./codecs.js";
import { checkSize, damaged, type Message, messagesOf } from "./messages.js";
import { batchesOf, EXACT, typesIn } from "./stream.js";

const FAILED = "the Arrow file cannot be read";

export async function openArrow(input: Input, { warn }: Context): Promise<Table> {
  const file = await input.randomAccess();
  addCodecs();
  try {
    const { value: first } = await messagesOf(file).next();
    if (first?.kind !== "schema") throw damaged("it does not start with a schema");
    const schema: Schema = first.content;
    checkSchema(schema);
    return {
      format: "Arrow",
      columns: schema.fields.map(({ name }) => (name ?? "").trim()),
      schema,
      rereadable: true,
      batches: (wanted) => readBatches(messagesOf(file, warn), schema, wanted),
    };
  } catch (error) {
    throw asDataError(error, FAILED);
  }
}

/** A whole file as the library's table. Its own call overlooks a dictionary that comes after the rows. */
export function tableOfFile(bytes: Uint8Array): ArrowTable {
  return createTable({ ...decodeIPCFile(bytes), dictsBeforeRecord: undefined });
}

function checkSchema({ fields, endianness }: Schema): void {
  if (endianness) throw new DataError("the Arrow file is big-endian; write it again on this machine");
  if (fields.length > limits.columns) {
    throw new LimitError(`the table has more than ${counted(limits.columns, "column")}`);
  }
  for (const type of fields.flatMap((field) => typesIn(field.type))) {
    if (type.typeId === Type.Decimal && Math.abs(type.scale) > 1000)
      throw damaged("a decimal has a faulty scale");
  }
}

async function* readBatches(
  messages: AsyncIterable<Message>,
  schema: Schema,
  wanted: readonly number[],
): AsyncGenerator<Batch> {
  const fields = wanted.map((column) => schema.fields[column]);
  const ids = fields.flatMap(({ type }) => typesIn(type)).map((type) => "id" in type && type.id);
  let dictionaries: DictionaryBatch[] = [];
  let records: RecordBatch[] = [];
  function* decode(): Generator<Batch> {
    if (records.length === 0) return;
    const table = createTable(
      { schema: { ...schema, fields }, dictionaries, records, metadata: null },
      EXACT,
    );
    for (const [i, batch] of batchesOf(table, wanted).entries()) {
      for (const column of wanted) checkVector(batch.vectors[column], records[i].length ?? 0);
      if (batch.length !== records[i].length) throw damaged("a column has more values than rows");
      yield batch;
    }
    records = [];
  }
  const sizeOf = (parts: { body?: Uint8Array }[]): number =>
    parts.reduce((sum, { body }) => sum + (body?.length ?? 0), 0);
  try {
    for await (const { kind, content } of messages) {
      if (kind === "dictionary" && ids.includes(content.id)) {
        yield* decode();
        checkRegions({ ...content.data, body: content.body });
        dictionaries = [...dictionaries.filter(({ id }) => id !== content.id || content.isDelta), content];
      } else if (kind === "rows" && wanted.length === 0) yield { length: content.length ?? 0, vectors: [] };
      else if (kind === "rows") {
        records.push(checkRegions(project(content, schema, wanted)));
        // Each decoding repeats the dictionaries, so it waits for as many bytes of rows as they have.
        if (sizeOf(records) >= sizeOf(dictionaries)) yield* decode();
      }
    }
    yield* decode();
  } catch (error) {
    throw asDataError(error, FAILED);
  }
}

/** The buffers that a value of each type has in a batch, where that is not two. */
const BUFFERS: Record<number, number> = {
  [Type.Null]: 0,
  [Type.RunEndEncoded]: 0,
  [Type.Struct]: 1,
  [Type.FixedSizeList]: 1,
  [Type.Utf8]: 3,
  [Type.LargeUtf8]: 3,
  [Type.Binary]: 3,
  [Type.LargeBinary]: 3,
  [Type.ListView]: 3,
  [Type.LargeListView]: 3,
};

/** A batch as it would be if the file had only the wanted columns. */
function project(batch: RecordBatch, { fields, version }: Schema, wanted: readonly number[]): RecordBatch {
  let [node, region, view] = [0, 0, 0];
  const buffersOf = (type: DataType): number => {
    if (type.typeId === Type.Utf8View || type.typeId === Type.BinaryView) return 2 + batch.variadic[view++];
    if (type.typeId === Type.Union) return 1 + type.mode + Number(version !== Version.V5);
    return BUFFERS[type.typeId] ?? 2;
  };
  const starts = [[0, 0, 0]];
  for (const { type } of fields) {
    for (const inner of typesIn(type)) [node, region] = [node + 1, region + buffersOf(inner)];
    starts.push([node, region, view]);
  }
  if (node !== batch.nodes.length || region !== batch.regions.length)
    throw damaged("a batch does not fit the schema");
  const pick = <T>(items: T[], kind: number): T[] =>
    wanted.flatMap((column) => items.slice(starts[column][kind], starts[column + 1][kind]));
  return {
    ...batch,
    nodes: pick(batch.nodes, 0),
    regions: pick(batch.regions, 1),
    variadic: pick(batch.variadic, 2),
  };
}

function checkRegions(batch: RecordBatch): RecordBatch {
  const body = batch.body as Buffer;
  let size = 0;
  for (const { offset, length } of batch.regions) {
    if (offset < 0 || length < 0 || offset + length > body.length)
      throw damaged("a buffer lies outside its batch");
    size += Math.max(length, batch.compression && length > 0 ? Number(body.readBigInt64LE(offset)) : 0);
  }
  checkSize(size);
  return batch;
}

/** Throws unless a column's buffers hold as many values as it claims. */
function checkVector(vector: Vector, least: number): void {
  const { length, type, values, offsets, validity, nullCount, children, dictionary } = vector;
  const { sizes, stride = 1 } = { ...type, ...vector } as {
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
  if (!sound) throw damaged("a column has fewer values than rows");
  for (const child of children ?? []) checkVector(child, inner);
  for (const part of dictionary?.data ?? []) checkVector(part, 0);
}
