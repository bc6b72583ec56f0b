/** Where Arrow's types and Parquet's differ. The Arrow schema travels in the footer, and tells readers the rest. */
import { DataError, isText, quote, type Vector } from "@crcp/table";
import {
  type DataType,
  DateUnit,
  dateDay,
  type Field,
  IntervalUnit,
  type Schema,
  TimeUnit,
  Type,
} from "@uwdata/flechette";
import { fromStream, mapFields, toStream, typesIn } from "../arrow/stream.js";
import { type Footer, geometryType, isInt96, Layout, MAGIC, type StoredColumn } from "./footer.js";
import { withLibrary } from "./library.js";

const HINT = "ARROW:schema";
const DAY = 86_400_000;

/** The footer's metadata for a schema. */
export function withHint(schema: Schema): Map<string, string> {
  return new Map([...(schema.metadata ?? []), [HINT, Buffer.from(toStream(schema)).toString("base64")]]);
}

/** @returns The schema as it is read, and the fields as the file's writer stated them, if it did. */
export function schemaOf(footer: Footer): { schema: Schema; stated?: Field[] } {
  const read = (metadata: Map<string, string>): Schema => {
    const file = Buffer.concat([MAGIC, new Layout().footer({ ...footer, metadata })]);
    return fromStream(withLibrary((library) => library.readSchema(file).intoIPCStream())).schema;
  };
  const metadata = new Map([...footer.metadata].filter(([key]) => key !== HINT));
  let stated: Field[] | undefined;
  let schema: Schema;
  try {
    schema = read(footer.metadata);
    const hint = footer.metadata.get(HINT);
    if (hint) stated = fromStream(new Uint8Array(Buffer.from(hint, "base64"))).schema.fields;
  } catch {
    // Programs that do not know the hint pass it on, though they change the columns.
    schema = read(metadata);
  }
  // The library can fill dictionaries only of text for certain.
  const plain = (type: DataType): DataType =>
    type.typeId === Type.Dictionary && !isText(type.dictionary) ? type.dictionary : type;
  const fields = mapFields(schema.fields, plain).map((field, i) =>
    withGeometry(withTime(field, footer.columns[i], stated?.[i].type), geometryType(footer.columns[i])),
  );
  return { schema: { fields, metadata: new Map([...(schema.metadata ?? []), ...metadata]) }, stated };
}

function withTime(field: Field, column: StoredColumn, stated?: DataType): Field {
  const { type } = field;
  if (type.typeId !== Type.Timestamp) return field;
  // Spark's times are microseconds. As nanoseconds, a year such as 9999 would wrap around.
  if (!stated && isInt96(column)) return { ...field, type: { ...type, unit: TimeUnit.MICROSECOND } };
  // Seconds are stored as milliseconds, and the library then overlooks their zone.
  const timezone = type.timezone && stated?.typeId === Type.Timestamp && stated.timezone;
  return timezone ? { ...field, type: { ...type, timezone } } : field;
}

/** Parquet's own types of geometry become GeoArrow's. With no system they are in longitude and latitude. */
function withGeometry(field: Field, geometry: ReturnType<typeof geometryType>): Field {
  if (!geometry || field.metadata?.has("ARROW:extension:name")) return field;
  const described = { crs: geometry.crs || "OGC:CRS84", edges: geometry.spherical ? "spherical" : undefined };
  const metadata = new Map(field.metadata)
    .set("ARROW:extension:name", "geoarrow.wkb")
    .set("ARROW:extension:metadata", JSON.stringify(described));
  return { ...field, metadata };
}

/** Parquet counts no seconds, and dates only in days. Stored as they are, other readers would see plain integers. */
function storedType(type: DataType): DataType {
  if (type.typeId === Type.Date && type.unit === DateUnit.MILLISECOND) return dateDay();
  const isTime = type.typeId === Type.Timestamp || type.typeId === Type.Time;
  return isTime && type.unit === TimeUnit.SECOND ? { ...type, unit: TimeUnit.MILLISECOND } : type;
}

export function storedFields(fields: readonly Field[]): Field[] {
  const names = new Set<string>();
  for (const { name, type } of fields) {
    if (names.size === names.add(name).size) {
      throw new DataError(`two columns are called ${quote(name)}, which Parquet does not allow`);
    }
    if (typesIn(type).some(isForeign)) {
      throw new DataError(`Parquet has no type for the column ${quote(name)}; write Arrow instead`);
    }
  }
  return mapFields(fields, storedType);
}

function isForeign(type: DataType): boolean {
  if (type.typeId === Type.Interval) return type.unit === IntervalUnit.MONTH_DAY_NANO;
  return type.typeId === Type.Union || (type.typeId === Type.Struct && type.children.length === 0);
}

export function storedVector(vector: Vector): Vector {
  const { type, values, children } = vector;
  if (children) return { ...vector, children: children.map(storedVector) };
  if (storedType(type) === type) return vector;
  if (values instanceof Int32Array) return { ...vector, values: values.map((seconds) => seconds * 1000) };
  const ticks = values as BigInt64Array;
  return type.typeId === Type.Date
    ? { ...vector, values: Int32Array.from(ticks, (time) => Math.floor(Number(time) / DAY)) }
    : { ...vector, values: ticks.map((seconds) => seconds * 1000n) };
}
