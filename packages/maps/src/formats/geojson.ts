/** GeoJSON (RFC 7946, with the `crs` member of the 2008 format) as a table: the geometry, then the properties. */
import {
  type Cell,
  type Context,
  DataError,
  fromRows,
  isSameCrs,
  matches,
  namedColumns,
  nameOfCrs,
  option,
  type Row,
  type System,
  type Table,
  WGS84,
} from "@crcp/table";
import type { RecordSplitter } from "@crcp/text";
import { anyPosition, type Geometry } from "../shapes/geometry.js";
import { parseCrs } from "../systems/parse.js";
import { flatSystem, inferredSystem, statedSystem } from "../systems/system.js";

interface Feature {
  type?: unknown;
  id?: Cell;
  crs?: unknown;
  properties?: unknown;
  geometry?: Geometry | null;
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

/** A geometry alone is a region. As points, such records are a table like any other. */
export function isFeature(record: Feature = {}, { regions }: Context): boolean {
  return (
    record.type === "Feature" ||
    (record.properties !== undefined && typeof record.geometry === "object") ||
    (regions === true && isBareGeometry(record))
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
  const { crs } = (splitter.envelopes[0] ?? splitter.openEnvelope() ?? sample[0]) as Feature;
  const system = crs === undefined ? systemOf(sample) : statedSystem(parseCrs(crs));
  const compare = mixtureCheck(crs, context);
  async function* rows(wanted: readonly number[]): AsyncGenerator<Row[]> {
    const properties = wanted.filter((column) => column > 0);
    for await (const batch of all) {
      yield batch.map((feature) => {
        const cells = cellsOf(propertiesOf(feature), properties);
        cells[0] = geometryOf(feature);
        compare(crsOf(feature));
        return cells;
      });
    }
    for (const envelope of splitter.envelopes as Feature[]) {
      compare(envelope.crs);
      if (envelope.crs !== undefined) settleLate(system, statedSystem(parseCrs(envelope.crs)), context);
    }
  }
  const shapes = { column: 0, read: (cell: Cell) => cell as Geometry | undefined, system };
  return { format: "GeoJSON", columns: ["geometry", ...names], shapes, batches: fromRows(rows) };
}

/** Warns, once, of a `crs` that contradicts the first. */
function mixtureCheck(stated: unknown, { warn }: Context): (crs: unknown) => void {
  let first = parseCrs(stated);
  let warned = false;
  return (crs) => {
    const other = warned ? undefined : parseCrs(crs);
    first ??= other;
    if (!first || !other || isSameCrs(first, other) !== false) return;
    warned = true;
    warn(
      `the file mixes the reference systems ${nameOfCrs(first)} and ${nameOfCrs(other)}; nothing is converted`,
    );
  };
}

/** The system of a collection that states none, from its features. */
function systemOf(sample: readonly Feature[]): System {
  const crs = parseCrs(sample.map(crsOf).find(Boolean));
  return crs ? statedSystem(crs) : systemOfPositions(sample);
}

function systemOfPositions(sample: readonly Feature[]): System {
  const objectType = (sample[0].properties as { objectType?: unknown } | null)?.objectType;
  const positions = sample
    .map((feature) => anyPosition(geometryOf(feature)))
    .filter((at) => at !== undefined);
  const isQuPath = /^(annotation|cell|detection|tile|tmaCore)$/.test(String(objectType));
  // An image has no negative pixels, and QuPath's words alone could be those of a map.
  if (isQuPath && positions.every(([x, y]) => x >= 0 && y >= 0) && positions.some(([, y]) => y > 90)) {
    return flatSystem("these are QuPath's objects, in pixels");
  }
  return inferredSystem(positions, true);
}

/** A `crs` may stand after the features, which have then been read without it. */
function settleLate(system: System, late: System, { options: { geographic } }: Context): void {
  if (late.geographic) return;
  const unprojected = late.crs?.kind === "web-mercator" && system.crs?.kind !== "web-mercator";
  if ((system.geographic && geographic === undefined) || (unprojected && geographic)) {
    throw new DataError(
      `a "crs" after the features says that they are not in degrees; put it before them, or add ${option("geographic", false)}`,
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
