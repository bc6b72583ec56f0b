/** Delimited text, streamed. Each likely separator is tried on the head of the file, and the best fit wins. */

import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { Context, Table } from "@crcp/table";
import { quote } from "@crcp/table";
import { isBlank, isComment, mode, valueCount } from "./cells.js";
import { splitRows } from "./cutter.js";
import { openDelimited } from "./delimited.js";
import { openGrid } from "./grid.js";
import { asText, readLines } from "./text.js";

const QUOTES = new Map([
  ["double", '"'],
  ["single", "'"],
  ["none", ""],
]);
const UNIT_SEPARATOR = "\x1f";
/** Any run of spaces parts two fields. */
const SPACES = "space";
/** Two spaces or more do, so that a label can hold single ones. */
const ALIGNED = "aligned";
/** On a tie the earlier wins: commas and spaces are the likeliest to occur inside values. */
const SEPARATORS = new Map([
  ["\t", "TSV"],
  [";", "CSV (semicolons)"],
  ["|", "CSV (bars)"],
  [",", "CSV"],
  [ALIGNED, "aligned text"],
  [SPACES, "text parted by spaces"],
]);

export async function openCsv(chunks: AsyncIterable<Buffer>, head: string, context: Context): Promise<Table> {
  const given = context.options.delimiter?.replace(/^(tab|\\t)$/, "\t").replace(/^ $/, SPACES);
  if (given !== undefined && given !== SPACES && !/^[^\n\r"\w]$/.test(given)) {
    throw new OptionError(
      msg`${option("delimiter")} takes one punctuation character, tab or space, not ${quote(given)}`,
    );
  }
  const mark = quoteOf(head, context);
  if (context.options.comment === "")
    throw new OptionError(msg`${option("comment")} takes what starts a comment, or "none"`);
  const separator = given ?? /^"?sep=([^\n"\w])"?\n/i.exec(head)?.[1] ?? findSeparator(head, mark);
  const spaced = separator === SPACES || separator === ALIGNED;
  const lastLines = head.trimEnd().split("\n").slice(1).slice(-20);
  const quotesFirst = mark !== "" && lastLines.every((line) => line.startsWith(mark));
  const format = SEPARATORS.get(separator) ?? "CSV";
  const dialect = { format, separator, mark, quotesFirst };
  const table = spaced
    ? await openGrid(format, spacedRows(asText(chunks), separator, mark), context, "refuse", dialect)
    : separator < "\x80"
      ? await openDelimited(chunks, head, dialect, context)
      : await openDelimited(
          withSeparator(chunks, separator),
          head.replaceAll(separator, UNIT_SEPARATOR),
          { ...dialect, separator: UNIT_SEPARATOR },
          context,
        );
  return { ...table, prefersComma: separator === ";" };
}

/** The scanner takes a separator of one byte, so any other is replaced, except between quotes. */
async function* withSeparator(chunks: AsyncIterable<Buffer>, separator: string): AsyncGenerator<Buffer> {
  let isQuoted = false;
  for await (const text of asText(chunks)) {
    const parts = text.split('"').map((part, i) => {
      if (i > 0) isQuoted = !isQuoted;
      return isQuoted ? part : part.replaceAll(separator, UNIT_SEPARATOR);
    });
    yield Buffer.from(parts.join('"'));
  }
}

function quoteOf(head: string, { options, notice }: Context): string {
  if (options.quote === undefined) {
    if (!/^'[^'\n]*'(?:[,;|\t] ?'[^'\n]*'){1,1000}\n/.test(head)) return '"';
    notice(
      msg`fields are in single quotes, as the header shows; ${option("quote", "double")} overrides this`,
    );
    return "'";
  }
  const mark = QUOTES.get(options.quote);
  if (mark !== undefined) return mark;
  throw new OptionError(msg`${option("quote")} takes double, single or none, not ${quote(options.quote)}`);
}

function findSeparator(head: string, mark: string): string {
  const lines = head.split("\n").filter((line) => line.trim() !== "");
  const plain = lines.filter((line) => !isComment([line]));
  // Enough lines to get past a long preamble.
  const sample = (plain.length > 1 ? plain : lines).slice(0, 300);
  let best = ",";
  let bestScore = 0;
  for (const separator of SEPARATORS.keys()) {
    const spaced = separator === SPACES || separator === ALIGNED;
    if (!spaced && !head.includes(separator)) continue;
    const rows = spaced
      ? sample.map((line) => splitSpaced(line, spacedField(separator, mark)))
      : splitRows(sample.join("\n"), separator, mark);
    // A stray quote would hide how evenly the lines part.
    const bare = spaced ? [] : splitRows(sample.join("\n"), separator, "");
    // Tabs, semicolons or bars that part every line alike are no accident.
    if ((isEven(rows) || (separator === "\t" && isEven(bare))) && !spaced && separator !== ",")
      return separator;
    const score = Math.max(...[rows, rows.length < sample.length ? bare : []].map(fit));
    if (score > bestScore) [best, bestScore] = [separator, score];
  }
  return best;
}

function isEven(rows: readonly string[][]): boolean {
  return rows.length > 1 && rows.every(({ length }) => length > 2 && length === rows[0].length);
}

/** Rows that hold two values count most; then the unbroken run of rows of the usual width, header included. */
function fit(all: readonly string[][]): number {
  const rows = all.filter((row) => !isBlank(row));
  const width = mode(rows.map(({ length }) => length).filter((length) => length > 1));
  const end = rows.findLastIndex(({ length }) => length === width);
  let run = 0;
  while (run <= end && rows[end - run].length === width) run++;
  const values = rows.map((row) => (row.length === width ? valueCount(row.slice(0, 200)) : 0));
  // A title that happens to split evenly is not part of the run.
  const firstValues = values.findIndex((count) => count > 0);
  if (firstValues > 0) run = Math.min(run, end - firstValues + 2);
  return 2 * values.filter((count) => count > 1).length + run;
}

function spacedField(separator: string, mark: string): RegExp {
  const quoted = mark === "" ? "" : `${mark}([^${mark}]*)${mark}(?!\\S)|`;
  return new RegExp(`${quoted}\\S+${separator === SPACES ? "" : "(?: \\S+){0,1000}"}`, "g");
}

function splitSpaced(line: string, field: RegExp): string[] {
  const fields = /["']/.test(line)
    ? Array.from(line.matchAll(field), (match) => match[1] ?? match[0])
    : (line.match(field) ?? []);
  // The sign of a comment is no field of its own.
  return /^(#+|%|\/\/)$/.test(fields[0] ?? "") && fields.length > 1
    ? [`#${fields[1]}`, ...fields.slice(2)]
    : fields;
}

async function* spacedRows(
  text: AsyncIterable<string>,
  separator: string,
  mark: string,
): AsyncGenerator<string[][]> {
  const field = spacedField(separator, mark);
  for await (const lines of readLines(text)) yield lines.map((line) => splitSpaced(line, field));
}
