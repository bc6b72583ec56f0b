/** The geometry column of Parquet and Arrow files, as GeoParquet, GeoArrow or Parquet's own types describe it. */

import type { Cell, Context, Field, Schema, Shapes } from "@crcp/table";
import { asDataError, DataError, findColumn, quote, WGS84 } from "@crcp/table";
import { geometryIn } from "../shapes/find-column.js";
import type { Geometry } from "../shapes/geometry.js";
import { GEOMETRY_TYPES } from "../shapes/wkb.js";
import { parseCrs } from "../systems/parse.js";
import { statedSystem } from "../systems/system.js";

interface GeoColumn {
  name: string;
  /** "WKB", "WKT", or a type of geometry that is stored as nested lists. */
  encoding: string;
  /** `undefined` means longitude and latitude, and `null` unknown. */
  crs?: unknown;
  edges?: string;
}

/** The columns in GeoParquet's `geo` metadata, the primary one first. */
function describedColumns(geo: string | null | undefined): GeoColumn[] {
  if (!geo) return [];
  const { primary_column: primary, columns } = JSON.parse(geo);
  return [...new Set([primary, ...Object.keys(columns)])].map((name) => ({ ...columns[name], name }));
}

function geoArrowColumn({ name, metadata }: Field): GeoColumn[] {
  const encoding = /^(?:geoarrow|ogc)\.(?!box)(\w+)$/.exec(metadata?.get("ARROW:extension:name") ?? "")?.[1];
  if (!encoding) return [];
  const { crs = null, edges } = JSON.parse(metadata?.get("ARROW:extension:metadata") || "{}");
  return [{ name, encoding, crs, edges }];
}

export function shapesOf(
  { fields, metadata }: Schema,
  { options: { geometry } }: Context,
): Shapes | undefined {
  const names = fields.map(({ name }) => name);
  let described: GeoColumn[];
  try {
    described = [...describedColumns(metadata?.get("geo")), ...fields.flatMap(geoArrowColumn)];
  } catch (error) {
    throw asDataError(error, "the description of the geometries is damaged");
  }
  const chosen = geometry === undefined ? described[0]?.name : names[findColumn(geometry, names)];
  const found = described.find(({ name }) => name === chosen);
  // Writers keep the metadata when the geometry column is dropped.
  if (!found || !names.includes(found.name)) return undefined;
  const { name, encoding, crs, edges = "planar" } = found;
  // Parquet's own type may point to a key of the file's metadata.
  const key = typeof crs === "string" ? /^projjson:(.*)/s.exec(crs)?.[1] : undefined;
  return {
    column: names.indexOf(name),
    read: /^wk[bt]$/i.test(encoding) ? geometryIn : nestedReader(encoding),
    isWkb: /^wkb$/i.test(encoding),
    system: statedSystem(crs === undefined ? WGS84 : parseCrs((key && metadata?.get(key)) ?? crs)),
    spherical: edges !== "planar",
  };
}

/** A position is a record `{x, y, z}`, or a list of those numbers. */
function nestedReader(encoding: string): (cell: Cell) => Geometry | undefined {
  const type = GEOMETRY_TYPES.slice(0, 6).find((name) => name.toLowerCase() === encoding);
  const plain = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if ("length" in value) return Array.from(value as ArrayLike<unknown>, plain);
    const { x, y, z } = value as Record<string, number>;
    return Number.isNaN(x) ? [] : z === undefined ? [x, y] : [x, y, z];
  };
  return (cell) => {
    if (!type) throw new DataError(`the geometries have the encoding ${quote(encoding)}, which is not known`);
    return cell ? { type, coordinates: plain(cell) } : undefined;
  };
}
