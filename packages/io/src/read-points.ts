/** From a file to points. */
import { checkOptions, type Notice } from "@crcp/geometry/internal";
import {
  contextOf,
  type Dataset,
  Input,
  pointsOf,
  READ_OPTIONS,
  type ReadOptions,
  type Source,
} from "@crcp/table";
import { openTable } from "./open-table.js";

/** Reads the colored points of a table, a map or a molecule. The format is told from the content. */
export async function readPoints(source: Source, options: ReadOptions = {}): Promise<Dataset> {
  checkOptions(options, READ_OPTIONS, "readPoints");
  const input = await Input.open(source);
  try {
    return await readInput(input, options);
  } finally {
    await input.close();
  }
}

export async function readInput(input: Input, options: ReadOptions): Promise<Dataset> {
  const remarks: Notice[] = [];
  const context = contextOf(options, remarks);
  return pointsOf(await openTable(input, context), context, remarks);
}
