/** Says of a column of well-known binary that it holds geometries, as GeoParquet and GeoArrow do. */
import { type ReferenceSystem, type Schema, type Shapes, WGS84 } from "@crcp/table";

const EXTENSION = "ARROW:extension";

/**
 * What the schema already says of its geometries is kept, but for the columns that it no longer has.
 * @param column The one that holds the points' geometries, if it is among the fields.
 */
export function withGeoMetadata(
  schema: Schema,
  column?: { name: string; crs: ReferenceSystem | undefined; spherical?: Shapes["spherical"] },
): Schema {
  const metadata = new Map(schema.metadata);
  const geo = JSON.parse(metadata.get("geo") ?? "{}");
  const has = (name: string): boolean => schema.fields.some((field) => field.name === name);
  const columns: Record<string, { covering?: { bbox?: { xmin?: string[] } } }> = Object.fromEntries(
    Object.entries<object>(geo.columns ?? {}).filter(([name]) => has(name)),
  );
  for (const one of Object.values(columns))
    if (!has(one.covering?.bbox?.xmin?.[0] ?? "")) delete one.covering;
  const fields = schema.fields.map((field) => {
    if (field.name !== column?.name || Object.hasOwn(columns, field.name)) return field;
    const extension = field.metadata?.get(`${EXTENSION}:name`);
    const { crs, spherical } = column;
    // A system that came as a code or as WKT is written so, which GDAL and GeoPandas read as they do PROJJSON.
    const stated =
      typeof crs?.stated === "object" ? crs.stated : (crs?.code ?? crs?.stated ?? crs?.name ?? null);
    const edges = spherical ? "spherical" : undefined;
    if ((extension ?? "geoarrow.wkb") === "geoarrow.wkb") {
      const described = {
        encoding: "WKB",
        geometry_types: [],
        crs: stated === WGS84.code ? undefined : stated,
        edges,
      };
      columns[field.name] = described as object;
    }
    if (extension) return field;
    const own = new Map(field.metadata)
      .set(`${EXTENSION}:name`, "geoarrow.wkb")
      .set(`${EXTENSION}:metadata`, JSON.stringify({ crs: stated ?? undefined, edges }));
    return { ...field, metadata: own };
  });
  const [primary] = [geo.primary_column, ...Object.keys(columns)].filter((name) =>
    Object.hasOwn(columns, name),
  );
  if (primary === undefined) metadata.delete("geo");
  else metadata.set("geo", JSON.stringify({ version: "1.0.0", ...geo, primary_column: primary, columns }));
  return { ...schema, fields, metadata };
}
