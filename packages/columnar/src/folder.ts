/** A folder of Parquet or Arrow files as one table. Folders named like `kind=cafe`, as Hive has them, give columns. */
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import querystring from "node:querystring";
import { CrcpError } from "@crcp/geometry";
import { msg } from "@crcp/geometry/internal";
import type { Batch, Context, Field, Table, Vector } from "@crcp/table";
import { asDataError, DataError, fieldOf, Input, quote, TYPE, take, vectorOf } from "@crcp/table";
import { columnFromArray } from "@uwdata/flechette";
import { BESIDE, type Opener } from "./containers.js";

interface Part {
  path: string;
  /** What the folders above it say. */
  keys: Map<string, string | null>;
  table: Table;
  fields: Field[];
}

const naturally = new Intl.Collator("en", { numeric: true }).compare;

/** @param openerOf The reader of a file, if it is Parquet or Arrow. */
export async function openFolder(
  folder: string,
  context: Context,
  openerOf: (input: Input) => Promise<Opener> | undefined,
): Promise<Table> {
  const parts: Part[] = [];
  for await (const path of filesIn(folder, [])) {
    const input = await Input.open(join(folder, ...path));
    try {
      const open = await openerOf(input);
      if (!open)
        throw new DataError(
          "it is not Parquet or Arrow, as the files of a folder must be; give the files themselves",
        );
      const table = await open(input, context);
      parts.push({
        path: path.join("/"),
        keys: keysOf(path.slice(0, -1)),
        table,
        fields: table.schema?.fields ?? [],
      });
    } catch (error) {
      throw inPart(path.join("/"), error);
    } finally {
      await input.close();
    }
  }
  if (parts.length === 0) throw new DataError("it is a folder with no Parquet or Arrow file");

  const stored = commonFields(parts, context);
  const keys = [...new Set(parts.flatMap((part) => [...part.keys.keys()]))]
    .filter((name) => !stored.some((field) => field.name === name))
    .map((name) => {
      const isWhole = parts.every((part) => /^(0|-?[1-9]\d{0,17})$/.test(part.keys.get(name) ?? "0"));
      return fieldOf(name, isWhole ? "integer" : "text");
    });
  const fields = [...stored, ...keys];
  async function* batches(wanted: readonly number[]): AsyncGenerator<Batch> {
    for (const part of parts) yield* batchesOf(part, fields, wanted);
  }
  const [{ table: first }] = parts;
  const columns = fields.map(({ name }) => name.trim());
  return { format: first.format, columns, schema: { ...first.schema, fields }, rereadable: true, batches };
}

function inPart(path: string, error: unknown): CrcpError {
  return new DataError(msg`${quote(path)} in the folder: ${error instanceof CrcpError ? error.text : error}`);
}

/** Names that start with `_` or `.` are the writer's own notes. */
async function* filesIn(folder: string, above: string[]): AsyncGenerator<string[]> {
  const entries = await readdir(join(folder, ...above), { withFileTypes: true }).catch((error) => {
    throw asDataError(error, "the folder cannot be read");
  });
  // Such a folder also holds the rows that were deleted or changed.
  if (entries.some(({ name }) => /^(_delta_log|\.hoodie)$|\.metadata\.json$/.test(name))) {
    throw new DataError("it is a Delta, Hudi or Iceberg table; export its rows as Parquet");
  }
  for (const entry of entries.sort((a, b) => naturally(a.name, b.name))) {
    const { name } = entry;
    if (/^[._][^=]*$/.test(name)) continue;
    if (entry.isDirectory()) yield* filesIn(folder, [...above, name]);
    else if (!BESIDE.test(name)) yield [...above, name];
  }
}

function keysOf(folders: readonly string[]): Part["keys"] {
  const pairs = folders.flatMap((name) => [...name.matchAll(/^([^=]+)=(.*)$/gs)]);
  return new Map(
    pairs.map(([, key, value]) => [
      querystring.unescape(key),
      value === "__HIVE_DEFAULT_PARTITION__" ? null : querystring.unescape(value),
    ]),
  );
}

/** A part may lack a column, or hold only nulls in it, for which pandas writes no type. */
function commonFields(parts: readonly Part[], { raw }: Context): Field[] {
  const common = new Map<string, Field>();
  const typeOf = ({ type }: Field): string =>
    JSON.stringify(type, (key, value) => (/^(id|metadata|nullable)$/.test(key) ? undefined : value));
  const systems = systemsOf(parts[0]);
  for (const part of parts) {
    const differs = (what: string): DataError =>
      new DataError(`${quote(part.path)} differs from the other files of the folder in ${what}`);
    if (systemsOf(part) !== systems) throw differs("its reference system");
    for (const field of part.fields) {
      const known = common.get(field.name);
      if (!known || known.type.typeId === TYPE.Null) common.set(field.name, { ...field, nullable: true });
      else if (raw && field.type.typeId !== TYPE.Null && typeOf(field) !== typeOf(known)) {
        throw differs(`the type of the column ${quote(field.name)}`);
      }
    }
  }
  return [...common.values()];
}

function systemsOf({ table, fields }: Part): string {
  const geo = table.schema?.metadata?.get("geo");
  const columns: { crs?: unknown }[] = Object.values((geo && JSON.parse(geo).columns) || {});
  const stated = fields.flatMap(({ metadata }) => metadata?.get("ARROW:extension:metadata") ?? []);
  return JSON.stringify([columns.map(({ crs = "" }) => crs), stated]);
}

async function* batchesOf(
  part: Part,
  fields: readonly Field[],
  wanted: readonly number[],
): AsyncGenerator<Batch> {
  const own = wanted.map((column) =>
    part.fields.findIndex(({ name, type }) => name === fields[column].name && type.typeId !== TYPE.Null),
  );
  try {
    for await (const { length, vectors: read } of part.table.batches(own.filter((column) => column >= 0))) {
      const vectors: Vector[] = [];
      for (const [i, column] of wanted.entries()) {
        vectors[column] = read[own[i]] ?? take(oneValue(fields[column], part), new Int32Array(length));
      }
      yield { length, vectors };
    }
  } catch (error) {
    throw inPart(part.path, error);
  }
}

/** The value of a column that is not in a part's file: that of its folder, or null. */
function oneValue({ name, type }: Field, { keys }: Part): Vector {
  const value = keys.get(name) ?? null;
  if (value === null) return columnFromArray([null], type).data[0] as Vector;
  return type.typeId === TYPE.Int ? vectorOf([BigInt(value)], "integer") : vectorOf([value], "text");
}
