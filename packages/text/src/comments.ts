/**
 * Tells comments from rows whose first value starts with `#`, `%` or `//`. A line that reads as a whole row is
 * never dropped on a guess. It is in doubt if its first value, without the sign, is like those of the other rows.
 */

import { type Message, msg, option } from "@crcp/geometry/internal";
import type { Context } from "@crcp/table";
import { counted, DataError, isMissing, looksNumeric, quote, toLabel } from "@crcp/table";
import { type Cells, isComment, valueCount } from "./cells.js";

const SIGN = /^\s*(#+|\/\/|%+|```)\s*/;

/** `p17` and `p3` have one shape, and so have 1.5 and -20. */
function shapeOf(text: string): string {
  return looksNumeric(text) ? "0" : text.replace(/\d+/g, "0");
}

function choices(first: string): Message {
  const sign = SIGN.exec(first)?.[1].replace(/^([#%]).*/, "$1");
  return msg`${option("comment", sign)} leaves such rows out, and ${option("comment", "none")} keeps them`;
}

export class Comments {
  private readonly shapes: Set<string>;
  private readonly given: string | undefined;
  /** Whether every row starts with a sign, which then means no comment. */
  private readonly usual: boolean;
  private readonly dropped = { count: 0, first: "" };
  private readonly kept = { count: 0, first: "" };

  /**
   * @param top The first data rows.
   * @param table Its width; whether the first column is a coordinate; and whether rows can be commented out.
   */
  constructor(
    top: readonly Cells[],
    private readonly table: { width: number; startsWithAxis: boolean; isText: boolean },
    private readonly context: Context,
  ) {
    this.given = context.options.comment;
    const plain = top.filter((row) => !isComment(row));
    this.shapes = new Set(plain.map(([first]) => shapeOf(toLabel(first))));
    this.usual = plain.length === 0;
  }

  /** Whether `drops` need see this row at all. */
  suspects(row: Cells): boolean {
    const first = row[0];
    if (typeof first !== "string" || first === "") return false;
    const code = first.charCodeAt(0);
    return code === 35 || code === 37 || code === 47 || code === 96 || code <= 32 || this.given !== undefined;
  }

  drops(row: Cells, number: number): boolean {
    const { given, table } = this;
    const first = toLabel(row[0]);
    if (given !== undefined) return given !== "none" && first.startsWith(given);
    if (!isComment(row)) return false;
    const fits = row.length === table.width;
    if (valueCount(row) < 2) {
      if (!fits) return true;
      if (this.usual || !table.isText) return false;
      // A sentence that happens to have as many commas as a row.
      if (/^\S+\s/.test(first) && !row.some(isMissing)) return this.note("dropped", first);
    }
    if (!table.isText || (this.usual && fits)) return false;
    const isSentence = !fits && /^\S+\s/.test(first);
    if (table.startsWithAxis || row.length > table.width || isSentence) return this.note("dropped", first);
    // "#12" is also a way to write a number.
    if (!this.shapes.has(shapeOf(first.replace(SIGN, ""))) || /^#\d/.test(first))
      return this.note("kept", first);
    throw new DataError(
      msg`row ${number} starts with ${quote(first)}, and may be commented out; ${choices(first)}`,
      { row: number },
    );
  }

  /** After the last row. */
  report(): void {
    const { dropped, kept, context } = this;
    if (dropped.count > 0) {
      context.choice(
        msg`took ${counted(dropped.count, "line")} for comments, first ${quote(dropped.first)}; ${option("comment", "none")} keeps such lines`,
      );
    }
    if (kept.count > 0) {
      context.warn(
        msg`kept ${counted(kept.count, "row")} that may be commented out, first ${quote(kept.first)}; ${choices(kept.first)}`,
      );
    }
  }

  private note(fate: "dropped" | "kept", first: string): boolean {
    if (this[fate].count++ === 0) this[fate].first = first;
    return fate === "dropped";
  }
}
