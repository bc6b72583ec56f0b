/** Some of a dataset's points. */
import type { Categories, Dataset, Geometry } from "@crcp/io";
import { matches } from "@crcp/io/portable";
import type { JoinedDataset } from "./join.js";

/** The positions of some points, rising. Where it is undefined, it stands for all the points. */
export type Members = Int32Array | undefined;

export function membersWhere(data: Dataset, among: Members, test: (point: number) => boolean): Int32Array {
  const found = new Int32Array(among?.length ?? data.rows.length);
  let count = 0;
  for (let at = 0; at < found.length; at++) {
    const point = among ? among[at] : at;
    if (test(point)) found[count++] = point;
  }
  return count === found.length ? found : found.slice(0, count);
}

/** @param axes The axes to keep. By default all are. */
export function coordsOf(
  { coords, dims }: Dataset,
  members: Int32Array,
  axes: readonly number[] = Array.from({ length: dims }, (_, axis) => axis),
): Float64Array {
  const chosen = new Float64Array(members.length * axes.length);
  for (let i = 0, to = 0; i < members.length; i++) {
    for (const axis of axes) chosen[to++] = coords[members[i] * dims + axis];
  }
  return chosen;
}

/** A dataset of these points alone, less some axes that are no coordinates. It forgets what it was joined from. */
export function select(
  data: JoinedDataset,
  members: Int32Array,
  dropped: readonly number[] = [],
): JoinedDataset {
  const pick = (column: Int32Array): Int32Array => members.map((i) => column[i]);
  const narrow = <Some extends Categories>(column: Some): Some => ({ ...column, codes: pick(column.codes) });
  const axes = [...data.axes.keys()].filter((axis) => !dropped.includes(axis));
  return {
    ...data,
    coords: coordsOf(data, members, axes),
    dims: axes.length,
    axes: axes.map((axis) => data.axes[axis]),
    colors: pick(data.colors),
    rows: pick(data.rows),
    ids: data.ids?.pick(members),
    groups: data.groups && narrow(data.groups),
    kept: data.kept?.map(narrow),
    frames: data.frames?.map(narrow),
    segments: data.segments && pick(data.segments),
    shapes: data.shapes && Array.from(members, (i) => (data.shapes as Geometry[])[i]),
    values: data.values?.map((column) => ({
      ...column,
      values: Float64Array.from(members, (i) => column.values[i]),
    })),
    files: data.files && narrow(data.files),
    sources: undefined,
  };
}

/** The same points with each further axis of `model` that they lack, on which they are at 0. */
export function withAxesOf(model: Dataset, data: Dataset): Dataset {
  const names = data.axes.map(({ name }) => name);
  const lacking = model.axes
    .slice(model.coordinateAxes.length)
    .filter(({ name }) => matches(name, names).length === 0);
  if (lacking.length === 0) return data;
  const dims = data.dims + lacking.length;
  const coords = new Float64Array(data.rows.length * dims);
  for (let i = 0; i < data.rows.length; i++)
    coords.set(data.coords.subarray(i * data.dims, (i + 1) * data.dims), i * dims);
  return { ...data, axes: [...data.axes, ...lacking], dims, coords };
}

/** The points of several lists, rising, each once. */
export function union(lists: readonly Int32Array[]): Int32Array {
  const all = new Int32Array(lists.reduce((sum, { length }) => sum + length, 0));
  let size = 0;
  for (const list of lists) {
    all.set(list, size);
    size += list.length;
  }
  if (all.every((point, i) => i === 0 || all[i - 1] < point)) return all;
  return all.sort().filter((point, i) => i === 0 || all[i - 1] < point);
}

/** Where a point stands among some members that hold it. */
export function positionIn(members: Members, point: number): number {
  if (!members) return point;
  let low = 0;
  for (let high = members.length - 1; low < high; ) {
    const middle = (low + high) >>> 1;
    if (members[middle] < point) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Sorts points by a code below `count`, keeping their order. Those of code `c` end at `ends[c]`; −1 drops one. */
export function sortByCode(codes: Int32Array, count: number): { sorted: Int32Array; ends: Int32Array } {
  const ends = new Int32Array(count + 1);
  for (let i = 0; i < codes.length; i++) if (codes[i] >= 0) ends[codes[i] + 1]++;
  for (let code = 1; code <= count; code++) ends[code] += ends[code - 1];
  const sorted = new Int32Array(ends[count]);
  for (let i = 0; i < codes.length; i++) if (codes[i] >= 0) sorted[ends[codes[i]]++] = i;
  return { sorted, ends };
}
