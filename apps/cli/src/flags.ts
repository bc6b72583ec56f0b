/** The flags as the commands get them, and the parsers of those whose meaning does not depend on the file. */
import type { ReadOptions } from "@crcp/io";
import { InvalidArgumentError } from "commander";

export const STRUCTURES = [
  ...(["auto", "adaptive", "brute-force", "strip", "quadrant", "rectangle", "rectangle-quadrants"] as const),
  ...(["slab", "two-box", "dominance"] as const),
];

/** `--where COLUMN=LOW..HIGH`; an end that is left out is empty. */
export interface Range {
  column: string;
  low: string;
  high: string;
}

export type Where = Range | NonNullable<ReadOptions["where"]>[number];

export interface Flags extends Omit<ReadOptions, "where" | "extraAxes" | "geographic"> {
  where?: Where[];
  metric?: number | "geo";
  weights?: number[];
  maxGap?: { column: string; gap: string }[];
  epsilon?: number;
  structure?: (typeof STRUCTURES)[number];
  maxBytes?: number;
  threads?: number;
  box?: string;
  boxes?: string;
  prepare?: string[];
  top?: number;
  nearest?: boolean;
  maxDistance?: Quantity;
  between?: string[];
  and?: string[];
  format?: "text" | "json" | "csv" | "geojson";
  plot?: string;
  output?: string;
  quiet?: boolean;
}

export interface Quantity {
  value: number;
  /** In lower case; empty if there is none. */
  unit: string;
}

/** A number that is not negative, with any unit after it. */
export function quantity(text: string): Quantity | undefined {
  const match = /^\s*\+?((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*([a-z]*)\s*$/i.exec(text);
  const value = Number(match?.[1]);
  return match && value < Infinity ? { value, unit: match[2].toLowerCase() } : undefined;
}

function refuse(expected: string): never {
  throw new InvalidArgumentError(`Expected ${expected}.`);
}

export function amount(text: string): number {
  const parsed = quantity(text);
  return parsed?.unit === "" ? parsed.value : refuse("a number that is not negative");
}

export function count(text: string): number {
  return /^[1-9]\d{0,14}$/.test(text) ? Number(text) : refuse("a whole number above 0");
}

export function length(text: string): Quantity {
  const parsed = quantity(text);
  return parsed && ["", "m", "km"].includes(parsed.unit)
    ? parsed
    : refuse("a distance such as 4.5, 200m or 3km");
}

export function bytes(text: string): number {
  const parsed = quantity(text);
  const power = parsed ? ["", "k", "m", "g", "t"].indexOf(parsed.unit.replace(/b$/, "")) : -1;
  return parsed && power >= 0
    ? Math.floor(parsed.value * 1000 ** power)
    : refuse("a size such as 500MB or 4GB");
}

export function metric(text: string): number | "geo" {
  const name = text.toLowerCase();
  if (name === "geo") return name;
  const p = /^(?:l(1|2|inf)|lp:(.+))$/.exec(name)?.slice(1).join("") ?? "";
  if (/^inf(inity)?$/.test(p)) return Infinity;
  const parsed = quantity(p);
  return parsed?.unit === "" && parsed.value > 0
    ? parsed.value
    : refuse("l1, l2, linf, lp:P with P above 0, or geo");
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

export function where(text: string): Where {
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

export function rangesOf(flags: Flags): Range[] {
  return (flags.where ?? []).filter((item) => "low" in item);
}

export function filtersOf(flags: Flags): NonNullable<ReadOptions["where"]> {
  return (flags.where ?? []).filter((item) => "value" in item);
}
