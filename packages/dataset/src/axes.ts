/** The axes of a dataset, by name and by role. */
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { Dataset } from "@crcp/io";
import { findColumn, quote } from "@crcp/io/portable";

export function coordinateNames({ axes, coordinateAxes }: Dataset): string[] {
  return coordinateAxes.map((axis) => axes[axis].name);
}

/** The axes that are no coordinates, and only filter. */
export function extraAxes({ axes, coordinateAxes }: Dataset): number[] {
  return [...axes.keys()].filter((axis) => !coordinateAxes.includes(axis));
}

/** The axis of a column that an option names. */
export function axisOf(column: string, { axes, columns }: Pick<Dataset, "axes" | "columns">): number {
  const name = columns[findColumn(column, columns)];
  const axis = axes.findIndex((candidate) => candidate.name === name);
  if (axis >= 0) return axis;
  throw new OptionError(
    msg`${quote(name)} is no axis of the dataset; read it with ${option("extraAxes", [name])}`,
  );
}

/** Every point's value on one axis. */
export function columnOf({ coords, dims, rows }: Dataset, axis: number): Float64Array {
  const column = new Float64Array(rows.length);
  for (let i = 0; i < column.length; i++) column[i] = coords[i * dims + axis];
  return column;
}
