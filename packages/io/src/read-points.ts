/** From a file to points. */
import { checkOptions, type Notice } from "@crcp/geometry/internal";
import { contextOf, type Dataset, Input, pointsOf, READ_OPTIONS, type ReadOptions } from "@crcp/table";
import { type Opened, openTable, type TableSource, withSource } from "./open-table.js";

/** Reads the colored points of a table, a map or a molecule. A file's format is told from its content. */
export async function readPoints(source: TableSource, options: ReadOptions = {}): Promise<Dataset> {
  checkOptions(options, READ_OPTIONS, "readPoints");
  return withSource(source, (opened) => readInput(opened, options));
}

export async function readInput(input: Opened, options: ReadOptions): Promise<Dataset> {
  const remarks: Notice[] = [];
  const context = contextOf(options, remarks);
  return pointsOf(await openTable(input, context), context, remarks);
}

/** The names of the columns, read ahead of the points. */
export async function readColumns(source: TableSource | Input, options: ReadOptions): Promise<string[]> {
  const read = async (opened: Opened): Promise<string[]> =>
    (await openTable(opened, contextOf(options))).columns;
  return source instanceof Input ? read(source) : withSource(source, read);
}
