/**
 * Cuts text into rows at one separator. Quotes follow RFC 4180, but many dumps use no quoting, and there a quote
 * is part of the text. Such a file shows itself where a quote would swallow lines that are each a whole row.
 */

import type { Context } from "@crcp/table";
import { DataError, option } from "@crcp/table";
import type Papa from "papaparse";
// @ts-expect-error The minified build has no types of its own. It loads in half the time, which shows in every command.
import minified from "papaparse/papaparse.min.js";
import { isComment, mode, valueCount } from "./cells.js";
import { checkLength } from "./text.js";

const { Parser } = minified as typeof Papa;

/** An open quote above so many whole rows is not waited for. */
const PATIENCE = 50;

/** Drops spaces before an opening quote, which the parser would take for the start of a bare field. */
function unpad(text: string, separator: string, mark: string): string {
  if (!text.includes(` ${mark}`)) return text;
  const field = `(?:${mark}[^${mark}]*${mark}?){1,10000}`;
  return text.replace(new RegExp(`(^|[\\${separator}\\n]) *(${field})`, "g"), "$1$2");
}

/** Unless `final`, the last row is taken to be incomplete, and `meta.cursor` is where it starts. */
function parse(text: string, delimiter: string, mark: string, final: boolean): Papa.ParseResult<string[]> {
  // The parser's "fast mode" splits lines and then fields, which is the slower way, but takes no note of quotes.
  const config = { delimiter, newline: "\n" as const, quoteChar: mark || '"', fastMode: mark === "" };
  return new Parser(config).parse(text, 0, !final);
}

/** @param mark The quote, or "" for none. */
export function splitRows(text: string, separator: string, mark: string): string[][] {
  return parse(mark ? unpad(text, separator, mark) : text, separator, mark, true).data;
}

/** Whether lines are whole rows when every separator counts, in quotes or not. */
class WholeLines {
  readonly width: number;
  private readonly values: number;

  constructor(
    head: string,
    private readonly separator: string,
    mark: string,
  ) {
    const rows = [...this.split(head.slice(0, head.indexOf("\n", 1 << 14) + 1 || undefined))];
    // Lines with no quote are cut alike in both readings.
    const plain = rows.filter((row) => row.length > 1 && !row.some((field) => field.includes(mark)));
    this.width = mode((plain.length > 0 ? plain : rows).map(({ length }) => length));
    // A tab hardly ever stands in a value. A comma does, so there the lines must also hold their numbers.
    this.values = separator === "\t" ? 0 : 2;
  }

  /** @param titled Whether titles and a header may come first. */
  all(text: string, titled: boolean): boolean {
    let inTitles = titled;
    for (const row of this.split(text)) {
      if (inTitles) inTitles = row.length !== this.width;
      else if (row.length !== this.width || valueCount(row) < this.values) return false;
    }
    return true;
  }

  private *split(text: string): Generator<string[]> {
    for (const line of text.split("\n")) {
      if (line.trim() !== "" && !isComment([line])) yield line.split(this.separator);
    }
  }
}

export async function* delimitedRows(
  text: AsyncIterable<string>,
  head: string,
  separator: string,
  given: string,
  context: Context,
): AsyncGenerator<string[][]> {
  const isOpen = context.options.quote === undefined;
  const whole = new WholeLines(head, separator, given);
  // A quoted header, or a separator in quotes, shows that the writer does quote.
  const quotes = (): boolean => head.startsWith(given) || !whole.all(head, true);
  let mark = given;
  let warned = false;
  let pending = "";
  let unfinished = 0;
  let line = 1;

  const isStray = (
    { data, errors, meta }: Papa.ParseResult<string[]>,
    lines: number,
    final: boolean,
  ): boolean => {
    const swallows = lines > data.length || (final && pending.includes("\n"));
    // Elsewhere than between tabs, a quote that is not closed rightly is more often damage.
    const faulty = errors.some(({ row = 0 }) => row < data.length);
    const troubled =
      separator === "\t"
        ? swallows ||
          faulty ||
          data.some(({ length }) => length > 1 && length < whole.width && line > 1) ||
          countLines(pending.slice(meta.cursor), Infinity) > PATIENCE
        : swallows && !faulty;
    if (!troubled) return false;
    const complete = final ? pending : pending.slice(0, pending.lastIndexOf("\n") + 1);
    if (whole.all(complete, line === 1) && !quotes()) return true;
    const at = warned || faulty ? -1 : data.findIndex(holdsRows);
    if (at >= 0) {
      warned = true;
      context.warn(
        `line ${line + at}: a quoted field runs over lines that each look like a row; if they are, add ${option("quote", "none")}`,
      );
    }
    return false;
  };
  const holdsRows = (row: string[]): boolean =>
    row.some((field) => field.includes("\n")) && whole.all(row.join(separator), false);

  const take = (final: boolean): string[][] => {
    const hasQuotes = mark !== "" && pending.includes(mark);
    if (hasQuotes) pending = unpad(pending, separator, mark);
    const parsed = parse(pending, separator, mark, final);
    const { data, errors, meta } = parsed;
    const lines = hasQuotes ? countLines(pending, meta.cursor) : data.length;
    if (hasQuotes && isOpen && isStray(parsed, lines, final)) {
      context.notice(
        `quotes are read as text, since only then is every line a whole row; ${option("quote", "double")} overrides this`,
      );
      mark = "";
      return take(final);
    }
    const fault = errors.find(({ row = 0 }) => row < data.length);
    if (fault) {
      const problem = fault.code === "MissingQuotes" ? "is never closed" : "has text after its closing quote";
      throw new DataError(
        `line ${line + countLines(pending, fault.index ?? 0)}: a quoted field ${problem}; mend it, or add ${option("quote", "none")} if the file uses no quoting`,
      );
    }
    // Rows before the stray quote lost the quotes around a whole field, and a label must have one spelling.
    if (isOpen && mark === "" && pending.includes(given)) {
      for (const row of data) for (let i = 0; i < row.length; i++) row[i] = unquote(row[i], given);
    }
    line += lines;
    pending = pending.slice(meta.cursor);
    unfinished = pending.length;
    checkLength(
      unfinished,
      `the row at line ${line}${pending.includes("\n") ? ", whose quote is never closed," : ""}`,
    );
    return data;
  };
  for await (const piece of text) {
    pending += piece;
    // Waiting for the text to double keeps a very long row from being parsed once for every piece.
    if (pending.length >= 2 * unfinished) yield take(false);
  }
  yield take(false);
  yield take(true);
}

function unquote(field: string, mark: string): string {
  const isQuoted = field[0] === mark && field.indexOf(mark, 1) === field.length - 1;
  return isQuoted ? field.slice(1, -1) : field;
}

function countLines(text: string, end: number): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0 && at < end; at = text.indexOf("\n", at + 1)) count++;
  return count;
}
