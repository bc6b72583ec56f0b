/** Writes Parquet a row group at a time. The library encodes each group as a file, whose chunks are then taken. */
import { type Added, asDataError, concat, isText, type Vector } from "@crcp/table";
import { type Field, type Schema, Type } from "@uwdata/flechette";
import { metadataToWrite } from "../arrow/metadata.js";
import { canCount, toStream } from "../arrow/stream.js";
import { encodeCategories, hasCategories } from "./categories.js";
import { type ParquetFile, readChunks } from "./file.js";
import { type Chunk, decodeFooter, type Footer, Layout, MAGIC, TAIL } from "./footer.js";
import { withLibrary } from "./library.js";
import { storedFields, storedVector, withHint } from "./types.js";

/** A row group ends once it has this many rows, or cells. */
const [GROUP_ROWS, GROUP_CELLS] = [1 << 16, 1 << 22];

const PLAIN: readonly number[] = [Type.Bool, Type.Int, Type.Float, Type.Utf8];

export async function* encodeParquet(
  schema: Schema,
  batches: AsyncIterable<Vector[]>,
): AsyncGenerator<Uint8Array> {
  const fields = storedFields(schema.fields);
  const { columns, writer } = encodeFile(fields).footer;
  const layout = new Layout();
  let held: Vector[][] = [];
  let rowCount = 0;
  function* flush(): Generator<Uint8Array> {
    if (rowCount === 0) return;
    const vectors = fields.map((_, column) => concat(held.map((batch) => batch[column])));
    for (const [column, { type }] of fields.entries()) {
      if (type.typeId === Type.Dictionary && !canCount(type, vectors[column]))
        fields[column].type = vectors[column].type;
    }
    const encoded = encodeGroup(fields, vectors);
    layout.addGroup(
      rowCount,
      encoded.map(({ chunk }) => chunk),
    );
    [held, rowCount] = [[], 0];
    for (const { bytes } of encoded) yield bytes;
  }
  yield MAGIC;
  for await (const batch of batches) {
    held.push(batch);
    rowCount += batch[0].length;
    if (rowCount >= GROUP_ROWS || rowCount * fields.length >= GROUP_CELLS) yield* flush();
  }
  yield* flush();
  yield layout.footer({ columns, writer, metadata: withHint({ fields, metadata: metadataToWrite(schema) }) });
}

/** The file with more columns. Its own are copied as they are stored. */
export async function* appendColumns(
  { bytes, footer, schema, stated }: ParquetFile,
  added: Added,
  kept: readonly number[],
): AsyncGenerator<Uint8Array> {
  const pick = <T>(items: readonly T[]): T[] => kept.map((column) => items[column]);
  const fields = storedFields([...pick(schema.fields), ...added.fields]).slice(kept.length);
  const columns = [...pick(footer.columns), ...encodeFile(fields).footer.columns];
  const layout = new Layout();
  yield MAGIC;
  let start = 0;
  for (const { rowCount, chunks } of footer.groups) {
    const own = pick(chunks).flat();
    yield* readChunks(bytes, own);
    const encoded = encodeGroup(fields, added.slice(start, start + rowCount));
    for (const { bytes } of encoded) yield bytes;
    layout.addGroup(rowCount, [...own, ...encoded.map(({ chunk }) => chunk)]);
    start += rowCount;
  }
  let metadata = metadataToWrite(schema);
  // A file that came without Arrow's schema gets none unless it needs one, since that would overrule Parquet's own types.
  if (stated || !fields.every(({ type }) => PLAIN.includes(type.typeId))) {
    metadata = withHint({ fields: [...pick(stated ?? schema.fields), ...fields], metadata });
  }
  yield layout.footer({ ...footer, columns, metadata });
}

/** The chunks of one row group, in order. */
function encodeGroup(
  fields: readonly Field[],
  vectors: readonly Vector[],
): { bytes: Uint8Array; chunk: Chunk }[] {
  const plain = [...fields.keys()].filter((column) => !hasCategories(vectors[column]));
  const encoded =
    plain.length > 0
      ? encodeFile(
          plain.map((column) => fields[column]),
          plain.map((column) => storedVector(vectors[column])),
        )
      : undefined;
  let next = 0;
  return fields.flatMap((field, column) => {
    if (!encoded || plain[next] !== column) return encodeCategories(field, vectors[column]);
    const chunks = encoded.footer.groups[0].chunks[next++];
    return chunks.map((chunk) => ({
      chunk,
      bytes: encoded.file.subarray(chunk.start, chunk.start + chunk.length),
    }));
  });
}

/** A file of one row group, or of none. */
function encodeFile(fields: Field[], vectors?: readonly Vector[]): { file: Uint8Array; footer: Footer } {
  try {
    const stream = toStream({ fields }, vectors);
    const file = withLibrary(
      ({ Compression, EnabledStatistics, Table, WriterPropertiesBuilder, writeParquet }) => {
        let properties = new WriterPropertiesBuilder()
          .setCompression(Compression.SNAPPY)
          .setStatisticsEnabled(EnabledStatistics.Chunk)
          .setMaxRowGroupSize(2 ** 30)
          .setDictionaryEnabled(false);
        // Trying a dictionary on numbers takes several times as long as writing them.
        for (const { name, type } of fields) {
          if (isText(type) || type.typeId === Type.Dictionary)
            properties = properties.setColumnDictionaryEnabled(name, true);
        }
        return writeParquet(Table.fromIPCStream(stream), properties.build());
      },
    );
    const end = file.length - TAIL;
    const length = new DataView(file.buffer, file.byteOffset).getUint32(end, true);
    // A copy, since the footer's statistics outlive the file.
    return { file, footer: decodeFooter(file.slice(end - length)) };
  } catch (error) {
    throw asDataError(error, "the table cannot be written as Parquet");
  }
}
