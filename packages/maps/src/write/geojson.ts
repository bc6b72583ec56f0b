/** A GeoJSON FeatureCollection, a feature a line. */
import { type Cell, type Context, cellJson, nameOfCrs, type ReferenceSystem, WGS84 } from "@crcp/table";
import type { Feature } from "../formats/geojson.js";
import { codeOf } from "../systems/parse.js";
import { type Shape, wound } from "./shape.js";

export interface Features {
  /** Each has a checked `geometry` or none. Its other members, such as its `id`, are kept. */
  features: readonly Cell[];
  /** For each, a JSON object of properties, which follow those that it has. */
  records: readonly string[];
}

/** @param crs The system of the geometries, if it is known. */
export async function* encodeGeoJson(
  batches: AsyncIterable<Features>,
  crs: ReferenceSystem | undefined,
  { warn }: Pick<Context, "warn">,
): AsyncGenerator<string> {
  const member = crs?.member ?? memberFor(crs, warn);
  yield `{"type":"FeatureCollection",${member ? `"crs":${cellJson(member)},` : ""}"features":[`;
  let comma = "";
  for await (const { features, records } of batches) {
    if (records.length === 0) continue;
    yield `${comma}\n${records.map((record, i) => featureText(features[i] as Feature, record)).join(",\n")}`;
    comma = ",";
  }
  yield "\n]}\n";
}

/** The `crs` of the 2008 format, which GDAL obeys. WGS 84 needs none. */
function memberFor(crs: ReferenceSystem | undefined, warn: Context["warn"]): object | undefined {
  const code = crs && codeOf(crs);
  if (code === WGS84.code) return undefined;
  const stated = typeof crs?.stated === "object" ? JSON.stringify(crs.stated) : crs?.stated;
  const name = code
    ? `urn:ogc:def:crs:${code.replace(":", "::")}`
    : (stated ?? (crs?.kind === "other" && crs.name));
  if (name) return { type: "name", properties: { name } };
  const to = crs ? ` to ${nameOfCrs(crs)}` : "";
  warn(`a GIS takes GeoJSON for longitude and latitude; set the layer's reference system there${to}`);
  return undefined;
}

function featureText(
  { type: _, crs: __, properties, geometry, ...members }: Feature,
  record: string,
): string {
  const inside = (object: string): string => object.slice(1, -1);
  const own = properties && typeof properties === "object" ? inside(cellJson(properties)) : "";
  const shape = geometry ? { ...geometry, crs: undefined, ...wound(geometry as Shape) } : null;
  const all = [own, inside(record)].filter(Boolean);
  const others = Object.keys(members).length > 0 ? `${inside(cellJson(members))},` : "";
  return `{"type":"Feature",${others}"properties":{${all}},"geometry":${JSON.stringify(shape)}}`;
}
