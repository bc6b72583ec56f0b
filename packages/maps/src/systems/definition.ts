/** What WKT 1, WKT 2 and PROJJSON say of a reference system, in one form. */
// @ts-expect-error The library has no types. It gives nested lists, each a keyword and then its members.
import parseTree from "wkt-parser/parser.js";

/** The horizontal part of a system. Angles are in degrees, and lengths in meters. */
export interface Definition {
  name: string;
  /** An authority and its number, such as "EPSG:4326". */
  code?: string;
  geographic: boolean;
  geocentric: boolean;
  unit?: number;
  /** Those of the first two axes, such as "north", if they are given. */
  directions: string[];
  datum: string;
  /** The ellipsoid's. */
  radius?: number;
  inverseFlattening?: number;
  primeMeridian: number;
  method: string;
  parameters: [name: string, value: number][];
}

const DEGREES = 180 / Math.PI;
const ANGLE = /lat|lon|meridian|parallel|azimuth|angle|rotation/i;

type Node = [keyword: string, ...members: unknown[]];

const SYSTEM = /^(PROJ|GEOG|GEOC|GEOD|LOCAL_|ENG)\w*(CS|CRS)$/i;

function children(node: Node | undefined, keyword: RegExp): Node[] {
  return ((node ?? []) as unknown[]).filter(
    (member): member is Node => Array.isArray(member) && keyword.test(member[0]),
  );
}

/** The first with that keyword, at any depth. */
function descendant(node: Node, keyword: RegExp): Node | undefined {
  if (keyword.test(node[0])) return node;
  for (const child of children(node, /./)) {
    const found = descendant(child, keyword);
    if (found) return found;
  }
  return undefined;
}

/** In radians or meters. */
function unitOf(node: Node | undefined): number | undefined {
  return children(node, /UNIT$/i)[0]?.[2] as number | undefined;
}

/** Throws if the text is no WKT. */
export function fromWkt(text: string): Definition | undefined {
  // A compound or bound system starts with its horizontal part.
  const system = descendant(parseTree(text) as Node, SYSTEM);
  if (!system) return undefined;
  const [base = system] = children(system, /^(BASE)?GEO[GD]/i);
  const axes = children(system, /^AXIS$/i).slice(0, 2);
  const geographic = /^GEOG/i.test(system[0]) || /ellipsoidal/i.test(`${children(system, /^CS$/i)[0]?.[1]}`);
  const unit = unitOf(system) ?? unitOf(axes[0]);
  const [datum] = children(base, /DATUM$|^(ENSEMBLE|TRF)$/i);
  const [ellipsoid] = children(datum, /^(SPHEROID|ELLIPSOID)$/i);
  const [meridian] = children(base, /^PRIMEM/i);
  const [conversion = system] = children(system, /^CONVERSION$/i);
  const [id] = children(system, /^(AUTHORITY|ID)$/i);
  const angle = (node: Node, implied?: number): number =>
    Number(node[2]) * (unitOf(node) ?? implied ?? 1 / DEGREES) * DEGREES;
  // The first version of WKT gives the prime meridian in degrees, whatever the system's unit.
  const meridianUnit = /CRS$/i.test(base[0]) ? unitOf(base) : undefined;
  return {
    name: String(system[1]),
    code: id && `${id[1]}:${id[2]}`,
    geographic,
    geocentric: !geographic && /^GEO[CD]/i.test(system[0]),
    unit: unit && geographic ? unit * DEGREES : unit,
    directions: axes.map((axis) => String(axis[2]).toLowerCase()),
    datum: String(datum?.[1] ?? ""),
    radius: ellipsoid && Number(ellipsoid[2]) * (unitOf(ellipsoid) ?? 1),
    inverseFlattening: ellipsoid && Number(ellipsoid[3]),
    primeMeridian: meridian ? angle(meridian, meridianUnit) : 0,
    // GDAL puts what the first version cannot say into an extension.
    method: children(conversion, /^(PROJECTION|METHOD|EXTENSION)$/i)
      .map((node) => node.slice(1).filter((member) => typeof member === "string"))
      .join(" "),
    parameters: children(conversion, /^PARAMETER$/i).map((node) => {
      const name = String(node[1]);
      if (/scale/i.test(name)) return [name, Number(node[2])];
      return [
        name,
        ANGLE.test(name) ? angle(node, unitOf(base)) : Number(node[2]) * (unitOf(node) ?? unit ?? 1),
      ];
    }),
  };
}

type Unit = string | { type?: string; conversion_factor: number };
type Quantity = number | { value: number; unit?: Unit };
interface Datum {
  name?: string;
  ellipsoid?: Partial<
    Record<"radius" | "semi_major_axis" | "semi_minor_axis" | "inverse_flattening", Quantity>
  >;
  prime_meridian?: { longitude?: Quantity };
}

export interface ProjJson {
  type?: string;
  name?: string;
  id?: { authority: string; code: string | number };
  components?: ProjJson[];
  source_crs?: ProjJson;
  base_crs?: ProjJson;
  datum?: Datum;
  datum_ensemble?: Datum;
  conversion?: { method?: { name: string }; parameters?: { name: string; value: number; unit?: Unit }[] };
  coordinate_system?: { subtype?: string; axis?: { direction: string; unit?: Unit }[] };
}

/** In degrees or meters. The units that are only named are the degree, the meter and unity. */
function sizeOf(unit: Unit | undefined): number {
  return typeof unit === "object" ? unit.conversion_factor * (unit.type === "AngularUnit" ? DEGREES : 1) : 1;
}

function amountOf(quantity: Quantity | undefined): number | undefined {
  return typeof quantity === "object" ? quantity.value * sizeOf(quantity.unit) : quantity;
}

export function fromProjJson(system: ProjJson): Definition {
  const inner = system.components?.[0] ?? system.source_crs;
  if (inner) return fromProjJson(inner);
  const { type, name = "unnamed", id, base_crs: base = system, conversion, coordinate_system } = system;
  const axes = coordinate_system?.axis?.slice(0, 2) ?? [];
  const datum = base.datum ?? base.datum_ensemble;
  const { radius, semi_major_axis = radius, semi_minor_axis, inverse_flattening } = datum?.ellipsoid ?? {};
  const [major, minor] = [amountOf(semi_major_axis), amountOf(semi_minor_axis)];
  return {
    name: String(name),
    code: id && `${id.authority}:${id.code}`,
    geographic: type === "GeographicCRS" || coordinate_system?.subtype === "ellipsoidal",
    geocentric: type === "GeodeticCRS" && coordinate_system?.subtype === "Cartesian",
    unit: axes[0]?.unit === undefined ? undefined : sizeOf(axes[0].unit),
    directions: axes.map(({ direction }) => direction),
    datum: datum?.name ?? "",
    radius: major,
    inverseFlattening:
      amountOf(inverse_flattening) ?? (major && minor && major > minor ? major / (major - minor) : 0),
    primeMeridian: amountOf(datum?.prime_meridian?.longitude) ?? 0,
    method: conversion?.method?.name ?? "",
    parameters: conversion?.parameters?.map((parameter) => [parameter.name, amountOf(parameter) ?? 0]) ?? [],
  };
}
