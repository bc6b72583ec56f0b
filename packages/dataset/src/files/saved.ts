/** What is attached to a saved index, so that it answers as its data file would. */
import { type Attachments, type CrcpIndex, loadIndex, OptionError, SavedIndexError } from "@crcp/engine";
import { msg, option } from "@crcp/geometry/internal";
import type { Dataset, ReadOptions } from "@crcp/io";
import { FILE_COLUMN, findColumn, quote, TextColumn } from "@crcp/io/portable";
import type { Frame } from "../frames.js";
import type { JoinedDataset } from "../join.js";
import { fromMetric, isOnGlobe } from "../measure.js";
import { listOf } from "../options/parse.js";
import { select } from "../select.js";
import type { Study } from "../study.js";
import type { OpenOptions } from "./read-plan.js";

const DESCRIPTION = [
  ...(["format", "columns", "axes", "coordinateAxes", "unit", "crs"] as const),
  ...(["colorColumn", "idColumn", "dateOrder", "leftOut"] as const),
];
type Description = Pick<Dataset, (typeof DESCRIPTION)[number]>;
type Meta = { dataset?: Description; files?: string[]; frames?: Omit<Frame, "codes">[] } | undefined;

/** For an index of the points in the study's range. The groups that the file chose go with them. */
export function attachmentsOf(study: Study, members = study.membersInRange()): Attachments {
  const all = { ...study.data, frames: study.frames };
  const data = members ? select(all, members) : all;
  const { rows, ids, files, frames = [], segments } = data;
  return {
    meta: {
      dataset: Object.fromEntries(DESCRIPTION.map((key) => [key, data[key]])),
      files: files?.labels,
      frames:
        frames.length > 0 ? frames.map(({ column, kind, labels }) => ({ column, kind, labels })) : undefined,
    },
    arrays: {
      rows,
      ...(ids && { idBytes: ids.bytes, idEnds: ids.ends }),
      ...(files && { files: files.codes }),
      ...(segments && { segments }),
      ...Object.fromEntries(frames.map(({ codes }, i) => [`frame${i}`, codes])),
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
  { maxBytes, between, and }: OpenOptions,
  withAgainst: boolean,
): { data: JoinedDataset; saved: CrcpIndex } {
  const saved = loadIndex(buffer, { maxBytes });
  const meta = saved.attachments?.meta as Meta;
  const own = meta?.dataset;
  const arrays = (own && saved.attachments?.arrays) || {};
  const { rows, idBytes, idEnds, files, segments } = arrays;
  const frames = meta?.frames?.map((frame, i) => ({
    ...frame,
    codes: arrays[`frame${i}`] as Int32Array,
  }));
  const perPoint = [rows, ...(frames ?? []).map(({ codes }) => codes)];
  if (own && (own.axes?.length !== saved.dims || perPoint.some((list) => list?.length !== saved.size))) {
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
  const colors = [between, and]
    .flat(2)
    .map(String)
    .filter((text) => labels.includes(text));
  const keep = options.keep?.filter((column) => !colors.some((text) => text.startsWith(`${column}=`)));
  const held = [
    description.colorColumn,
    ...(meta?.files ? [FILE_COLUMN] : []),
    ...(frames ?? []).map(({ column }) => column),
  ];
  const data: JoinedDataset = {
    ...description,
    coordinateAxes: checkChoices(description, held, { ...options, keep }, withAgainst),
    frames,
    segments: segments instanceof Int32Array ? segments : undefined,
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
    geographic: isOnGlobe(fromMetric(saved.metric)),
    notices: [],
    warnings: [],
  };
  return { data, saved };
}

/** For an index that a program saved without our attachments. */
function describeBare({ dims, metric }: CrcpIndex): Description {
  const usual = isOnGlobe(fromMetric(metric)) ? ["lon", "lat"] : ["x", "y", "z"];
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
 * The rows are gone, so an option that chooses among them is refused unless it repeats the saved choice.
 * @param held The columns whose labels the index has.
 * @returns The coordinates in the order of `coords`, which may differ from the saved order.
 */
function checkChoices(
  { columns, axes, coordinateAxes, colorColumn, idColumn }: Description,
  held: readonly string[],
  options: ReadOptions,
  withAgainst: boolean,
): number[] {
  const nameOf = (given: string): string => columns[findColumn(given, columns)];
  const axisOf = (name: string): number => axes.findIndex((axis) => axis.name === name);
  const order = options.coords?.map(nameOf).map(axisOf) ?? coordinateAxes;
  const isGone = (given: string): boolean => !held.includes(nameOf(given));
  const [refused] =
    Object.entries({
      coords: order.toSorted().join() !== coordinateAxes.toSorted().join(),
      color: options.color && listOf(options.color).map(nameOf).join(" / ") !== colorColumn,
      id: options.id && nameOf(options.id) !== idColumn,
      by: options.by && isGone(options.by),
      where: options.where?.length,
      without: !withAgainst && options.without,
      altLoc: !withAgainst && options.altLoc,
      sheet: options.sheet,
      layer: options.layer,
      geometry: options.geometry,
    }).find(([, given]) => given) ?? [];
  if (refused) {
    const usage = refused === "where" ? msg`${option(refused)} COLUMN=TEXT` : option(refused);
    throw new OptionError(msg`${usage} cannot change what a saved index holds; use the data file`);
  }
  const gone = options.keep?.find(isGone);
  if (gone !== undefined) {
    throw new OptionError(`a saved index does not hold the column ${quote(nameOf(gone))}; use the data file`);
  }
  const { extraAxes = [], keepValues = [] } = options;
  const absent = [...extraAxes, ...keepValues].map(nameOf).find((name) => axisOf(name) < 0);
  if (absent === undefined) return order;
  throw new OptionError(
    msg`${quote(absent)} is not in the saved index; build it with ${option("where", `${absent}=..`)}`,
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
