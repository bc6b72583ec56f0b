/**
 * A column of categories as a Parquet chunk. parquet-wasm would number them again as they first appear, which
 * changes the order of an ordered factor and drops its unused levels, so these pages come from hyparquet.
 */
import { cellsOf, dictionaryOf, isText, keysOf, type Vector } from "@crcp/table";
import type { Field } from "@uwdata/flechette";
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import { writePlain } from "hyparquet-writer/src/plain.js";
import type { Chunk } from "./footer.js";

/** Numbers of parquet.thrift. */
const [BYTE_ARRAY, PLAIN, RLE, RLE_DICTIONARY, UNCOMPRESSED, DATA_PAGE, DICTIONARY_PAGE] = [
  6, 0, 3, 8, 0, 0, 2,
];
/** More values than this are ids, and each row group is better off with its own. */
const MOST = 1 << 16;

export function hasCategories(vector: Vector): boolean {
  const { type, length, nullCount } = dictionaryOf(vector);
  return isText(type) && length > 0 && length <= MOST && nullCount === 0;
}

export function encodeCategories(
  { name, nullable }: Field,
  vector: Vector,
): { bytes: Uint8Array; chunk: Chunk } {
  const labels = [...cellsOf(dictionaryOf(vector))];
  const [present, codes] = [new Uint8Array(vector.length), new Int32Array(vector.length)];
  const keys = keysOf(vector);
  let count = 0;
  for (let i = 0; i < vector.length; i++) {
    if (keys[i] < 0) continue;
    present[i] = 1;
    codes[count++] = keys[i];
  }

  const out = new ByteWriter();
  const addPage = (
    { offset: size, buffer }: ByteWriter,
    header: Partial<Parameters<typeof writePageHeader>[1]>,
  ): void => {
    writePageHeader(out, {
      type: "DATA_PAGE",
      uncompressed_page_size: size,
      compressed_page_size: size,
      ...header,
    });
    out.appendBytes(new Uint8Array(buffer, 0, size));
  };
  const [first, second] = [new ByteWriter(), new ByteWriter()];
  writePlain(first, labels, "BYTE_ARRAY", undefined);
  addPage(first, {
    type: "DICTIONARY_PAGE",
    dictionary_page_header: { num_values: labels.length, encoding: "PLAIN" },
  });
  const dataStart = out.offset;
  if (nullable) {
    second.appendUint32(0);
    const length = writeRleBitPackedHybrid(second, present, 1);
    second.view.setUint32(0, length, true);
  }
  const width = Math.max(1, 32 - Math.clz32(labels.length - 1));
  second.appendUint8(width);
  writeRleBitPackedHybrid(second, codes.subarray(0, count), width);
  const levels = { definition_level_encoding: "RLE", repetition_level_encoding: "RLE" } as const;
  addPage(second, { data_page_header: { num_values: vector.length, encoding: "RLE_DICTIONARY", ...levels } });

  const described = {
    field_1: BYTE_ARRAY,
    field_2: [PLAIN, RLE, RLE_DICTIONARY],
    field_3: [name],
    field_4: UNCOMPRESSED,
    field_5: BigInt(vector.length),
    field_6: BigInt(out.offset),
    field_7: BigInt(out.offset),
    field_9: BigInt(dataStart),
    field_11: 0n,
    field_13: [
      { field_1: DICTIONARY_PAGE, field_2: PLAIN, field_3: 1 },
      { field_1: DATA_PAGE, field_2: RLE_DICTIONARY, field_3: 1 },
    ],
  };
  return { bytes: out.getBytes(), chunk: { start: 0, length: out.offset, described } };
}
