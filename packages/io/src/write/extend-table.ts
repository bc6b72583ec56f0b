/** Gives the user's table back with more columns. Their own pass through undecoded wherever the formats allow. */
import { OptionError } from "@crcp/geometry";
import { msg, type Notice, option } from "@crcp/geometry/internal";
import { loadWriter } from "@crcp/maps";
import {
  type Batch,
  type Cell,
  type Context,
  cellsOf,
  counting,
  type Dataset,
  distinctNames,
  type Field,
  looseCells,
  mapAxes,
  peek,
  quote,
  type Schema,
  storedCrs,
  type Vector,
} from "@crcp/table";
import { loadTextWriters } from "@crcp/text";
import {
  arrowField,
  type Chunks,
  encodeBatches,
  inPieces,
  isTyped,
  type NewField,
  type NewValues,
  SEPARATORS,
  type TableFormat,
  type Tally,
  vectorsOf,
} from "./encode-table.js";
import type { OwnFile } from "./own-file.js";
import { type OwnBatch, OwnTable } from "./own-table.js";

export type Format = TableFormat | "geojson";

export interface AnsweredFile extends OwnFile {
  /** By row from 0: the point that speaks for it, −1 if its new cells are empty, or −2 to drop it. */
  points: Int32Array;
}

export interface Additions {
  fields: readonly NewField[];
  /** Their values for some points, and nulls for each negative one. */
  columns(points: Int32Array): readonly NewValues[];
}

export interface ExtendOptions {
  /** The user's columns to give back, by default all. */
  keep?: readonly string[];
  onNotice?(notice: Notice): void;
  tally?: Tally;
}

const NO_POINT = -1;
const OUTSIDE = -2;

/** The rows that the options chose come back in their order, with empty cells where one gave no point. */
export async function* extendTable(
  format: Format,
  files: readonly AnsweredFile[],
  added: Additions,
  { keep, onNotice, tally = { rows: 0 } }: ExtendOptions = {},
): Chunks {
  const said = new Set<string>();
  const warn: Context["warn"] = (text) => {
    if (said.size < said.add(String(text)).size) onNotice?.({ level: "doubt", text: msg`${text}` });
  };
  const inDegrees =
    files[0].data.geographic && files.some(({ data }) => data.crs?.code !== files[0].data.crs?.code);
  const chosen = files.map(chosenRows);
  const own = await OwnTable.open(files, chosen, { format, keep, inDegrees, warn });

  const wanted = [...own.fields, ...added.fields.map(arrowField)];
  const names = distinctNames(wanted.map(({ name }) => name));
  const fields = wanted.map((field, i): Field => {
    // CSV can repeat a name, so there the user's own columns keep theirs.
    if (names[i] === field.name || (SEPARATORS[format] && i < own.fields.length)) return field;
    warn(`the table already has a column ${quote(field.name)}, so the new one is ${quote(names[i])}`);
    return { ...field, name: names[i] };
  });
  const addedTo = await adder(format, files, added);
  async function* batches(): AsyncGenerator<OwnBatch> {
    for await (const batch of own.batches()) {
      tally.rows += batch.length;
      yield { ...batch, vectors: [...batch.vectors, ...addedTo(batch.file, batch.rows)] };
    }
  }
  if (format === "geojson") return yield* asGeoJson(own, fields, batches(), keep === undefined, warn);

  const { table } = own.views[0];
  const isWhole = files.length === 1 && table.rowCount === chosen[0].length && !chosen[0].includes(0);
  const keepsNames = own.fields.every((field, i) => field === fields[i]);
  if (isTyped(format) && isWhole && keepsNames && !(keep && table.schema?.metadata?.has("geo"))) {
    const appended = {
      fields: fields.slice(own.fields.length),
      slice: (start: number, end: number) => addedTo(0, counting(start, end)),
    };
    let isCopied = false;
    yield* own.readers[0].open(({ table }) => {
      if (table.rowCount !== chosen[0].length) return [];
      const chunks = table.append?.(format, appended, own.places[0]);
      isCopied = chunks !== undefined;
      return chunks ?? [];
    });
    if (isCopied) {
      tally.rows += chosen[0].length;
      return;
    }
  }
  const schema = isTyped(format) ? await schemaOf(own, fields) : { fields };
  yield* encodeBatches(format, schema, (await peek(batches(), () => true)).all, true);
}

function chosenRows({
  data: { rows, idleRows = new Int32Array(0), rowCount },
  points,
}: AnsweredFile): Uint8Array {
  const chosen = new Uint8Array(rowCount ?? rows.reduce((most, row) => Math.max(most, row), 0));
  for (const some of [rows, idleRows]) for (let i = 0; i < some.length; i++) chosen[some[i] - 1] = 1;
  for (let row = 0; row < points.length; row++) if (points[row] === OUTSIDE) chosen[row] = 0;
  return chosen;
}

/** Gives the new columns for some rows of a file, ready for the output. */
async function adder(
  format: Format,
  files: readonly AnsweredFile[],
  added: Additions,
): Promise<(file: number, rows: Int32Array) => Vector[]> {
  const vectorsAt = (points: Int32Array): Vector[] => vectorsOf(added.fields, added.columns(points));
  const { decimalsOf, hasTicks, timesAsText } = await loadTextWriters();
  const decimals = added.fields.map(() => 0);
  const isTimed = !isTyped(format) && added.fields.some((field) => hasTicks(arrowField(field).type));
  for (const { points } of isTimed ? files : []) {
    for (let start = 0; start < points.length; start += 1 << 16) {
      for (const [i, vector] of vectorsAt(points.subarray(start, start + (1 << 16))).entries()) {
        if (hasTicks(vector.type)) decimals[i] = Math.max(decimals[i], decimalsOf(vector));
      }
    }
  }
  return (file, rows) => {
    const { points } = files[file];
    const speakers = new Int32Array(rows.length);
    for (let i = 0; i < rows.length; i++) speakers[i] = rows[i] < points.length ? points[rows[i]] : NO_POINT;
    const vectors = vectorsAt(speakers);
    return isTyped(format) ? vectors : vectors.map((vector, i) => timesAsText(vector, decimals[i]));
  };
}

/** The first file's metadata stays, and says where the geometries are. */
async function schemaOf({ views, places }: OwnTable, fields: Field[]): Promise<Schema> {
  const schema = { fields, metadata: views[0].table.schema?.metadata };
  const file = views.findIndex(({ geometry }) => geometry !== undefined);
  if (file < 0 && !schema.metadata?.has("geo")) return schema;
  const field = fields[places[file]?.indexOf(views[file].geometry as number)];
  return (await loadWriter()).withGeoMetadata(schema, field && { name: field.name, crs: views[file].crs });
}

/** @param hasAll Whether all the user's columns are given back, so that features can keep their own properties. */
async function* asGeoJson(
  own: OwnTable,
  fields: readonly Field[],
  batches: AsyncIterable<OwnBatch>,
  hasAll: boolean,
  warn: Context["warn"],
): Chunks {
  const [{ encodeGeoJson }, { jsonRecords }] = await Promise.all([loadWriter(), loadTextWriters()]);
  const pointers = own.views.map(({ geometry }, file) =>
    geometry === undefined ? pointFeatures(own.readers[file].file.data) : undefined,
  );
  async function* features(): AsyncGenerator<{ features: readonly Cell[]; records: string[] }> {
    for await (const { file, rows, length, vectors, geometries } of batches) {
      const isCarried = hasAll && own.views[file].hasProperties;
      const columns = [...fields.keys()].filter((column) => !(isCarried && own.isOwn(file, column)));
      const names = columns.map((column) => fields[column].name);
      const shapes = geometries ?? looseCells(pointers[file]?.(rows) ?? []);
      const batch: Batch = { length, vectors: [shapes, ...columns.map((column) => vectors[column])] };
      for (const piece of inPieces(batch)) {
        const [first, ...rest] = piece.vectors;
        const features = cellsOf(first).map((feature) =>
          isCarried ? feature : { ...(feature as object), properties: undefined },
        );
        yield { features, records: jsonRecords(names, rest, piece.length) };
      }
    }
  }
  const crs = own.views[0].geometry === undefined ? storedCrs(own.readers[0].file.data) : own.views[0].crs;
  yield* encodeGeoJson((await peek(features(), () => true)).all, crs, { warn });
}

/** For a file without geometries, gives rising rows their points. */
function pointFeatures(data: Dataset): (rows: Int32Array) => object[] {
  const { axes, coordinateAxes, coords, dims } = data;
  if (coordinateAxes.length < 2 || axes[0].kind !== "number" || axes[1].kind !== "number") {
    throw new OptionError(msg`${option("format", "geojson")} needs two coordinates that are numbers`);
  }
  const place = mapAxes(data);
  let point = 0;
  return (rows) =>
    Array.from(rows, (row) => {
      while (data.rows[point] <= row) point++;
      const coordinates = place.map((axis) => coords[point * dims + axis]);
      return { geometry: data.rows[point] === row + 1 ? { type: "Point", coordinates } : null };
    });
}
