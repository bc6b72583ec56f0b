/**
 * Cuts an Arrow file or stream into its messages. The library trusts the counts in their headers, and a damaged
 * one can exhaust memory, so they are checked first.
 */
import { LimitError } from "@crcp/geometry";
import type { RandomAccess } from "@crcp/table";
import { counted, limits } from "@crcp/table";

export interface Message {
  kind: "schema" | "dictionary" | "rows" | "end";
  /** The whole message, as the library reads it. */
  bytes: Buffer;
  /** The size of its body once that is unpacked. */
  size: number;
  /** For a dictionary: its id, unless it only adds to an earlier one. */
  replaces?: bigint;
  id?: bigint;
}

const KINDS = ["end", "schema", "dictionary", "rows"] as const;
const UNION = 14;

/** A table of the FlatBuffers format. Reading past the bytes throws. */
class FlatTable {
  constructor(
    private readonly bytes: Buffer,
    readonly start: number,
  ) {}

  /** The table that the offset at a place points to. */
  static at(bytes: Buffer, place: number): FlatTable {
    return new FlatTable(bytes, place + bytes.readUInt32LE(place));
  }

  /** The place of a field, or 0 if it is absent. */
  private place(field: number): number {
    const layout = this.start - this.bytes.readInt32LE(this.start);
    const offset =
      4 + 2 * field < this.bytes.readInt16LE(layout) ? this.bytes.readInt16LE(layout + 4 + 2 * field) : 0;
    return offset && this.start + offset;
  }

  byte(field: number): number {
    const place = this.place(field);
    return place && this.bytes.readUInt8(place);
  }

  long(field: number): bigint {
    const place = this.place(field);
    return place ? this.bytes.readBigInt64LE(place) : 0n;
  }

  table(field: number): FlatTable | undefined {
    const place = this.place(field);
    return place ? FlatTable.at(this.bytes, place) : undefined;
  }

  /** The places of a vector's items. */
  items(field: number, size: number): number[] {
    const start = this.table(field)?.start;
    const length = start === undefined ? 0 : this.bytes.readUInt32LE(start);
    if ((start ?? 0) + 4 + length * size > this.bytes.length) throw new Error("a list runs past its header");
    return Array.from({ length }, (_, i) => (start as number) + 4 + i * size);
  }
}

async function read(file: RandomAccess, start: number, length: number): Promise<Buffer> {
  if (!(start >= 0 && length >= 0 && start + length <= file.byteLength))
    throw new Error("a part lies past its end");
  checkSize(length);
  return Buffer.from(await file.slice(start, start + length));
}

function checkSize(size: number): void {
  if (size > limits.layerBytes) {
    throw new LimitError(
      `a batch of Arrow rows is larger than the limit of ${counted(limits.layerBytes, "byte")}; write the file in smaller batches`,
    );
  }
}

/** The schema, and then dictionaries and rows in an order in which they can be decoded. */
export async function* messagesOf(file: RandomAccess): AsyncGenerator<Message> {
  if ((await read(file, 0, 6)).toString() !== "ARROW1") {
    for (let at = 0; at < file.byteLength; ) {
      const message = await messageAt(file, at);
      yield message;
      if (message.kind === "end") return;
      at += message.bytes.length;
    }
    return;
  }
  const tail = await read(file, file.byteLength - 10, 10);
  if (tail.toString("latin1", 4) !== "ARROW1") throw new Error("its footer is missing");
  const bytes = await read(file, file.byteLength - 10 - tail.readInt32LE(0), tail.readInt32LE(0));
  const footer = FlatTable.at(bytes, 0);
  yield checked(schemaMessage(bytes, footer));
  for (const block of [...footer.items(2, 24), ...footer.items(3, 24)]) {
    yield await messageAt(file, Number(bytes.readBigInt64LE(block)));
  }
  yield { kind: "end", bytes: tail, size: 0 };
}

/** The footer's schema as a message: a header whose one offset points into the footer, which follows it. */
function schemaMessage(bytes: Buffer, footer: FlatTable): Buffer {
  const header = Buffer.from(
    "ffffffff00000000100000000a000c000400060008000000" + "0c000000000001000000000000000000",
    "hex",
  );
  header.writeInt32LE(header.length - 8 + bytes.length, 4);
  header[28] = footer.byte(0);
  header.writeUInt32LE(8 + (footer.table(1)?.start ?? bytes.length), 32);
  return Buffer.concat([header, bytes]);
}

/** Before version 0.15 a message started with its length alone. */
function prefixOf(bytes: Buffer): { start: number; length: number } {
  const start = bytes.readInt32LE(0) === -1 ? 8 : 4;
  return { start, length: bytes.readInt32LE(start - 4) };
}

async function messageAt(file: RandomAccess, at: number): Promise<Message> {
  const prefix = await read(file, at, 8);
  const { start, length } = prefixOf(prefix);
  if (length === 0) return { kind: "end", bytes: prefix, size: 0 };
  const body = Number(FlatTable.at(await read(file, at + start, length), 0).long(3));
  if (body < 0) throw new Error("a message has a negative length");
  return checked(await read(file, at, start + length + body));
}

function checked(bytes: Buffer): Message {
  const { start, length } = prefixOf(bytes);
  const [header, body] = [bytes.subarray(start, start + length), bytes.subarray(start + length)];
  const message = FlatTable.at(header, 0);
  const [kind, content] = [KINDS[message.byte(1)], message.table(2)];
  if (!content || !kind || kind === "end") throw new Error("a message is of an unknown kind");
  message.items(4, 4);
  if (kind === "schema") {
    if (content.byte(0) !== 0) throw new Error("it is big-endian");
    checkFields(header, content);
    return { kind, bytes, size: 0 };
  }
  const batch = kind === "rows" ? content : content.table(1);
  if (!batch) throw new Error("a dictionary has no values");
  const size = checkBuffers(header, batch, body);
  if (kind === "rows") return { kind, bytes, size };
  return { kind, bytes, size, id: content.long(0), replaces: content.byte(2) ? undefined : content.long(0) };
}

function checkFields(header: Buffer, schema: FlatTable): void {
  schema.items(2, 4);
  let count = 0;
  const check = (place: number, depth: number): void => {
    if (++count > limits.columns || depth > limits.nesting) {
      throw new LimitError(
        `the table has more than ${counted(limits.columns, "column")}, or types nested deeper than ${limits.nesting} levels`,
      );
    }
    const field = FlatTable.at(header, place);
    field.items(6, 4);
    if (field.byte(2) === UNION) field.table(3)?.items(1, 4);
    for (const child of field.items(5, 4)) check(child, depth + 1);
  };
  for (const field of schema.items(1, 4)) check(field, 0);
}

/** Gives the unpacked size of a batch. */
function checkBuffers(header: Buffer, batch: FlatTable, body: Buffer): number {
  const long = (place: number): number => Number(header.readBigInt64LE(place));
  const buffers = batch.items(2, 16);
  batch.items(1, 16);
  if (batch.items(4, 8).some((place) => long(place) > buffers.length))
    throw new Error("a batch lacks buffers");
  const isPacked = batch.table(3) !== undefined;
  let size = 0;
  for (const place of buffers) {
    const [offset, length] = [long(place), long(place + 8)];
    if (offset < 0 || length < 0 || offset + length > body.length)
      throw new Error("a buffer lies outside its batch");
    size += Math.max(length, isPacked && length > 0 ? Number(body.readBigInt64LE(offset)) : 0);
  }
  checkSize(size);
  return size;
}
