/** Leaves out points whose fault shows only once the whole file has been read. */
import type { Categories, Dataset } from "../dataset.js";
import type { Skip } from "../table.js";
import { TextColumnBuilder } from "../values/columns.js";
import type { Ledger } from "./ledger.js";

/** The labels in the order in which they first occur, without those that never do. */
export function renumbered<T extends Categories>(categories: T): T {
  const { codes, labels } = categories;
  const numbers = new Int32Array(labels.length).fill(-1);
  const used: string[] = [];
  for (let i = 0; i < codes.length && used.length < labels.length; i++) {
    if (numbers[codes[i]] < 0) numbers[codes[i]] = used.push(labels[codes[i]]) - 1;
  }
  const isSame = used.every((label, code) => label === labels[code]);
  return { ...categories, codes: isSame ? codes : codes.map((code) => numbers[code]), labels: used };
}

/** Changes the dataset in place, as if the rows had been left out while it was read. */
export function dropPoints(
  data: Dataset,
  isDropped: (point: number) => boolean,
  skip: Skip,
  ledger: Ledger,
): void {
  const { coords, dims, rows, ids, shapes, segments } = data;
  let first = 0;
  while (first < rows.length && !isDropped(first)) first++;
  if (first === rows.length) return;
  const all = new Int32Array(rows.length);
  let count = 0;
  for (let point = 0; point < rows.length; point++) {
    if (isDropped(point)) ledger.leaveOut(skip, rows[point]);
    else all[count++] = point;
  }
  const stay = all.subarray(0, count);
  const recode = <T extends Categories>(column: T): T =>
    renumbered({ ...column, codes: stay.map((point) => column.codes[point]) });
  for (let to = first; to < count; to++) {
    for (let axis = 0; axis < dims; axis++) coords[to * dims + axis] = coords[stay[to] * dims + axis];
  }
  data.coords = coords.subarray(0, count * dims);
  data.rows = stay.map((point) => rows[point]);
  const colors = recode({ column: data.colorColumn, codes: data.colors, labels: data.labels });
  [data.colors, data.labels] = [colors.codes, colors.labels];
  data.groups &&= recode(data.groups);
  data.kept &&= data.kept.map(recode);
  data.frames &&= data.frames.map(recode);
  if (segments) data.segments = stay.map((point) => segments[point]);
  if (shapes) data.shapes = Array.from(stay, (point) => shapes[point]);
  for (const column of data.values ?? []) {
    const { values } = column;
    column.values = Float64Array.from(stay, (point) => values[point]);
  }
  if (!ids) return;
  const builder = new TextColumnBuilder();
  for (const point of stay) builder.push(ids.at(point));
  data.ids = builder.finish();
}
