/**
 * From a grid of cells to a table: finds the header, and drops empty rows and comments.
 * Delimited text, worksheets and JSON arrays of arrays all come this way.
 */

import { LimitError } from "@crcp/geometry";
import { type Message, msg, option } from "@crcp/geometry/internal";
import {
  type Batch,
  type Context,
  counted,
  DataError,
  Flagged,
  fromRows,
  limits,
  looksNumeric,
  peekAtLeast,
  quote,
  ROW_NAMES,
  roleOf,
  type Table,
  toLabel,
} from "@crcp/table";
import { type Cells, isBlank, isComment, isFilled, valueCount } from "./cells.js";
import { Comments } from "./comments.js";
import { findHeader, isUnits } from "./header.js";
import { checkBlankLines } from "./text.js";

/** A header is looked for in this many rows. */
export const TOP = 1000;
const TOTAL = /^(grand )?(totals?|sum):?$/i;

/**
 * What a row with fewer cells than the header means: nothing, a doubt, or that the cells cannot be told apart,
 * as when only spaces part them.
 */
type Ragged = "accept" | "warn" | "refuse";

/** What the cells of delimited text no longer show. */
export interface Spelling {
  separator: string;
  /** Whether rows start with a quote. */
  quotesFirst: boolean;
}

export async function openGrid(
  format: string,
  grid: AsyncIterable<Cells[]>,
  context: Context,
  ragged: Ragged,
  spelling?: Spelling,
): Promise<Table> {
  const { seen, all } = await peekAtLeast(withoutBlanks(grid), TOP);
  const layout = new Layout(seen.flat().slice(0, TOP), context, ragged, spelling);
  async function* rows(): AsyncGenerator<Cells[]> {
    for await (const batch of all) {
      const data = batch.filter((row) => layout.isData(row));
      if (data.length > 0) layout.lastTitle = toLabel(data[data.length - 1].find(isFilled));
      yield data;
    }
  }
  return layout.table(format, fromRows(rows));
}

/** Where a grid's header is, and which of its rows are data. It is shown no blank row. */
export class Layout {
  readonly columns: string[];
  readonly header: Cells;
  /** The number of fields in the header, whose last ones may be empty. */
  readonly width: number;
  /** The rows that are still to come above the data. */
  toSkip: number;
  /** The data rows so far. */
  count = 0;
  /** What the latest of them starts with. */
  lastTitle = "";
  private readonly described: Pick<Table, "otherNames" | "units">;
  private readonly comments: Comments;
  private short = 0;
  private firstShort = 0;
  private repeats = 0;

  /** @param top The first rows. */
  constructor(
    top: readonly Cells[],
    private readonly context: Context,
    private readonly ragged: Ragged,
    spelling?: Spelling,
  ) {
    if (top.length === 0) throw new DataError("the file has no rows");
    if (top.some(({ length }) => length > limits.columns)) {
      throw new LimitError(`the table has more than ${counted(limits.columns, "column")}`);
    }
    const { header: hasHeader, coords, comment } = context.options;
    const header = hasHeader === false ? undefined : findHeader(top, context.options);
    const byNumber = coords?.every((name) => /^\d+$/.test(name));
    if (!header && hasHeader !== false && !byNumber && !context.headerOptional) {
      throw new DataError(
        msg`the table seems to have no header; add ${option("header", false)} and give columns by number, as in ${option("coords", ["1", "2"])} ${option("color", "3")}`,
      );
    }
    let start = header?.end ?? 0;
    if (header?.start) context.notice(`skipped ${counted(header.start, "line")} above the header`);
    if (header?.otherNames) context.notice("the header has several rows, and a name from any of them works");
    const units = header && isUnits(top[start]) ? top[start].map(toLabel) : undefined;
    if (units) {
      context.notice("skipped a row of units or types below the header");
      start++;
    }
    const isRemark = (row: Cells): boolean =>
      comment === undefined
        ? isComment(row) && valueCount(row) < 2
        : comment !== "none" && toLabel(row[0]).startsWith(comment);
    while (!header && start < top.length - 1 && isRemark(top[start])) start++;

    const body = top.slice(start);
    const names = header?.names ?? body[0].map(() => "");
    if (header && spelling && hasRowNames(body, names.length, spelling)) {
      context.notice(
        `the header is one name short, so the first column is taken as ${quote(ROW_NAMES)}, as R writes it`,
      );
      names.unshift(ROW_NAMES);
    }
    // A separator at the end of each line makes no column.
    const isUnused = (i: number): boolean => names[i] === "" && body.every((row) => !isFilled(row[i]));
    const columns = names
      .slice(0, names.findLastIndex((_, i) => !isUnused(i)) + 1)
      .map((name, i) => name || `${i + 1}`);

    const width = names.length;
    const startsWithAxis = coords ? coords.includes(columns[0]) : roleOf(columns[0] ?? "") !== undefined;
    const isText = spelling !== undefined && !spelling.quotesFirst;
    this.comments = new Comments(body, { width, startsWithAxis, isText }, context);
    this.described = { otherNames: header?.otherNames, units };
    this.columns = columns;
    this.header = header ? top[header.start] : [];
    this.width = width;
    this.toSkip = start;
  }

  /** Judges and counts the next row. */
  isData(row: Cells): boolean {
    const { header, width, comments, ragged } = this;
    if (this.toSkip > 0) {
      this.toSkip--;
      return false;
    }
    // Files that were joined end to end keep their headers.
    const mayRepeat = row[1] === header[1] && row.length === header.length && row.length > 1;
    if (mayRepeat && row.every((cell, i) => toLabel(cell) === toLabel(header[i]))) {
      this.repeats++;
      return false;
    }
    if (comments.suspects(row) && comments.drops(row, this.count + 1)) return false;
    this.count++;
    if (row.length > width && row.slice(width).some(isFilled)) {
      throw this.misfit(
        row,
        msg`; put quotes around a value that holds the separator, or set ${option("delimiter")}`,
      );
    }
    if (row.length < this.columns.length && ragged !== "accept") {
      if (ragged === "refuse" || this.context.options.strict) throw this.misfit(row);
      if (this.short++ === 0) this.firstShort = this.count;
    }
    return true;
  }

  /** @param read Gives the rows that are data. */
  table(format: string, read: Table["batches"]): Table {
    return {
      format,
      columns: this.columns,
      ...this.described,
      batches: (wanted) => this.reviewed(read(wanted)),
    };
  }

  /** Holds a batch back if it ends with a total, which is no point unless more rows follow. */
  private async *reviewed(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
    const { context, comments } = this;
    let held: Batch | undefined;
    for await (const batch of batches) {
      if (batch.length === 0) continue;
      if (held) yield held;
      held = TOTAL.test(this.lastTitle.trim()) && !context.options.keepFlagged ? batch : undefined;
      if (!held) yield batch;
    }
    if (held) {
      held.skips = [];
      held.skips[held.length - 1] = new Flagged(`the last row starts with ${quote(this.lastTitle)}`);
      yield held;
    }
    comments.report();
    if (this.repeats > 0)
      context.notice(`skipped ${counted(this.repeats, "line")} where the header is repeated`);
    if (this.short > 0) {
      context.warn(
        `found ${counted(this.short, "row")} with fewer fields than the header, first row ${this.firstShort}`,
      );
    }
  }

  private misfit({ length }: Cells, advice: Message | string = ""): DataError {
    const row = this.count;
    return new DataError(
      msg`row ${row} has ${counted(length, "field")}, and the header ${this.columns.length}${advice}`,
      { row },
    );
  }
}

/**
 * R's write.table gives no name to its first column. A separator inside a value also makes rows too long, so the
 * first cells must look like row names: all different, and quoted, counted from 1, or words before a tab.
 */
function hasRowNames(body: readonly Cells[], width: number, { separator, quotesFirst }: Spelling): boolean {
  const rows = body.filter((row) => !isComment(row));
  if (!rows.every(({ length }) => length === width + 1) || !rows.some((row) => isFilled(row[width])))
    return false;
  const firsts = rows.map(([first]) => toLabel(first));
  if (new Set(firsts).size < firsts.length) return false;
  const counts = separator !== "," && firsts.every((first, i) => first === `${i + 1}`);
  return quotesFirst || counts || (separator === "\t" && !firsts.some(looksNumeric));
}

async function* withoutBlanks(grid: AsyncIterable<Cells[]>): AsyncGenerator<Cells[]> {
  let surplus = 0;
  for await (const batch of grid) {
    const filled = batch.filter((row) => !isBlank(row));
    surplus += batch.length - 2 * filled.length;
    checkBlankLines(surplus);
    yield filled;
  }
}
