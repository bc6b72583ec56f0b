/** Choosing the column of colors by its values, where its name does not settle it. */
import { ChoiceError, counted, option, quote } from "./errors.js";
import { cellsOfRow, type Row, rowsOf } from "./rows.js";
import type { Table } from "./table.js";
import { toLabel } from "./values/labels.js";

/** So many rows are counted before the user is asked, in so many columns, up to so many values in each. */
const SURVEY = { rows: 20_000, columns: 200, values: 1000 };
const LISTED = 12;
const COLOR_WORDS = /type|class|cluster|label|annot|pheno|categor|leiden|louvain|species|group|lineage/i;

/** Tells which of some columns hold more than one value. */
export class Variety {
  private readonly first = new Map<number, string>();
  private readonly varied = new Set<number>();

  constructor(private readonly columns: readonly number[]) {}

  see(batch: readonly Row[]): void {
    for (const column of this.columns) {
      for (let i = 0; i < batch.length && !this.varied.has(column); i++) {
        const label = toLabel(cellsOfRow(batch[i])[column]);
        if (label === "") continue;
        if (!this.first.has(column)) this.first.set(column, label);
        else if (this.first.get(column) !== label) this.varied.add(column);
      }
    }
  }

  varies(column: number): boolean {
    return this.varied.has(column);
  }

  /** The first column with several values, or else the first with any. */
  best(): number {
    const { columns } = this;
    return columns.find((i) => this.varied.has(i)) ?? columns.find((i) => this.first.has(i)) ?? columns[0];
  }
}

/** The error that asks for the colors. It lists the likely columns first, with their counts of values. */
export async function askForColor(table: Table, offered: readonly number[]): Promise<ChoiceError> {
  const { format, columns } = table;
  if (offered.length === 0) {
    return new ChoiceError("no column is left to give the colors; name one with `color`", format, columns);
  }
  const hinted = (column: number): number => Number(COLOR_WORDS.test(columns[column]));
  const tallies = offered
    .toSorted((a, b) => hinted(b) - hinted(a))
    .slice(0, SURVEY.columns)
    .map((column) => ({ column, values: new Set<string>() }));
  let rows = 0;
  let whole = true;
  for await (const batch of rowsOf(
    table,
    tallies.map(({ column }) => column),
  )) {
    whole = rows < SURVEY.rows;
    if (!whole) break;
    rows += batch.length;
    for (const { column, values } of tallies) {
      for (let i = 0; i < batch.length && values.size <= SURVEY.values; i++) {
        const label = toLabel(cellsOfRow(batch[i])[column]);
        if (label !== "") values.add(label);
      }
    }
  }
  const ranked = tallies
    .map(({ column, values }) => ({
      column,
      size: values.size,
      score: likeness(values, rows, hinted(column)),
    }))
    .sort((a, b) => b.score - a.score);
  const list = ranked.slice(0, LISTED).map(({ column, size }) => {
    const count = size > SURVEY.values ? `over ${counted(SURVEY.values, "value")}` : counted(size, "value");
    return `${quote(columns[column])} (${count})`;
  });
  const more = offered.length > LISTED ? ` and ${offered.length - LISTED} more` : "";
  const scope = whole ? "" : `, as counted in the first ${counted(rows, "row")}`;
  const { column } = ranked[0];
  const isUnique = columns.indexOf(columns[column]) === columns.lastIndexOf(columns[column]);
  return new ChoiceError(
    `choose the column of colors with ${option("color")}, from ${list.join(", ")}${more}${scope}`,
    format,
    columns,
    option("color", isUnique ? columns[column] : String(column + 1)),
  );
}

/** Colors are words rather than measurements, and there are several, but fewer than rows. */
function likeness(values: ReadonlySet<string>, rows: number, hinted: number): number {
  if (values.size < 2) return values.size - 2;
  const numbers = [...values].map(Number).filter((value) => !Number.isNaN(value));
  const measured = numbers.some((value) => !Number.isInteger(value));
  const repeats = values.size <= SURVEY.values && values.size < rows;
  const few = repeats && values.size <= rows / 2;
  const words = numbers.length < values.size / 2;
  return (measured ? 0 : 8) + (repeats ? 3 : 0) + Number(few) + 3 * hinted + (words ? 2 : 0);
}
