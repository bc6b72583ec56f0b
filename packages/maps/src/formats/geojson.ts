/** GeoJSON (RFC 7946, with the `crs` member of the 2008 format) as a table: the features, then their properties. */
import { msg, option } from "@crcp/geometry/internal";
import {
  type Cell,
  type Context,
  DataError,
  fromRows,
  isSameCrs,
  matches,
  namedColumns,
  nameOfCrs,
  type Row,
  type System,
  type Table,
  WGS84,
} from "@crcp/table";
import type { RecordSplitter } from "@crcp/text";
import { farthestPosition, type Geometry } from "../shapes/geometry.js";
import { checkMixture, flatSystem, statedSystem, systemIn, systemOf } from "../systems/system.js";

/** Where in a stack of images or a film QuPath drew a geometry. */
const PLANE = ["z", "t"] as const;

export interface Feature {
  type?: unknown;
  id?: Cell;
  crs?: unknown;
  properties?: unknown;
  geometry?: (Geometry & { plane?: { z?: number; t?: number } }) | null;
}

/** The records of a JSON document whose first is a feature. */
export interface Features {
  all: AsyncIterable<object[]>;
  sample: readonly object[];
  /** The properties, which are the columns from 1 on. */
  names: readonly string[];
  cellsOf(properties: unknown, wanted: readonly number[]): Cell[];
  splitter: Pick<RecordSplitter, "envelopes" | "openEnvelope">;
}

function isBareGeometry(record: Feature): boolean {
  return typeof record.type === "string" && ("coordinates" in record || "geometries" in record);
}

/** A geometry alone is a region, or a shape to measure to. As points, such records are a table like any other. */
export function isFeature(record: Feature = {}, { regions, options }: Context): boolean {
  return (
    record.type === "Feature" ||
    (record.properties !== undefined && typeof record.geometry === "object") ||
    ((regions || options.shapes) === true && isBareGeometry(record))
  );
}

/** A feature's own id serves as a property, unless there is one of that name. */
export function propertiesOf({ id, properties }: Feature): unknown {
  return id === undefined ? properties : { id, ...(typeof properties === "object" ? properties : {}) };
}

function geometryOf(feature: Feature): Geometry | undefined {
  return feature.geometry || (isBareGeometry(feature) ? (feature as Geometry) : undefined);
}

function crsOf(feature: Feature): unknown {
  return feature.crs ?? feature.geometry?.crs;
}

export function geoJsonTable({ all, sample, names, cellsOf, splitter }: Features, context: Context): Table {
  const envelope = (splitter.envelopes[0] ?? splitter.openEnvelope()) as Feature | undefined;
  const crs = systemIn(envelope?.crs ?? sample.map(crsOf).find(Boolean));
  const system = crs ? statedSystem(crs) : unstatedSystem(sample);
  const planes = system.unit ? PLANE.map((_, i) => names.length + 1 + i) : [];
  const used = new Set<number>();
  async function* rows(wanted: readonly number[]): AsyncGenerator<Row[]> {
    const properties = wanted.filter((column) => column > 0 && column <= names.length);
    for await (const batch of all) {
      yield batch.map((feature: Feature) => {
        const cells = cellsOf(propertiesOf(feature), properties);
        cells[0] = feature;
        for (let i = 0; i < planes.length; i++) {
          cells[planes[i]] = feature.geometry?.plane?.[PLANE[i]] ?? 0;
          if (cells[planes[i]] !== 0) used.add(planes[i]);
        }
        if (crsOf(feature)) checkMixture(system.crs, crsOf(feature), "the file");
        return cells;
      });
    }
    for (const late of splitter.envelopes as Feature[]) {
      if (system.inferred) settleLate(system, late.crs, context);
      else checkMixture(system.crs, late.crs, "the file");
    }
  }
  return {
    format: "GeoJSON",
    columns: ["geometry", ...names, ...planes.map((_, i) => `plane.${PLANE[i]}`)],
    shapes: { column: 0, read: (cell) => geometryOf(cell as Feature), system },
    frames: planes.map((column) => ({ column, kind: "time" })),
    get derived() {
      return planes.filter((column) => !used.has(column));
    },
    batches: fromRows(rows),
  };
}

function unstatedSystem(sample: readonly Feature[]): System {
  const geometries = sample.map(geometryOf);
  const { objectType, object_type, classification, measurements, isLocked } = Object(sample[0].properties);
  const isObject = /^(annotation|cell|detection|tile|tmaCore|Path\w+Object)$/.test(
    objectType ?? object_type ?? sample[0].id,
  );
  // That word alone could be a map's, but not with more of QuPath's, or with a position past a pole.
  const isQuPath =
    sample.some(({ geometry }) => typeof geometry?.plane?.z === "number") ||
    (isObject &&
      (classification?.name ||
        measurements ||
        isLocked !== undefined ||
        geometries.some((geometry) => Number(farthestPosition(geometry)?.[1]) > 90)));
  return isQuPath
    ? { ...flatSystem("these are QuPath's objects, in pixels"), unit: "px" }
    : systemOf(undefined, geometries, true);
}

/** A `crs` may stand after the features, which have then been read without it. */
function settleLate(system: System, stated: unknown, { options }: Context): void {
  const crs = systemIn(stated);
  if (!crs || (system.crs && isSameCrs(system.crs, crs))) return;
  const late = statedSystem(crs);
  const wasRight = !late.notice && (options.geographic ?? system.geographic) === late.geographic;
  if (!wasRight && options.geographic !== false) {
    throw new DataError(
      msg`a "crs" after the features says that they are in ${nameOfCrs(crs)}; put it before them, or add ${option("geographic", false)}`,
    );
  }
  Object.assign(system, late);
}

/** A collection with no features shows no properties, so any that the options name is taken to exist. */
export function emptyGeoJson({ options }: Context): Table {
  const columns = ["lon", "lat", "altitude", "color"];
  for (const name of namedColumns(options)) if (matches(name, columns).length === 0) columns.push(name);
  async function* rows(): AsyncGenerator<Row[]> {}
  return {
    format: "GeoJSON",
    columns,
    derived: [2],
    geometries: "points",
    native: { coords: [0, 1], geographic: true, color: 3, crs: WGS84 },
    batches: fromRows(rows),
  };
}
