/** A column of geometries as regions, in the reference system of the points that they are for. */
import { LimitError } from "@crcp/geometry";
import {
  type Context,
  cellsOfRow,
  counted,
  DataError,
  fromWebMercator,
  isSameCrs,
  limits,
  nameOfCrs,
  quote,
  rowsOf,
  type Shapes,
  Skip,
  type System,
  storedCrs,
  type Table,
  toWebMercator,
} from "@crcp/table";
import { type Geometry, type Polygonal, polygonsIn, type Ring } from "../shapes/geometry.js";
import { addName, nameColumn } from "./names.js";
import type { Polygons, RegionOptions } from "./types.js";

export async function readPolygons(
  table: Table,
  shapes: Shapes,
  { like, regionId }: RegionOptions,
  context: Context,
): Promise<Polygons> {
  const { columns } = table;
  const free = [...columns.keys()].filter((column) => column !== shapes.column);
  const id = nameColumn(columns, free, regionId);
  const names: string[] = [];
  const regions: Ring[][][] = [];
  let corners = 0;
  for await (const batch of rowsOf(table, [...new Set([shapes.column, id ?? shapes.column])])) {
    for (const row of batch) {
      if (row instanceof Skip && !row.faulty) continue;
      const cells = cellsOfRow(row);
      addName(names, cells, id);
      try {
        regions.push(partsOf(shapes.read(cells[shapes.column])));
      } catch (error) {
        if (!(error instanceof DataError)) throw error;
        const name = names[names.length - 1];
        const called = name === String(names.length) ? "" : ` (${quote(name)})`;
        throw new DataError(`region ${names.length}${called}: ${error.message}`);
      }
      for (const ring of regions[regions.length - 1].flat()) corners += ring.length;
      if (corners > limits.corners) {
        throw new LimitError(
          `the regions have more than ${counted(limits.corners, "corner")}; simplify them`,
        );
      }
    }
  }
  if (names.length === 0) throw new DataError("the file holds no regions");
  if (shapes.spherical) {
    context.warn("the file's edges follow great circles, but are taken as straight in the coordinates");
  }
  const { system } = shapes;
  const convert = like && conversion(system, like, context);
  const polygons = regions.map((given): Polygonal => {
    const parts = convert
      ? given.map((rings) => rings.map((ring) => ring.map(([x, y]) => convert(x, y))))
      : given;
    return parts.length === 1
      ? { type: "Polygon", coordinates: parts[0] }
      : { type: "MultiPolygon", coordinates: parts };
  });
  const idColumn = id === undefined ? undefined : columns[id];
  return { kind: "polygons", polygons, names, idColumn, crs: system.inferred ? undefined : system.crs };
}

function partsOf(geometry: Geometry | undefined): Ring[][] {
  if (!geometry) throw new DataError("there is no geometry");
  const parts = polygonsIn(geometry);
  if (parts.length > 0) return parts;
  const empty = /^(Multi)?Polygon$/.test(geometry.type);
  throw new DataError(
    empty ? "the polygon is empty" : `the geometry is a ${quote(geometry.type)}, not a polygon`,
  );
}

function conversion(
  { crs, inferred }: System,
  like: NonNullable<RegionOptions["like"]>,
  context: Context,
): ((x: number, y: number) => number[]) | undefined {
  const target = storedCrs(like);
  if (!crs || !target) return undefined;
  const kinds = [crs.kind, target.kind];
  const systems = `${nameOfCrs(crs)}, and the points in ${nameOfCrs(target)}`;
  if (kinds.includes("degrees") && kinds.includes("web-mercator")) {
    context.notice(`the regions are in ${systems}; their corners are converted`);
    return crs.kind === "degrees" ? toWebMercator : fromWebMercator;
  }
  const same = isSameCrs(crs, target);
  if (same || (inferred && target.kind === "degrees")) return undefined;
  if (same === false && !inferred)
    throw new DataError(`the regions are in ${systems}; convert one of the files`);
  context.warn(`the regions seem to be in ${systems}; nothing is converted`);
  return undefined;
}
