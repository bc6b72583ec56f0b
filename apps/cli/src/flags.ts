/** The flags as the commands get them, and the parsers of those whose meaning does not depend on the file. */
import type { NearestTableOptions, PairTableOptions } from "@crcp/dataset";
import { quantity } from "@crcp/dataset/internal";
import type { ReadOptions } from "@crcp/io";
import { InvalidArgumentError } from "commander";

export type Format = "text" | "json" | "csv" | "geojson" | "parquet" | "arrow";

/** The library's options that a flag spells in another way. */
type Respelled =
  "where" | "by" | "keep" | "between" | "and" | "maxGap" | "metric" | "regions" | "against" | "periodic";

export interface Flags
  extends Omit<ReadOptions, Respelled | "extraAxes" | "geographic">,
    Omit<PairTableOptions & NearestTableOptions, Respelled> {
  color?: string;
  where?: string[];
  by?: string[];
  metric?: string;
  maxGap?: string[];
  periodic?: string;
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

/** The study already holds what these flags name. */
export const NO_FILES = { against: undefined, regions: undefined };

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
