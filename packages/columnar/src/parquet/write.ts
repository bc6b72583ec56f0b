/** Parquet with Snappy pages, a row group for each group of rows. */

import type { ColumnType, Encoder, TypedColumn } from "@crcp/table";
import { ByteWriter, ParquetWriter } from "hyparquet-writer";

type SchemaElement = ParquetWriter["schema"][number];

const TYPES: Record<ColumnType, Partial<SchemaElement>> = {
  number: { type: "DOUBLE" },
  integer: { type: "INT64" },
  boolean: { type: "BOOLEAN" },
  text: { type: "BYTE_ARRAY", converted_type: "UTF8" },
  time: { type: "INT64", converted_type: "TIMESTAMP_MILLIS" },
  binary: { type: "BYTE_ARRAY" },
};

export function createEncoder(columns: readonly TypedColumn[]): Encoder {
  const schema: SchemaElement[] = [
    { name: "root", num_children: columns.length },
    ...columns.map(
      ({ name, type }): SchemaElement => ({ name, repetition_type: "OPTIONAL", ...TYPES[type] }),
    ),
  ];
  const bytes = new ByteWriter();
  const writer = new ParquetWriter({ writer: bytes, schema, createdBy: "crcp" });
  const drain = (): Uint8Array => {
    const piece = new Uint8Array(bytes.buffer.slice(0, bytes.index));
    bytes.index = 0;
    return piece;
  };
  return {
    add(group) {
      const columnData = group.map((data, i) => ({ name: columns[i].name, data }));
      writer.write({ columnData, rowGroupSize: group[0].length });
      return drain();
    },
    end() {
      writer.finish();
      return drain();
    },
  };
}
