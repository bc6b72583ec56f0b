/** The rows of delimited text as lines for the output: their own bytes, unless those are not safe or not regular. */
import { csvField } from "@crcp/table";
import type { Cutter } from "./cutter.js";
import { isInert } from "./write/csv.js";

/** The row that was cut last, spelled anew; or nothing if its bytes from `start` up to `end` can be copied. */
export function respelled(
  cutter: Cutter,
  width: number,
  bytes: Buffer,
  start: number,
  end: number,
): Buffer | undefined {
  if (canCopy(cutter, width, bytes, start, end)) return undefined;
  const cells = cutter.cells(bytes);
  const separator = String.fromCharCode(cutter.separator);
  const fields = Array.from({ length: width }, (_, i) => csvField(cells[i] ?? "", true, separator));
  return Buffer.from(fields.join(separator));
}

function canCopy(
  { bounds, count, quote, stripped }: Cutter,
  width: number,
  bytes: Buffer,
  start: number,
  end: number,
): boolean {
  if (count !== width || stripped >= 0) return false;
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
