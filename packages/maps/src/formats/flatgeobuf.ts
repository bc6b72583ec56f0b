/** FlatGeobuf: a header, perhaps an index, and then the features, each after its length. */
import {
  asDataError,
  type Cell,
  type ColumnType,
  counted,
  DataError,
  fromRows,
  type Geometry,
  type Input,
  type Row,
  shortestDecimal,
  type Table,
} from "@crcp/table";
import { ByteBuffer } from "flatbuffers";
import { Feature } from "flatgeobuf/lib/mjs/flat-geobuf/feature.js";
import type { Geometry as Stored } from "flatgeobuf/lib/mjs/flat-geobuf/geometry.js";
import { fromGeometry } from "flatgeobuf/lib/mjs/geojson/geometry.js";
import { fromByteBuffer, type HeaderMeta } from "flatgeobuf/lib/mjs/header-meta.js";
import { calcTreeSize } from "flatgeobuf/lib/mjs/packedrtree.js";
import { GEOMETRY_TYPES } from "../shapes/wkb.js";
import { parseCrs } from "../systems/parse.js";
import { systemOf } from "../systems/system.js";

const BATCH = 4096;
const MAGIC = 8;
const DAMAGED = "the FlatGeobuf file is cut short or damaged";

type Reader = (bytes: Buffer, start: number, end: number) => Cell;
const text: Reader = (bytes, start, end) => bytes.toString("utf8", start, end);
/**
 * By a column's type: a value's size, or 0 if that stands before it, and its reader. The library's own reader rounds
 * integers of 64 bits, which would merge ids.
 */
const VALUES: [size: number, type: ColumnType | undefined, read: Reader][] = [
  [1, "integer", (bytes, at) => bytes.readInt8(at)],
  [1, "integer", (bytes, at) => bytes.readUInt8(at)],
  [1, "boolean", (bytes, at) => bytes.readUInt8(at) !== 0],
  [2, "integer", (bytes, at) => bytes.readInt16LE(at)],
  [2, "integer", (bytes, at) => bytes.readUInt16LE(at)],
  [4, "integer", (bytes, at) => bytes.readInt32LE(at)],
  [4, "integer", (bytes, at) => bytes.readUInt32LE(at)],
  [8, "integer", (bytes, at) => bytes.readBigInt64LE(at)],
  [8, undefined, (bytes, at) => bytes.readBigUInt64LE(at)],
  [4, "number", (bytes, at) => shortestDecimal(bytes.readFloatLE(at))],
  [8, "number", (bytes, at) => bytes.readDoubleLE(at)],
  [0, "text", text],
  [0, "text", text],
  [0, undefined, text],
  [0, "binary", (bytes, start, end) => Buffer.from(bytes.subarray(start, end))],
];

export async function openFlatGeobuf(input: Input): Promise<Table> {
  const file = Buffer.from(await input.whole());
  /** The library's arrays are views, which must be aligned as they are within a record. */
  let scratch = new Uint8Array(1024);
  const recordAt = (start: number): { record: ByteBuffer; end: number } => {
    const end = start + 4 > file.length ? Infinity : start + 4 + file.readUInt32LE(start);
    if (end > file.length) throw new DataError(`${DAMAGED}, at byte ${start}`);
    if (scratch.length < end - start) scratch = new Uint8Array(end - start);
    file.copy(scratch, 0, start, end);
    return { record: new ByteBuffer(scratch.subarray(0, end - start)), end };
  };
  const { record, end: headerEnd } = recordAt(MAGIC);
  const header = guarded(() => fromByteBuffer(record));
  const { featuresCount: count, indexNodeSize, crs } = header;
  const fields = header.columns ?? [];
  if (!(count >= 0 && count < file.length) || fields.some(({ type }) => !VALUES[type]))
    throw new DataError(DAMAGED);
  const first = headerEnd + (count > 0 && indexNodeSize > 0 ? calcTreeSize(count, indexNodeSize) : 0);

  function* features(wanted: readonly number[]): Generator<Cell[]> {
    const isWanted = [0, ...fields].map((_, column) => wanted.includes(column));
    let seen = 0;
    for (let at = first; at < file.length; seen++) {
      const { record, end } = recordAt(at);
      yield guarded(() => cellsOf(Feature.getSizePrefixedRootAsFeature(record), header, isWanted));
      at = end;
    }
    // A writer that does not know the count gives 0.
    if (seen < count) throw new DataError(`${DAMAGED}: it has ${seen} of ${counted(count, "feature")}`);
  }
  async function* rows(wanted: readonly number[]): AsyncGenerator<Row[]> {
    const batch: Row[] = [];
    for (const cells of features(wanted)) if (batch.push(cells) === BATCH) yield batch.splice(0);
    yield batch;
  }
  function* geometries(): Generator<Geometry | undefined> {
    for (const [geometry] of features([0])) yield geometry as Geometry;
  }
  const code = crs?.code || crs?.code_string;
  const stated = parseCrs(crs?.wkt) ?? parseCrs(code && `${crs.org ?? "EPSG"}:${code}`);
  return {
    format: "FlatGeobuf",
    columns: ["geometry", ...fields.map(({ name }) => name)],
    types: [undefined, ...fields.map(({ type }) => VALUES[type][1])],
    shapes: {
      column: 0,
      read: (cell) => cell as Geometry | undefined,
      system: systemOf(stated, geometries()),
    },
    rereadable: true,
    batches: fromRows(rows),
  };
}

/** The library would give a measure as a fourth number, after a null where there is no height. */
function withoutMeasures(geometry: Stored): Stored {
  const parts = (i: number): Stored => withoutMeasures(geometry.parts(i) as Stored);
  return geometry.mLength() + geometry.partsLength() > 0
    ? Object.assign(Object.create(geometry), { mArray: () => null, parts })
    : geometry;
}

function guarded<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw asDataError(error, DAMAGED);
  }
}

function cellsOf(
  feature: Feature,
  { columns, geometryType }: HeaderMeta,
  isWanted: readonly boolean[],
): Cell[] {
  const cells: Cell[] = [];
  const geometry = isWanted[0] ? feature.geometry() : null;
  if (geometry) {
    // The types have the codes that they have in well-known binary.
    const type = geometryType || geometry.type();
    if (type > 7) cells[0] = { type: GEOMETRY_TYPES[type - 1] };
    else if (geometry.xyLength() + geometry.partsLength() > 0)
      cells[0] = fromGeometry(withoutMeasures(geometry), geometryType);
  }
  const values = feature.propertiesArray() ?? new Uint8Array(0);
  const bytes = Buffer.from(values.buffer, values.byteOffset, values.length);
  for (let at = 0; at + 2 <= bytes.length; ) {
    const field = bytes.readUInt16LE(at);
    const [size, , read] = VALUES[columns?.[field].type ?? -1];
    const start = at + (size ? 2 : 6);
    at = start + (size || bytes.readUInt32LE(at + 2));
    if (isWanted[field + 1]) cells[field + 1] = read(bytes, start, at);
  }
  return cells;
}
