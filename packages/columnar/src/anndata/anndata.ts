/** AnnData (.h5ad): one entry of `obsm` as coordinates, and the columns of `obs`. The matrix is never read. */
import { createWriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { LimitError, OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { Batch, Context, Input, Table, Vector } from "@crcp/table";
import {
  asDataError,
  coordinateCandidates,
  counted,
  DataError,
  fieldOf,
  fold,
  limits,
  listNames,
  matches,
  quote,
  roleOf,
  suggest,
} from "@crcp/table";
import { BATCH, type Column, Columns, damaged } from "./columns.js";
import { type Group, Hdf5 } from "./hdf5.js";

const FAILED = "the .h5ad file cannot be read";

/** The entry of `obsm` that holds positions. */
interface Place {
  columns: Column[];
  native?: Table["native"];
}

export async function openAnnData(input: Input, context: Context): Promise<Table> {
  const path = input.path ?? (await spool(input));
  const file = new Hdf5();
  input.onClose(() => file.close());
  try {
    return await tableOf(await file.open(path, ["obs", "obsm"]), new Columns(file), context);
  } catch (error) {
    throw asDataError(error, FAILED);
  }
}

/** The library reads only from a path, so bytes from elsewhere go to a temporary file. */
async function spool(input: Input): Promise<string> {
  try {
    const folder = await mkdtemp(join(tmpdir(), "crcp-"));
    input.onClose(() => rm(folder, { recursive: true, force: true }));
    const path = join(folder, "input.h5ad");
    await pipeline(input.chunks(), createWriteStream(path));
    return path;
  } catch (error) {
    throw asDataError(error, "the .h5ad data cannot be put in a temporary file");
  }
}

async function tableOf(root: Group, reader: Columns, context: Context): Promise<Table> {
  const obs = root.children.get("obs");
  if (!obs) throw new DataError("the file is HDF5, but not AnnData; export its table as CSV or Parquet");
  if (obs.kind === "dataset")
    throw new DataError("the file is from AnnData before 0.7; write it again with a newer one");
  const { index, columns: own } = await reader.ofFrame(obs);
  const others = index ? [...own, { ...index, name: index.name || "obs_names" }] : own;
  const place = await placeOf(
    root,
    reader,
    others.map(({ name }) => name),
    context,
  );
  const all = [...place.columns, ...others];
  const rowCount = all[0]?.length ?? 0;
  if (rowCount > limits.points || all.length > limits.columns) {
    throw new LimitError(
      `the file has more than ${counted(limits.points, "row")} or ${counted(limits.columns, "column")}`,
    );
  }

  async function* batches(wanted: readonly number[]): AsyncGenerator<Batch> {
    const uneven = wanted.find((column) => all[column].length !== rowCount);
    if (uneven !== undefined)
      throw damaged(`column ${quote(all[uneven].name)} does not have ${counted(rowCount, "row")}`);
    try {
      for (let start = 0; start < rowCount; start += BATCH) {
        const length = Math.min(BATCH, rowCount - start);
        const vectors: Vector[] = [];
        for (const column of wanted) vectors[column] = await all[column].slice(start, start + length);
        yield { length, vectors };
      }
    } catch (error) {
      throw asDataError(error, FAILED);
    }
  }
  return {
    format: "AnnData",
    columns: all.map(({ name }) => name),
    schema: { fields: all.map(({ name, type }) => fieldOf(name, type)) },
    rowCount,
    native: place.native,
    serial: index && all.length - 1,
    rereadable: true,
    batches,
  };
}

/** It has no columns if `obs` is to give the positions. */
async function placeOf(
  root: Group,
  reader: Columns,
  taken: readonly string[],
  { options, choice }: Context,
): Promise<Place> {
  const obsm = root.children.get("obsm");
  const entries = obsm?.kind === "group" ? await reader.entries(obsm) : new Map<string, never>();
  const names = [...entries.keys()];
  const { layer } = options;
  const [found] = (layer === undefined ? ["spatial", "X_spatial"] : [layer.replace(/^obsm\//, "")]).flatMap(
    (name) => matches(name, names),
  );
  if (found === undefined) {
    if (layer !== undefined)
      throw new OptionError(`obsm has no entry ${quote(layer)}; ${suggest(layer, names)}`);
    if (options.coords || names.length === 0 || coordinateCandidates(taken).length > 0)
      return { columns: [] };
    throw new DataError(
      msg`obsm has no entry "spatial"; choose one with ${option("layer")} from ${listNames(names, 30)}`,
    );
  }
  const name = names[found];
  const entry = entries.get(name);
  let columns = entry?.kind === "dataset" ? reader.ofMatrix(entry) : [];
  if (entry?.kind === "group" && entry.attrs["encoding-type"] === "dataframe")
    columns = (await reader.ofFrame(entry)).columns;
  if (columns.length === 0)
    throw new DataError(`the entry ${quote(name)} of obsm is no dense table of positions`);
  if (layer === undefined && names.length > 1) {
    choice(
      msg`took the coordinates from the entry ${quote(name)} of obsm; ${option("layer")} chooses among ${listNames(names)}`,
    );
  }
  const own = columns.map((column) => column.name);
  const folded = new Set(taken.map(fold));
  if (own.some((one) => folded.has(fold(one)) || /^\d+$/.test(one))) {
    columns = columns.map((column) => ({ ...column, name: `${name}.${column.name}` }));
  }
  const coords = axesAmong(own);
  if (coords)
    return { columns, native: { coords, geographic: roleOf(own[coords[0]])?.role === "longitude" } };
  if (options.coords) return { columns };
  const listed = listNames(columns.map((column) => column.name));
  throw new DataError(
    msg`the entry ${quote(name)} of obsm has the columns ${listed}; ${option("coords")} says which are the coordinates`,
  );
}

/** By name; or all of them, if they are two or are only numbered. */
function axesAmong(names: readonly string[]): number[] | undefined {
  const named = coordinateCandidates(names);
  if (named.length > 0) return named.length === 1 ? named[0] : undefined;
  const stems = new Set(names.map((name) => name.replace(/\d+$/, "")));
  return names.length <= 2 || stems.size === 1 ? [...names.keys()] : undefined;
}
