/** Finds a column of WKT, WKB or GeoJSON geometries in any table, by the first of its values. */
import { msg, option } from "@crcp/geometry/internal";
import {
  type Cell,
  type Context,
  DataError,
  findColumn,
  isMissing,
  nameOfCrs,
  peekAtLeast,
  quote,
  rowsIn,
  type Table,
} from "@crcp/table";
import { checkMixture, systemIn, systemOf } from "../systems/system.js";
import { farthestPosition, type Geometry, GeometryError, parseObject } from "./geometry.js";
import { parseWkb } from "./wkb.js";
import { looksLikeWkt, parseWkt } from "./wkt.js";

const SAMPLE = 1000;
/** A byte order and a type of geometry, after the prefix that a database may put before hexadecimal. */
const HEX_START = /^(?:\\x|0x)?(?=(?:01[\da-f]{4}00[\da-f]0|00[\da-f]000[\da-f]{4})[\da-f]{8})/i;
/** Of a file that is read by columns, only those with such names are looked at. */
const LIKELY = /geo|wk[bt]|shape|point|location|position|polygon|boundary|outline|footprint|centroid/i;

/** GeoSPARQL puts the address of the system before the WKT, and orders the axes as that system does. */
const ADDRESS = /^<([^<>\s]+)>\s*/;

/** The geometry in a cell of WKT, of WKB as bytes or in hexadecimal, or of GeoJSON. */
export function geometryIn(cell: Cell): Geometry | undefined {
  if (cell instanceof Uint8Array) return cell.length > 0 ? parseWkb(cell) : undefined;
  if (isMissing(cell)) return undefined;
  const text = String(cell).trim();
  if (looksLikeWkt(text)) return parseWkt(text);
  const [address, crs] = ADDRESS.exec(text) ?? [];
  if (address) return { ...parseWkt(text.slice(address.length), systemIn(crs)?.northFirst), crs };
  const prefix = HEX_START.exec(text)?.[0];
  if (prefix !== undefined) return parseWkb(Buffer.from(text.slice(prefix.length), "hex"));
  // Bytes that happen to be valid UTF-8 come as text from a column with no type.
  if (text.charCodeAt(0) < 2) return parseWkb(Buffer.from(String(cell)));
  const parsed = parseObject(text) as Geometry | undefined;
  if (typeof parsed?.type === "string" && (parsed.coordinates || parsed.geometries)) return parsed;
  throw new GeometryError(`${quote(text)} is not a geometry`);
}

function tryGeometry(cell: Cell): ReturnType<typeof geometryIn> {
  try {
    return geometryIn(cell);
  } catch {
    return undefined;
  }
}

/**
 * The table with its `shapes`, or as it was if it has none.
 * @param outlines Whether a column of mere points is passed over.
 */
export async function findShapes(table: Table, context: Context, outlines = false): Promise<Table> {
  const { columns, rereadable } = table;
  const { geometry: name } = context.options;
  const every = [...columns.keys()];
  const candidates =
    name === undefined
      ? every.filter((i) => !rereadable || LIKELY.test(columns[i]))
      : [findColumn(name, columns)];
  if (candidates.length === 0) return table;
  const { seen, all } = await peekAtLeast(table.batches(rereadable ? candidates : every), SAMPLE);
  const again = rereadable ? table : { ...table, batches: () => all };
  const sample = seen.flatMap((batch) => rowsIn(batch, candidates)).slice(0, SAMPLE);
  const found = candidates.filter((column) => {
    const filled = sample.map((row) => row[column]).filter((cell) => !isMissing(cell));
    const isOutline = (cell: Cell): boolean => /Line|Polygon|Collection/.test(tryGeometry(cell)?.type ?? "");
    return filled.slice(0, 5).some(tryGeometry) && (!outlines || filled.some(isOutline));
  });
  if (name === undefined && found.length === 0) return again;
  if (found.length > 1) {
    const names = found.map((column) => quote(columns[column])).join(" and ");
    throw new DataError(msg`the columns ${names} hold geometries; choose one with ${option("geometry")}`);
  }
  if (found.length === 0 && sample.some((row) => !isMissing(row[candidates[0]]))) {
    throw new DataError(`column ${quote(columns[candidates[0]])} holds no WKT, WKB or GeoJSON geometries`);
  }
  const [column = candidates[0]] = found;
  const geometries = sample.map((row) => tryGeometry(row[column]));
  const crs = systemIn(geometries.find((geometry) => geometry?.crs)?.crs);
  const system = systemOf(crs, geometries);
  const where = `column ${quote(columns[column])}`;
  let told = false;
  const read = (cell: Cell): Geometry | undefined => {
    const geometry = geometryIn(cell);
    if (geometry?.crs) checkMixture(system.crs, geometry.crs, where);
    else if (crs && !told && farthestPosition(geometry)) {
      told = true;
      context.warn(`geometries in ${where} that state no system are taken to have ${nameOfCrs(crs)}`);
    }
    return geometry;
  };
  return { ...again, native: undefined, shapes: { column, read, system, visible: true, isWkb: !crs } };
}
