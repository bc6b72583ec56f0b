/** Parquet and GeoParquet, one row group at a time and only the columns in use. */
import { LimitError } from "@crcp/geometry";
import { type FileMetaData, parquetMetadataAsync, parquetRead, parquetSchema } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { asDataError, counted, DataError, quote } from "../errors.js";
import type { Input, RandomAccess } from "../input.js";
import { limits } from "../limits.js";
import { type Cell, type Context, type Row, Skip, type Table } from "../table.js";
import { bytesToText } from "../values/labels.js";
import { NO_GEOMETRY, NOT_A_POINT, withGeometry } from "./geometry.js";
import { checkPages } from "./parquet-pages.js";

const BATCH = 4096;
const DAMAGED = "the Parquet file is cut short or damaged";

const parsers = {
  stringFromBytes: (bytes?: Uint8Array) => bytes && bytesToText(bytes),
  geometryFromBytes: readWkbPoint,
  geographyFromBytes: readWkbPoint,
} as NonNullable<Parameters<typeof parquetRead>[0]["parsers"]>;

export async function openParquet(input: Input, context: Context): Promise<Table> {
  const file = await input.randomAccess();
  try {
    const metadata = await parquetMetadataAsync(file);
    const names = parquetSchema(metadata).children.map(({ element }) => element.name);
    const geometry = findGeometry(metadata);
    if (!geometry) {
      const rows = (wanted: readonly number[]): AsyncIterable<Row[]> =>
        readRows(file, metadata, names, wanted);
      return { format: "Parquet", columns: names.map((name) => name.trim()), rows };
    }
    const others = names.filter((name) => name !== geometry.name);
    const sources = [geometry.name, geometry.name, geometry.name, ...others];
    async function* rows(wanted: readonly number[]): AsyncGenerator<Row[]> {
      const properties = wanted.filter((column) => column >= 3);
      if (properties.length === wanted.length) return yield* readRows(file, metadata, sources, wanted);
      for await (const batch of readRows(file, metadata, sources, [0, ...properties]))
        yield batch.map(spreadPoint);
    }
    return { format: "GeoParquet", ...withGeometry(others, geometry.crs, context), rows };
  } catch (error) {
    throw asDataError(error, DAMAGED);
  }
}

/** The primary geometry column, from GeoParquet's metadata or else from Parquet's own geometry types. */
function findGeometry({
  key_value_metadata,
  schema,
}: FileMetaData): { name: string; crs: unknown } | undefined {
  const described = key_value_metadata?.find(({ key }) => key === "geo")?.value;
  if (described) {
    const { primary_column: name, columns } = JSON.parse(described);
    const { encoding, crs } = columns[name];
    // Writers keep this metadata when the geometry column is dropped.
    if (!schema.some((element) => element.name === name)) return undefined;
    if (encoding !== "WKB" && encoding !== "point") {
      throw new DataError(`the geometries are of the kind ${quote(encoding)}, not points`);
    }
    return { name, crs };
  }
  for (const { name, logical_type: type } of schema) {
    if (type?.type === "GEOGRAPHY") return { name, crs: undefined };
    if (type?.type === "GEOMETRY")
      return { name, crs: type.crs?.startsWith("{") ? JSON.parse(type.crs) : type.crs };
  }
  return undefined;
}

/** Well-known binary in its ISO and extended forms. Of any other geometry only the type is read. */
function readWkbPoint(bytes?: Uint8Array): unknown {
  if (!bytes?.length) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const little = bytes[0] === 1;
  const type = view.getUint32(1, little);
  const code = type & 0x0fffffff;
  if (code % 1000 !== 1) return NOT_A_POINT;
  const at = type & 0x20000000 ? 9 : 5;
  const hasZ = type >>> 31 === 1 || code === 1001 || code === 3001;
  const z = hasZ ? view.getFloat64(at + 16, little) : undefined;
  return { x: view.getFloat64(at, little), y: view.getFloat64(at + 8, little), z };
}

function spreadPoint(row: Cell[]): Row {
  const point = row[0] as { x?: number; y?: number; z?: number } | null | undefined;
  if (!point) return NO_GEOMETRY;
  if (point instanceof Skip) return point;
  [row[0], row[1], row[2]] = [point.x, point.y, point.z];
  return row;
}

/** @param sources For each column of the table, its name in the file. */
async function* readRows(
  file: RandomAccess,
  metadata: FileMetaData,
  sources: readonly string[],
  wanted: readonly number[],
): AsyncGenerator<Cell[][]> {
  const columns = wanted.map((column) => sources[column]);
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
      columns.map((name) => chunks.get(name) ?? []),
      count,
    );
    rowStart += count;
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
