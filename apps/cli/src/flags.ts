/** The flags as the commands get them, and the parsers of those whose meaning does not depend on the file. */
import type { Bound, NearestTableOptions, PairTableOptions } from "@crcp/dataset";
import { type Cell, quantity, readMetricName } from "@crcp/dataset/internal";
import type { ReadOptions, RowFilter } from "@crcp/io";
import { InvalidArgumentError } from "commander";

export type Format = "text" | "json" | "csv" | "geojson" | "parquet" | "arrow";

/** The library's options that a flag spells in another way. */
type Respelled =
  "where" | "by" | "keep" | "between" | "maxGap" | "metric" | "regions" | "against" | "periodic";

export interface Flags
  extends Omit<ReadOptions, Respelled | "extraAxes" | "geographic">,
    Omit<PairTableOptions & NearestTableOptions, Respelled> {
  color?: string;
  where?: (Bound | RowFilter)[];
  by?: string[];
  metric?: string;
  maxGap?: { column: string; gap: string }[];
  periodic?: "cell" | Cell;
  threads?: number;
  boxes?: string;
  regions?: string;
  regionId?: string;
  regionLayer?: string;
  against?: string;
  againstCoords?: string[];
  againstId?: string;
  againstColor?: string;
  between?: string[];
  and?: string[];
  keep?: string[];
  summary?: boolean;
  prepare?: string[][];
  format?: Format;
  plot?: string;
  output?: string;
  quiet?: boolean;
}

function refuse(expected: string): never {
  throw new InvalidArgumentError(`Expected ${expected}.`);
}

export function amount(text: string): number {
  const parsed = quantity(text);
  return parsed?.unit === "" ? parsed.value : refuse("a number that is not negative");
}

export function amounts(text: string): number[] {
  return list(text).map(amount);
}

export function count(text: string): number {
  return /^[1-9]\d{0,14}$/.test(text) ? Number(text) : refuse("a whole number above 0");
}

export function countOrAll(text: string): number {
  return text === "all" ? Infinity : count(text);
}

/** Which units fit depends on the file. */
export function length(text: string): string {
  return quantity(text) ? text : refuse("a distance that is not negative, such as 4.5, 200m or 3km");
}

export function bytes(text: string): number {
  const parsed = quantity(text);
  const power = parsed ? ["", "k", "m", "g", "t"].indexOf(parsed.unit.replace(/b$/, "")) : -1;
  return parsed && power >= 0
    ? Math.floor(parsed.value * 1000 ** power)
    : refuse("a size such as 500MB or 4GB");
}

export function metric(text: string): string {
  return readMetricName(text) ? text.toLowerCase() : refuse("l1, l2, linf, lp:P with P above 0, or geo");
}

/** Three lengths may be followed by three angles, after a slash. */
export function cell(text: string): "cell" | Cell {
  if (text === "cell") return text;
  const [lengths, angles, ...more] = text
    .split("/")
    .map((part) => list(part).map((item) => (/^inf(inity)?$/i.test(item) ? Infinity : Number(item))));
  const sound = [...lengths, ...(angles ?? [])].every((value) => value > 0);
  if (sound && more.length === 0) return angles ? { lengths, angles } : lengths;
  return refuse("cell, or lengths above 0 such as 30,30,inf, or with angles 30,30,40/90,90,120");
}

export function list(text: string): string[] {
  return text.split(",").map((item) => item.trim());
}

export function atomKinds(text: string): ReadOptions["without"] {
  const kinds = ["waters", "hydrogens", "hetero"] as const;
  return list(text).map(
    (item) =>
      kinds.find((kind) => kind === item || kind === `${item}s`) ?? refuse(`some of ${kinds.join(", ")}`),
  );
}

export function where(text: string): Bound | RowFilter {
  const [, column, not, value] = /^(.+?)(!?)=(.*)$/s.exec(text) ?? refuse("COLUMN=LOW..HIGH or COLUMN=TEXT");
  if (/[<>]$/.test(column)) refuse("COLUMN=LOW..HIGH; either end may be left out");
  const dots = not ? -1 : value.indexOf("..");
  if (dots < 0) return { column, value, negate: not === "!" };
  return { column, low: value.slice(0, dots).trim(), high: value.slice(dots + 2).trim() };
}

export function gap(text: string): { column: string; gap: string } {
  const [, column, size] = /^(.+)=(.+)$/.exec(text) ?? refuse("COLUMN=GAP, such as timestamp=10min");
  return { column, gap: size };
}

export function boundsOf(flags: Flags): Bound[] {
  return (flags.where ?? []).filter((item) => !("value" in item));
}

export function filtersOf(flags: Flags): RowFilter[] {
  return (flags.where ?? []).filter((item) => "value" in item);
}
