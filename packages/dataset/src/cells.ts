/** The periodic cell of some points: the one that was typed, or the one that their file gives their frame. */
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { Dataset, FileCell } from "@crcp/io";
import { counted, DataError, roleOf } from "@crcp/io/portable";
import { findCategories, valuesOf } from "./columns.js";
import type { JoinedDataset } from "./join.js";
import type { Cell } from "./options/types.js";
import type { Members } from "./select.js";

/** From lengths in the order of the coordinates to one for each stored axis. One length serves them all. */
export function typedCell(cell: Cell, { axes, coordinateAxes }: Dataset): Cell {
  if ("vectors" in cell) return cell;
  const given = "lengths" in cell ? cell.lengths : cell;
  if (given.length !== 1 && given.length !== coordinateAxes.length) {
    throw new OptionError(
      msg`${option("periodic")} has ${counted(given.length, "length")}, but there are ${counted(coordinateAxes.length, "coordinate")}`,
    );
  }
  const lengths = axes.map((_, axis) =>
    coordinateAxes.includes(axis) ? given[given.length > 1 ? coordinateAxes.indexOf(axis) : 0] : Infinity,
  );
  return "angles" in cell
    ? { lengths: lengths.slice(0, coordinateAxes.length), angles: cell.angles }
    : lengths;
}

/** Gives a lookup of the cell that the file states for some points. They must all have the same one. */
export function fileCells(data: JoinedDataset): (members: Members) => Cell | undefined {
  const cellAt = cellLookup(data);
  return (members) => {
    const count = members?.length ?? data.rows.length;
    if (count === 0) return undefined;
    const cell = cellAt(members?.[0] ?? 0);
    for (let i = 1, last = cell; i < count; i++) {
      const other = cellAt(members?.[i] ?? i);
      if (other !== last && !same(cell, other)) {
        const column = other.model === cell.model ? "file" : "model";
        throw new OptionError(
          msg`the periodic cell differs from ${column} to ${column}; add ${option("by", column)}`,
        );
      }
      last = other;
    }
    return onAxes(cell, data);
  };
}

function cellLookup(data: JoinedDataset, name = "the file"): (point: number) => FileCell {
  if (data.sources) {
    let end = 0;
    const parts = data.sources.map((source) => {
      const start = end;
      end += source.data.rows.length;
      return { start, end, cellAt: cellLookup(source.data, source.name) };
    });
    let part = parts[0];
    return (point) => {
      if (point < part.start || point >= part.end) part = parts.find((other) => point < other.end) ?? part;
      return part.cellAt(point - part.start);
    };
  }
  const { cells = [] } = data;
  const byModel = new Map(cells.map((cell) => [cell.model, cell]));
  const modelAt = modelLookup(data);
  if (!modelAt && cells.some((cell) => !same(cell, cells[0]))) {
    throw new OptionError(msg`the periodic cell differs from model to model; add ${option("by", "model")}`);
  }
  return (point) => {
    const model = modelAt?.(point);
    const cell = model === undefined ? cells[0] : byModel.get(model);
    if (cell && (data.periodic || !cell.lengths.every((length) => length <= 1))) return cell;
    const where = model === undefined || cells.length === 0 ? name : `model ${model} of ${name}`;
    const fault = cell ? `has only a placeholder cell of ${cell.lengths[0]} Å` : "states no periodic cell";
    throw new DataError(
      msg`${where} ${fault}; if the points have one, give its lengths to ${option("periodic")}, and if not, add ${option("periodic", "none")}`,
    );
  };
}

/** Several models are read only if their column was asked for, as labels or as numbers. */
function modelLookup(data: Dataset): ((point: number) => string) | undefined {
  const models = findCategories("model", data);
  if (models) return (point) => models.labels[models.codes[point]];
  const names = [...data.axes.map(({ name }) => name), ...(data.values ?? []).map(({ column }) => column)];
  const numbers = names.includes("model") ? valuesOf("model", data).values : undefined;
  return numbers && ((point) => String(numbers[point]));
}

function same(a: FileCell, b: FileCell): boolean {
  const numbers = ({ lengths, angles, vectors }: FileCell): string => String([lengths, angles, vectors]);
  return numbers(a) === numbers(b);
}

function onAxes({ lengths, angles, vectors }: FileCell, { axes, coordinateAxes }: Dataset): Cell {
  const edges = axes.map(({ name }, axis) =>
    coordinateAxes.includes(axis) ? ["x", "y", "z"].indexOf(roleOf(name)?.role ?? "") : -1,
  );
  // A cell that is flat along an edge does not repeat along it.
  if (!vectors && angles.every((angle) => angle === 90))
    return edges.map((edge) => lengths[edge] || Infinity);
  if (edges.slice(0, 3).join() === "0,1,2") return vectors ? { vectors } : { lengths, angles };
  throw new OptionError(
    msg`a skewed cell needs the coordinates x, y and z, in that order; leave out ${option("coords")}, or add ${option("periodic", "none")}`,
  );
}
