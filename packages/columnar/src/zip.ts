/** A zip archive is a workbook, or holds shapefiles. */

import { crc32 } from "node:zlib";
import { loadLayers, loadShapefile, loadShp } from "@crcp/maps";
import type { Context, Input, Table } from "@crcp/table";
import { asDataError, DataError } from "@crcp/table";
import { unzipSync } from "fflate";

const DAMAGED = "the zip archive is cut short or damaged";

export async function openZip(input: Input, context: Context): Promise<Table> {
  const zip = Buffer.from(await input.whole());
  const sizes = new Map<string, number>();
  try {
    unzipSync(zip, {
      filter: ({ name, originalSize }) => {
        sizes.set(name, originalSize);
        return false;
      },
    });
  } catch (error) {
    if (/\.(shp|shx|dbf|prj|cpg)/i.test(input.head.toString("latin1"))) throw asDataError(error, DAMAGED);
  }
  // Archives from macOS have a hidden twin of each file.
  const paths = [...sizes.keys()].filter((path) => /\.shp$/i.test(path) && !/(^|\/)\._/.test(path));
  if (paths.length === 0) return (await import("./xlsx/xlsx.js")).openXlsx(input, context);

  const [{ chooseLayer }, { checkPartSize, readShapefile }, { shapeType }] = await Promise.all([
    loadLayers(),
    loadShapefile(),
    loadShp(),
  ]);
  const unpack = (stem: string, extension: string): Buffer | undefined => {
    const path = [...sizes.keys()].find(
      (name) => name.toLowerCase() === `${stem}.${extension}`.toLowerCase(),
    );
    if (path === undefined) return undefined;
    checkPartSize(extension, sizes.get(path) as number);
    return unpackFile(zip, path);
  };
  const stems = paths.map((path) => path.slice(0, -4));
  const names = stems.map((stem) => stem.replace(/^.*\//, ""));
  const layers = stems.map((stem, i) => ({
    stem,
    name: new Set(names).size === names.length ? names[i] : stem,
    // The index has the same header as the shapes, and is far smaller.
    get type(): string {
      return shapeType((unpack(stem, "shx") ?? unpack(stem, "shp"))?.[32] ?? 0);
    },
  }));
  const { stem } = chooseLayer(layers, context);
  return readShapefile(async (extension) => unpack(stem, extension), context);
}

function unpackFile(zip: Buffer, path: string): Buffer {
  let bytes: Uint8Array;
  try {
    bytes = unzipSync(zip, { filter: ({ name }) => name === path })[path];
  } catch (error) {
    throw asDataError(error, DAMAGED);
  }
  // The library neither checks nor shows the checksum, which the directory at the end of the archive must hold.
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32LE(crc32(bytes));
  if (zip.lastIndexOf(checksum) < zip.indexOf("PK\x01\x02"))
    throw new DataError(`${DAMAGED}: a checksum is wrong`);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
