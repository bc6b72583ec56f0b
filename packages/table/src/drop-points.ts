/** Leaves out points whose fault shows only once the whole file has been read. */
import type { Categories, Dataset } from "./dataset.js";
import { DataError } from "./errors.js";
import { TextColumnBuilder } from "./values/columns.js";

/** Changes the dataset in place, as if the faulty rows had been left out while it was read. */
export function dropPoints(
  data: Dataset,
  isFaulty: (point: number) => boolean,
  reason: string,
  strict = false,
): void {
  const { coords, dims, rows, ids } = data;
  const first = rows.findIndex((_, point) => isFaulty(point));
  if (first < 0) return;
  if (strict) throw new DataError(`row ${rows[first]}: ${reason}`);
  const stay = rows.map((_, point) => point).filter((point) => !isFaulty(point));

  const known = data.leftOut.find((entry) => entry.reason === reason);
  const entry = known ?? { reason, faulty: true, count: 0, firstRow: rows[first] };
  entry.count += rows.length - stay.length;
  entry.firstRow = Math.min(entry.firstRow, rows[first]);
  if (!known) data.leftOut.push(entry);

  const recode = ({ column, codes, labels }: Categories): Categories => {
    const newCodes = new Int32Array(labels.length).fill(-1);
    const used: string[] = [];
    const codeOf = (point: number): number => {
      if (newCodes[codes[point]] < 0) newCodes[codes[point]] = used.push(labels[codes[point]]) - 1;
      return newCodes[codes[point]];
    };
    return { column, codes: stay.map(codeOf), labels: used };
  };
  for (const [to, from] of stay.entries()) coords.copyWithin(to * dims, from * dims, (from + 1) * dims);
  data.coords = coords.subarray(0, stay.length * dims);
  data.rows = stay.map((point) => rows[point]);
  const colors = recode({ column: data.colorColumn, codes: data.colors, labels: data.labels });
  [data.colors, data.labels] = [colors.codes, colors.labels];
  data.groups &&= recode(data.groups);
  data.kept &&= data.kept.map(recode);
  for (const column of data.values ?? []) {
    const { values } = column;
    column.values = Float64Array.from(stay, (point) => values[point]);
  }
  if (!ids) return;
  const builder = new TextColumnBuilder();
  for (const point of stay) builder.push(ids.at(point));
  data.ids = builder.finish();
}
