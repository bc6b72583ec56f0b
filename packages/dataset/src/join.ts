/** Several files as one dataset. */
import { OptionError, PointsError } from "@crcp/geometry";
import { msg, type Notice } from "@crcp/geometry/internal";
import type { Categories, Dataset } from "@crcp/io";
import { DataError, FILE_COLUMN, matches, quote, TextColumnBuilder } from "@crcp/io/portable";
import { align } from "./align.js";
import { rounded } from "./units.js";

export interface NamedDataset {
  name: string;
  data: Dataset;
}

export interface JoinedDataset extends Dataset {
  /** The file of each point. `rows` count within each file. */
  files?: Categories;
  /** What was joined, in order. Their further columns are merged only when they are asked for. */
  sources?: readonly NamedDataset[];
  /** What was assumed in joining them. It is among the `remarks` too. */
  joining?: Notice[];
}

/**
 * Puts the points of several datasets one after another, with a column `file` for their names. The points of one
 * that was read with `colorless` take its name as their color.
 */
export function joinDatasets(sources: readonly NamedDataset[]): JoinedDataset {
  if (sources.length === 0) throw new OptionError("joinDatasets needs at least one dataset");
  // A file with no points cannot show which of its columns hold times.
  const first = sources.find(({ data }) => data.rows.length > 0) ?? sources[0];
  // A file that states no system or unit goes with any, so the others are compared with the first that does.
  const alike = [first, ...sources]
    .map(({ data }) => data)
    .filter(({ geographic }) => geographic === first.data.geographic);
  const stated = { crs: alike.find(({ crs }) => crs)?.crs, unit: alike.find(({ unit }) => unit)?.unit };
  const model = { name: first.name, data: { ...first.data, ...stated } };
  const { dims } = model.data;
  const all = sources.map(({ data }) => data);
  const size = all.reduce((sum, { rows }) => sum + rows.length, 0);
  const coords = new Float64Array(size * dims);
  const rows = new Int32Array(size);
  const ids = all.some((data) => data.ids) ? new TextColumnBuilder() : undefined;
  const joining: Notice[] = [];
  let start = 0;
  for (const source of sources) {
    const { data } = source;
    const end = start + data.rows.length;
    const alignment = source === first ? undefined : align(model, source);
    joining.push(...(alignment?.notices ?? []));
    coords.set(data.coords, start * dims);
    alignment?.order.forEach((own, axis) => {
      const scale =
        axis < data.coordinateAxes.length && data.axes[own].kind === "number" ? alignment.scale : 1;
      if (own === axis && scale === 1) return;
      // Dividing by 1,000 is exact where multiplying by 0.001 is not.
      const [times, over] = scale < 1 ? [1, rounded(1 / scale)] : [scale, 1];
      for (let i = start; i < end; i++)
        coords[i * dims + axis] = (data.coords[(i - start) * dims + own] * times) / over;
    });
    rows.set(data.rows, start);
    if (ids) for (let i = 0; i < data.rows.length; i++) ids.push(data.ids?.at(i) ?? "");
    start = end;
  }
  const colorsOf = (source: NamedDataset): Categories => {
    const { colorColumn, colors: codes, labels } = source.data;
    return colorColumn === "" ? fileOf(source) : { column: colorColumn, codes, labels };
  };
  const colors = mergeCategories(sources, colorsOf, (label, whole) => {
    const text = msg`${quote(label)} and ${quote(whole)} are one color, and so are other whole numbers that a file writes with a decimal point`;
    joining.push({ level: "choice", text, code: "float-ids" });
  });
  const remarks = [
    ...sources.flatMap(({ name, data }) =>
      remarksOf(data).map((some) => ({ ...some, text: msg`${name}: ${some.text}` })),
    ),
    ...joining,
  ];
  const said = (doubts: boolean): string[] =>
    remarks.flatMap(({ level, text }) => ((level === "doubt") === doubts ? String(text) : []));
  const { format, axes, coordinateAxes, geographic, dateOrder } = model.data;
  return {
    ...{ format, axes, coordinateAxes, geographic, dateOrder, coords, dims, rows, sources, remarks, joining },
    unit: model.data.unit,
    crs: model.data.crs,
    periodic: all.some(isSimulation),
    shapes: all.length === 1 ? all[0].shapes : undefined,
    frames: mergeFrames(sources),
    segments: mergeSegments(all, size),
    colors: colors.codes,
    labels: colors.labels,
    colorColumn: colors.column,
    ids: ids?.finish(),
    idColumn: all.find((data) => data.ids)?.idColumn,
    files: mergeCategories(sources, fileOf),
    groups: all.some((data) => data.groups) ? mergeCategories(sources, ({ data }) => data.groups) : undefined,
    columns: [...new Set([...all.flatMap(({ columns }) => columns), FILE_COLUMN])],
    leftOut: sources.flatMap(({ name, data }) =>
      data.leftOut.map((some) => ({ ...some, reason: `${name}: ${some.reason}` })),
    ),
    notices: said(false),
    warnings: said(true),
  };
}

export type Said = Pick<Dataset, "remarks" | "notices" | "warnings">;

/** What was said in reading a dataset. One that a program made may have only the text. */
export function remarksOf({ remarks, notices, warnings }: Said): Notice[] {
  const as = (level: Notice["level"]) => (text: string) => ({ level, text: msg`${text}` });
  return remarks ?? [...notices.map(as("info")), ...warnings.map(as("doubt"))];
}

/** Whether the points are periodic by default. Coordinates other than the file's own have no cell. */
export function isSimulation({ periodic, cells, sources }: JoinedDataset): boolean {
  return periodic === true && (sources ?? cells ?? []).length > 0;
}

/** The stretches of unbroken recording, numbered through all the files. The files that have none share one. */
function mergeSegments(all: readonly Dataset[], size: number): Int32Array | undefined {
  if (!all.some(({ segments }) => segments)) return undefined;
  const merged = new Int32Array(size);
  let [start, next] = [0, 1];
  for (const { segments, rows } of all) {
    const offset = next;
    for (const [i, segment] of segments?.entries() ?? []) {
      merged[start + i] = offset + segment;
      next = Math.max(next, offset + segment + 1);
    }
    start += rows.length;
  }
  return merged;
}

function mergeFrames(sources: readonly NamedDataset[]): Dataset["frames"] {
  const all = sources.flatMap(({ data }) => data.frames ?? []);
  const named = (frames: typeof all | undefined, name: string) =>
    frames?.find(({ column }) => matches(name, [column]).length > 0);
  return all
    .filter((frame) => named(all, frame.column) === frame)
    .map(({ column, kind }) => ({
      ...mergeCategories(sources, ({ data }) => named(data.frames, column)),
      kind,
    }));
}

/** What a dataset was joined from, or else the dataset itself under a name. */
export function sourcesOf(data: JoinedDataset, name: string): readonly NamedDataset[] {
  return data.sources ?? [{ name, data }];
}

/** A source that is itself made of several files keeps their names, since its rows count within them. */
export function fileOf({ name, data }: NamedDataset): Categories {
  const { files }: JoinedDataset = data;
  return files ?? { column: FILE_COLUMN, codes: new Int32Array(data.rows.length), labels: [name] };
}

/** A point's row, with its file where there are several. */
export function rowText({ rows, files }: JoinedDataset, point: number): string {
  return `${files ? `${files.labels[files.codes[point]]} ` : ""}row ${rows[point]}`;
}

/** Gives a fault of one point of an index as one of its row. Any other error passes through. */
export function rowError(error: unknown, data: JoinedDataset, members: Int32Array | undefined): unknown {
  if (!(error instanceof PointsError) || error.position === undefined) return error;
  const point = members?.[error.position] ?? error.position;
  const place = { file: data.files?.labels[data.files.codes[point]], row: data.rows[point] };
  return new DataError(
    error.message.replace(`point ${error.position}`, () => rowText(data, point)),
    place,
  );
}

/**
 * One column of all the sources, with equal labels under one code. A source that lacks it gets the code −1.
 * Data frames write whole numbers as `7.0` once one is missing. If all of a file's labels look so, they match `7`.
 */
export function mergeCategories(
  sources: readonly NamedDataset[],
  columnOf: (source: NamedDataset) => Categories | undefined,
  onMatch?: (label: string, whole: string) => void,
): Categories {
  const columns = sources.map(columnOf);
  const isFloats = columns.map((own) => own?.labels.every((label) => /^(-?\d+\.0+)?$/.test(label)));
  const others = new Set(
    isFloats.includes(true) ? columns.flatMap((own, at) => (isFloats[at] ? [] : (own?.labels ?? []))) : [],
  );
  const wholeOf = (label: string): string => label.split(".")[0];
  const twin = columns.flatMap(
    (own, at) => (isFloats[at] && own?.labels.find((label) => label && others.has(wholeOf(label)))) || [],
  )[0];
  if (twin) onMatch?.(twin, wholeOf(twin));
  const codes = new Int32Array(sources.reduce((sum, { data }) => sum + data.rows.length, 0)).fill(-1);
  const known = new Map<string, number>();
  let column: string | undefined;
  let start = 0;
  for (const [at, source] of sources.entries()) {
    const own = columns[at];
    if (own) {
      column ??= own.column;
      const recoded = (twin && isFloats[at] ? own.labels.map(wholeOf) : own.labels).map(
        (label) => known.get(label) ?? known.set(label, known.size).size - 1,
      );
      for (let i = 0; i < own.codes.length; i++) codes[start + i] = recoded[own.codes[i]] ?? -1;
    }
    start += source.data.rows.length;
  }
  return { column: column ?? "", codes, labels: [...known.keys()] };
}
