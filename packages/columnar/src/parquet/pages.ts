/** The Parquet library trusts page headers, and a damaged one can make it loop forever. They are checked first. */

import type { RandomAccess } from "@crcp/table";
import type { ColumnMetaData } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";

/** Throws unless every count and length in the headers of a column's pages fits the column. */
export async function checkPages(file: RandomAccess, column: ColumnMetaData): Promise<void> {
  const start = Number(column.dictionary_page_offset || column.data_page_offset);
  const view = new DataView(await file.slice(start, start + Number(column.total_compressed_size)));
  const within = (most: number | bigint, ...counts: number[]): boolean =>
    counts.every((count) => Number.isInteger(count) && count >= 0 && count <= most);
  const reader = { view, offset: 0 };
  // Some writers pad a column after its last page.
  for (let values = 0; values < column.num_values; ) {
    const header = parquetHeader(reader);
    const {
      compressed_page_size: size,
      uncompressed_page_size: unpacked,
      data_page_header_v2: second,
    } = header;
    const data = header.data_page_header ?? second;
    const sound =
      within(view.byteLength - reader.offset, size) &&
      within(2 ** 31, unpacked) &&
      (data
        ? within(column.num_values, data.num_values)
        : within(8 * unpacked, header.dictionary_page_header?.num_values ?? 0)) &&
      (!second ||
        (within(second.num_values, second.num_nulls) &&
          within(size, second.definition_levels_byte_length, second.repetition_levels_byte_length)));
    if (!sound) throw new Error(`a page of ${column.path_in_schema.join(".")} has a faulty header`);
    values += data?.num_values ?? 0;
    reader.offset += size;
  }
}
