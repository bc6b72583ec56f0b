/** The regions of a file: polygons from any format that has them, or else a table of boxes. */
import type { Notice } from "@crcp/geometry/internal";
import { loadBoxes, loadPolygons } from "@crcp/maps";
import type { RegionOptions, Regions } from "@crcp/maps/internal";
import { contextOf, DataError, remarked } from "@crcp/table";
import { openWithShapes, type TableSource, withSource } from "./open-table.js";

export async function readRegions(source: TableSource, options: RegionOptions = {}): Promise<Regions> {
  const { geometry, sheet, encoding, delimiter, comment, decimal, dateOrder, regionId } = options;
  const layer = options.regionLayer ?? options.layer;
  const remarks: Notice[] = [];
  const reading = { layer, geometry, sheet, encoding, delimiter, comment, decimal, dateOrder, id: regionId };
  const context = { ...contextOf(reading, remarks), headerOptional: true, regions: true };
  return withSource(source, async (input) => {
    const table = await openWithShapes(input, context);
    if (table.native) throw new DataError(`the ${table.format} file holds no polygons and no boxes`);
    const found = table.shapes
      ? await (await loadPolygons()).readPolygons(table, table.shapes, options, context)
      : await (await loadBoxes()).readBoxTable(table, options, context);
    return { ...found, format: table.format, count: found.names.length, ...remarked(remarks) };
  });
}
