/** Cuts an Arrow file or stream into its messages, so that it need not fit in memory. */
/// <reference path="./flechette.d.ts" />
import { LimitError } from "@crcp/geometry";
import { type Context, counted, DataError, limits, type RandomAccess } from "@crcp/table";
import type { DictionaryBatch, RecordBatch, Schema } from "@uwdata/flechette";
import { decodeBlocks } from "@uwdata/flechette/src/decode/block.js";
import { decodeDictionaryBatch } from "@uwdata/flechette/src/decode/dictionary-batch.js";
import { decodeRecordBatch } from "@uwdata/flechette/src/decode/record-batch.js";
import { decodeSchema } from "@uwdata/flechette/src/decode/schema.js";
import { readInt16, readInt64, readObject, readUint8 } from "@uwdata/flechette/src/util/read.js";

export type Message =
  | { kind: "schema"; content: Schema }
  | { kind: "dictionary"; content: DictionaryBatch }
  | { kind: "rows"; content: RecordBatch };

export const MAGIC = Buffer.from("ARROW1\0\0");
/** A file ends with its footer's length and "ARROW1". */
const TAIL = 10;
const KINDS = [
  undefined,
  { kind: "schema", decode: decodeSchema },
  { kind: "dictionary", decode: decodeDictionaryBatch },
  { kind: "rows", decode: decodeRecordBatch },
] as const;

export function damaged(cause: string): DataError {
  return new DataError(`the Arrow file is cut short or damaged: ${cause}`);
}

export function checkSize(size: number): void {
  if (size <= limits.layerBytes) return;
  throw new LimitError(
    `a batch of Arrow rows is larger than the limit of ${counted(limits.layerBytes, "byte")}; write the file in smaller batches`,
  );
}

async function read(file: RandomAccess, start: number, length: number): Promise<Buffer> {
  if (!(start >= 0 && length >= 0 && start + length <= file.byteLength))
    throw damaged("a part lies past its end");
  checkSize(length);
  return Buffer.from(await file.slice(start, start + length));
}

/** The library reads zeros past the end of a header, so a damaged count would have it fill all memory. */
function fenced(header: Buffer): Uint8Array {
  const subarray = header.subarray.bind(header);
  return new Proxy(header, {
    get(bytes, key) {
      const value = key === "subarray" ? subarray : bytes[key as never];
      if (value === undefined) throw damaged("a header points past its end");
      return value;
    },
  });
}

/** The schema, and then dictionaries and rows in an order in which they can be decoded. */
export async function* messagesOf(file: RandomAccess, warn?: Context["warn"]): AsyncGenerator<Message> {
  if (!(await read(file, 0, MAGIC.length)).equals(MAGIC)) {
    for (let at = 0; at < file.byteLength; ) {
      const { message, end } = await messageAt(file, at);
      if (!message) return;
      yield message;
      at = end;
    }
    // The format allows it, though writers leave it so only when they are stopped.
    warn?.("the Arrow stream has no mark of its end, so it may be cut short");
    return;
  }
  const tail = await read(file, file.byteLength - TAIL, TAIL);
  if (tail.toString("latin1", 4) !== "ARROW1") throw damaged("its footer is missing");
  const length = tail.readInt32LE(0);
  const footer = readObject(fenced(await read(file, file.byteLength - TAIL - length, length)), 0);
  const schema = footer(6, (bytes, at) => decodeSchema(bytes, at, footer(4, readInt16, 0) as never));
  if (!schema) throw damaged("it has no schema");
  yield { kind: "schema", content: schema };
  for (const { offset } of [...footer(8, decodeBlocks, []), ...footer(10, decodeBlocks, [])]) {
    const { message } = await messageAt(file, offset);
    if (!message) throw damaged("a batch is missing");
    yield message;
  }
}

async function messageAt(file: RandomAccess, at: number): Promise<{ message?: Message; end: number }> {
  // Before version 0.15 a message started with its length alone.
  let length = (await read(file, at, 4)).readInt32LE();
  const start = at + (length === -1 ? 8 : 4);
  if (length === -1) length = (await read(file, at + 4, 4)).readInt32LE();
  if (length === 0) return { end: start };
  const header = readObject(fenced(await read(file, start, length)), 0);
  const known = KINDS[header(6, readUint8, 0)];
  const content =
    known && header(8, (bytes, place) => known.decode(bytes, place, header(4, readInt16, 0) as never));
  if (!content) throw damaged("a message is of an unknown kind");
  const body = await read(file, start + length, header(10, readInt64, 0));
  const message = { kind: known.kind, content: known.kind === "schema" ? content : { ...content, body } };
  return { message: message as Message, end: start + length + body.length };
}
