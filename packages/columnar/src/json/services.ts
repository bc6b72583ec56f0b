/** The JSON of two map services that do not write GeoJSON: Overpass, and Esri's. */
import { parseCrs } from "@crcp/maps/internal";
import { DataError, type Table } from "@crcp/table";

interface Element {
  type?: unknown;
  center?: object;
}

/** Whether a record is one of OpenStreetMap's. */
export function isElement(record: Element = {}): boolean {
  return /^(node|way|relation|area)$/.test(String(record.type)) && "id" in record;
}

/** A node has `lat` and `lon`. A way or a relation has them in its `center`. */
export function withCenter({ center, ...element }: Element): object {
  return { ...element, ...center };
}

interface Referenced {
  spatialReference?: unknown;
  geometry?: Referenced | null;
}

/** The coordinates of Esri's points, whose system is stated around them or in each. */
export function esriPoints(
  names: readonly string[],
  first: Referenced,
  envelope: Referenced = {},
): Table["native"] {
  const coords = ["geometry.x", "geometry.y", "geometry.z"].map((name) => names.indexOf(name));
  const stated = envelope.spatialReference ?? first.geometry?.spatialReference;
  if (!stated || coords[0] < 0 || coords[1] < 0) return undefined;
  const crs = parseCrs(stated);
  const geographic = crs?.kind === "degrees";
  const isFlat = !crs || crs.kind === "other";
  return {
    coords: coords.slice(0, isFlat && coords[2] >= 0 ? 3 : 2),
    geographic,
    crs,
    unit: isFlat ? crs?.unit?.name : undefined,
  };
}

/** After the last record: points that were read as plain numbers must have been so. */
export function checkLateSystem({ spatialReference }: Referenced = {}, names: readonly string[]): void {
  if (!spatialReference || !names.includes("geometry.x") || parseCrs(spatialReference)?.kind === "other")
    return;
  throw new DataError(
    'a "spatialReference" after the features says that they are on the globe; put it before them',
  );
}
