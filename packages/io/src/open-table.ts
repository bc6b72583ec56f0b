/** A file as a table, with the geometries that it has, or that one of its columns holds. */
import { loadFindColumn, loadPoints } from "@crcp/maps";
import type { Context, Input, Table } from "@crcp/table";
import {
  coordinateCandidates,
  findColumn,
  matches,
  namedColumns,
  type ReadOptions,
  withLeaves,
} from "@crcp/table";
import { openFormat } from "./open-format.js";

/** A file as a table of points: its geometries, if it has any, become columns of coordinates. */
export async function openTable(input: Input, context: Context): Promise<Table> {
  const table = await openWithShapes(input, context);
  if (!table.shapes) return table;
  return (await loadPoints()).withCoordinates(table, table.shapes, context);
}

export async function openWithShapes(input: Input, context: Context): Promise<Table> {
  const table = withLeaves(await openFormat(input, context), namedAsWhole(context.options));
  if (!needsShapes(table, context)) return table;
  return (await loadFindColumn()).findShapes(table, context);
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
