/** Geometries in GeoJSON's form, whichever format they came from. */
import { type Cell, cellText, DataError, type Geometry, isMissing, limits, quote } from "@crcp/table";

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

/** All that a geometry holds. Lines have two finite numbers a corner, and so have rings, which are closed. */
export interface Parts {
  points: Position[];
  lines: Position[][];
  polygons: Ring[][];
  /** The type of a part that is none of those. */
  curve?: string;
}

export function partsIn(
  geometry: Geometry,
  parts: Parts = { points: [], lines: [], polygons: [] },
  depth = 0,
): Parts {
  const { type, coordinates } = geometry;
  const filled = (value: unknown): unknown[][] =>
    listOf(value, geometry)
      .map((item) => listOf(item, geometry))
      .filter(({ length }) => length > 0);
  const pathOf = (corners: unknown[]): Position[] =>
    corners.map((corner) => {
      const [x, y] = listOf(corner, geometry) as number[];
      if (Number.isFinite(x) && Number.isFinite(y)) return [x, y];
      throw new GeometryError(`a corner of a ${type} is not two finite numbers`);
    });
  const [, multi, kind] = /^(Multi)?(Point|LineString|Polygon)$/.exec(type) ?? [];
  if (type === "GeometryCollection" && depth < limits.nesting) {
    for (const member of listOf(geometry.geometries, geometry))
      if (member) partsIn(member as Geometry, parts, depth + 1);
  } else if (!kind) parts.curve = String(type);
  for (const part of kind ? filled(multi ? coordinates : [coordinates]) : []) {
    if (kind === "Point") parts.points.push(positionOf(part));
    else if (kind === "LineString") parts.lines.push(pathOf(part.length > 1 ? part : [part[0], part[0]]));
    else if (filled(part).length > 0) parts.polygons.push(filled(part).map(pathOf).map(closed));
  }
  return parts;
}

/** Some writers quote their numbers, or leave them empty. */
function positionOf([x, y, ...rest]: unknown[]): Position {
  return [x, y, ...rest.slice(0, 1)].map((value) => {
    if (typeof value === "number") return value;
    if (isMissing(value as Cell)) return Number.NaN;
    if (typeof value === "string" && Number.isFinite(Number(value))) return Number(value);
    throw new GeometryError(
      `a point has the coordinate ${quote(cellText(value as Cell))}, which is not a number`,
    );
  });
}

/** The simplest geometry that has these parts. */
export function joinParts({ points, lines, polygons }: Parts): Geometry {
  const geometries = Object.entries({ Point: points, LineString: lines, Polygon: polygons })
    .filter(([, parts]) => parts.length > 0)
    .map(([type, parts]) =>
      parts.length > 1 ? { type: `Multi${type}`, coordinates: parts } : { type, coordinates: parts[0] },
    );
  return geometries.length === 1 ? geometries[0] : { type: "GeometryCollection", geometries };
}

function closed(ring: Ring): Ring {
  const [first, last] = [ring[0], ring[ring.length - 1]];
  if (first[0] !== last[0] || first[1] !== last[1]) ring.push([...first]);
  return ring;
}

const reach = (position: Position): number => Math.max(Math.abs(position[0] - 90) / 3, Math.abs(position[1]));

/** The position of a geometry that lies farthest out of the longitudes −180 to 360 and the latitudes, however it is nested. */
export function farthestPosition(
  geometry: Partial<Geometry> | unknown[] | null | undefined,
  depth = 0,
): Position | undefined {
  const parts = Array.isArray(geometry) ? geometry : (geometry?.coordinates ?? geometry?.geometries);
  if (!Array.isArray(parts)) return undefined;
  if (Number.isFinite(parts[0]) && Number.isFinite(parts[1])) return parts;
  let farthest: Position | undefined;
  for (const part of depth < 2 * limits.nesting ? parts : []) {
    const found = farthestPosition(part, depth + 1);
    if (found && !(farthest && reach(farthest) >= reach(found))) farthest = found;
  }
  return farthest;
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
