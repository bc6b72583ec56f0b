/** Keeps rows by the text of a column, and says so when a value matches no row. */
import { msg, type Notice } from "@crcp/geometry/internal";
import { DataError, quote } from "../errors.js";
import { suggest } from "../names.js";
import type { RowFilter } from "../options.js";
import type { Context } from "../table.js";
import { kindOf } from "./axes.js";
import { toLabel } from "./labels.js";
import type { TimeMatcher } from "./time-matcher.js";
import type { DateOrder } from "./times.js";

/** How many of a column's values are remembered for suggestions. */
const REMEMBERED = 1000;

/** Spreadsheets turn true into TRUE, and pandas turns 7 into 7.0 in a column with a gap. */
function comparable(label: string): string {
  if (label.length <= 5 && /^(true|false)$/i.test(label)) return label.toLowerCase();
  return label.endsWith(".0") && /^-?\d+\.0$/.test(label) ? label.slice(0, -2) : label;
}

/** Whether the text is the parts in their order, with anything between each two. */
function fits(text: string, parts: readonly string[]): boolean {
  const last = parts[parts.length - 1];
  if (parts.length === 1) return text === last;
  if (!text.startsWith(parts[0])) return false;
  let at = parts[0].length;
  for (let i = 1; i < parts.length - 1; i++) {
    at = text.indexOf(parts[i], at);
    if (at < 0) return false;
    at += parts[i].length;
  }
  return text.endsWith(last) && text.length - last.length >= at;
}

/** The filters on one column. Their values are alternatives, and a negated one always drops its rows. */
export class LabelFilter {
  private readonly kept = new Set<string>();
  private readonly dropped = new Set<string>();
  private readonly patterns: { value: string; parts: string[]; negate: boolean }[] = [];
  private readonly unmatched = new Set<string>();
  private readonly seen: string[] = [];
  private keepsAll = true;
  /** Set if some of the values are dates or times, which match however they are spelled. */
  private times: TimeMatcher | undefined;

  private constructor(private readonly column: string) {}

  static async of(
    filters: readonly RowFilter[],
    column: string,
    dateOrder?: DateOrder,
  ): Promise<LabelFilter> {
    const filter = new LabelFilter(column);
    for (const { value: given, negate = false, pattern } of filters) {
      const value = pattern ? toLabel(given) : comparable(toLabel(given));
      if (pattern) filter.patterns.push({ value, parts: value.split("*"), negate });
      else (negate ? filter.dropped : filter.kept).add(value);
      filter.unmatched.add(value);
      filter.keepsAll &&= negate;
    }
    const times = [...filter.kept, ...filter.dropped].filter(
      (value) => (kindOf(value) ?? "number") !== "number",
    );
    if (times.length > 0)
      filter.times = new (await import("./time-matcher.js")).TimeMatcher(times, dateOrder);
    return filter;
  }

  /** For each label, 1 if its rows are kept. */
  keeps(labels: readonly string[]): Uint8Array {
    // Any of them may show the order of day and month.
    if (this.times) for (const label of labels) this.times.study(label);
    return Uint8Array.from(labels, (label) => Number(this.keepsOne(label)));
  }

  private keepsOne(label: string): boolean {
    if (this.seen.length < REMEMBERED) this.seen.push(label);
    const value = comparable(label);
    let [kept, dropped] = [this.keepsAll, false];
    for (const match of this.times ? [value, ...this.times.matches(value)] : [value]) {
      if (!this.kept.has(match) && !this.dropped.has(match)) continue;
      this.unmatched.delete(match);
      kept ||= this.kept.has(match);
      dropped ||= this.dropped.has(match);
    }
    for (const { value, parts, negate } of this.patterns) {
      if (!fits(label, parts)) continue;
      this.unmatched.delete(value);
      kept ||= !negate;
      dropped ||= negate;
    }
    return kept && !dropped;
  }

  /** After the last label. */
  finish({ notice, warn }: Pick<Context, "notice" | "warn">): void {
    const { column, times } = this;
    const doubt = times?.doubt();
    if (doubt) throw new DataError(msg`column ${quote(column)}: ${doubt}`, { column });
    for (const day of times?.wholeDays ?? []) {
      notice(`${quote(day)} stands for that whole day in ${quote(column)}; times with a zone count in UTC`);
    }
    for (const value of this.unmatched) {
      warn(`no row has ${quote(value)} in ${quote(column)}; ${suggest(value, [...new Set(this.seen)])}`);
    }
  }
}

/** For each of a column's labels, 1 if the filters on that column keep its rows. */
export async function keptLabels(
  labels: readonly string[],
  filters: readonly RowFilter[],
  { column, dateOrder, notice }: { column: string; dateOrder?: DateOrder; notice(notice: Notice): void },
): Promise<Uint8Array> {
  const filter = await LabelFilter.of(filters, column, dateOrder);
  const kept = filter.keeps(labels);
  const teller =
    (level: Notice["level"]): Context["notice"] =>
    (text) =>
      notice({ level, text: msg`${text}` });
  filter.finish({ notice: teller("info"), warn: teller("doubt") });
  return kept;
}
