/** Parquet and GeoParquet. The library is handed only the chunks of the columns in use, a row group at a time. */
import { LimitError } from "@crcp/geometry";
import type { Added, Batch, Context, Input, RandomAccess, Table } from "@crcp/table";
import { asDataError, counted, isText, limits } from "@crcp/table";
import { dictionary, Type } from "@uwdata/flechette";
import { batchesOf, fromStream, hasDictionary } from "../arrow/stream.js";
import { damaged, type ParquetFile, readChunks, readFooter, rowsIn } from "./file.js";
import { type Footer, isCoded, Layout, MAGIC, type RowGroup, unpackedSize } from "./footer.js";
import { withLibrary } from "./library.js";
import { schemaOf, withHint } from "./types.js";

const FAILED = "the Parquet file cannot be read";
const BATCH = 1 << 16;
/** A row group is decoded in parts of about this size. */
const PART_BYTES = 1 << 26;

export async function openParquet(input: Input, { raw = false }: Context): Promise<Table> {
  const bytes = await input.randomAccess();
  let file: ParquetFile;
  try {
    const footer = await readFooter(bytes);
    file = { bytes, footer, ...schemaOf(footer) };
  } catch (error) {
    throw asDataError(error, FAILED);
  }
  const { schema, footer } = file;
  async function* append(added: Added, kept: readonly number[]): AsyncGenerator<Uint8Array> {
    yield* (await import("./write.js")).appendColumns(file, added, kept);
  }
  // The new columns of one row group are encoded at once.
  const canAppend = footer.groups.every(({ rowCount }) => rowCount <= 1 << 24);
  return {
    format: "Parquet",
    columns: schema.fields.map(({ name }) => name.trim()),
    schema,
    rowCount: rowsIn(footer.groups),
    rereadable: true,
    batches: (wanted) => readBatches(file, wanted, raw),
    append: (format, added, kept) => (format === "parquet" && canAppend ? append(added, kept) : undefined),
  };
}

/** @param raw Whether the columns are wanted for themselves, with their own types. */
async function* readBatches(
  file: ParquetFile,
  wanted: readonly number[],
  raw: boolean,
): AsyncGenerator<Batch> {
  const { footer, schema } = file;
  // Labels come faster as codes, where the file holds them so.
  const fields = wanted.map((column) => {
    const field = schema.fields[column];
    const type = field.type.typeId === Type.Dictionary ? field.type.dictionary : field.type;
    if (raw || !isText(type)) return field;
    return {
      ...field,
      type: footer.groups.every(({ chunks }) => isCoded(chunks[column][0])) ? dictionary(type) : type,
    };
  });
  // Small row groups are read together, unless that would lose the order of a dictionary.
  const apart = raw && fields.some(({ type }) => hasDictionary(type));
  const described = {
    ...footer,
    columns: wanted.map((column) => footer.columns[column]),
    metadata: withHint({ fields }),
  };
  let groups: RowGroup[] = [];
  let [rowCount, size] = [0, 0];
  for (const group of footer.groups) {
    const chunks = wanted.map((column) => group.chunks[column]);
    groups.push({ ...group, chunks });
    rowCount += group.rowCount;
    for (const chunk of chunks.flat()) size += Math.max(unpackedSize(chunk), 8 * group.rowCount);
    if (!apart && rowCount < BATCH && size < PART_BYTES / 2 && group !== footer.groups.at(-1)) continue;
    if (wanted.length === 0) yield { length: rowCount, vectors: [] };
    else yield* decode(file.bytes, { ...described, groups }, wanted, Math.ceil(size / PART_BYTES));
    [groups, rowCount, size] = [[], 0, 0];
  }
}

/** A file of some chunks of another. */
async function assemble(source: RandomAccess, footer: Footer): Promise<Uint8Array> {
  const chunks = footer.groups.flatMap((group) => group.chunks.flat());
  const size = chunks.reduce((sum, { length }) => sum + length, 0);
  if (size > limits.layerBytes) {
    throw new LimitError(
      `the columns in use take ${counted(size, "byte")} of one row group, past the limit of ${counted(limits.layerBytes, "byte")}; write the file with smaller row groups`,
    );
  }
  const layout = new Layout();
  for (const group of footer.groups) layout.addGroup(group.rowCount, group.chunks.flat());
  const pieces: Uint8Array[] = [MAGIC];
  for await (const piece of readChunks(source, chunks)) pieces.push(piece);
  return Buffer.concat([...pieces, layout.footer(footer)]);
}

async function* decode(
  source: RandomAccess,
  footer: Footer,
  wanted: readonly number[],
  parts: number,
): AsyncGenerator<Batch> {
  try {
    const file = await assemble(source, footer);
    const rowCount = rowsIn(footer.groups);
    const limit = Math.ceil(rowCount / parts);
    for (let offset = 0; offset < rowCount; offset += limit) {
      const options = { offset, limit, batchSize: BATCH };
      const table = fromStream(withLibrary((library) => library.readParquet(file, options).intoIPCStream()));
      if (table.numRows !== Math.min(limit, rowCount - offset))
        throw damaged("a column has fewer values than rows");
      yield* batchesOf(table, wanted);
    }
  } catch (error) {
    throw asDataError(error, FAILED);
  }
}
