/** The points as the explorer and the plot take them. Pictures are passed on, so they name files without their folders. */
import { basename, sep } from "node:path";
import { type Members, type Study, select } from "@crcp/dataset/internal";
import { UnsupportedError } from "@crcp/engine";
import type { Scene } from "@crcp/explorer";
import { msg, option } from "@crcp/geometry/internal";
import type { Dataset } from "@crcp/io";
import { mapAxes } from "@crcp/io/portable";
import type { Job } from "../job.js";

/** Words that the tools for images use in the names of coordinates, and in those of other columns. */
const IMAGE_AXIS = /centroid|pixel|(^|[^a-z])(px|[µμu]m|microns?|row)($|[^a-z])/i;
const IMAGE_COLUMN = /^(image|fov|slide|cell[\W_]?(id|type|x)|phenotype)/i;

/** Gives an input's path as its file's name, with the folders that tell equal names apart. Other text stays as it is. */
export function shortener({ inputs, against }: Job): (text: string) => string {
  const files = [...inputs, against ?? []].flat().flatMap(({ name, key }) => (key ? { name, key } : []));
  const tail = (key: string, depth: number): string => key.split(sep).slice(-depth).join("/");
  const distinct = (depth: number): number => new Set(files.map(({ key }) => tail(key, depth))).size;
  let depth = 1;
  while (distinct(depth) < distinct(Infinity)) depth++;
  const names = new Map(files.map(({ name, key }) => [name, tail(key, depth)]));
  return (text) => names.get(text) ?? text;
}

/** As in "slide 3, 2024-01-05". */
export function groupLabel(job: Job, { group = "", groups = [group] }: Study["places"][number]): string {
  return groups.map(shortener(job)).join(", ");
}

/**
 * @param members The points to show.
 * @param named The positions among them of those whose ids will be shown. By default all are.
 */
export function sceneOf(job: Job, study: Study, members: Members, named?: Iterable<number>): Scene {
  // Frames may each have a cell of their own, and a picture has room for one.
  const { base, weights, gaps, cell } = study.indexer.measureOf(members?.subarray(0, 1) ?? Int32Array.of(0));
  if (typeof base === "object") {
    throw new UnsupportedError(
      msg`a ${base.kind} metric cannot be drawn; choose one with ${option("metric")}`,
    );
  }
  const data = members ? select(study.data, members) : study.data;
  const { coords, colors, labels, rows, unit, files } = data;
  const ids: string[] = [];
  if (data.ids) {
    for (const i of named ?? rows.keys()) ids[i] = data.ids.at(i);
    ids.length = rows.length;
  }
  const short = shortener(job);
  const { inputs } = job;
  return {
    title: basename(inputs[0].name) + (inputs.length > 1 ? ` and ${inputs.length - 1} more` : ""),
    axes: data.axes.map((column, axis) => ({
      ...column,
      unit: data.coordinateAxes.includes(axis) ? unit : undefined,
    })),
    coords,
    colors,
    labels: files ? labels.map(short) : labels,
    rows,
    ids: data.ids && ids,
    files:
      files && files.labels.length > 1 ? { labels: files.labels.map(short), codes: files.codes } : undefined,
    metric: { base, weights, gaps, cell },
    unit,
    down: isImage(data),
  };
}

function isImage(data: Dataset): boolean {
  const { axes, columns, unit, geographic, crs } = data;
  if (geographic || crs || axes[1]?.kind !== "number" || mapAxes(data)[0] !== 0) return false;
  return unit === "px" || IMAGE_AXIS.test(axes[1].name) || columns.some((name) => IMAGE_COLUMN.test(name));
}
