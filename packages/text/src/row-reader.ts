/**
 * Reads rows and judges their quotes. Many dumps use no quoting, and there a quote is part of the text. Such a file
 * shows itself where a quote would swallow lines that are each a whole row.
 */
import { msg, option } from "@crcp/geometry/internal";
import { type Context, DataError } from "@crcp/table";
import { isComment, mode, valueCount } from "./cells.js";
import { Cutter, MULTILINE, NO_QUOTE, TEXT_AFTER, UNCLOSED } from "./cutter.js";

const NEWLINE = 10;
/** An open quote above so many whole rows is not waited for. */
const PATIENCE = 50;
/** The bytes after a troubled row that must be whole rows too. */
const AHEAD = 1 << 16;

export class RowReader extends Cutter {
  /** The number of the line that the next row starts on. */
  line = 1;
  private readonly isTabs: boolean;
  /** Whether the file may still turn out to use no quoting. */
  private readonly isOpen: boolean;
  private readonly whole: WholeLines;
  private doesQuote: boolean | undefined;

  /** @param mark The quote, or "" for none. */
  constructor(
    private readonly head: string,
    separator: string,
    private readonly mark: string,
    private readonly context: Context,
  ) {
    super(separator.charCodeAt(0), mark ? mark.charCodeAt(0) : NO_QUOTE);
    this.isTabs = separator === "\t";
    this.isOpen = context.options.quote === undefined;
    this.whole = new WholeLines(head, separator, mark);
  }

  /**
   * Cuts a row, and gives the start of the next; or −1 if it needs the bytes that come after `end`.
   * @param isLast Whether none come.
   */
  read(bytes: Buffer, start: number, end: number, isLast: boolean): number {
    const next = this.cut(bytes, start, end);
    const { quotes, count } = this;
    if (
      quotes >= MULTILINE ||
      (quotes > 0 && this.isTabs && count > 1 && count < this.whole.width && this.line > 1)
    ) {
      return this.judge(bytes, start, next, end, isLast);
    }
    this.line++;
    return next;
  }

  private judge(bytes: Buffer, start: number, next: number, end: number, isLast: boolean): number {
    const { quotes, whole, context, head } = this;
    const isFaulty = quotes >= TEXT_AFTER;
    const waits = (quotes & UNCLOSED) > 0 && !isLast;
    // Elsewhere than between tabs, a quote that is not closed rightly is more often damage.
    const mayBeStray =
      this.isOpen && (this.isTabs ? !waits || countLines(bytes, start, end) > PATIENCE : !isFaulty);
    const isWhole = (to: number): boolean => whole.all(bytes.toString("utf8", start, to), this.line === 1);
    if (mayBeStray && isWhole(next)) {
      // A quoted header, or a separator in quotes, shows that the writer does quote.
      this.doesQuote ??= head.startsWith(this.mark) || !whole.all(head, true);
      if (!this.doesQuote && isWhole(bytes.indexOf(NEWLINE, Math.min(next + AHEAD, end - 1)))) {
        context.choice(
          msg`quotes are read as text, since only then is every line a whole row; ${option("quote", "double")} overrides this`,
        );
        // Earlier rows lost the quotes around a whole field, and a label must have one spelling.
        [this.stripped, this.quote] = [this.quote, NO_QUOTE];
        return this.read(bytes, start, end, isLast);
      }
      if (!isFaulty && quotes & MULTILINE) {
        throw new DataError(
          msg`line ${this.line}: a quoted field runs over lines that each look like a row; add ${option("quote", "none")} if they are rows, or ${option("quote", "double")} if not`,
        );
      }
    }
    if (waits) return -1;
    if (isFaulty) {
      const problem = quotes & UNCLOSED ? "is never closed" : "has text after its closing quote";
      throw new DataError(
        msg`line ${this.line + countLines(bytes, start, this.fault)}: a quoted field ${problem}; mend it, or add ${option("quote", "none")} if the file uses no quoting`,
      );
    }
    this.line += countLines(bytes, start, next);
    return next;
  }
}

function countLines(bytes: Buffer, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) if (bytes[at] === NEWLINE) count++;
  return count;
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
