/** What the command attaches to a saved index, so that it answers as its data file would. */
import { loadIndex, OptionError, SavedIndexError } from "@crcp/engine";
import type { Dataset } from "@crcp/io";
import { findColumn, TextColumn } from "@crcp/io/internal";
import { type Flags, filtersOf } from "./flags.js";
import { fromMetric, type Index } from "./measure.js";

const DESCRIPTION = [
  ...(["format", "columns", "axes", "coordinateAxes", "unit"] as const),
  ...(["colorColumn", "idColumn", "dateOrder", "leftOut"] as const),
];
type Description = Pick<Dataset, (typeof DESCRIPTION)[number]>;

export function attachmentsOf(data: Dataset): Parameters<Index["toChunks"]>[0] {
  const { rows, ids } = data;
  return {
    meta: { dataset: Object.fromEntries(DESCRIPTION.map((key) => [key, data[key]])) },
    arrays: ids ? { rows, idBytes: ids.bytes, idEnds: ids.ends } : { rows },
  };
}

export function openSaved(buffer: ArrayBuffer, flags: Flags): { data: Dataset; saved: Index } {
  const saved = loadIndex(buffer);
  const own = (saved.attachments?.meta as { dataset?: Description } | undefined)?.dataset;
  const { rows, idBytes, idEnds } = (own && saved.attachments?.arrays) || {};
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
  const data: Dataset = {
    ...description,
    coordinateAxes: checkChoices(description, flags),
    get coords() {
      return unpacked().coords;
    },
    get colors() {
      return unpacked().colors;
    },
    dims: saved.dims,
    labels: saved.colors.map(String),
    rows: rows instanceof Int32Array ? rows : new Int32Array(saved.size).map((_, i) => i + 1),
    ids:
      idBytes instanceof Uint8Array && idEnds instanceof Int32Array
        ? new TextColumn(idBytes, idEnds)
        : undefined,
    geographic: fromMetric(saved.metric).base === "geo",
    notices: [],
    warnings: [],
  };
  return { data, saved };
}

/** For an index that a program saved without our attachments. */
function describeBare({ dims, metric }: Index): Description {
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
  flags: Flags,
): number[] {
  const nameOf = (given: string): string => columns[findColumn(given, columns)];
  const order =
    flags.coords?.map(nameOf).map((name) => axes.findIndex((axis) => axis.name === name)) ?? coordinateAxes;
  const refused = Object.entries({
    "--coords": order.toSorted().join() !== coordinateAxes.toSorted().join(),
    "--color": flags.color && nameOf(flags.color) !== colorColumn,
    "--id": flags.id && nameOf(flags.id) !== idColumn,
    "--by": flags.by,
    "--where COLUMN=TEXT": filtersOf(flags).length,
    "--without": flags.without,
    "--alt-loc": flags.altLoc,
    "--sheet": flags.sheet,
  }).find(([, given]) => given);
  if (refused)
    throw new OptionError(`${refused[0]} cannot change what a saved index holds; use the data file`);
  return order;
}

function unpack(index: Index): Pick<Dataset, "coords" | "colors"> {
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
