/** A geometry that is checked, and so can be written in any format. */
import { type Conversion, type Geometry, limits } from "@crcp/table";
import { measureRing, type Ring } from "../shapes/geometry.js";

/** How many lists lie around a position. */
const DEPTHS = new Map(
  Object.entries({ Point: 0, MultiPoint: 1, LineString: 1, MultiLineString: 2, Polygon: 2, MultiPolygon: 3 }),
);

export type Nested = number[] | Nested[];
export type Shape = { type: string; coordinates: Nested } | { type: string; geometries: Shape[] };

/** Gives nothing for what GeoJSON cannot hold, such as a curve. */
export function toShape(
  geometry: Geometry | null | undefined,
  convert?: Conversion,
  nesting = 0,
): Shape | undefined {
  const { type = "", coordinates, geometries } = geometry ?? {};
  if (type === "GeometryCollection" && Array.isArray(geometries) && nesting < limits.nesting) {
    const parts = geometries.map((part) => toShape(part, convert, nesting + 1));
    return parts.every((part) => part !== undefined) ? { type, geometries: parts } : undefined;
  }
  const depth = DEPTHS.get(type);
  if (depth === undefined || !isNested(coordinates, depth)) return undefined;
  return { type, coordinates: convert ? converted(coordinates, convert) : coordinates };
}

function isNested(value: unknown, depth: number): value is Nested {
  if (!Array.isArray(value)) return false;
  if (depth > 0) return value.every((part) => isNested(part, depth - 1));
  return value.length !== 1 && value.length <= 4 && value.every((one) => typeof one === "number");
}

function converted(nested: Nested, convert: Conversion): Nested {
  if (typeof nested[0] !== "number") return (nested as Nested[]).map((part) => converted(part, convert));
  const [x, y, ...rest] = nested as number[];
  return [...convert(x, y), ...rest];
}

/** As RFC 7946 asks: rings are closed, outer ones run counterclockwise, and holes clockwise. */
export function wound(shape: Shape): Shape {
  if ("geometries" in shape) return { ...shape, geometries: shape.geometries.map(wound) };
  const polygon = (rings: Ring[]): Ring[] =>
    rings.map((given, i) => {
      if (given.length === 0) return given;
      const ring = String(given[0]) === String(given.at(-1)) ? given : [...given, given[0]];
      return measureRing(ring).area * (i === 0 ? 1 : -1) < 0 ? [...ring].reverse() : ring;
    });
  const { type, coordinates } = shape;
  if (type === "Polygon") return { type, coordinates: polygon(coordinates as Ring[]) };
  return type === "MultiPolygon" ? { type, coordinates: (coordinates as Ring[][]).map(polygon) } : shape;
}
