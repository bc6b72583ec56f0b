/** The option `where`, applied to batches. Each distinct value of a column is judged once. */
import { findColumn } from "../names.js";
import type { ReadOptions, RowFilter } from "../options.js";
import type { Batch, Context } from "../table.js";
import { withRoom } from "../values/columns.js";
import { LabelFilter } from "../values/filters.js";
import { counting } from "../vectors/take.js";
import { Coder } from "./coder.js";

/** A column of ids or times forgets its values when it has this many, so that memory stays flat. */
const REMEMBERED = 100_000;

export class ColumnFilter {
  private coder: Coder;
  private verdicts = new Uint8Array(0);

  private constructor(
    readonly column: number,
    private readonly name: string,
    private readonly filter: LabelFilter,
  ) {
    this.coder = new Coder(name);
  }

  /** One filter for each column that is mentioned. */
  static all({ where = [], dateOrder }: ReadOptions, columns: readonly string[]): Promise<ColumnFilter[]> {
    const byColumn = new Map<number, RowFilter[]>();
    for (const filter of where) {
      const column = findColumn(String(filter.column), columns);
      byColumn.set(column, [...(byColumn.get(column) ?? []), filter]);
    }
    return Promise.all(
      [...byColumn].map(async ([column, filters]) => {
        const name = columns[column];
        return new ColumnFilter(column, name, await LabelFilter.of(filters, name, dateOrder));
      }),
    );
  }

  /** For each entry, 1 if it is kept. */
  keeps({ length, vectors }: Batch): Int32Array {
    if (this.coder.labels.length > REMEMBERED) this.coder = new Coder(this.name);
    const { labels } = this.coder;
    const judged = labels.length;
    const codes = new Int32Array(length);
    this.coder.read(vectors[this.column], counting(0, length), codes);
    const verdicts = withRoom(this.verdicts, labels.length);
    verdicts.set(this.filter.keeps(labels.slice(judged)), judged);
    this.verdicts = verdicts;
    for (let i = 0; i < length; i++) codes[i] = verdicts[codes[i]];
    return codes;
  }

  finish(context: Context): void {
    this.filter.finish(context);
  }
}
