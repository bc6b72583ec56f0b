/** What GeoJSON and GeoParquet share: which reference systems are in degrees, and a point's columns. */
import { quote } from "../errors.js";
import { fold } from "../names.js";
import { type Context, Skip, type Table } from "../table.js";

export const NOT_A_POINT = new Skip("the geometry is not a point", true);
export const NO_GEOMETRY = new Skip("no geometry", true);

/** Common geographic systems by their EPSG codes: WGS 84, NAD, ETRS89, GDA and other national ones. */
const DEGREES =
  /CRS:?(84h?|83|27)$|EPSG\D[\d.]*\D*(4326|4979|4269|4267|4258|4283|7844|4167|4171|4490|4612|6668|4617|4674)$/i;

interface SystemDescription {
  type?: string;
  name?: string;
  properties?: { name?: string; code?: number };
  components?: SystemDescription[];
  source_crs?: SystemDescription;
  coordinate_system?: { axis?: { unit?: unknown }[] };
}

/** Whether a reference system (PROJJSON, WKT, a name, or GeoJSON's `crs`) has longitudes and latitudes. */
export function isGeographic(crs: unknown): boolean {
  if (typeof crs === "string")
    return /^GEOG(CRS|CS)\[/.test(crs) || DEGREES.test(crs.replace(/EPSG:+/i, "EPSG::"));
  if (typeof crs !== "object" || crs === null) return false;
  const { type, properties, components, source_crs, coordinate_system } = crs as SystemDescription;
  if (properties) return isGeographic(properties.name ?? `EPSG:${properties.code}`);
  const inner = components?.[0] ?? source_crs;
  if (inner) return isGeographic(inner);
  const unit = coordinate_system?.axis?.[0]?.unit;
  return unit === undefined ? type === "GeographicCRS" : unit === "degree";
}

/**
 * The columns of a table whose rows start with a point's three coordinates.
 * @param crs `undefined` means longitude and latitude, and `null` unknown, in both formats.
 */
export function withGeometry(
  properties: readonly string[],
  crs: unknown,
  context: Context,
): Pick<Table, "columns" | "native"> {
  const geographic = crs === undefined || isGeographic(crs);
  if (!geographic && context.options.geographic === undefined) {
    const system = crs as SystemDescription | string | null;
    const name = typeof system === "string" ? system : (system?.name ?? system?.properties?.name);
    context.notice(
      `the reference system ${typeof name === "string" ? `${quote(name)} ` : ""}is not known to be in degrees, so distances are in its own unit; --metric geo overrides this`,
    );
  }
  const taken = new Set(properties.map(fold));
  const own = geographic ? ["lon", "lat", "altitude"] : ["x", "y", "z"];
  const prefix = own.some((name) => taken.has(name)) ? "geometry." : "";
  return {
    columns: [...own.map((name) => prefix + name), ...properties],
    native: { coords: [0, 1], geographic },
  };
}
