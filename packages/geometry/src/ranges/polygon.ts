/** Reads and checks a polygon, and indexes its edges. */
import { BoxError, show } from "../errors.js";
import type { Ring } from "./edge-tree.js";
import { type Outline, outlineOf } from "./outline.js";

/** Rings of corners, each `[x, y]`. Further numbers, such as a height, are ignored. */
export type Rings = readonly (readonly ArrayLike<number>[])[];

/** GeoJSON's types are plain text here, so that geometry read from JSON fits without a cast. */
export type PolygonInput =
  | Rings
  | { readonly type: string; readonly coordinates: Rings | readonly Rings[] }
  | { readonly type: string; readonly geometry: PolygonInput };

export interface Polygon {
  readonly kind: "polygon";
  /** @internal A polygon with no rings has none. */
  readonly outline: Outline | undefined;
  /** @internal */
  readonly parts: readonly (readonly Ring[])[];
}

/**
 * A polygon on the first two axes, with its edges, which are straight in the coordinates. Holes and
 * self-crossing rings go by the even-odd rule, a MultiPolygon is the union of its parts, and open rings are closed.
 *
 * @param geometry A GeoJSON Polygon or MultiPolygon, a Feature with one, or a list of rings.
 */
export function polygon(geometry: PolygonInput): Polygon {
  const corners: number[] = [];
  const parts = partsOf(geometry)
    .map(([rings, name]) =>
      listAt(rings, name, "rings").map((ring, i) => readRing(ring, `ring ${i} of ${name}`, corners)),
    )
    .filter((rings) => rings.length > 0);
  const outline = parts.length > 0 ? outlineOf(new Float64Array(corners), parts) : undefined;
  return Object.freeze({ kind: "polygon", outline, parts });
}

/** Each part's rings, with what an error calls the part. */
function partsOf(input: unknown): [unknown, string][] {
  if (Array.isArray(input)) return [[input, "the polygon"]];
  const { type, coordinates, geometry } = (input ?? {}) as Record<string, unknown>;
  if (type === "Feature") return partsOf(geometry);
  if (type === "Polygon") return [[coordinates, "the polygon"]];
  if (type === "MultiPolygon") {
    return listAt(coordinates, "the MultiPolygon", "polygons").map((rings, i) => [rings, `polygon ${i}`]);
  }
  const found = typeof type === "string" ? `the type ${show(type)}` : show(input);
  throw new BoxError(`polygon takes a GeoJSON Polygon or MultiPolygon, or a list of rings, but got ${found}`);
}

export function listAt(value: unknown, place: string, items: string): unknown[] {
  if (Array.isArray(value)) return Array.from(value);
  throw new BoxError(`${place} must be a list of ${items}, but is ${show(value)}`);
}

/** Adds a ring to `corners`, and closes it if it is open. */
export function readRing(ring: unknown, place: string, corners: number[]): Ring {
  const [first, last] = readPath(ring, place, corners);
  if (first < last && corners[first] === corners[last] && corners[first + 1] === corners[last + 1])
    return [first, last];
  corners.push(corners[first], corners[first + 1]);
  return [first, last + 2];
}

/** Adds a list of positions to `corners`, and gives the offsets of its first and last. */
export function readPath(path: unknown, place: string, corners: number[]): Ring {
  const first = corners.length;
  const positions = listAt(path, place, "corners") as ArrayLike<unknown>[];
  if (positions.length === 0) throw new BoxError(`${place} has no corners`);
  for (let i = 0; i < positions.length; i++) {
    const position = positions[i];
    if (typeof position !== "object" || !(position?.length >= 2)) {
      const hint = typeof position === "number" ? "; a single ring goes in a list of its own" : "";
      throw new BoxError(`corner ${i} of ${place} must be [x, y], but is ${show(position)}${hint}`);
    }
    for (let axis = 0; axis < 2; axis++) {
      const value = position[axis];
      // As for points, this range keeps every product of two differences exact.
      if (
        typeof value !== "number" ||
        !(value === 0 || (Math.abs(value) >= 1e-100 && Math.abs(value) <= 1e100))
      ) {
        throw new BoxError(
          `corner ${i} of ${place} has ${show(value)} for ${"xy"[axis]}; it must be 0, or a finite number of magnitude 1e-100 to 1e100`,
        );
      }
      corners.push(value);
    }
  }
  return [first, corners.length - 2];
}
