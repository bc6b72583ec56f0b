/** A shapefile: geometries in the .shp, attributes in the .dbf, and beside them the .shx, .prj and .cpg. */
import { readFile, stat } from "node:fs/promises";
import { LimitError } from "@crcp/geometry";
import type { Input } from "@crcp/table";
import {
  asDataError,
  type Batch,
  type Cell,
  type Context,
  counted,
  DataError,
  limits,
  looseCells,
  Skip,
  type Table,
} from "@crcp/table";
import type { Geometry } from "../shapes/geometry.js";
import { parseCrs } from "../systems/parse.js";
import { systemOf } from "../systems/system.js";
import { Dbf } from "./dbf.js";
import { Shp } from "./shp.js";

const BATCH = 4096;
const DELETED = new Skip("marked as deleted", false);

/** Gives one of a shapefile's files by its extension, if it is there. */
export type Parts = (extension: string) => Promise<Buffer | undefined>;

export function checkPartSize(extension: string, size: number): void {
  if (size > limits.layerBytes) {
    throw new LimitError(
      `the shapefile's .${extension} is larger than the limit of ${counted(limits.layerBytes, "byte")}`,
    );
  }
}

export async function openShapefile(input: Input, context: Context): Promise<Table> {
  if (/\.shx$/i.test(input.path ?? ""))
    throw new DataError("the file is a shapefile's index; give the .shp file");
  checkPartSize("shp", (await input.randomAccess()).byteLength);
  const stem = input.path?.replace(/\.shp$/i, "");
  return readShapefile(async (extension) => {
    if (extension === "shp") return Buffer.from(await input.whole());
    for (const path of stem === undefined
      ? []
      : [`${stem}.${extension}`, `${stem}.${extension.toUpperCase()}`]) {
      const status = await stat(path).catch(() => undefined);
      if (!status?.isFile()) continue;
      checkPartSize(extension, status.size);
      return readFile(path).catch((error) => {
        throw asDataError(error, `the shapefile's .${extension} cannot be read`);
      });
    }
    return undefined;
  }, context);
}

export async function readShapefile(part: Parts, context: Context): Promise<Table> {
  const shp = new Shp((await part("shp")) as Buffer, await part("shx"));
  const [attributes, codePage, projection] = [await part("dbf"), await part("cpg"), await part("prj")];
  const dbf = attributes && (await Dbf.open(attributes, codePage?.toString(), context));
  if (!dbf) {
    const missing = "the shapefile's .dbf is missing; keep its files together, or give them as one zip";
    if (!context.regions && !context.options.colorless) throw new DataError(missing);
    context.notice(missing);
  } else if (dbf.count !== shp.count) {
    throw new DataError(
      `the shapefile has ${counted(shp.count, "shape")}, and its .dbf ${counted(dbf.count, "row")}`,
    );
  }

  async function* batches(wanted: readonly number[]): AsyncGenerator<Batch> {
    for (let start = 0; start < shp.count; start += BATCH) {
      const records = Array.from({ length: Math.min(BATCH, shp.count - start) }, (_, i) => start + i);
      const skips = records.map((record) => (dbf?.isDeleted(record) ? DELETED : undefined));
      const batch: Batch = {
        length: records.length,
        vectors: [],
        skips: skips.includes(DELETED) ? skips : undefined,
      };
      for (const column of wanted) {
        const cellOf = (record: number): Cell =>
          column === 0 ? shp.at(record) : dbf?.cell(record, column - 1);
        batch.vectors[column] = looseCells(records.map((record, i) => (skips[i] ? null : cellOf(record))));
      }
      yield batch;
    }
  }
  function* geometries(): Generator<Geometry | undefined> {
    for (let record = 0; record < shp.count; record++) yield shp.at(record);
  }
  const system = systemOf(parseCrs(projection?.toString()), geometries());
  const shapes = { column: 0, read: (cell: Cell) => cell as Geometry | undefined, system };
  return {
    format: "shapefile",
    columns: ["geometry", ...(dbf?.names ?? [])],
    types: [undefined, ...(dbf?.types ?? [])],
    shapes,
    rereadable: true,
    batches,
  };
}
