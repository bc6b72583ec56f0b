/**
 * The Arrow file format, which is also Feather 2. The library encodes only whole tables, so each group of rows
 * is encoded as a file of its own, and their record batches are joined under one footer.
 */

import type { ColumnType, Encoder, TypedColumn, Value } from "@crcp/table";
import {
  binary,
  bool,
  columnFromArray,
  type DataType,
  float64,
  int64,
  TimeUnit,
  tableFromColumns,
  tableToIPC,
  timestamp,
  utf8,
} from "@uwdata/flechette";

const TYPES: Record<ColumnType, () => DataType> = {
  number: float64,
  integer: int64,
  boolean: bool,
  text: utf8,
  time: () => timestamp(TimeUnit.MILLISECOND, "UTC"),
  binary,
};
/** The footer's entry for a record batch: its offset, the length of its header and that of its body. */
const BLOCK = 24;
/** A file ends with its footer's length and "ARROW1". */
const TAIL = 10;
const END_OF_STREAM = Buffer.from("ffffffff00000000", "hex");

export function createEncoder(columns: readonly TypedColumn[]): Encoder {
  const encode = (group: Value[][]): Buffer => {
    const built = columns.map(({ name, type }, i) => [name, columnFromArray(group[i], TYPES[type]())]);
    const table = tableFromColumns(built as Parameters<typeof tableFromColumns>[0]);
    const bytes = tableToIPC(table, { format: "file" }) as Uint8Array;
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  };
  const blocks: Buffer[] = [];
  let first: Footer | undefined;
  let size = 0;
  return {
    add(group) {
      const file = encode(group);
      const footer = footerOf(file);
      const block = Buffer.from(footer.firstBlock);
      const start = Number(block.readBigInt64LE(0));
      const end = start + block.readInt32LE(8) + Number(block.readBigInt64LE(16));
      // The first piece keeps the magic number and the schema.
      const piece = file.subarray(first ? start : 0, end);
      first ??= footer;
      size += piece.length;
      block.writeBigInt64LE(BigInt(size - (end - start)), 0);
      blocks.push(block);
      return piece;
    },
    end: () => (first ? withBlocks(first, blocks) : encode(columns.map(() => []))),
  };
}

interface Footer {
  bytes: Buffer;
  /** Where the footer holds the offset of its list of record batches. */
  pointer: number;
  firstBlock: Buffer;
}

/** The footer is a FlatBuffers table, whose fourth field is the list of record batches. */
function footerOf(file: Buffer): Footer {
  const end = file.length - TAIL;
  const bytes = Buffer.from(file.subarray(end - file.readInt32LE(end), end));
  const table = bytes.readInt32LE(0);
  const pointer = table + bytes.readUInt16LE(table - bytes.readInt32LE(table) + 10);
  const list = pointer + bytes.readInt32LE(pointer);
  return { bytes, pointer, firstBlock: bytes.subarray(list + 4, list + 4 + BLOCK) };
}

/** The end of the file. Offsets in FlatBuffers point forward, so the full list can follow the old footer. */
function withBlocks({ bytes, pointer }: Footer, blocks: readonly Buffer[]): Buffer {
  // The list's items start on a multiple of 8, right after their count.
  const list = Math.ceil(bytes.length / 8) * 8 + 4;
  const footer = Buffer.concat([bytes], list + 4);
  footer.writeInt32LE(list - pointer, pointer);
  footer.writeInt32LE(blocks.length, list);
  const tail = Buffer.from("....ARROW1");
  tail.writeInt32LE(footer.length + BLOCK * blocks.length);
  return Buffer.concat([END_OF_STREAM, footer, ...blocks, tail]);
}
