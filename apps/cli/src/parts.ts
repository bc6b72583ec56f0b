/** The indexes that answer: the saved one, a new one, or one for each group of `--by`. */
import { type Box, type Color, createIndex, PointsError } from "@crcp/engine";
import { DataError, type Dataset } from "@crcp/io";
import { TextColumnBuilder } from "@crcp/io/internal";
import type { Flags } from "./flags.js";
import type { Loaded } from "./load.js";
import { fromMetric, type Index, toMetric } from "./measure.js";
import { say, withProgress } from "./terminal.js";

/** Below these sizes, starting threads costs more than they save. */
const MANY_POINTS = 50_000;
export const MANY_BOXES = 50_000;

export interface Part {
  index: Index;
  group?: string;
  /** The place in the whole dataset of one of the index's points. */
  position(i: number): number;
  /** As the file gave them. An index on the globe keeps longitude 180 as −180. */
  coords(i: number): number[];
  /** The label of one of the index's colors. */
  label(color: Color): string;
}

/** @param lazy Whether to answer from scratch until an index would have paid for itself. */
export function* partsOf(loaded: Loaded, flags: Flags, lazy: boolean): Generator<Part> {
  const { data, saved, measure } = loaded;
  if (saved) {
    const same = (key: "epsilon" | "structure"): boolean => (flags[key] ?? saved[key]) === saved[key];
    const text = (value: object): string => JSON.stringify(value, (_, x) => (x === Infinity ? "inf" : x));
    if (
      same("epsilon") &&
      same("structure") &&
      text(toMetric(measure)) === text(toMetric(fromMetric(saved.metric)))
    ) {
      yield { index: saved, position: (i) => i, coords: (i) => saved.point(i).coords, label: String };
      return;
    }
    if (!flags.quiet) say("the flags differ from those of the saved index, so its points are indexed anew");
  }
  const label = (color: Color): string => data.labels[color as number];
  const coords = (i: number): number[] => [...data.coords.subarray(i * data.dims, (i + 1) * data.dims)];
  if (!data.groups || data.rows.length === 0) {
    yield { index: indexOf(data, loaded, flags, lazy), position: (i) => i, coords, label };
    return;
  }
  const { codes, labels } = data.groups;
  // A counting sort: after it, group g ends at ends[g].
  const ends = new Int32Array(labels.length + 1);
  for (const code of codes) ends[code + 1]++;
  for (let code = 1; code < ends.length; code++) ends[code] += ends[code - 1];
  const sorted = new Int32Array(codes.length);
  for (let i = 0; i < codes.length; i++) sorted[ends[codes[i]]++] = i;
  for (const [code, group] of labels.entries()) {
    const members = sorted.subarray(code === 0 ? 0 : ends[code - 1], ends[code]);
    const index = indexOf(select(data, members), loaded, flags, lazy);
    yield { index, group, position: (i) => members[i], coords: (i) => coords(members[i]), label };
  }
}

export function indexOf(
  points: Pick<Dataset, "coords" | "dims" | "rows"> & { colors: ArrayLike<Color> },
  { measure, saved }: Loaded,
  flags: Flags,
  lazy: boolean,
): Index {
  const { epsilon = saved?.epsilon, structure = saved?.structure, maxBytes } = flags;
  try {
    return createIndex(points, { metric: toMetric(measure), epsilon, structure, maxBytes, lazy });
  } catch (error) {
    if (!(error instanceof PointsError) || error.position === undefined) throw error;
    throw new DataError(error.message.replace(/^point \d+/, `row ${points.rows[error.position]}`));
  }
}

function select(
  { coords, colors, dims, rows }: Dataset,
  members: Int32Array,
): Pick<Dataset, "coords" | "colors" | "dims" | "rows"> {
  const chosen = new Float64Array(members.length * dims);
  members.forEach((member, i) => {
    for (let axis = 0; axis < dims; axis++) chosen[i * dims + axis] = coords[member * dims + axis];
  });
  return { coords: chosen, dims, colors: members.map((i) => colors[i]), rows: members.map((i) => rows[i]) };
}

/** The dataset without the points outside a box. */
export function restrict(data: Dataset, { min, max }: Box): Dataset {
  const { coords, dims } = data;
  const turn = (degrees: number): number => ((degrees % 360) + 360) % 360;
  const holds = (value: number, axis: number): boolean => {
    if (!data.geographic || axis > 0) return min[axis] <= value && value <= max[axis];
    const [west, east] = [min[0], max[0]].map((side) =>
      Number.isFinite(side) ? side : Math.sign(side) * 180,
    );
    return east - west >= 360 || turn(value - west) <= turn(east - west);
  };
  const members = data.rows
    .map((_, i) => i)
    .filter((i) => coords.subarray(i * dims, (i + 1) * dims).every(holds));
  if (members.length === data.rows.length) return data;
  const ids = new TextColumnBuilder();
  if (data.ids) for (const member of members) ids.push(data.ids.at(member));
  return { ...data, ...select(data, members), ids: data.ids && ids.finish() };
}

/** Builds what the boxes need: on threads, with a progress bar, if there is much to build. */
export async function prepare(index: Index, boxes: Box[] | "all", { threads }: Flags): Promise<void> {
  if (index.size >= MANY_POINTS) {
    const { prepareAsync } = await import("@crcp/engine/threads");
    await withProgress("Building", (onProgress) => prepareAsync(index, boxes, { threads, onProgress }));
  } else if (boxes === "all") index.prepareAll();
  else for (const box of boxes) index.prepare(box);
}

/** Whether the index is one of the paper's structures alone. */
export function isNamed({ structure }: Index): boolean {
  return !["auto", "adaptive", "brute-force"].includes(structure);
}
