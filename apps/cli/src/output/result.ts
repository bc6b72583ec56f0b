/** An answer in the user's terms: rows, labels, and coordinates in the order of `--coords`. */
import type { Axis, Dataset } from "@crcp/io";
import type { Answer } from "../answers.js";
import type { Part } from "../parts.js";

export interface End {
  row: number;
  id?: string;
  color: string;
  /** One for each stored axis; times are text. */
  values: (number | string)[];
}

export interface Result {
  /** Counted from 1. */
  box: number;
  group?: string;
  pair?: { distance: number; a: End; b: End };
}

/** One output format. */
export interface Writer {
  start?: string;
  /** @param epsilon The pair is within 1 + ε of the closest. */
  write(result: Result, epsilon: number): string;
  end?: string;
}

export function resultOf(
  { box, pair }: Answer,
  { index, group, position, coords, label }: Part,
  data: Dataset,
): Result {
  const end = (i: number): End => {
    const { color } = index.point(i);
    const values = coords(i).map((value, axis) => valueOn(data.axes[axis], value));
    return { row: data.rows[position(i)], id: data.ids?.at(position(i)), color: label(color), values };
  };
  return { box: box + 1, group, pair: pair && { distance: pair.distance, a: end(pair.a), b: end(pair.b) } };
}

export function valueOn({ kind }: Axis, value: number): number | string {
  if (kind === "number") return value;
  const time = new Date(value).toISOString().replace(".000Z", "Z");
  return kind === "time" ? time : time.slice(11, -1);
}

/** The axes that are no coordinates: those of `--where` and `--max-gap`. */
export function extraAxes({ axes, coordinateAxes }: Dataset): number[] {
  return [...axes.keys()].filter((axis) => !coordinateAxes.includes(axis));
}

/** A result as one flat record, for spreadsheets and attribute tables. */
export function flatten(data: Dataset): {
  names: string[];
  cells(result: Result): (string | number | null)[];
} {
  const axes = [...data.coordinateAxes, ...extraAxes(data)];
  const own = ["row", ...(data.ids ? ["id"] : []), "color"];
  const fields = [
    ...own,
    ...axes.map((axis) => data.axes[axis].name).map((name) => (own.includes(name) ? `${name}_value` : name)),
  ];
  const cellsOf = (end?: End): (string | number | null)[] =>
    end
      ? [
          end.row,
          ...(end.id === undefined ? [] : [end.id]),
          end.color,
          ...axes.map((axis) => end.values[axis]),
        ]
      : fields.map(() => null);
  return {
    names: [
      "box",
      ...(data.groups ? ["group"] : []),
      "distance",
      ...["a", "b"].flatMap((end) => fields.map((field) => `${end}_${field}`)),
    ],
    cells: ({ box, group = null, pair }) => [
      box,
      ...(data.groups ? [group] : []),
      pair?.distance ?? null,
      ...cellsOf(pair?.a),
      ...cellsOf(pair?.b),
    ],
  };
}
