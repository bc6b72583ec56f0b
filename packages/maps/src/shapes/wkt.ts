/** Well-known text, in its ISO form and in the extended form of PostGIS. */
import { limits, quote } from "@crcp/table";
import { type Geometry, GeometryError } from "./geometry.js";
import { GEOMETRY_TYPES } from "./wkb.js";

const TYPES = new Map(GEOMETRY_TYPES.map((type) => [type.toUpperCase(), type]));
const TAG = `(${[...TYPES.keys()].join("|")})\\s*(ZM|Z|M)?\\s*(?=\\(|EMPTY)`;
const START = new RegExp(`^\\s*(?:SRID=(?:(\\d+)|-1)\\s*;\\s*)?(?=${TAG})`, "i");
const MEMBER = new RegExp(`\\s*${TAG}`, "iy");
const [OPEN, CLOSE, COMMA, EMPTY] = [/\s*\(/y, /\s*\)/y, /\s*,/y, /\s*EMPTY/iy];
const NUMBER = /([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|nan)(?=[\s,)])/.source;
const POSITION = new RegExp(`\\s*${NUMBER}\\s+${NUMBER}(?:\\s+${NUMBER}(?:\\s+${NUMBER})?)?`, "iy");

export function looksLikeWkt(text: string): boolean {
  return START.test(text);
}

/**
 * Of curves only the type is read. `crs` is the EPSG code that the extended form may carry.
 * @param northFirst Whether each position has its y before its x.
 */
export function parseWkt(text: string, northFirst = false): Geometry {
  const start = START.exec(text);
  let at = start?.[0].length ?? 0;
  const accept = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };
  const fail = (): never => {
    throw new GeometryError(`${quote(text)} is not valid WKT at character ${at + 1}`);
  };
  const list = <T>(item: () => T): T[] => {
    if (accept(EMPTY)) return [];
    if (!accept(OPEN)) fail();
    const items = [item()];
    while (text[at] === "," ? ++at : accept(COMMA)) items.push(item());
    return accept(CLOSE) ? items : fail();
  };

  let curve: string | undefined;
  function geometry(depth: number, inherited?: string): Geometry {
    const [, tag, extra = inherited] = (depth <= limits.nesting && accept(MEMBER)) || fail();
    const type = TYPES.get(tag.toUpperCase()) as string;
    const position = (): number[] => {
      const match = accept(POSITION) ?? fail();
      const x = Number(match[northFirst ? 2 : 1]);
      const y = Number(match[northFirst ? 1 : 2]);
      // A measure is no altitude.
      return match[3] === undefined || extra?.toUpperCase() === "M" ? [x, y] : [x, y, Number(match[3])];
    };
    const point = (): number[] => {
      const positions = list(position);
      return positions.length > 1 ? fail() : (positions[0] ?? []);
    };
    const rings = (): unknown => list(() => list(position));
    switch (type) {
      case "Point":
        return { type, coordinates: point() };
      case "MultiPoint":
        // Its points may go without their own parentheses.
        return {
          type,
          coordinates: list(() => (/^\s*[(e]/i.test(text.slice(at, at + 80)) ? point() : position())),
        };
      case "LineString":
        return { type, coordinates: list(position) };
      case "Polygon":
      case "MultiLineString":
        return { type, coordinates: rings() };
      case "MultiPolygon":
        return { type, coordinates: list(rings) };
      case "GeometryCollection":
        return { type, geometries: list(() => geometry(depth + 1, extra)) };
      default:
        curve = type;
        return fail();
    }
  }

  const crs = Number(start?.[1]) > 0 ? `EPSG:${start?.[1]}` : undefined;
  try {
    const whole = geometry(0);
    return text.slice(at).trim() === "" ? { ...whole, crs } : fail();
  } catch (error) {
    if (curve) return { type: curve, crs };
    throw error;
  }
}
