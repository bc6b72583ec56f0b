/** What the command attaches to a saved index, so that it answers as its data file would. */
import type { JoinedDataset } from "@crcp/dataset";
import { FILE_COLUMN, fromMetric } from "@crcp/dataset/internal";
import { type Attachments, type CrcpIndex, loadIndex, OptionError, SavedIndexError } from "@crcp/engine";
import type { Dataset, ReadOptions } from "@crcp/io";
import { findColumn, quote, TextColumn } from "@crcp/io/internal";
import type { Flags } from "./flags.js";

const DESCRIPTION = [
  ...(["format", "columns", "axes", "coordinateAxes", "unit", "crs"] as const),
  ...(["colorColumn", "idColumn", "dateOrder", "leftOut"] as const),
];
type Description = Pick<Dataset, (typeof DESCRIPTION)[number]>;
type Meta = { dataset?: Description; files?: string[] } | undefined;

export function attachmentsOf(data: JoinedDataset): Attachments {
  const { rows, ids, files } = data;
  return {
    meta: { dataset: Object.fromEntries(DESCRIPTION.map((key) => [key, data[key]])), files: files?.labels },
    arrays: {
      rows,
      ...(ids && { idBytes: ids.bytes, idEnds: ids.ends }),
      ...(files && { files: files.codes }),
    },
  };
}

/** The columns of the data file that an index was built from. */
export function savedHeader(buffer: ArrayBuffer): string[] {
  const saved = loadIndex(buffer);
  return ((saved.attachments?.meta as Meta)?.dataset ?? describeBare(saved)).columns;
}

/** @param options What would be asked of a data file. */
export function openSaved(
  buffer: ArrayBuffer,
  options: ReadOptions,
  flags: Flags,
): { data: JoinedDataset; saved: CrcpIndex } {
  const saved = loadIndex(buffer, { maxBytes: flags.maxBytes });
  const meta = saved.attachments?.meta as Meta;
  const own = meta?.dataset;
  const { rows, idBytes, idEnds, files } = (own && saved.attachments?.arrays) || {};
  if (own && (own.axes?.length !== saved.dims || rows?.length !== saved.size)) {
    throw new SavedIndexError("the saved index has a description that does not fit its points");
  }
  const description = own ?? describeBare(saved);

  // Only plots, pages and a change of metric need the points as columns.
  let points: Pick<Dataset, "coords" | "colors"> | undefined;
  const unpacked = (): NonNullable<typeof points> => {
    points ??= unpack(saved);
    return points;
  };
  const labels = saved.colors.map(String);
  // A color whose label looks like COLUMN=VALUE needs no such column.
  const colors = [...(flags.between ?? []), ...(flags.and ?? [])].filter((text) => labels.includes(text));
  const keep = options.keep?.filter((column) => !colors.some((text) => text.startsWith(`${column}=`)));
  const data: JoinedDataset = {
    ...description,
    coordinateAxes: checkChoices(description, meta?.files !== undefined, { ...options, keep }, flags),
    get coords() {
      return unpacked().coords;
    },
    get colors() {
      return unpacked().colors;
    },
    dims: saved.dims,
    labels,
    rows: rows instanceof Int32Array ? rows : new Int32Array(saved.size).map((_, i) => i + 1),
    ids:
      idBytes instanceof Uint8Array && idEnds instanceof Int32Array
        ? new TextColumn(idBytes, idEnds)
        : undefined,
    files:
      meta?.files && files instanceof Int32Array
        ? { column: FILE_COLUMN, codes: files, labels: meta.files }
        : undefined,
    geographic: fromMetric(saved.metric).base === "geo",
    notices: [],
    warnings: [],
  };
  return { data, saved };
}

/** For an index that a program saved without our attachments. */
function describeBare({ dims, metric }: CrcpIndex): Description {
  const usual = fromMetric(metric).base === "geo" ? ["lon", "lat"] : ["x", "y", "z"];
  const columns = Array.from({ length: dims }, (_, axis) => usual[axis] ?? `axis${axis + 1}`);
  return {
    format: "library",
    columns: [...columns, "color"],
    axes: columns.map((name) => ({ name, kind: "number" })),
    coordinateAxes: [...columns.keys()],
    colorColumn: "color",
    leftOut: [],
  };
}

/**
 * The rows are gone, so a flag that chooses among them is refused unless it repeats the saved choice.
 * Gives the coordinates in the order of `--coords`, which may differ from the saved order.
 */
function checkChoices(
  { columns, axes, coordinateAxes, colorColumn, idColumn }: Description,
  hasFiles: boolean,
  options: ReadOptions,
  flags: Flags,
): number[] {
  const nameOf = (given: string): string => columns[findColumn(given, columns)];
  const axisOf = (name: string): number => axes.findIndex((axis) => axis.name === name);
  const order = options.coords?.map(nameOf).map(axisOf) ?? coordinateAxes;
  const isGone = (given: string): boolean =>
    nameOf(given) !== colorColumn && !(hasFiles && nameOf(given) === FILE_COLUMN);
  const refused = Object.entries({
    "--coords": order.toSorted().join() !== coordinateAxes.toSorted().join(),
    "--color": options.color && nameOf(String(options.color)) !== colorColumn,
    "--id": options.id && nameOf(options.id) !== idColumn,
    "--by": options.by && isGone(options.by),
    "--where COLUMN=TEXT": options.where?.length,
    "--without": flags.against === undefined && options.without,
    "--alt-loc": flags.against === undefined && options.altLoc,
    "--sheet": options.sheet,
    "--layer": options.layer,
    "--geometry": options.geometry,
  }).find(([, given]) => given);
  if (refused)
    throw new OptionError(`${refused[0]} cannot change what a saved index holds; use the data file`);
  const gone = options.keep?.find(isGone);
  if (gone !== undefined) {
    throw new OptionError(`a saved index does not hold the column ${quote(nameOf(gone))}; use the data file`);
  }
  const { extraAxes = [], keepValues = [] } = options;
  const absent = [...extraAxes, ...keepValues].map(nameOf).find((name) => axisOf(name) < 0);
  if (absent === undefined) return order;
  throw new OptionError(
    `${quote(absent)} is not in the saved index; build it with --where ${quote(`${absent}=..`)}`,
  );
}

function unpack(index: CrcpIndex): Pick<Dataset, "coords" | "colors"> {
  const codes = new Map(index.colors.map((color, code) => [color, code]));
  const coords = new Float64Array(index.size * index.dims);
  const colors = new Int32Array(index.size);
  for (let i = 0; i < index.size; i++) {
    const point = index.point(i);
    coords.set(point.coords, i * index.dims);
    colors[i] = codes.get(point.color) as number;
  }
  return { coords, colors };
}
