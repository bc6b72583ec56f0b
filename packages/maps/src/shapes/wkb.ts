/** Well-known binary, in its ISO form and in the extended form of PostGIS. */
import { limits } from "@crcp/table";
import { type Geometry, GeometryError, type Position } from "./geometry.js";

/** By their codes, from 1. */
export const GEOMETRY_TYPES = `Point LineString Polygon MultiPoint MultiLineString MultiPolygon
  GeometryCollection CircularString CompoundCurve CurvePolygon MultiCurve MultiSurface Curve Surface
  PolyhedralSurface TIN Triangle`.split(/\s+/);

const [HAS_Z, HAS_M, HAS_SRID] = [0x80000000, 0x40000000, 0x20000000];

/** Of curves only the type is read. `crs` is the EPSG code that the extended form may carry. */
export function parseWkb(bytes: Uint8Array): Geometry {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  let little = true;
  const damaged = (): GeometryError => new GeometryError("the WKB geometry is cut short or damaged");
  const take = (size: number): number => {
    if (at + size > bytes.length) throw damaged();
    at += size;
    return at - size;
  };
  const integer = (): number => view.getUint32(take(4), little);
  const list = <T>(item: () => T): T[] => {
    const items: T[] = [];
    for (let count = integer(); count > 0; count--) items.push(item());
    return items;
  };

  /** A curve inside a collection has a length that we do not work out, so the collection counts as that curve. */
  let curve: string | undefined;
  function geometry(depth: number): Geometry {
    const order = bytes[take(1)];
    little = order === 1;
    const flags = integer();
    const code = flags & 0x0fffffff;
    const type = GEOMETRY_TYPES[(code % 1000) - 1];
    if (order > 1 || !type || code >= 4000 || depth > limits.nesting) throw damaged();
    const srid = flags & HAS_SRID ? view.getInt32(take(4), little) : 0;
    const crs = srid > 0 ? `EPSG:${srid}` : undefined;
    const hasZ = (flags & HAS_Z) !== 0 || Math.floor(code / 1000) % 2 === 1;
    const hasM = (flags & HAS_M) !== 0 || code >= 2000;
    const position = (): Position => {
      const start = take(16 + (hasZ ? 8 : 0) + (hasM ? 8 : 0));
      const [x, y] = [view.getFloat64(start, little), view.getFloat64(start + 8, little)];
      return hasZ ? [x, y, view.getFloat64(start + 16, little)] : [x, y];
    };
    const parts = (): Geometry[] => {
      const found: Geometry[] = [];
      for (let count = integer(); count > 0 && !curve; count--) found.push(geometry(depth + 1));
      return found;
    };
    if (type === "Point") {
      const coordinates = position();
      // An empty point is written as NaN.
      return { type, coordinates: Number.isNaN(coordinates[0]) ? [] : coordinates, crs };
    }
    if (type === "LineString") return { type, coordinates: list(position), crs };
    if (type === "Polygon") return { type, coordinates: list(() => list(position)), crs };
    if (type === "GeometryCollection") return { type, geometries: parts(), crs };
    if (code % 1000 > 7) {
      curve = type;
      return { type, crs };
    }
    const members = parts();
    if (members.some((member) => `Multi${member.type}` !== type)) throw damaged();
    return { type, coordinates: members.map(({ coordinates }) => coordinates), crs };
  }
  const whole = geometry(0);
  // Bytes are left over if this is another form, such as MySQL's, which can start like a big-endian point.
  if (!curve && at < bytes.length) throw new GeometryError("the WKB geometry has bytes after its end");
  return curve ? { type: curve, crs: whole.crs } : whole;
}
