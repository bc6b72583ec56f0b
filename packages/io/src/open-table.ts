/** A file as a table, with the geometries that it has, or that one of its columns holds. */
import { loadFindColumn, loadGeoMetadata, loadPoints } from "@crcp/maps";
import type { Context, Source, Table } from "@crcp/table";
import {
  columnTypeOf,
  coordinateCandidates,
  findColumn,
  Input,
  matches,
  namedColumns,
  type ReadOptions,
  withDerived,
  withLeaves,
} from "@crcp/table";
import { type ArrowTable, type Columns, type LazyTable, tableIn } from "./in-memory.js";
import { openFormat } from "./open-format.js";

/** A file, or a table in memory. */
export type TableSource = Source | ArrowTable | Columns | LazyTable;
export type Opened = Input | Table;

export async function openSource(source: TableSource): Promise<Opened> {
  if (source instanceof ArrayBuffer) return Input.open(new Uint8Array(source));
  const isFile =
    typeof source !== "object" ||
    source === null ||
    source instanceof Uint8Array ||
    Symbol.asyncIterator in source;
  return isFile ? Input.open(source as Source) : tableIn(source);
}

export async function closeSource(opened: Opened | undefined): Promise<void> {
  if (opened instanceof Input) await opened.close();
}

/** Opens a source for `use`, and closes it afterwards. */
export async function withSource<T>(source: TableSource, use: (opened: Opened) => Promise<T>): Promise<T> {
  const opened = await openSource(source);
  return use(opened).finally(() => closeSource(opened));
}

/** A file as a table of points: its geometries, if it has any, become columns of coordinates. */
export async function openTable(input: Opened, context: Context): Promise<Table> {
  const table = await openWithShapes(input, context);
  if (!table.shapes) return withDerived(table, context);
  return (await loadPoints()).withCoordinates(table, table.shapes, context);
}

/** @param whole Whether nested fields stay whole, unless `keep` names what is inside one. */
export async function openWithShapes(
  input: Opened,
  context: Context,
  { whole = false, keep = [] }: { whole?: boolean; keep?: readonly string[] } = {},
): Promise<Table> {
  const stated = await withStatedShapes(
    input instanceof Input ? await openFormat(input, context) : { ...input },
    context,
  );
  const isWhole =
    whole && keep.every((name) => /^\d+$/.test(name) || matches(name, stated.columns).length > 0);
  const table = isWhole ? stated : withLeaves(stated, [...namedAsWhole(context.options), ...keep]);
  table.types ??= table.schema?.fields.map(({ type }) => columnTypeOf(type));
  if (needsShapes(table, context)) return (await loadFindColumn()).findShapes(table, context);
  return mayHaveOutlines(table, context) ? (await loadFindColumn()).findShapes(table, context, true) : table;
}

/** GeoParquet and GeoArrow describe their geometries in the schema. */
async function withStatedShapes(table: Table, context: Context): Promise<Table> {
  const { schema, format } = table;
  if (
    !schema?.metadata?.has("geo") &&
    !schema?.fields.some(({ metadata }) => metadata?.has("ARROW:extension:name"))
  )
    return table;
  const shapes = (await loadGeoMetadata()).shapesOf(schema, context);
  return { ...table, shapes, format: shapes && format === "Parquet" ? "GeoParquet" : format };
}

/** A column of geometries is looked for only if the table has no other coordinates to offer. */
function needsShapes({ columns, native, shapes }: Table, { options, regions }: Context): boolean {
  const { coords, geometry } = options;
  if (geometry !== undefined) return !shapes || findColumn(geometry, columns) !== shapes.column;
  if (shapes || native) return false;
  if (regions) return true;
  if (!coords) return coordinateCandidates(columns).length === 0;
  return coords.some((name) => !/^\d+$/.test(name) && matches(name, columns).length === 0);
}

/** Where shapes are wanted, a table's lines and polygons come before its coordinates, which only label them. */
function mayHaveOutlines({ columns, native, shapes }: Table, { options }: Context): boolean {
  const isOpen = options.shapes && !options.centroids && !options.coords && !shapes && !native;
  return isOpen === true && columns.some((name) => /geom|wk[bt]|shape|polygon|boundary|outline/i.test(name));
}

function namedAsWhole(options: ReadOptions): string[] {
  return [...namedColumns(options), ...(options.geometry === undefined ? [] : [options.geometry])];
}
