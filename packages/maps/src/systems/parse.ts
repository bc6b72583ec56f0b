/** A reference system from any of the ways in which files state one. */
import { DataError, quote, type ReferenceSystem, WGS84 } from "@crcp/table";
import { parseObject } from "../shapes/geometry.js";
import { type Definition, fromProjJson, fromWkt, type ProjJson } from "./definition.js";
import { digestOf, type Traits, traitsOf } from "./digest.js";
import { CODES, DATUMS, SPELLINGS } from "./registry.js";

const UNITS: Record<number, string> = {
  1: "m",
  1000: "km",
  0.3048: "ft",
  0.304800609601: "US ft",
  0.9144: "yd",
};
const ANGLES: Record<number, string> = { 1: "degree", 0.9: "grad" };

const FIRST_OF_ESRI = 32_768;

/** The members of GeoJSON's `crs` and of Esri's `spatialReference`. */
interface Reference {
  properties?: { name?: string; code?: number; href?: string };
  wkid?: number;
  latestWkid?: number;
  wkt?: string;
  wkt2?: string;
}

/**
 * Takes a code such as "EPSG:3857", its URN or URL, WKT 1 or 2, PROJJSON, GeoJSON's `crs` or Esri's
 * `spatialReference`. Gives nothing for what states no system.
 */
export function parseCrs(stated: unknown): ReferenceSystem | undefined {
  if (typeof stated === "string") {
    const text = stated.trim();
    if (/^\w+\s*[[(]\s*("|SOURCECRS)/i.test(text)) return defined(text, fromWkt);
    return /^(srid:0)?$/i.test(text) ? undefined : (parseCrs(parseObject(text)) ?? named(text));
  }
  if (typeof stated !== "object" || stated === null) return undefined;
  const { properties, wkid, latestWkid = wkid, wkt, wkt2 = wkt } = stated as Reference;
  if (properties) {
    const crs = parseCrs(properties.code ? `EPSG:${properties.code}` : (properties.name ?? properties.href));
    return crs && { ...crs, member: stated };
  }
  if (latestWkid || wkt2) return parseCrs(latestWkid ? `EPSG:${latestWkid}` : wkt2);
  return Object.keys(stated).length === 0 ? undefined : defined(stated as ProjJson, fromProjJson);
}

/** A table of the registry is a text of entries such as ` key=value`. */
function lookUp(table: string, key: string): string | undefined {
  const at = table.indexOf(` ${key}=`) + key.length + 2;
  return at <= key.length + 1 ? undefined : table.slice(at, table.indexOf(" ", at));
}

function described(
  [kind, size, northFirst, geocentric]: Traits,
  definition?: string,
): Omit<ReferenceSystem, "name"> {
  const name =
    kind === "degrees" ? (ANGLES[size ?? 1] ?? `${size} degrees`) : (UNITS[size ?? 1] ?? `${size} m`);
  return { kind, unit: size ? { name, size } : undefined, northFirst, geocentric, definition };
}

function codeIn(name: string): string | undefined {
  const ogc = /CRS:?(84h?|83|27)$/i.exec(name)?.[1];
  if (ogc) return `EPSG:${{ 83: 4269, 27: 4267 }[ogc] ?? 4326}`;
  // A URN or a URL may put a version before the number. A compound system names its horizontal part first.
  const [, authority, number] =
    /(EPSG|ESRI|SRID)(?:[:/][\d.]*(?=[:/]))?(?:\.xml)?[:/#= ]+(\d+)(?![\d.])/i.exec(name) ?? [];
  return authority && `${authority.toUpperCase().replace("SRID", "EPSG")}:${number}`;
}

function named(name: string): ReferenceSystem {
  const code = /^WGS ?(19)?84$/i.test(name) ? WGS84.code : codeIn(name);
  // The OGC's systems are those of EPSG with the longitude first.
  const order = /CRS:?\d\dh?$/i.test(name) ? { northFirst: false } : {};
  if (code === WGS84.code) return { ...WGS84, ...order };
  if (!code) return { name, kind: "other" };
  // Files put the name of either authority before the numbers of both.
  const number = code.split(":")[1];
  for (const [traits, table] of CODES) {
    const definition = lookUp(table, number);
    if (definition) return { name: code, code, ...described(traits, definition), ...order };
  }
  return { name: code, code, kind: "other" };
}

function defined<T extends string | object>(
  stated: T,
  read: (stated: T) => Definition | undefined,
): ReferenceSystem | undefined {
  let system: Definition | undefined;
  try {
    system = read(stated);
  } catch (cause) {
    const text = typeof stated === "string" ? stated : JSON.stringify(stated);
    throw new DataError(`the reference system ${quote(text)} is not valid WKT or PROJJSON`, { cause });
  }
  // GDAL and the GeoPackage standard have definitions that stand for none.
  if (!system || /^undefined.*srs/i.test(system.name)) return undefined;
  const { name } = system;
  const code = system.code && codeIn(system.code);
  if (!system.radius) {
    // A local grid has no ellipsoid, and neither has a definition that is cut down to its name and code.
    const listed = code ? named(code) : undefined;
    return { ...(listed?.definition ? listed : described(traitsOf(system))), name, code, stated };
  }
  const digest = digestOf(system, (datum) => lookUp(DATUMS, datum) ?? datum);
  return { name, code, ...described(traitsOf(system), lookUp(SPELLINGS, digest) ?? digest), stated };
}

/** The code that a system states, or else the first whose definition it has. */
export function codeOf({ code, kind, unit, definition }: ReferenceSystem): string | undefined {
  if (code || !definition) return code;
  if (kind === "web-mercator") return "EPSG:3857";
  if (definition === WGS84.definition) return WGS84.code;
  const tables = CODES.flatMap(([traits, table]) =>
    traits[0] === kind && traits[1] === unit?.size ? table : [],
  );
  const number = new RegExp(` (\\d+)=${definition} `).exec(tables.join(""))?.[1];
  return number && `${Number(number) < FIRST_OF_ESRI ? "EPSG" : "ESRI"}:${number}`;
}
