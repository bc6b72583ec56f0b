/**
 * From a grid of cells to a table: finds the header, and drops empty rows and comments.
 * Delimited text, worksheets and JSON arrays of arrays all come this way.
 */
import { LimitError } from "@crcp/geometry";
import {
  type Context,
  counted,
  DataError,
  fromRows,
  limits,
  looksNumeric,
  option,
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

/** A header is looked for in this many rows. */
const TOP = 1000;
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
  const top = seen.flat().slice(0, TOP);
  if (top.length === 0) throw new DataError("the file has no rows");
  if (top.some(({ length }) => length > limits.columns)) {
    throw new LimitError(`the table has more than ${counted(limits.columns, "column")}`);
  }
  const { header: hasHeader, coords, comment } = context.options;
  const header = hasHeader === false ? undefined : findHeader(top, context.options);
  const byNumber = coords?.every((name) => /^\d+$/.test(name));
  if (!header && hasHeader !== false && !byNumber && !context.headerOptional) {
    throw new DataError(
      'the table seems to have no header; add `header: false` and give columns by number, as in `coords: ["1","2"]` `color: "3"`',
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
  const comments = new Comments(body, { width, startsWithAxis, isText }, context);
  const layout = {
    start,
    used: columns.length,
    width,
    ragged,
    comments,
    header: header && top[header.start],
  };
  return {
    format,
    columns,
    otherNames: header?.otherNames,
    units,
    batches: fromRows(() => dataRows(all, layout, context)),
  };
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
  for await (const batch of grid) yield batch.some(isBlank) ? batch.filter((row) => !isBlank(row)) : batch;
}

interface Layout {
  /** The position of the first data row. */
  start: number;
  /** The number of columns, and of fields in the header, whose last ones may be empty. */
  used: number;
  width: number;
  ragged: Ragged;
  comments: Comments;
  header?: Cells;
}

async function* dataRows(
  grid: AsyncIterable<Cells[]>,
  { start, used, width, ragged, comments, header = [] }: Layout,
  context: Context,
): AsyncGenerator<Cells[]> {
  let toSkip = start;
  let count = 0;
  let short = 0;
  let firstShort = 0;
  let repeats = 0;
  let last: Cells = [];
  const misfit = (row: Cells): string =>
    `row ${count} has ${counted(row.length, "field")}, and the header ${used}`;
  // Files that were joined end to end keep their headers.
  const isHeader = (row: Cells): boolean =>
    row[1] === header[1] &&
    row.length === header.length &&
    row.length > 1 &&
    row.every((cell, i) => toLabel(cell) === toLabel(header[i]));
  const isPlain = (row: Cells): boolean => row.length === width && !comments.suspects(row) && !isHeader(row);
  const isData = (row: Cells): boolean => {
    if (isHeader(row)) {
      repeats++;
      return false;
    }
    if (comments.suspects(row) && comments.drops(row)) return false;
    count++;
    if (row.length > width && row.slice(width).some(isFilled)) {
      throw new DataError(
        `${misfit(row)}; put quotes around a value that holds the separator, or set ${option("delimiter")}`,
      );
    }
    if (row.length < used && ragged !== "accept") {
      if (ragged === "refuse" || context.options.strict) throw new DataError(misfit(row));
      if (short++ === 0) firstShort = count;
    }
    return true;
  };
  for await (const batch of grid) {
    let rows = toSkip > 0 ? batch.slice(toSkip) : batch;
    if (rows.every(isPlain)) count += rows.length;
    else rows = rows.filter(isData);
    toSkip -= batch.length;
    last = rows.at(-1) ?? last;
    yield rows;
  }
  comments.report();
  if (repeats > 0) context.notice(`skipped ${counted(repeats, "line")} where the header is repeated`);
  if (short > 0)
    context.warn(`found ${counted(short, "row")} with fewer fields than the header, first row ${firstShort}`);
  const title = toLabel(last.find(isFilled));
  if (TOTAL.test(title))
    context.warn(`the last row starts with ${quote(title)}; remove it if it is not a point`);
}
