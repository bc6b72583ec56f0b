/** Reads and checks GeoJSON geometries, and lays their corners out flat. */
import { BoxError, PointsError } from "@crcp/geometry";
import { listAt, type Ring, readPath, readRing, show } from "@crcp/geometry/internal";

/** A GeoJSON geometry of any type, or a Feature. Types are plain text, so that parsed JSON fits without a cast. */
export type ShapeInput =
  | { readonly type: string; readonly coordinates: ArrayLike<unknown> }
  | { readonly type: string; readonly geometries: readonly ShapeInput[] }
  | { readonly type: string; readonly geometry: ShapeInput }
  | null
  | undefined;

/** A point, a line or a ring of a shape, by the offsets of its first and last corner. */
export type Path = readonly [first: number, last: number, shape: number];

/** A polygon, or one part of a MultiPolygon. */
export interface Area {
  readonly rings: readonly Ring[];
  readonly shape: number;
}

/** Paths and areas are in the order of their shapes. */
export interface Geometries {
  readonly size: number;
  readonly corners: Float64Array;
  readonly paths: readonly Path[];
  readonly areas: readonly Area[];
}

/** Longitudes may run past the antimeridian, but not so far that they are more likely meters. */
const FARTHEST_LONGITUDE = 720;

export function readGeometries(inputs: Iterable<ShapeInput>, inDegrees: boolean): Geometries {
  if (typeof inputs !== "object" || typeof inputs?.[Symbol.iterator] !== "function") {
    const hint = (inputs as { features?: unknown } | null)?.features ? "; pass its features" : "";
    throw new PointsError(`indexShapes takes a list of GeoJSON geometries, but got ${show(inputs)}${hint}`);
  }
  const corners: number[] = [];
  const paths: Path[] = [];
  const areas: Area[] = [];
  let shape = 0;

  const addPart = (type: string, coordinates: unknown, place: string): void => {
    if ((coordinates as ArrayLike<unknown> | undefined)?.length === 0) return;
    const parts =
      type === "Polygon"
        ? listAt(coordinates, place, "rings").map((ring, i) =>
            readRing(ring, `ring ${i} of ${place}`, corners),
          )
        : [readPath(type === "Point" ? [coordinates] : coordinates, place, corners)];
    for (const [first, last] of parts) paths.push([first, last, shape]);
    if (type === "Polygon") areas.push({ rings: parts, shape });
  };

  const add = (input: unknown, place: string): void => {
    if (input === null || input === undefined) return;
    const { type, coordinates, geometry, geometries } = input as Record<string, unknown>;
    if (type === "Feature") {
      add(geometry, place);
    } else if (type === "GeometryCollection") {
      for (const [i, member] of listAt(geometries, place, "geometries").entries())
        add(member, `geometry ${i} of ${place}`);
    } else if (type === "Point" || type === "LineString" || type === "Polygon") {
      addPart(type, coordinates, place);
    } else if (type === "MultiPoint" || type === "MultiLineString" || type === "MultiPolygon") {
      for (const [i, part] of listAt(coordinates, place, "parts").entries())
        addPart(type.slice("Multi".length), part, `part ${i} of ${place}`);
    } else {
      const found = typeof type === "string" ? `has the type ${show(type)}` : `is ${show(input)}`;
      throw new PointsError(`${place} must be a GeoJSON geometry or Feature, but ${found}`, shape);
    }
  };

  for (const input of inputs) {
    const start = corners.length;
    try {
      add(input, `shape ${shape}`);
    } catch (error) {
      throw error instanceof BoxError ? new PointsError(error.message, shape) : error;
    }
    if (inDegrees) requireDegrees(corners, start, shape);
    shape++;
  }
  return { size: shape, corners: new Float64Array(corners), paths, areas };
}

function requireDegrees(corners: readonly number[], start: number, shape: number): void {
  for (let at = start; at < corners.length; at += 2) {
    if (Math.abs(corners[at]) <= FARTHEST_LONGITUDE && Math.abs(corners[at + 1]) <= 90) continue;
    throw new PointsError(
      `shape ${shape} has a corner at ${corners[at]}, ${corners[at + 1]}, which is no longitude and latitude in degrees`,
      shape,
    );
  }
}
