/** AnnData (.h5ad): one entry of `obsm` as coordinates, and the columns of `obs`. The matrix is never read. */
import { createWriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { LimitError, OptionError } from "@crcp/geometry";
import type { Cell, Context, Input, Row, Table } from "@crcp/table";
import {
  asDataError,
  coordinateCandidates,
  counted,
  DataError,
  fold,
  fromRows,
  limits,
  listNames,
  matches,
  option,
  quote,
  suggest,
} from "@crcp/table";
import { type Column, Columns } from "./columns.js";
import { type Group, Hdf5 } from "./hdf5.js";

const BATCH = 1 << 15;
const DAMAGED = "the .h5ad file is cut short or damaged";

export async function openAnnData(input: Input, context: Context): Promise<Table> {
  const path = input.path ?? (await spool(input));
  const file = new Hdf5();
  input.onClose(() => file.close());
  try {
    return await tableOf(await file.open(path, ["obs", "obsm"]), new Columns(file), context);
  } catch (error) {
    throw asDataError(error, DAMAGED);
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
  if (obs?.kind === "dataset")
    throw new DataError("the file is from AnnData before 0.7; write it again with a newer one");
  if (!obs) {
    throw new DataError("the file is HDF5, but not AnnData; export its table as CSV or Parquet");
  }
  const { index, columns: own } = await reader.ofFrame(obs);
  const others = index ? [...own, { ...index, name: index.name || "obs_names" }] : own;
  const place = await placeColumns(
    root,
    reader,
    others.map(({ name }) => name),
    context,
  );
  const all = [...place, ...others];
  const count = all[0]?.length ?? 0;
  if (count > limits.points || all.length > limits.columns) {
    throw new LimitError(
      `the file has more than ${counted(limits.points, "row")} or ${counted(limits.columns, "column")}`,
    );
  }

  async function* rows(wanted: readonly number[]): AsyncGenerator<Row[]> {
    try {
      const uneven = wanted.find((column) => all[column].length !== count);
      if (uneven !== undefined)
        throw new Error(`column ${quote(all[uneven].name)} does not have ${counted(count, "row")}`);
      for (let start = 0; start < count; start += BATCH) {
        const batch = Array.from({ length: Math.min(BATCH, count - start) }, (): Cell[] => []);
        for (const column of wanted) {
          const cells = await all[column].slice(start, start + batch.length);
          for (let i = 0; i < batch.length; i++) batch[i][column] = cells[i];
        }
        yield batch;
      }
    } catch (error) {
      throw asDataError(error, DAMAGED);
    }
  }
  const columns = all.map(({ name }) => name);
  const coords = [...place.keys()];
  return {
    format: "AnnData",
    columns,
    native: place.length > 0 ? { coords, geographic: false } : undefined,
    serial: index && all.length - 1,
    singles: [...all.keys()].filter((column) => all[column].single),
    rereadable: true,
    batches: fromRows(rows),
  };
}

/** The columns of the entry of `obsm` that holds positions; none if `obs` is to give them. */
async function placeColumns(
  root: Group,
  reader: Columns,
  taken: readonly string[],
  { options, notice }: Context,
): Promise<Column[]> {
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
    if (options.coords || names.length === 0 || coordinateCandidates(taken).length > 0) return [];
    throw new DataError(
      `obsm has no entry "spatial"; choose one with ${option("layer")} from ${listNames(names, 30)}`,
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
    notice(
      `took the coordinates from the entry ${quote(name)} of obsm; ${option("layer")} chooses among ${listNames(names)}`,
    );
  }
  const folded = new Set(taken.map(fold));
  const clashes = columns.some((column) => folded.has(fold(column.name)) || /^\d+$/.test(column.name));
  return columns.map((column) => (clashes ? { ...column, name: `${name}.${column.name}` } : column));
}
