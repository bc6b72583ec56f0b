/** A reference system as one value: what its numbers mean, and whether two files share it. */
import { msg, option } from "@crcp/geometry/internal";
import { DataError, quote } from "./errors.js";

/** The coordinate reference system that a file states. */
export interface ReferenceSystem {
  name: string;
  /** Such as "EPSG:3857", if the file gives one. */
  code?: string;
  /** "degrees" is any geographic system, whose angles are read as degrees. "other" is measured flat. */
  kind: "degrees" | "web-mercator" | "other";
  /** The unit of the file's numbers, if it is known. Its size is in meters, or for an angle in degrees. */
  unit?: { name: string; size: number };
  /** Whether the system's own order has the latitude or the northing first. Most formats ignore that order. */
  northFirst?: boolean;
  /** Set if x, y and z are from the center of the Earth, so that all three count. */
  geocentric?: boolean;
  /** A digest of the datum, the projection and the unit of length. It is equal for all spellings of one system. */
  definition?: string;
  /** The WKT or PROJJSON in which the file gives the system. */
  stated?: string | object;
  /** The `crs` of a GeoJSON file, as it stands there. */
  member?: object;
}

/** Points, as far as their system goes. */
export interface Located {
  crs?: ReferenceSystem;
  geographic: boolean;
}

export const WGS84: ReferenceSystem = {
  name: "WGS 84",
  code: "EPSG:4326",
  kind: "degrees",
  unit: { name: "degree", size: 1 },
  northFirst: true,
  definition: "WGS84",
};

/** Web Mercator projects latitudes as if the Earth were a sphere of this radius. */
const RADIUS = 6_378_137;
const DEGREES = 180 / Math.PI;

export type Conversion = (x: number, y: number) => [x: number, y: number];

const fromWebMercator: Conversion = (x, y) => [
  (x / RADIUS) * DEGREES,
  Math.atan(Math.sinh(y / RADIUS)) * DEGREES,
];

/** The poles, which are infinitely far, come to lie far beyond the edge of the map. */
export const toWebMercator: Conversion = (longitude, latitude) => [
  (longitude / DEGREES) * RADIUS,
  Math.asinh(Math.tan(Math.max(-90, Math.min(90, latitude)) / DEGREES)) * RADIUS,
];

/** From a file's numbers to longitude and latitude in degrees, where they differ and no projection is in the way. */
export function toDegrees(crs: ReferenceSystem | undefined): Conversion | undefined {
  if (crs?.kind === "web-mercator") return fromWebMercator;
  const size = crs?.kind === "degrees" ? (crs.unit?.size ?? 1) : 1;
  return size === 1 ? undefined : (x, y) => [x * size, y * size];
}

/** The system of points as they are stored, if it is known. */
export function storedCrs({ crs, geographic }: Located): ReferenceSystem | undefined {
  if (!geographic) return crs;
  if (crs?.kind !== "degrees") return WGS84;
  const { name, kind, definition } = crs;
  return toDegrees(crs) ? { name: `${name}, in degrees`, kind, unit: WGS84.unit, definition } : crs;
}

/** The meters in one unit of distance, if the system tells. */
export function metersPerUnit({ crs, geographic }: Located): number | undefined {
  return geographic ? 1 : crs?.kind === "other" ? crs.unit?.size : undefined;
}

export function nameOfCrs({ name, code }: ReferenceSystem): string {
  return code && code !== name ? `${quote(name)} (${code})` : quote(name);
}

/** Whether the same numbers mean the same place in both. WGS 84 and the datums within meters of it count as one. */
export function isSameCrs(a: ReferenceSystem, b: ReferenceSystem): boolean {
  if (a.kind !== b.kind) return false;
  if (a.kind === "web-mercator") return true;
  if (a.unit && b.unit && Math.abs(a.unit.size / b.unit.size - 1) > 1e-8) return false;
  if (a.code && a.code === b.code) return true;
  if (a.definition && b.definition) return a.definition === b.definition;
  // A local grid or an unknown code has no definition, and an index may have been saved without one.
  return !(a.code && b.code) && (a.kind === "degrees" || a.name === b.name);
}

/** Refuses two files in different systems. Plain coordinates go with any system that is measured flat. */
export function checkSameSystem(
  a: { name: string; data: Located },
  b: { name: string; data: Located },
): void {
  const [first, second] = [storedCrs(a.data), storedCrs(b.data)];
  if (first && second ? isSameCrs(first, second) : a.data.geographic === b.data.geographic) return;
  const [one, other] = [first, second].map((crs) => (crs ? nameOfCrs(crs) : "plain coordinates"));
  const systems = one === other ? `both called ${one}` : `${one} and ${other}`;
  const hint =
    first && second
      ? ""
      : msg`, or if they are alike, add ${option("metric", "geo")} or ${option("metric", "l2")}`;
  throw new DataError(
    msg`${a.name} and ${b.name} are in different reference systems, ${systems}; convert one of them${hint}`,
    { code: "different-systems" },
  );
}
