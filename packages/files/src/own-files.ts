/** The inputs as tables, for the sake of their own columns. */
import { type Additions, type OpenedFile, type Study, type Values, valueOn } from "@crcp/dataset/internal";
import { type AnsweredFile, type OwnFile, tableOf } from "@crcp/io/internal";
import type { InputFile } from "./input-file.js";

export function ownFile({ input, readOptions, data, saved }: OpenedFile<InputFile>): OwnFile {
  if (!saved) return { name: input.name, source: input.source, options: readOptions, data };
  // A saved index has a row for each point, with its id, axes and color.
  const { rows, axes, coords, dims, ids, idColumn, colorColumn, files } = data;
  const points = rows.map((_, i) => i);
  const columns: [string, "integer" | "number" | "text", Values][] = [];
  if (files) columns.push([files.column, "text", files]);
  columns.push(["row", "integer", rows]);
  if (ids && idColumn && idColumn !== colorColumn)
    columns.push([idColumn, "text", { codes: points, labels: ids }]);
  for (const [at, axis] of axes.entries()) {
    const values = Float64Array.from(points, (i) => coords[i * dims + at]);
    if (axis.kind === "number") columns.push([axis.name, "number", values]);
    else
      columns.push([
        axis.name,
        "text",
        { codes: points, labels: Array.from(values, (x) => String(valueOn(axis, x))) },
      ]);
  }
  columns.push([colorColumn, "text", { codes: data.colors, labels: data.labels }]);
  const source = tableOf(
    columns.map(([name, type]) => ({ name, type })),
    columns.map(([, , values]) => values),
  );
  return { name: input.name, source, options: {}, data: { ...data, rows: points.map((i) => i + 1) } };
}

/** The files of the first input, each with the point that speaks for each of its rows. */
export function answeredFiles(
  files: readonly OpenedFile<InputFile>[],
  study: Study,
  added: Additions,
): AnsweredFile[] {
  return files.map((file, i) => {
    const [start, end] = study.fileStarts.slice(i);
    const points = file.saved
      ? added.regions.slice(start, end).map((region, at) => (region < 0 ? region : start + at))
      : added.pointsOfRows(i);
    return { ...ownFile(file), points };
  });
}
