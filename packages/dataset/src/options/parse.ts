/** From the text that is typed after a flag to the value that it stands for. A value passes through unchanged. */
import { OptionError } from "@crcp/geometry";
import { msg, option, show } from "@crcp/geometry/internal";
import type { RowFilter } from "@crcp/io";
import { hasColumn, isFileName } from "../columns.js";
import { quantity } from "../units.js";
import type {
  Amount,
  Between,
  Bound,
  Cell,
  Condition,
  EndChoice,
  EndOptions,
  Grouping,
  MeasureOptions,
  OneOrMore,
  StudyOptions,
} from "./types.js";

export function refuse(name: string, expected: string, value: unknown): never {
  throw new OptionError(msg`${option(name)} must be ${expected}, but is ${show(value)}`);
}

export function listOf<T>(value: OneOrMore<T> | undefined): readonly T[] {
  return value === undefined ? [] : Array.isArray(value) ? value : [value as T];
}

export function isSelection(value: unknown): value is Exclude<Between[0], readonly EndChoice[]> {
  return value instanceof Uint8Array || typeof value === "function";
}

/** The conditions of `where`, `whereA` or `whereB`: bounds on numbers or times, and filters on text. */
export function conditionsOf(
  given: OneOrMore<Condition> | undefined,
  name: string,
): { bounds: Bound[]; filters: RowFilter[] } {
  const all = listOf(given).map((item) => conditionOf(item, name));
  return { bounds: all.filter((item) => !("value" in item)), filters: all.filter((item) => "value" in item) };
}

function conditionOf(item: Condition, name: string): Bound | RowFilter {
  const expected = "COLUMN=LOW..HIGH, COLUMN=TEXT or COLUMN~PATTERN";
  if (typeof item !== "string") return typeof item?.column === "string" ? item : refuse(name, expected, item);
  const [, column, not, sign, value] = /^(.+?)(!?)([=~])(.*)$/s.exec(item) ?? refuse(name, expected, item);
  if (/[<>]$/.test(column)) refuse(name, "COLUMN=LOW..HIGH, where either end may be left out", item);
  if (sign === "~") return { column, value, negate: not === "!", pattern: true };
  const dots = not ? -1 : value.indexOf("..");
  if (dots < 0) return { column, value, negate: not === "!" };
  return { column, low: value.slice(0, dots).trim(), high: value.slice(dots + 2).trim() };
}

export function gapsOf({ maxGap }: MeasureOptions): { column: string; gap: Amount }[] {
  return listOf<string | Readonly<Record<string, Amount>>>(maxGap).flatMap((item) => {
    if (typeof item === "object" && item !== null)
      return Object.entries(item).map(([column, gap]) => ({ column, gap }));
    const [, column, gap] =
      /^(.+)=(.+)$/.exec(item) ?? refuse("maxGap", "COLUMN=GAP, such as timestamp=10min", item);
    return { column, gap };
  });
}

export function weightsOf({ weights }: MeasureOptions): number[] | undefined {
  return (
    weights &&
    Array.from(weights, (weight) => {
      const parsed = quantity(weight);
      return parsed?.unit === "" ? parsed.value : refuse("weights", "numbers that are not negative", weight);
    })
  );
}

/** As text, three lengths may be followed by three angles, after a slash. */
export function periodicOf({ periodic }: MeasureOptions): "cell" | "none" | Cell | undefined {
  if (periodic === undefined || periodic === "cell" || periodic === "none") return periodic;
  if (typeof periodic === "object" && periodic !== null) return periodic;
  const [lengths, angles, ...more] = String(periodic)
    .split("/")
    .map((part) =>
      part.split(",").map((item) => (/^\s*inf(inity)?\s*$/i.test(item) ? Infinity : Number(item))),
    );
  if (more.length === 0 && [...lengths, ...(angles ?? [])].every((value) => value > 0))
    return angles ? { lengths, angles } : lengths;
  const expected = "cell, none, lengths above 0 such as 30,30,inf, or with angles 30,30,40/90,90,120";
  return refuse("periodic", expected, periodic);
}

/**
 * `a:1` may be a column or a bin, and `none` a column too; the columns settle that.
 * @returns `pooled` says whether `none` turns off the groups that the file would choose.
 */
export function groupingsOf(
  { by }: Pick<StudyOptions, "by">,
  columns: readonly string[],
): { groupings: Grouping[]; pooled: boolean } {
  const given = listOf(by);
  const named = given.filter((item) => item !== "none" || columns.includes(item));
  const groupings = named.map((item) => {
    if (typeof item !== "string")
      return typeof item?.column === "string" ? item : refuse("by", "a column or { column, step }", item);
    const [, column, step] = /^(.+):(.+)$/s.exec(item) ?? [];
    const isBin =
      step !== undefined && !hasColumn(item, columns) && (quantity(step) || hasColumn(column, columns));
    return isBin ? { column, step } : item;
  });
  return { groupings, pooled: named.length < given.length || (by !== undefined && given.length === 0) };
}

/** `between` and `and` as two lists. */
export function betweenOf({ between, and }: EndOptions): Between | undefined {
  if (between === undefined) {
    if (and === undefined) return undefined;
    throw new OptionError(msg`${option("and")} needs ${option("between")}, which chooses the first end`);
  }
  const given = listOf<unknown>(between);
  const isList = (item: unknown): boolean => Array.isArray(item) || isSelection(item);
  if (!given.some(isList)) return [given as EndChoice[], and === undefined ? "any" : listOf(and)];
  const [first, second = "any", ...more] = given;
  if (isList(first) && (second === "any" || isList(second)) && more.length === 0 && and === undefined)
    return [first, second] as Between;
  return refuseBetween();
}

/** In a program, `between: ["red", "blue"]` looks like two ends, but would be two choices of the first. */
export function refuseFlatBetween({ between, and }: EndOptions): void {
  const given = listOf<unknown>(between);
  if (and === undefined && given.length > 1 && betweenOf({ between })?.[0] === given) refuseBetween();
}

function refuseBetween(): never {
  throw new OptionError(
    msg`${option("between")} must be two lists, such as [["red"], ["blue"]] or [["red"], "any"]`,
  );
}

/** A color's label may hold an equals sign too, and then the color is meant. */
export function choiceOf(
  choice: EndChoice,
  columns: readonly string[],
  labels: readonly string[] = [],
): EndChoice {
  if (typeof choice === "object") return choice;
  const [, column, value] = /^(.+?)=(.*)$/s.exec(choice) ?? [];
  const isValue = value !== undefined && (hasColumn(column, columns) || isFileName(column, columns));
  return isValue && !labels.includes(choice) ? { column, value } : String(choice);
}
