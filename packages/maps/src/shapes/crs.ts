/** Reference systems: what a file states, what its numbers allow where it states none, and whether two agree. */
import type { ReferenceSystem as Crs, Dataset, System } from "@crcp/table";
import { DataError, option, quote } from "@crcp/table/portable";
import { type Position, parseObject } from "./geometry.js";

export const WGS84: Crs = { name: "WGS 84", code: "EPSG:4326", kind: "degrees" };

/** Systems in degrees within a few meters of WGS 84, by their EPSG codes: NAD83, ETRS89, GDA and others. */
const MODERN = /^EPSG:(4326|4979|4269|4258|4283|7844|4167|4171|4490|4612|6668|4617|4674|6318|4619|4151)$/;
const MODERN_NAME =
  /wgs(19)?84|nad(19)?83|northamerican1983|etrs(19)?89|gda(19)?94|gda2020|sirgas|jgd20|nzgd2000/;
/** NAD27, ED50, OSGB36, DHDN and Tokyo. */
const OLDER = /^EPSG:(4267|4230|4277|4314|4301)$/;
const MERCATOR = /^(EPSG|ESRI):(3857|3785|900913|102100|102113)$/;
const MERCATOR_NAME = /(pseudo|web|google\s?maps\s?global)[\s_-]?mercator|popular visualisation/i;

/** PROJJSON, or GeoJSON's `crs` member. */
interface Description {
  type?: string;
  name?: unknown;
  id?: { authority?: unknown; code?: unknown };
  properties?: { name?: string; code?: number };
  components?: Description[];
  source_crs?: Description;
  coordinate_system?: { axis?: { unit?: unknown }[] };
}

/** A reference system from its name, such as "EPSG:3857", from WKT, from PROJJSON or from GeoJSON's `crs`. */
export function parseCrs(stated: unknown): Crs | undefined {
  if (typeof stated === "string") {
    const description = parseObject(stated);
    if (description) return parseCrs(description);
    return /^\s*\w+\s*\[/.test(stated) ? fromWkt(stated) : fromName(stated.trim());
  }
  if (typeof stated !== "object" || stated === null) return undefined;
  const { type, name, id, properties, components, source_crs, coordinate_system } = stated as Description;
  if (properties) return parseCrs(properties.name ?? (properties.code && `EPSG:${properties.code}`));
  const inner = components?.[0] ?? source_crs;
  if (inner) return parseCrs(inner);
  const unit = coordinate_system?.axis?.[0]?.unit;
  const degrees = unit === undefined ? type === "GeographicCRS" : unit === "degree";
  const code = id && codeOf(`${id.authority}:${id.code}`);
  return described(typeof name === "string" ? name : (code ?? "unnamed"), code, degrees);
}

function codeOf(name: string): string | undefined {
  const ogc = /CRS:?(84h?|83|27)$/i.exec(name)?.[1];
  if (ogc) return `EPSG:${{ 83: 4269, 27: 4267 }[ogc] ?? 4326}`;
  // A URN or a URL may put a version between the authority and the code.
  const [, authority, number] = /(EPSG|ESRI)(?:\D.{0,40}\D|\D)(\d+)$/i.exec(name) ?? [];
  return authority ? `${authority.toUpperCase()}:${number}` : undefined;
}

function fromName(name: string): Crs | undefined {
  // A compound system names its horizontal part first, and its heights after a plus or a comma.
  const code = codeOf(name.replace(/(?<=\d)[+,].*/s, ""));
  return name === ""
    ? undefined
    : described(code ?? name, code, MODERN.test(code ?? "") || OLDER.test(code ?? ""));
}

function fromWkt(wkt: string): Crs {
  // A compound or bound system starts with its horizontal part.
  const [, keyword = "", name = "unnamed"] =
    /\b(?!COMPD_CS|COMPOUNDCRS)(\w{0,20}(?:CS|CRS))\s*\[\s*"([^"]*)"/i.exec(wkt) ?? [];
  const [, authority, number] = /(?:AUTHORITY|ID)\["(\w+)",\s*"?(\w+)"?\s*\]\s*\]\s*$/i.exec(wkt) ?? [];
  const angular = /^GEOG/i.test(keyword) || (/^GEOD/i.test(keyword) && /CS\[ellipsoidal/i.test(wkt));
  const degrees = angular && !/UNIT\["(grad|gon|radian)/i.test(wkt);
  return described(name, authority && codeOf(`${authority}:${number}`), degrees);
}

function described(name: string, code: string | undefined, degrees: boolean): Crs {
  const mercator = MERCATOR.test(code ?? "") || MERCATOR_NAME.test(name);
  return { name, code, kind: degrees ? "degrees" : mercator ? "web-mercator" : "other" };
}

export type { System };

export function statedSystem(crs: Crs | undefined): System {
  const geographic = crs?.kind === "degrees";
  // Web Mercator gets its notice where it can be unprojected.
  const notice =
    crs && crs.kind !== "other"
      ? undefined
      : `the reference system ${crs ? `${quote(crs.name)} ` : ""}is not known to be in degrees, so distances are in its own unit; ${option("geographic", true)} overrides this`;
  return { crs, geographic, inferred: false, notice };
}

/** Coordinates of a file that states no system and cannot be in degrees. */
export function flatSystem(why: string): System {
  return {
    geographic: false,
    inferred: true,
    notice: `${why}, so distances are flat and in the file's own unit`,
  };
}

/** The values that stand for "no position", such as a ship's 181,91. */
function isPlaceholder([x, y]: Position): boolean {
  return (x === 181 && y === 91) || (x === y && /^-?9{3,}(\.9+)?$/.test(String(x)));
}

/**
 * The system of a file that states none, from some of its positions. A few that are off the globe are faulty
 * rows, and many show that the numbers are not degrees.
 * @param byStandard Whether the format prescribes degrees, which then takes more to overrule.
 */
export function inferredSystem(sample: readonly Position[], byStandard: boolean): System {
  const distinct = [...new Map(sample.map((at) => [`${at[0]} ${at[1]}`, at])).values()];
  const real = distinct.filter((position) => !isPlaceholder(position));
  const offGlobe = real.filter(([x, y]) => {
    const swapped = Math.abs(x) <= 90 && Math.abs(y) <= 180;
    return (x < -180 || x > 360 || Math.abs(y) > 90) && !(byStandard && swapped);
  });
  if (offGlobe.length > 0 && offGlobe.length >= real.length * (byStandard ? 0.5 : 0.1)) {
    return flatSystem(`coordinates such as ${offGlobe[0].slice(0, 2)} cannot be degrees`);
  }
  const notice = `the file states no reference system, and is taken as longitude and latitude; ${option("geographic", false)} measures it flat`;
  return { crs: WGS84, geographic: true, inferred: true, notice: byStandard ? undefined : notice };
}

/** The system of a dataset's coordinates as they are stored, if it is known. */
export function storedCrs({ crs, geographic }: Pick<Dataset, "crs" | "geographic">): Crs | undefined {
  return geographic && crs?.kind !== "degrees" ? WGS84 : crs;
}

export function nameOfCrs({ name, code }: Crs): string {
  return code && code !== name ? `${quote(name)} (${code})` : quote(name);
}

/** A name without what differs between the spellings of EPSG and Esri. */
function plainName({ name }: Crs): string {
  return name.toLowerCase().replace(/^gcs_|[^a-z\d]/g, "");
}

/** Whether two systems are one: undefined if their descriptions do not show it. */
export function isSameCrs(a: Crs, b: Crs): boolean | undefined {
  if (a.kind !== b.kind) return false;
  const isModern = (crs: Crs): boolean => MODERN.test(crs.code ?? "") || MODERN_NAME.test(plainName(crs));
  if (a.kind === "web-mercator" || (a.kind === "degrees" && isModern(a) && isModern(b))) return true;
  if (a.code && b.code) return a.code === b.code;
  const [first, second] = [a, b].map((crs) => plainName(crs).replace(/19(?=\d\d)/, ""));
  if (first.endsWith(second) || second.endsWith(first)) return true;
  // Without codes both names are Esri's, and can be compared.
  return a.code || b.code ? undefined : false;
}

/** Refuses two datasets in different reference systems. Gives a warning if it cannot tell. */
export function checkSameSystem(
  a: Pick<Dataset, "crs" | "geographic">,
  b: Pick<Dataset, "crs" | "geographic">,
): string | undefined {
  const [first, second] = [a, b].map(storedCrs);
  const names = [first, second].map((crs) => (crs ? nameOfCrs(crs) : "plain coordinates")).join(" and ");
  const same = first && second ? isSameCrs(first, second) : a.geographic === b.geographic;
  if (same === false) {
    throw new DataError(`the files are in different reference systems, ${names}; convert one of them`);
  }
  return same ? undefined : `the reference systems ${names} are taken to be the same`;
}
