/** Geometries in GeoJSON's form, whichever format they came from. */
import type { Geometry } from "@crcp/table";
import { DataError, limits } from "@crcp/table/portable";

/** x or longitude, y or latitude, and perhaps z. */
export type Position = number[];
export type Ring = Position[];

export type Polygonal =
  { type: "Polygon"; coordinates: Ring[] } | { type: "MultiPolygon"; coordinates: Ring[][] };

export type { Geometry };

/** One geometry is faulty, which need not spoil the file. */
export class GeometryError extends DataError {}

/** The object that a text holds as JSON, if it holds one. */
export function parseObject(text: string): object | undefined {
  try {
    return /^\s*\{/.test(text) ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

function listOf(value: unknown, { type }: Geometry): unknown[] {
  if (Array.isArray(value)) return value;
  throw new GeometryError(`the coordinates of a ${type} are not nested as they should be`);
}

/** The parts of a geometry that are of one type, through multi-geometries and collections. */
function partsOf(geometry: Geometry, type: "Point" | "Polygon", depth = 0): unknown[][] {
  if (geometry.type === "GeometryCollection" && depth < limits.nesting) {
    return listOf(geometry.geometries, geometry).flatMap((part) =>
      part ? partsOf(part as Geometry, type, depth + 1) : [],
    );
  }
  if (geometry.type !== type && geometry.type !== `Multi${type}`) return [];
  const parts = geometry.type === type ? [geometry.coordinates] : listOf(geometry.coordinates, geometry);
  return parts.map((part) => listOf(part, geometry)).filter(({ length }) => length > 0);
}

/** The positions of the points in a geometry, as they are written. */
export function pointsIn(geometry: Geometry): unknown[][] {
  return partsOf(geometry, "Point");
}

/** The polygons in a geometry, with closed rings of two finite numbers a corner. */
export function polygonsIn(geometry: Geometry): Ring[][] {
  const cornerOf = (corner: unknown): Position => {
    const [x, y] = listOf(corner, geometry) as number[];
    if (Number.isFinite(x) && Number.isFinite(y)) return [x, y];
    throw new GeometryError(`a corner of a ${geometry.type} is not two finite numbers`);
  };
  return partsOf(geometry, "Polygon")
    .map((rings) =>
      rings
        .map((ring) => listOf(ring, geometry).map(cornerOf))
        .filter(({ length }) => length > 0)
        .map(closed),
    )
    .filter(({ length }) => length > 0);
}

function closed(ring: Ring): Ring {
  const [first, last] = [ring[0], ring[ring.length - 1]];
  if (first[0] !== last[0] || first[1] !== last[1]) ring.push([...first]);
  return ring;
}

/** Some position of a geometry, however it is nested. */
export function anyPosition(geometry: Geometry | null | undefined): Position | undefined {
  return positionIn(geometry, 0);
}

function positionIn(geometry: Partial<Geometry> | null | undefined, depth: number): Position | undefined {
  const parts = geometry?.coordinates ?? geometry?.geometries;
  if (!Array.isArray(parts)) return undefined;
  if (Number.isFinite(parts[0]) && Number.isFinite(parts[1])) return parts;
  for (const part of depth < 2 * limits.nesting ? parts : []) {
    const found = positionIn(Array.isArray(part) ? { coordinates: part } : part, depth + 1);
    if (found) return found;
  }
  return undefined;
}

/** The area of a closed ring, positive if it runs counterclockwise, and its centroid if it has an area. */
export function measureRing(ring: Ring): { area: number; x: number; y: number } {
  // Offsets from the first corner keep the digits of a small ring far from the origin.
  const [x0, y0] = ring[0];
  let [twice, x, y] = [0, 0, 0];
  for (let i = 2; i < ring.length; i++) {
    const [ax, ay, bx, by] = [ring[i - 1][0] - x0, ring[i - 1][1] - y0, ring[i][0] - x0, ring[i][1] - y0];
    const cross = ax * by - bx * ay;
    twice += cross;
    x += (ax + bx) * cross;
    y += (ay + by) * cross;
  }
  return { area: twice / 2, x: x0 + x / (3 * twice), y: y0 + y / (3 * twice) };
}
