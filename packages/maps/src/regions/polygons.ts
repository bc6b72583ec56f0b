/** A column of geometries as regions, in the reference system of the points that they are for. */
import { msg } from "@crcp/geometry/internal";
import {
  type Context,
  type Conversion,
  DataError,
  type Geometry,
  isSameCrs,
  type Located,
  nameOfCrs,
  quote,
  rowsOf,
  type Shapes,
  type System,
  storedCrs,
  type Table,
  toDegrees,
  toWebMercator,
  WGS84,
} from "@crcp/table";
import { Edges } from "../shapes/edges.js";
import { joinParts, type Parts, type Polygonal, partsIn } from "../shapes/geometry.js";
import { addName, nameColumn } from "./names.js";
import type { Polygons, RegionOptions } from "./types.js";

export async function readPolygons(
  table: Table,
  shapes: Shapes,
  { like, regionId }: RegionOptions,
  context: Context,
): Promise<Polygons> {
  const { columns } = table;
  const free = [...columns.keys()].filter(
    (column) => column !== shapes.column && !table.derived?.includes(column),
  );
  const id = nameColumn(columns, free, regionId);
  const names: string[] = [];
  const named = <T>(region: number, make: () => T): T => {
    try {
      return make();
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      const called = names[region] === String(region + 1) ? "" : ` (${quote(names[region])})`;
      throw new DataError(msg`region ${region + 1}${called}: ${error.text}`, {
        row: region + 1,
        code: error.code,
      });
    }
  };
  const regions: Parts[] = [];
  for await (const batch of rowsOf(table, [...new Set([shapes.column, id ?? shapes.column])])) {
    for (const cells of batch) {
      addName(names, cells, id);
      regions.push(named(regions.length, () => areasOf(shapes.read(cells[shapes.column]))));
    }
  }
  if (names.length === 0) throw new DataError("the file holds no regions");

  // A file may state its system after its geometries.
  const { system } = shapes;
  const crs = system.inferred ? undefined : system.crs;
  const convert = like && conversion(system, like);
  if (convert) context.notice("the regions are converted to the coordinates of the points");
  const edges = new Edges(
    { ...shapes, system: system.crs ? system : { ...system, crs: like?.crs } },
    like?.geographic ?? (system.geographic && !toDegrees(system.crs)),
    convert,
  );
  const polygons = regions.map((parts, i) => named(i, () => joinParts(edges.of(parts)) as Polygonal));
  return { kind: "polygons", polygons, names, idColumn: id === undefined ? undefined : columns[id], crs };
}

function areasOf(geometry: Geometry | undefined): Parts {
  if (!geometry) throw new DataError("there is no geometry");
  const { polygons, curve } = partsIn(geometry);
  if (polygons.length > 0 && !curve) return { points: [], lines: [], polygons };
  const empty = /^(Multi)?Polygon$/.test(geometry.type);
  throw new DataError(
    empty ? "the polygon is empty" : `the geometry is a ${quote(curve ?? geometry.type)}, not a polygon`,
  );
}

function conversion({ crs, geographic, inferred, notice }: System, points: Located): Conversion | undefined {
  const target = storedCrs(points);
  // Numbers that state no system, and are not degrees, are in that of the points' file.
  if (!crs) return points.geographic ? toDegrees(points.crs) : undefined;
  if (!target || isSameCrs(crs, target)) return undefined;
  const inDegrees = storedCrs({ crs, geographic }) ?? crs;
  if (isSameCrs(inDegrees, target)) return toDegrees(crs);
  if (target.kind === "web-mercator" && isSameCrs(inDegrees, WGS84)) return toWebMercator;
  // Small numbers also suit a local grid, and degrees that are only a guess suit any datum.
  if (inferred && (target.kind === "degrees" ? notice : !target.definition)) return undefined;
  const own = inferred ? "longitude and latitude, as their file states no other system" : nameOfCrs(crs);
  throw new DataError(
    `the regions and the points are in different reference systems, ${own}${inferred ? "," : ""} and ${nameOfCrs(target)}; convert one of the files`,
    { code: "different-systems" },
  );
}
