/** Parquet and GeoParquet, one row group at a time and only the columns in use. */
import { LimitError } from "@crcp/geometry";
import { parquetShapes } from "@crcp/maps/internal";
import type { Input, RandomAccess } from "@crcp/table";
import {
  asDataError,
  bytesToText,
  type Cell,
  type Context,
  counted,
  DataError,
  fromRows,
  fromTimestamp,
  limits,
  namedColumns,
  type Table,
} from "@crcp/table";
import { type FileMetaData, parquetMetadataAsync, parquetRead, parquetSchema } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { cellOf, type ParquetColumn, parquetColumns } from "./columns.js";
import { checkPages } from "./pages.js";

const BATCH = 4096;
const DAMAGED = "the Parquet file is cut short or damaged";

type Parsers = NonNullable<Parameters<typeof parquetRead>[0]["parsers"]>;

const PARSERS = {
  stringFromBytes: (bytes?: Uint8Array) => bytes && bytesToText(bytes),
  geometryFromBytes: (bytes?: Uint8Array) => bytes,
  geographyFromBytes: (bytes?: Uint8Array) => bytes,
} as Parsers;
const RAW_PARSERS: Parsers = {
  ...PARSERS,
  timestampFromMicroseconds: (ticks) => fromTimestamp(ticks, 6),
  timestampFromNanoseconds: (ticks) => fromTimestamp(ticks, 9),
};

export async function openParquet(input: Input, context: Context): Promise<Table> {
  const file = await input.randomAccess();
  try {
    const metadata = await parquetMetadataAsync(file);
    const names = parquetSchema(metadata).children.map(({ element }) => element.name);
    const found = parquetShapes(metadata, names, context);
    const whole = [found && names[found.column], context.options.geometry].filter(
      (name) => name !== undefined,
    );
    const columns = parquetColumns(metadata, [...whole, ...namedColumns(context.options)]);
    const shapes = found && {
      ...found,
      column: columns.findIndex(({ path }) => path[0] === names[found.column]),
    };
    return {
      format: shapes ? "GeoParquet" : "Parquet",
      columns: columns.map(({ name }) => name),
      singles: columns.flatMap(({ single }, i) => (single ? [i] : [])),
      types: columns.map(({ type }) => type),
      shapes,
      rereadable: true,
      batches: fromRows((wanted) =>
        readRows(file, metadata, columns, wanted, context.raw ? RAW_PARSERS : PARSERS),
      ),
    };
  } catch (error) {
    throw asDataError(error, DAMAGED);
  }
}

async function* readRows(
  file: RandomAccess,
  metadata: FileMetaData,
  all: readonly ParquetColumn[],
  wanted: readonly number[],
  parsers: Parsers,
): AsyncGenerator<Cell[][]> {
  const columns = [...new Set(wanted.map((column) => all[column].path[0]))];
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const count = Number(group.num_rows);
    const chunks = new Map(columns.map((name) => [name, [] as ArrayLike<Cell>[]]));
    try {
      const used = group.columns.filter(({ meta_data }) => chunks.has(meta_data?.path_in_schema[0] ?? ""));
      const size = used.reduce((sum, { meta_data }) => sum + Number(meta_data?.total_uncompressed_size), 0);
      if (size > limits.heldBytes || count > limits.points) {
        throw new LimitError(
          `a row group has ${counted(count, "row")} in ${counted(size, "byte")}, past the limits; write the file with smaller row groups`,
        );
      }
      for (const { meta_data } of used) if (meta_data) await checkPages(file, meta_data);
      const range = { rowStart, rowEnd: rowStart + count };
      const onChunk = ({
        columnName,
        columnData,
      }: {
        columnName: string;
        columnData: ArrayLike<Cell>;
      }): unknown => chunks.get(columnName)?.push(columnData);
      if (count > 0) await parquetRead({ file, metadata, columns, compressors, parsers, onChunk, ...range });
    } catch (error) {
      throw asDataError(error, DAMAGED);
    }
    yield* transpose(
      wanted,
      wanted.map((column) => pagesOf(all[column], chunks)),
      count,
    );
    rowStart += count;
  }
}

function pagesOf(column: ParquetColumn, chunks: Map<string, ArrayLike<Cell>[]>): ArrayLike<Cell>[] {
  const pages = chunks.get(column.path[0]) ?? [];
  if (column.path.length === 1 && !column.convert) return pages;
  try {
    return pages.map((page) => Array.from(page, (top) => cellOf(column, top)));
  } catch (error) {
    throw asDataError(error, DAMAGED);
  }
}

/** Rows from columns that come in pages of different lengths. */
function* transpose(
  wanted: readonly number[],
  pages: ArrayLike<Cell>[][],
  count: number,
): Generator<Cell[][]> {
  if (pages.some((column) => column.reduce((sum, { length }) => sum + length, 0) !== count)) {
    throw new DataError(`${DAMAGED}: its columns differ in length`);
  }
  const cursors = pages.map(() => ({ page: 0, at: 0 }));
  const width = Math.max(...wanted) + 1;
  for (let start = 0; start < count; start += BATCH) {
    const rows = Array.from({ length: Math.min(BATCH, count - start) }, () => new Array<Cell>(width));
    cursors.forEach((cursor, i) => {
      for (const row of rows) {
        for (; cursor.at === pages[i][cursor.page].length; cursor.page++) cursor.at = 0;
        row[wanted[i]] = pages[i][cursor.page][cursor.at++];
      }
    });
    yield rows;
  }
}
