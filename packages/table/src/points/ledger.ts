/** The rows that gave no point, and why. */
import { msg, option } from "@crcp/geometry/internal";
import type { LeftOut } from "../dataset.js";
import { counted, DataError, quote } from "../errors.js";
import { type Context, Skip } from "../table.js";
import { withRoom } from "../values/columns.js";

export function noValueIn(column: string): Skip {
  return new Skip(`no value in ${quote(column)}`, true);
}

/** A row that the file itself marks as bad. It is no fault, but leaving it out changes the answer. */
export class Flagged extends Skip {
  constructor(mark: string) {
    super(msg`${mark}; ${option("keepFlagged", true)} keeps such rows`, false);
  }
}

interface Entry extends LeftOut {
  skip: Skip;
  lastRow: number;
}

export class Ledger {
  private readonly entries = new Map<string, Entry>();
  private latest: Entry | undefined;
  private idle = new Int32Array(0);
  private idleCount = 0;

  /** @param strict Whether a faulty row is an error. */
  constructor(private readonly strict = false) {}

  leaveOut(skip: Skip, row: number): void {
    const { faulty } = skip;
    if (faulty && this.strict) throw new DataError(msg`row ${row}: ${skip.reason}`, { row });
    let entry = this.latest;
    if (entry?.skip.reason !== skip.reason) {
      const reason = String(skip.reason);
      entry = this.entries.get(reason) ?? { reason, faulty, count: 0, firstRow: row, lastRow: 0, skip };
      this.entries.set(reason, entry);
      this.latest = entry;
    }
    // The points of one MultiPoint count as one row.
    if (row === entry.lastRow) return;
    entry.count++;
    entry.firstRow = Math.min(entry.firstRow, row);
    entry.lastRow = row;
    if (!faulty && !(skip instanceof Flagged)) return;
    this.idle = withRoom(this.idle, this.idleCount + 1);
    this.idle[this.idleCount++] = row;
  }

  /** How many rows were left out for a reason. */
  countOf({ reason }: Skip): number {
    return this.entries.get(String(reason))?.count ?? 0;
  }

  /** Says what was left out. A file whose chosen rows all were is refused, since no answer could be right. */
  report(points: number, context: Context): { leftOut: LeftOut[]; idleRows: Int32Array } {
    const entries = [...this.entries.values()];
    const [worst] = entries
      .filter(({ skip }) => skip.faulty || skip instanceof Flagged)
      .sort((a, b) => b.count - a.count);
    if (points === 0 && worst) {
      const row = worst.firstRow;
      throw new DataError(msg`every row is left out, as row ${row} is: ${worst.skip.reason}`, {
        row,
        code: "no-usable-row",
      });
    }
    for (const { skip, count, firstRow } of entries) {
      const rows = `left out ${counted(count, "row")}`;
      if (skip.faulty) context.warn(msg`${rows}, first row ${firstRow}: ${skip.reason}`);
      else if (skip instanceof Flagged)
        context.choice(msg`${rows}, first row ${firstRow}: ${skip.reason}`, "flagged");
      else context.notice(msg`${rows}: ${skip.reason}`);
    }
    return {
      leftOut: entries.map(({ reason, faulty, count, firstRow }) => ({ reason, faulty, count, firstRow })),
      idleRows: this.idle.slice(0, this.idleCount).sort(),
    };
  }
}
