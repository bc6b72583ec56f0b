/** The points as the explorer and the plot take them. */
import { basename } from "node:path";
import { UnsupportedError } from "@crcp/engine";
import type { Scene } from "@crcp/explorer";
import { type Loaded, nameOf } from "./load.js";

/** @param named The points whose ids will be shown. */
export function sceneOf(file: string, { data, measure }: Loaded, named: Iterable<number>): Scene {
  const { base, weights, gaps } = measure;
  if (typeof base === "object")
    throw new UnsupportedError(`a ${base.kind} metric cannot be drawn; choose one with --metric`);
  const { coords, colors, labels, rows, unit } = data;
  const ids: string[] = [];
  if (data.ids) {
    for (const i of named) ids[i] = data.ids.at(i);
    ids.length = rows.length;
  }
  return {
    title: basename(nameOf(file)),
    axes: data.axes.map(({ name, kind }, axis) => ({
      name,
      time: kind !== "number",
      unit: data.coordinateAxes.includes(axis) ? unit : undefined,
    })),
    coords,
    colors,
    labels,
    rows,
    ids: data.ids && ids,
    metric: { base, weights, gaps },
    unit,
  };
}
