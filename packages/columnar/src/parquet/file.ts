/** The footer and the chunks of a Parquet file that is being read. */
import { LimitError } from "@crcp/geometry";
import { counted, DataError, type Field, limits, type RandomAccess, type Schema } from "@crcp/table";
import { type Chunk, decodeFooter, type Footer, MAGIC, type RowGroup, TAIL } from "./footer.js";

export interface ParquetFile {
  bytes: RandomAccess;
  footer: Footer;
  schema: Schema;
  /** The fields as the file's writer stated them, if it did. */
  stated?: Field[];
}

export const damaged = (cause: string): DataError =>
  new DataError(`the Parquet file is cut short or damaged: ${cause}`);

export function rowsIn(groups: readonly RowGroup[]): number {
  return groups.reduce((sum, { rowCount }) => sum + rowCount, 0);
}

export async function readFooter(file: RandomAccess): Promise<Footer> {
  const tail = Buffer.from(await file.slice(Math.max(file.byteLength - TAIL, 0)));
  const start = tail.subarray(4).equals(MAGIC) ? file.byteLength - TAIL - tail.readUInt32LE(0) : -1;
  if (start < MAGIC.length) throw damaged("its footer is missing");
  const footer = decodeFooter(new Uint8Array(await file.slice(start)));
  if (footer.columns.length > limits.columns || !(rowsIn(footer.groups) <= limits.rows)) {
    throw new LimitError(
      `the table has more than ${counted(limits.columns, "column")} or ${counted(limits.rows, "row")}`,
    );
  }
  const isInside = (chunk: Chunk): boolean =>
    chunk.start > 0 && chunk.length > 0 && chunk.start + chunk.length <= start;
  if (!footer.groups.every(({ rowCount, chunks }) => rowCount > 0 && chunks.flat().every(isInside))) {
    throw damaged("a column lies past its end");
  }
  return footer;
}

/** The bytes of chunks, in order. Neighbors are read together. */
export async function* readChunks(file: RandomAccess, chunks: readonly Chunk[]): AsyncGenerator<Uint8Array> {
  const most = 1 << 23;
  for (let i = 0; i < chunks.length; ) {
    const { start } = chunks[i];
    let end = start;
    while (chunks[i]?.start === end) end += chunks[i++].length;
    for (let at = start; at < end; at += most)
      yield new Uint8Array(await file.slice(at, Math.min(at + most, end)));
  }
}
