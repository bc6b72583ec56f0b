/** For people: the distance with its unit and guarantee, then one line for each end. */
import type { Dataset } from "@crcp/io";
import { printable } from "../terminal.js";
import { type End, extraAxes, type Writer } from "./result.js";

/** @param numbered Whether to say which box each answer is for. */
export function textWriter(data: Dataset, numbered: boolean): Writer {
  const extra = extraAxes(data);
  const cellsOf = ({ color, id, row, values }: End): string[] =>
    [
      color,
      ...(id === undefined ? [] : [id]),
      `row ${row}`,
      `(${data.coordinateAxes.map((axis) => values[axis]).join(", ")})`,
      ...extra.map((axis) => `${data.axes[axis].name} ${values[axis]}`),
    ].map(printable);
  return {
    write({ box, group, pair }, epsilon) {
      const place = [
        numbered && `box ${box}`,
        group !== undefined && `${data.groups?.column} ${group}`,
      ].filter(Boolean);
      const prefix = place.length > 0 ? printable(`${place.join(", ")}: `) : "";
      if (!pair) return `${prefix}no pair\n`;
      const guarantee =
        epsilon === 0 ? "exact" : `within ${Number((100 * epsilon).toPrecision(12))}% of the closest`;
      const ends = [cellsOf(pair.a), cellsOf(pair.b)];
      const lines = ends.map((cells) =>
        cells
          .map((cell, i) => cell.padEnd(Math.max(ends[0][i].length, ends[1][i].length)))
          .join("  ")
          .trimEnd(),
      );
      return `${prefix}distance ${showDistance(pair.distance, data)} (${guarantee})\n  ${lines.join("\n  ")}\n`;
    },
  };
}

/** Meters to the millimeter; other units, whose scale is unknown, to seven digits. */
function showDistance(distance: number, { geographic, unit }: Dataset): string {
  if (geographic)
    return `${distance > 0 && distance < 0.1 ? distance.toPrecision(3) : distance.toFixed(3)} m`;
  if (unit) return `${distance.toFixed(4)} ${unit}`;
  return String(distance >= 1e7 ? Math.round(distance) : Number(distance.toPrecision(7)));
}
