/** A layer of features in a GeoPackage. The SQLite library holds the whole file. */
import { stat } from "node:fs/promises";
import { LimitError } from "@crcp/geometry";
import type { Cell, Context, Input, Row, Table } from "@crcp/table";
import { asDataError, counted, DataError, fromRows, limits, type ReferenceSystem } from "@crcp/table";
import initSqlJs, { type Database, type Statement } from "sql.js";
import { type Geometry, GeometryError } from "../shapes/geometry.js";
import { parseWkb } from "../shapes/wkb.js";
import { parseCrs } from "../systems/parse.js";
import { statedSystem, systemOf } from "../systems/system.js";
import { chooseLayer } from "./layers.js";

const BATCH = 4096;
const DAMAGED = "the GeoPackage is cut short or damaged";
/** The bytes of a geometry's envelope, by the code in its flags. */
const ENVELOPES = [0, 32, 48, 48, 64];

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export async function openGeoPackage(input: Input, context: Context): Promise<Table> {
  const bytes = await readDatabase(input);
  const { Database } = await initSqlJs();
  try {
    const database = new Database(bytes);
    input.onClose(() => database.close());
    return openLayer(database, context);
  } catch (error) {
    throw asDataError(error, DAMAGED);
  }
}

async function readDatabase(input: Input): Promise<Uint8Array> {
  const { byteLength } = await input.randomAccess();
  if (byteLength > limits.layerBytes) {
    throw new LimitError(
      `a GeoPackage is held whole, and the limit is ${counted(limits.layerBytes, "byte")}; convert the layer to GeoParquet`,
    );
  }
  const { head } = input;
  // The count of pages holds only if it was written together with the last change.
  const isCounted = head.length >= 100 && head.readUInt32BE(24) === head.readUInt32BE(92);
  const size = isCounted ? head.readUInt32BE(28) * (head[17] === 1 ? 65_536 : head.readUInt16BE(16)) : 100;
  if (byteLength < size) throw new DataError(`${DAMAGED}: it has ${byteLength} of ${counted(size, "byte")}`);
  const log = input.path === undefined ? undefined : await stat(`${input.path}-wal`).catch(() => undefined);
  if (log?.size) {
    throw new DataError(
      "the GeoPackage has changes that are still in its -wal file; close the program that has it open",
    );
  }
  // Bytes 18 and 19 ask for that log, which a database in memory cannot have.
  return new Uint8Array(await input.whole()).fill(1, 18, 20);
}

function openLayer(database: Database, context: Context): Table {
  const select = (sql: string, ...values: (string | number)[]): unknown[][] =>
    database.exec(sql, values)[0]?.values ?? [];
  if (select("SELECT 1 FROM sqlite_master WHERE name = 'gpkg_geometry_columns'").length === 0) {
    throw new DataError(
      "the file is an SQLite database, but no GeoPackage of features; export its table as CSV",
    );
  }
  const layers = select(
    "SELECT table_name, column_name, geometry_type_name, srs_id FROM gpkg_geometry_columns",
  );
  const layer = chooseLayer(
    layers.map(([name, column, type, srs]) => ({
      name: `${name}`,
      column: `${column}`,
      type: `${type}`,
      srs: Number(srs),
    })),
    context,
  );
  const fields = select("SELECT name, type, pk FROM pragma_table_info(?)", layer.name);
  const columns = fields.map(([name]) => String(name));
  const column = columns.findIndex((name) => name.toLowerCase() === layer.column.toLowerCase());
  if (column < 0) throw new DataError(`${DAMAGED}: the layer lacks its column of geometries`);
  const serial = fields.findIndex(([, , key]) => key === 1);
  const from = `FROM ${quoted(layer.name)}`;

  async function* rows(wanted: readonly number[]): AsyncGenerator<Row[]> {
    // Without an order, SQLite may go by an index that holds the wanted columns.
    const order = serial < 0 ? "" : `ORDER BY ${quoted(columns[serial])}`;
    const isBoolean = wanted.map((i) => /^boolean$/i.test(String(fields[i][1])));
    try {
      const statement = database.prepare(
        `SELECT ${[...wanted.map((i) => quoted(columns[i])), 0]} ${from} ${order}`,
      );
      let batch: Row[] = [];
      while (statement.step()) {
        const row: Cell[] = [];
        const values = valuesOf(statement);
        for (let i = 0; i < wanted.length; i++) {
          row[wanted[i]] = isBoolean[i] && typeof values[i] === "bigint" ? values[i] !== 0n : values[i];
        }
        if (batch.push(row) < BATCH) continue;
        yield batch;
        batch = [];
      }
      yield batch;
    } catch (error) {
      throw asDataError(error, DAMAGED);
    }
  }

  // An extension holds the systems that the first version of WKT cannot describe.
  const [[newer] = ["NULL"]] = select(
    "SELECT name FROM pragma_table_info('gpkg_spatial_ref_sys') WHERE name = 'definition_12_063'",
  );
  const sql = `SELECT organization, organization_coordsys_id, definition, ${newer} FROM gpkg_spatial_ref_sys WHERE srs_id = ?`;
  const [authority, code, older, extended] = select(sql, layer.srs)[0] ?? [];
  const crs = crsOf(`${authority}:${code}`, older === "undefined" ? extended : older);
  const sample = crs ? [] : select(`SELECT ${quoted(columns[column])} ${from} LIMIT 1000`);
  // The standard reserves -1 for an undefined flat system. Writers give 0 to any layer without one.
  const system =
    layer.srs === -1
      ? statedSystem(crs)
      : systemOf(
          crs,
          sample.map(([blob]) => readBlob(blob as Cell)),
        );
  const shapes = { column, read: readBlob, system };
  return {
    format: "GeoPackage",
    columns,
    types: fields.map(([, type]) =>
      /^(real|double|float)/i.test(String(type))
        ? "number"
        : /^text/i.test(String(type))
          ? "text"
          : undefined,
    ),
    shapes,
    serial: serial < 0 ? undefined : serial,
    rereadable: true,
    batches: fromRows(rows),
  };
}

/** Whole numbers come as bigints, so that ids stay exact. The library's types lack that setting. */
function valuesOf(statement: Statement): Cell[] {
  return (statement.get as (bound: null, settings: object) => Cell[]).call(statement, null, {
    useBigInt: true,
  });
}

function crsOf(name: string, definition: unknown): ReferenceSystem | undefined {
  const named = parseCrs(name);
  const defined = /\[/.test(String(definition)) && !/undefined/i.test(String(definition).slice(0, 40));
  const crs = defined ? parseCrs(definition) : named?.code ? named : undefined;
  return crs && { ...crs, code: crs.code ?? named?.code };
}

function readBlob(blob: Cell): Geometry | undefined {
  if (blob === null || blob === undefined) return undefined;
  const isBlob = blob instanceof Uint8Array && blob[0] === 0x47 && blob[1] === 0x50;
  const envelope = isBlob ? ENVELOPES[(blob[3] >> 1) & 7] : undefined;
  if (!isBlob || envelope === undefined) throw new GeometryError("the geometry is damaged");
  const [isEmpty, isExtended] = [blob[3] & 0x10, blob[3] & 0x20];
  if (isExtended) return { type: "geometry of an extension" };
  return isEmpty ? undefined : parseWkb(blob.subarray(8 + envelope));
}
