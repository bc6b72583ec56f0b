/** A file as a table, with the geometries that it has, or that one of its columns holds. */
import { loadFindColumn, loadGeoMetadata, loadPoints } from "@crcp/maps";
import type { Context, Input, Table } from "@crcp/table";
import {
  columnTypeOf,
  coordinateCandidates,
  findColumn,
  matches,
  namedColumns,
  type ReadOptions,
  withDerived,
  withLeaves,
} from "@crcp/table";
import { openFormat } from "./open-format.js";

/** A file as a table of points: its geometries, if it has any, become columns of coordinates. */
export async function openTable(input: Input, context: Context): Promise<Table> {
  const table = await openWithShapes(input, context);
  if (!table.shapes) return withDerived(table, context);
  return (await loadPoints()).withCoordinates(table, table.shapes, context);
}

export async function openWithShapes(input: Input, context: Context): Promise<Table> {
  const table = withLeaves(
    await withStatedShapes(await openFormat(input, context), context),
    namedAsWhole(context.options),
  );
  table.types ??= table.schema?.fields.map(({ type }) => columnTypeOf(type));
  if (!needsShapes(table, context)) return table;
  return (await loadFindColumn()).findShapes(table, context);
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

function namedAsWhole(options: ReadOptions): string[] {
  return [...namedColumns(options), ...(options.geometry === undefined ? [] : [options.geometry])];
}
