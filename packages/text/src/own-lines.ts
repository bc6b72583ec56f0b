/** The rows of delimited text as lines for the output: their own bytes, unless those are not safe or not regular. */
import { csvField, type Spans, withRoom } from "@crcp/table";
import type { Cutter } from "./cutter.js";
import { isInert } from "./write/csv.js";

export class OwnLines {
  private starts = new Int32Array(0);
  private ends = new Int32Array(0);
  private count = 0;
  /** The lines that were spelled anew. They are put after the block's bytes. */
  private respelled: Buffer[] = [];
  private respelledSize = 0;

  constructor(
    private readonly cutter: Cutter,
    private readonly width: number,
  ) {}

  /** Takes the row that was cut last, which lies from `start` up to `end`. */
  add(bytes: Buffer, start: number, end: number): void {
    if (this.count === this.ends.length) {
      this.starts = withRoom(this.starts, this.count + 1);
      this.ends = withRoom(this.ends, this.count + 1);
    }
    if (this.canCopy(bytes, start, end)) {
      this.starts[this.count] = start;
      this.ends[this.count++] = end;
      return;
    }
    const cells = this.cutter.cells(bytes);
    const separator = String.fromCharCode(this.cutter.separator);
    const fields = Array.from({ length: this.width }, (_, i) => csvField(cells[i] ?? "", true, separator));
    const line = Buffer.from(fields.join(separator));
    this.starts[this.count] = bytes.length + this.respelledSize;
    this.respelledSize += line.length;
    this.ends[this.count++] = bytes.length + this.respelledSize;
    this.respelled.push(line);
  }

  /** The lines since the last call. */
  take(block: Buffer): Spans {
    const { starts, ends, count, respelled } = this;
    const bytes = respelled.length > 0 ? Buffer.concat([block, ...respelled]) : block;
    [this.count, this.respelled, this.respelledSize] = [0, [], 0];
    return { bytes, starts: starts.slice(0, count), ends: ends.slice(0, count) };
  }

  private canCopy(bytes: Buffer, start: number, end: number): boolean {
    const { bounds, count, quote, stripped } = this.cutter;
    if (count !== this.width || stripped >= 0) return false;
    let at = start;
    for (let slot = 0; slot < 2 * count; slot += 2) {
      const isQuoted = bytes[at] === quote;
      // Not every reader passes over spaces around quotes.
      if (bounds[slot] !== at + Number(isQuoted)) return false;
      if (!isInert(bytes, bounds[slot], bounds[slot + 1], isQuoted)) return false;
      at = bounds[slot + 1] + Number(isQuoted) + 1;
    }
    return at === end + 1;
  }
}
