/** What was found in a file, as data and for people. */
import { msg, type Notice, type Spelling } from "@crcp/geometry/internal";
import type { Dataset } from "@crcp/io";
import { counted } from "@crcp/io/portable";
import { extraAxes } from "../axes.js";
import { metricName } from "../measure.js";
import { select } from "../select.js";
import { valueOn } from "../spelling.js";
import type { Study } from "../study.js";

/** The text form lists the most frequent colors; the data has all. */
const LISTED = 50;

export interface Facts extends Pick<Dataset, "format" | "columns" | "leftOut"> {
  index?: { structure: string; epsilon: number; bytes: number };
  points: number;
  axes: { name: string; kind: string; min?: number | string; max?: number | string }[];
  system?: string;
  unit?: string;
  metric: string;
  periodic?: true;
  id?: string;
  groups?: { column: string; count: number };
  color: string;
  colors: { label: string; count: number }[];
  /** The defaults that change the answer. */
  choices?: string[];
}

/** @param notices What was said in opening the study. */
export function factsOf(study: Study, notices: readonly Notice[], spelling?: Spelling): Facts {
  const {
    measure,
    groupColumns,
    host: { saved },
  } = study;
  const members = study.membersInRange();
  const data = members ? select(study.data, members) : study.data;
  const { format, columns, leftOut, coords, dims, crs } = data;
  const groups = groupColumns.map(({ column }) => column).join(", ");
  const choices = notices.flatMap(({ level, text }) => (level === "choice" ? text.spell(spelling) : []));
  const counts = new Int32Array(data.labels.length);
  for (const color of data.colors) counts[color]++;
  const axes = [...data.coordinateAxes, ...extraAxes(data)].map((axis) => {
    let min = Infinity;
    let max = -Infinity;
    for (let i = axis; i < coords.length; i += dims) {
      min = Math.min(min, coords[i]);
      max = Math.max(max, coords[i]);
    }
    const about = data.axes[axis];
    return min > max ? about : { ...about, min: valueOn(about, min), max: valueOn(about, max) };
  });
  return {
    format,
    index: saved && { structure: saved.structure, epsilon: saved.epsilon, bytes: saved.byteLength },
    columns,
    points: data.rows.length,
    axes,
    system: crs && (crs.code && crs.code !== crs.name ? `${crs.name} (${crs.code})` : crs.name),
    unit: data.geographic ? undefined : data.unit,
    metric: metricName(measure),
    periodic: study.indexer.isPeriodic || undefined,
    id: data.idColumn,
    groups: groups
      ? { column: groups, count: [...study.groups()].filter(({ members }) => members).length }
      : undefined,
    color: data.colorColumn,
    colors: data.labels
      .map((label, code) => ({ label, count: counts[code] }))
      .filter(({ count }) => count > 0)
      .sort((a, b) => b.count - a.count),
    leftOut: leftOut.map((rows) => ({ ...rows, reason: msg`${rows.reason}`.spell(spelling) })),
    choices: choices.length > 0 ? choices : undefined,
  };
}

export function factLine(name: string, text: string): string {
  return name.padEnd(10) + text;
}

export function factLines({
  format,
  index,
  columns,
  points,
  axes,
  system,
  unit,
  metric,
  periodic,
  choices = [],
  id,
  groups,
  color,
  colors,
  leftOut,
}: Facts): string[] {
  const width = String(colors[0]?.count).length;
  const entries: Record<string, (string | undefined | false)[]> = {
    format: [index ? `saved index, from ${format}` : format],
    index: [index && `${index.structure}, epsilon ${index.epsilon}, ${counted(index.bytes, "byte")}`],
    columns: [columns.join(", ")],
    points: [String(points)],
    axes: axes.map(({ name, min, max }) => (min === undefined ? name : `${name}: ${min} to ${max}`)),
    system: [system],
    unit: [unit],
    metric: [periodic ? `${metric}, periodic` : metric],
    id: [id],
    groups: [groups && `${groups.column}: ${counted(groups.count, "group")}`],
    color: [
      `${color}: ${counted(colors.length, "color")}`,
      ...colors.slice(0, LISTED).map(({ label, count }) => `${String(count).padStart(width)}  ${label}`),
      colors.length > LISTED && `and ${colors.length - LISTED} more; JSON lists all`,
    ],
    "left out": [
      leftOut.length === 0 && "none",
      ...leftOut.map(
        ({ count, firstRow, reason }) => `${counted(count, "row")}, first row ${firstRow}: ${reason}`,
      ),
    ],
    defaults: choices,
  };
  return Object.entries(entries).flatMap(([name, lines]) =>
    lines.filter((line) => typeof line === "string").map((line, i) => factLine(i === 0 ? name : "", line)),
  );
}
