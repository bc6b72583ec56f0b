/** A zip archive is a workbook, or holds shapefiles, or a table of any other format. */
import { buffer } from "node:stream/consumers";
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import { loadLayers, loadShapefile, loadShp } from "@crcp/maps";
import { type Context, DataError, Input, listNames, matches, quote, suggest, type Table } from "@crcp/table";
import { openArchive, type Packed } from "./archive.js";
import { BESIDE, type Opener } from "./containers.js";

/** @param open Opens a file of any format. */
export async function openZip(input: Input, context: Context, open: Opener): Promise<Table> {
  const files = await openArchive(input);
  const has = (pattern: RegExp): boolean => files.some(({ path }) => pattern.test(path));
  if (has(/^xl\/workbook\d*\.xml$/i)) return (await import("./xlsx/xlsx.js")).openXlsx(files, context);
  if (has(/\.shp$/i)) return openShapefiles(files, context);
  if (has(/^(mimetype|\[Content_Types\]\.xml|Index\/Document\.iwa)$/)) {
    throw new DataError("the file is an office document but no xlsx workbook; save it as .xlsx or CSV");
  }
  // An archive can be made to hold itself.
  if (nested.has(input)) throw new DataError("the zip archive holds another; unpack it");
  const tables = files.filter(({ path }) => !BESIDE.test(path));
  const inner = await Input.open(chooseTable(tables, context).chunks());
  nested.add(inner);
  input.onClose(() => inner.close());
  return open(
    inner,
    tables.length > 1 ? { ...context, options: { ...context.options, layer: undefined } } : context,
  );
}

const nested = new WeakSet<Input>();

/** Short names where they tell the files apart. */
function namesOf(paths: readonly string[]): string[] {
  const names = paths.map((path) => path.replace(/^.*\/|\.[^./]*$/g, ""));
  return new Set(names).size === names.length ? names : [...paths];
}

function chooseTable(tables: readonly Packed[], { options: { layer }, regions }: Context): Packed {
  if (tables.length === 0) throw new DataError("the zip archive holds no table");
  if (tables.length === 1) return tables[0];
  const paths = tables.map(({ path }) => path);
  const names = namesOf(paths);
  if (layer === undefined) {
    const chooser = option(regions ? "regionLayer" : "layer");
    throw new DataError(
      msg`the zip archive holds several files; ${chooser} chooses among ${listNames(names, 30)}`,
    );
  }
  const [found] = [...matches(layer, paths), ...matches(layer, names)];
  if (found === undefined)
    throw new OptionError(`the zip archive holds no ${quote(layer)}; ${suggest(layer, names)}`);
  return tables[found];
}

async function openShapefiles(files: readonly Packed[], context: Context): Promise<Table> {
  const [{ chooseLayer }, { checkPartSize, readShapefile }, { shapeType }] = await Promise.all([
    loadLayers(),
    loadShapefile(),
    loadShp(),
  ]);
  const unpack = async (stem: string, extension: string): Promise<Buffer | undefined> => {
    const file = files.find(({ path }) => path.toLowerCase() === `${stem}.${extension}`.toLowerCase());
    if (file) checkPartSize(extension, file.size);
    return file && buffer(file.chunks());
  };
  const stems = files.flatMap(({ path }) => (/\.shp$/i.test(path) ? path.slice(0, -4) : []));
  const names = namesOf(stems.map((stem) => `${stem}.shp`));
  const layers = [];
  for (const [i, stem] of stems.entries()) {
    // The index has the same header as the shapes, and is far smaller.
    const header =
      stems.length > 1 ? ((await unpack(stem, "shx")) ?? (await unpack(stem, "shp"))) : undefined;
    layers.push({ stem, name: names[i].replace(/\.shp$/, ""), type: shapeType(header?.[32] ?? 0) });
  }
  const { stem } = chooseLayer(layers, context);
  return readShapefile((extension) => unpack(stem, extension), context);
}
