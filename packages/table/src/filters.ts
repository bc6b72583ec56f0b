/** Keeps rows by the text of a column, and says so when a value matches no row. */
import { DataError, quote } from "./errors.js";
import { findColumn, suggest } from "./names.js";
import type { ReadOptions } from "./options.js";
import type { Cell, Context } from "./table.js";
import { kindOf } from "./values/axes.js";
import { toLabel } from "./values/labels.js";
import type { TimeMatcher } from "./values/time-matcher.js";

/** How many of a column's values are remembered for suggestions. */
const REMEMBERED = 1000;

/** Spreadsheets turn true into TRUE. */
function comparable(cell: Cell): string {
  const label = toLabel(cell);
  return label.length <= 5 && /^(true|false)$/i.test(label) ? label.toLowerCase() : label;
}

export class ColumnFilter {
  private readonly kept = new Set<string>();
  private readonly dropped = new Set<string>();
  private readonly unmatched = new Set<string>();
  private readonly seen = new Set<string>();
  /** Set if some of the values are dates or times, which match however they are spelled. */
  private times: TimeMatcher | undefined;

  private constructor(
    readonly column: number,
    readonly name: string,
  ) {}

  /** One filter for each column that is mentioned. */
  static async all(
    { where = [], dateOrder }: ReadOptions,
    columns: readonly string[],
  ): Promise<ColumnFilter[]> {
    const filters = new Map<number, ColumnFilter>();
    for (const { column: name, value, negate } of where) {
      const column = findColumn(name, columns);
      const filter = filters.get(column) ?? new ColumnFilter(column, columns[column]);
      (negate ? filter.dropped : filter.kept).add(comparable(value));
      filter.unmatched.add(comparable(value));
      filters.set(column, filter);
    }
    for (const filter of filters.values()) {
      const times = [...filter.unmatched].filter((value) => (kindOf(value) ?? "number") !== "number");
      if (times.length === 0) continue;
      const { TimeMatcher } = await import("./values/time-matcher.js");
      filter.times = new TimeMatcher(times, dateOrder);
    }
    return [...filters.values()];
  }

  /** Looks at a row ahead of time, for the order of day and month. */
  study(row: readonly Cell[]): void {
    this.times?.study(toLabel(row[this.column]));
  }

  keeps(row: readonly Cell[]): boolean {
    const value = comparable(row[this.column]);
    if (this.unmatched.size > 0) {
      this.unmatched.delete(value);
      if (this.seen.size < REMEMBERED) this.seen.add(value);
    }
    let dropped = this.dropped.has(value);
    let kept = this.kept.size === 0 || this.kept.has(value);
    if (this.times) {
      for (const match of this.times.matches(value)) {
        this.unmatched.delete(match);
        dropped ||= this.dropped.has(match);
        kept ||= this.kept.has(match);
      }
    }
    return kept && !dropped;
  }

  /** After the last row. */
  finish(context: Context): void {
    const { name, times } = this;
    const doubt = times?.doubt();
    if (doubt) throw new DataError(`column ${quote(name)}: ${doubt}`);
    for (const day of times?.wholeDays ?? []) {
      context.notice(
        `${quote(day)} stands for that whole day in ${quote(name)}; times with a zone count in UTC`,
      );
    }
    for (const value of this.unmatched) {
      context.warn(`no row has ${quote(value)} in ${quote(name)}; ${suggest(value, [...this.seen])}`);
    }
  }
}
