/** The points as the explorer and the plot take them. */
import { basename } from "node:path";
import type { Study } from "@crcp/dataset/internal";
import { UnsupportedError } from "@crcp/engine";
import type { Scene } from "@crcp/explorer";
import { msg, option } from "@crcp/geometry/internal";
import type { Job } from "../job.js";

/** @param named The points whose ids will be shown. */
export function sceneOf({ inputs }: Job, study: Study, named: Iterable<number>): Scene {
  const { data } = study;
  const points = [...named];
  // Frames may each have a cell of their own, and a picture has room for one.
  const { base, weights, gaps, cell } = study.indexer.measureOf(Int32Array.from(points.slice(0, 1)));
  if (typeof base === "object") {
    throw new UnsupportedError(
      msg`a ${base.kind} metric cannot be drawn; choose one with ${option("metric")}`,
    );
  }
  const { coords, colors, labels, rows, unit } = data;
  const ids: string[] = [];
  if (data.ids) {
    for (const i of points) ids[i] = data.ids.at(i);
    ids.length = rows.length;
  }
  const more = inputs.length > 1 ? ` and ${inputs.length - 1} more` : "";
  return {
    title: basename(inputs[0].name) + more,
    axes: data.axes.map((column, axis) => ({
      ...column,
      unit: data.coordinateAxes.includes(axis) ? unit : undefined,
    })),
    coords,
    colors,
    labels,
    rows,
    ids: data.ids && ids,
    metric: { base: base === "wgs84" ? "geo" : base, weights, gaps, cell },
    unit,
  };
}
