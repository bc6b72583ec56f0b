/** For programs: one JSON object a line. */
import type { Dataset } from "@crcp/io";
import { printable } from "../terminal.js";
import { type End, extraAxes, type Writer } from "./result.js";

export function jsonWriter(data: Dataset): Writer {
  const extra = extraAxes(data);
  const objectOf = ({ row, id, color, values }: End): object => ({
    row,
    id,
    color,
    coords: data.coordinateAxes.map((axis) => values[axis]),
    values:
      extra.length > 0
        ? Object.fromEntries(extra.map((axis) => [data.axes[axis].name, values[axis]]))
        : undefined,
  });
  return {
    write({ box, group, pair }) {
      const ends = pair && { a: objectOf(pair.a), b: objectOf(pair.b) };
      return `${printable(JSON.stringify({ box, group, distance: pair?.distance ?? null, ...ends }))}\n`;
    },
  };
}
