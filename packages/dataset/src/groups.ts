/** The groups of points that are answered alone: by the labels of columns, or by bins of numbers or times. */
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { Categories, Values } from "@crcp/io";
import { quote } from "@crcp/io/portable";
import { categoriesOfAll, hasColumn, valuesOf } from "./columns.js";
import { type JoinedDataset, sourcesOf } from "./join.js";
import type { Say } from "./notices.js";
import type { Amount, Grouping } from "./options/types.js";
import { type Members, sortByCode, union } from "./select.js";
import { valueOn } from "./spelling.js";
import { asTimes, DAY, quantity, readSpan, rounded, stepOf } from "./units.js";

export interface GroupPlace {
  /** The group's value, or its values joined by commas. A bin goes by its start. */
  group?: string;
  /** The values one by one, where there are several. */
  groups?: string[];
}

export interface Group {
  place: GroupPlace;
  members: Members;
}

/** Weeks start on a Monday, and 1970 started on a Thursday. */
const FIRST_MONDAY = 4 * DAY;

/** @param against The dataset whose points end `data`. Its file's name makes no group, which could have no pair. */
export function groupColumns(
  data: JoinedDataset,
  by: readonly Grouping[],
  against: JoinedDataset | undefined,
  say: Say,
): Categories[] {
  return by.map((item) => {
    if (typeof item !== "string")
      return markLacking(
        binsOf(asTimes(valuesOf(item.column, data), item.step, say), item.step),
        item.column,
        data,
      );
    const column = categoriesOfAll(item, data);
    return against ? markLacking(column, item, against) : column;
  });
}

/** Gives the code −1 to the points of each file that lacks the column. Those of `files` are the column's last. */
function markLacking(column: Categories, name: string, files: JoinedDataset): Categories {
  let start = column.codes.length - files.rows.length;
  for (const { data } of sourcesOf(files, "")) {
    if (!hasColumn(name, data.columns)) column.codes.fill(-1, start, start + data.rows.length);
    start += data.rows.length;
  }
  return column;
}

/** The points that are in no group, for want of a value. */
export function ungrouped(
  columns: readonly Categories[],
): { count: number; first: number; reason: string }[] {
  return columns.flatMap(({ column, codes, labels }) => {
    const none = labels.indexOf("");
    const first = none < 0 ? -1 : codes.indexOf(none);
    if (first < 0) return [];
    const count = codes.reduce((sum, code) => sum + Number(code === none), 0);
    return [{ count, first, reason: `no value in ${quote(column)}` }];
  });
}

/**
 * The groups, by the first column and then by the next. Labels go in order of appearance, and bins rise.
 * A point whose file lacks a column belongs to each group of it.
 */
export function* groupsOf(
  columns: readonly Categories[],
  members: Members = undefined,
  values: string[] = [],
): Generator<Group> {
  const column = columns[values.length];
  if (!column || column.codes.length === 0) {
    const group = values.length > 0 ? values.join(", ") : undefined;
    yield { place: { group, groups: values.length > 1 ? values : undefined }, members };
    return;
  }
  const { codes, labels } = column;
  const among = members ?? codes.map((_, i) => i);
  // Codes are renumbered, so that a small group costs nothing for the labels that it lacks.
  const present = members
    ? [...new Set(among.map((i) => codes[i]))].sort((a, b) => a - b)
    : [...labels.keys()];
  const ranks = new Map(members && present.map((code, rank) => [code, code < 0 ? -1 : rank]));
  const { sorted, ends } = sortByCode(
    members?.map((i) => ranks.get(codes[i]) ?? -1) ?? codes,
    present.length,
  );
  const shared = among.filter((i) => codes[i] < 0);
  for (const [rank, code] of present.entries()) {
    const own = sorted.subarray(ends[rank - 1] ?? 0, ends[rank]).map((i) => among[i]);
    if (own.length === 0 || labels[code] === "") continue;
    yield* groupsOf(columns, shared.length > 0 ? union([own, shared]) : own, [...values, labels[code]]);
  }
}

function binsOf({ column, kind, values }: Values, step: Amount): Categories {
  // With no values there is no telling whether the column holds times.
  const startOf = values.every(Number.isNaN) ? Number : binning({ name: column, kind }, step);
  const starts = values.map((value) => (Number.isNaN(value) ? Infinity : startOf(value)));
  const rising = Float64Array.from(new Set(starts)).sort();
  const codes = new Map(Array.from(rising, (start, code) => [start, code]));
  return {
    column,
    codes: Int32Array.from(starts, (start) => codes.get(start) as number),
    labels: Array.from(rising, (start) => (start === Infinity ? "" : String(valueOn({ kind }, start)))),
  };
}

/** Gives the start of the bin that holds a value. */
export function binning(
  axis: { name: string; kind: Values["kind"] },
  step: Amount,
): (value: number) => number {
  const { value: count = 0, unit = "" } = quantity(step) ?? {};
  const months = /^mo(nths?)?$/.test(unit) ? count : /^y((ea)?rs?)?$/.test(unit) ? 12 * count : 0;
  if (axis.kind === "time" && months >= 1 && Number.isInteger(months)) {
    return (value) => {
      const date = new Date(value);
      const month = Math.floor((12 * date.getUTCFullYear() + date.getUTCMonth()) / months) * months;
      return new Date(0).setUTCFullYear(Math.floor(month / 12), month % 12);
    };
  }
  const size = readSpan(step, axis, "by");
  if (size === 0)
    throw new OptionError(msg`${option("by")} needs bins of ${quote(axis.name)} that are larger than 0`);
  const origin = axis.kind === "time" && unit.startsWith("w") ? FIRST_MONDAY : 0;
  let [last, start] = [NaN, NaN];
  return (value) => {
    const bin = stepOf(value - origin, size);
    if (bin !== last) [last, start] = [bin, origin + rounded(bin * size)];
    return start;
  };
}
