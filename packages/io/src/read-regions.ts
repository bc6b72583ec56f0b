/** The regions of a file: polygons from any format that has them, or else a table of boxes. */
import { loadBoxes, loadPolygons } from "@crcp/maps";
import type { RegionOptions, Regions } from "@crcp/maps/internal";
import type { Axis, Context } from "@crcp/table";
import { DataError, Input, type Source } from "@crcp/table";
import { openWithShapes } from "./open-table.js";

export async function readRegions(source: Source, options: RegionOptions = {}): Promise<Regions> {
  const { geometry, sheet, encoding, delimiter, comment, decimal, dateOrder, regionId } = options;
  const layer = options.regionLayer ?? options.layer;
  const notices: string[] = [];
  const warnings: string[] = [];
  const context: Context = {
    options: { layer, geometry, sheet, encoding, delimiter, comment, decimal, dateOrder, id: regionId },
    headerOptional: true,
    regions: true,
    notice: (text) => notices.push(text),
    warn: (text) => warnings.push(text),
  };
  const input = await Input.open(source);
  try {
    const table = await openWithShapes(input, context);
    if (table.native) throw new DataError(`the ${table.format} file holds no polygons and no boxes`);
    const found = table.shapes
      ? await (await loadPolygons()).readPolygons(table, table.shapes, options, context)
      : await (await loadBoxes()).readBoxTable(table, options, context);
    return { ...found, format: table.format, count: found.names.length, notices, warnings };
  } finally {
    await input.close();
  }
}

/** The sides of a table of boxes. */
export async function readBoxes(
  source: Source,
  axes: readonly Axis[],
  options: RegionOptions = {},
): Promise<Float64Array> {
  const regions = await readRegions(source, { ...options, axes });
  if (regions.kind === "polygons") throw new DataError("the file holds polygons, not a table of boxes");
  return regions.sides;
}
