/** Choosing the column of colors by its values, where its name does not settle it. */
import { msg, option } from "@crcp/geometry/internal";
import { ChoiceError, counted, quote } from "../errors.js";
import { listNames } from "../names.js";
import type { Batch, Table } from "../table.js";
import { namesIndividuals } from "../usual-names.js";
import { toLabel } from "../values/labels.js";
import { cellAt, cellsOf } from "../vectors/cells.js";

/** So many rows are counted before the user is asked, in so many columns, up to so many values in each. */
const SURVEY = { rows: 20_000, columns: 200, values: 1000 };
const LISTED = 12;
const COLOR_WORDS = /type|class|cluster|label|annot|pheno|categor|leiden|louvain|species|group|lineage/i;

/** What the values of one column have shown so far. */
class Survey {
  first: string | undefined;
  varies = false;
  /** Whether its values are whole numbers, none of which came twice in one image. */
  private counts: boolean;
  private longest = 0;
  private seen = new Set<string>();
  private image = "";

  constructor(
    readonly column: number,
    name: string,
    private readonly images: readonly number[],
  ) {
    this.counts = !namesIndividuals(name);
  }

  /** Whether it only numbers the rows, as the labels of a segmentation mask do. */
  get numbersRows(): boolean {
    return this.counts && this.longest > 2;
  }

  /** Whether it gives the colors, whatever the further rows hold. */
  get isSure(): boolean {
    return this.varies && !this.counts;
  }

  see({ vectors, length, continues }: Batch): void {
    for (let i = 0; i < length && !this.isSure && this.longest < SURVEY.rows; i++) {
      const label = toLabel(cellAt(vectors[this.column], i));
      if (label === "" || continues?.[i]) continue;
      this.first ??= label;
      this.varies ||= label !== this.first;
      if (!this.counts) continue;
      const image = this.images.map((column) => toLabel(cellAt(vectors[column], i))).join();
      if (image !== this.image) [this.image, this.seen] = [image, new Set()];
      this.counts = /^\d+(\.0)?$/.test(label) && !this.seen.has(label);
      this.longest = Math.max(this.longest, this.seen.add(label).size);
    }
  }
}

/** Follows the columns that may give the colors through all the rows, chosen or not. */
export class Candidates {
  private readonly surveys: Survey[];

  constructor(
    private readonly table: Table,
    private readonly choice: { candidates: number[]; unused: number[]; frames: { column: number }[] },
  ) {
    const images = choice.frames.map(({ column }) => column);
    this.surveys = choice.candidates.map((column) => new Survey(column, table.columns[column], images));
  }

  see(batch: Batch): void {
    for (const survey of this.surveys) survey.see(batch);
  }

  /** The first column, if the rows so far settle that it is the best. */
  get sure(): number | undefined {
    return this.surveys[0]?.isSure ? this.surveys[0].column : undefined;
  }

  /** After the last row: the best column, and why the first was passed over, if it was. */
  best(): { column: number; passed?: string } {
    const { surveys, table, choice } = this;
    const best =
      surveys.find(({ varies, numbersRows }) => varies && !numbersRows) ??
      surveys.find(({ varies }) => varies) ??
      surveys.find(({ first }) => first !== undefined) ??
      surveys[0];
    const { columns, format } = table;
    const name = columns[best.column];
    const others = choice.unused
      .filter((column) => !choice.candidates.includes(column))
      .map((column) => columns[column]);
    if (best.numbersRows && /^labels?$/i.test(name) && others.length > 0) {
      throw new ChoiceError(
        msg`${quote(name)} only numbers the rows; choose the column of colors with ${option("color")}, from ${listNames([...others, name])}`,
        format,
        columns,
      );
    }
    const reason = surveys[0].numbersRows ? "only numbers the rows" : "has no two values";
    return {
      column: best.column,
      passed: best === surveys[0] ? undefined : `${quote(columns[surveys[0].column])} ${reason}`,
    };
  }
}

/** The error that asks for the colors. It lists the likely columns first, with their counts of values. */
export async function askForColor(table: Table, offered: readonly number[]): Promise<ChoiceError> {
  const { format, columns } = table;
  if (offered.length === 0) {
    return new ChoiceError(
      msg`no column is left to give the colors; name one with ${option("color")}`,
      format,
      columns,
    );
  }
  const hinted = (column: number): number => Number(COLOR_WORDS.test(columns[column]));
  const tallies = offered
    .toSorted((a, b) => hinted(b) - hinted(a))
    .slice(0, SURVEY.columns)
    .map((column) => ({ column, values: new Set<string>() }));
  let rows = 0;
  let whole = true;
  for await (const batch of table.batches(tallies.map(({ column }) => column))) {
    whole = rows < SURVEY.rows;
    if (!whole) break;
    whole = batch.length <= SURVEY.rows;
    rows += Math.min(batch.length, SURVEY.rows);
    for (const { column, values } of tallies) {
      const cells = cellsOf(batch.vectors[column], SURVEY.rows);
      for (let i = 0; i < cells.length && values.size <= SURVEY.values; i++) values.add(toLabel(cells[i]));
      values.delete("");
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
    msg`choose the column of colors with ${option("color")}, from ${list.join(", ")}${more}${scope}`,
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
