/** Keeps rows by the text of a column, and says so when a value matches no row. */
import { quote } from "./errors.js";
import { findColumn, suggest } from "./names.js";
import type { Cell, RowFilter } from "./table.js";
import { toLabel } from "./values/labels.js";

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

  private constructor(
    readonly column: number,
    readonly name: string,
  ) {}

  /** One filter for each column that is mentioned. */
  static all(where: readonly RowFilter[], columns: readonly string[]): ColumnFilter[] {
    const filters = new Map<number, ColumnFilter>();
    for (const { column: name, value, negate } of where) {
      const column = findColumn(name, columns);
      const filter = filters.get(column) ?? new ColumnFilter(column, columns[column]);
      (negate ? filter.dropped : filter.kept).add(comparable(value));
      filter.unmatched.add(comparable(value));
      filters.set(column, filter);
    }
    return [...filters.values()];
  }

  keeps(row: readonly Cell[]): boolean {
    const value = comparable(row[this.column]);
    if (this.unmatched.size > 0) {
      this.unmatched.delete(value);
      if (this.seen.size < REMEMBERED) this.seen.add(value);
    }
    return !this.dropped.has(value) && (this.kept.size === 0 || this.kept.has(value));
  }

  warnings(): string[] {
    return [...this.unmatched].map(
      (value) => `no row has ${quote(value)} in ${quote(this.name)}; ${suggest(value, [...this.seen])}`,
    );
  }
}
