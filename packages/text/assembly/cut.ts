/** Cuts a run of plain rows, 32 bytes at a time. Whatever it passes over is cut by src/cutter.ts, which can do it all. */
import { ENDS, OPENERS, TEXT } from "./layout";

/** A bit for each of 32 bytes that is `byte`. */
function equal(low: v128, high: v128, byte: i32): u32 {
  const wanted = i8x16.splat(<i8>byte);
  return i8x16.bitmask(i8x16.eq(low, wanted)) | (i8x16.bitmask(i8x16.eq(high, wanted)) << 16);
}

function below(low: v128, high: v128, byte: i32): u32 {
  const limit = i8x16.splat(<i8>byte);
  return i8x16.bitmask(i8x16.lt_u(low, limit)) | (i8x16.bitmask(i8x16.lt_u(high, limit)) << 16);
}

/**
 * Gives the number of rows from `start` on that have `width` fields and no quote.
 * @param inert Whether the rows must also be safe to copy to the output, by the rule of `isInert`.
 * @param secondSize With `secondByte`, tells the rows whose second field may be the header's, which end the run.
 */
export function cut(
  start: i32,
  end: i32,
  width: i32,
  separator: i32,
  quote: i32,
  inert: bool,
  secondSize: i32,
  secondByte: i32,
): i32 {
  let rows = 0;
  let rowStart = start;
  let rowEnds = ENDS;
  let out = ENDS;
  let afterDelimiter: u32 = 1;
  let inNegative: u64 = 0;
  for (let at = start; at < end; at += 32) {
    const low = v128.load(TEXT + at);
    const high = v128.load(TEXT + at + 16);
    const lineEnds = equal(low, high, 10);
    let delimiters = lineEnds | equal(low, high, separator);
    let stops = equal(low, high, quote);
    if (inert) {
      const firsts = (delimiters << 1) | afterDelimiter;
      afterDelimiter = delimiters >> 31;
      stops |= (below(low, high, 32) | equal(low, high, 0x2c) | equal(low, high, 0x3b)) & ~delimiters;
      stops |= equal(low, high, 0x7f) | equal(low, high, 0xc2) | equal(low, high, 0xe2);
      const signs =
        equal(low, high, 0x3d) | equal(low, high, 0x2b) | equal(low, high, 0x40) | equal(low, high, 32);
      stops |= firsts & (signs | equal(low, high, 0xe1) | equal(low, high, 0xe3) | equal(low, high, 0xef));
      // Adding a minus to its run of digits carries to the byte after them, which must end the field.
      const minuses = firsts & equal(low, high, 0x2d);
      const numeric = minuses | equal(low, high, 0x2e) | (below(low, high, 0x3a) & ~below(low, high, 0x30));
      const sum = <u64>numeric + <u64>minuses + inNegative;
      inNegative = sum >> 32;
      stops |= <u32>sum & ~numeric & ~delimiters;
    }
    delimiters &= (stops & (0 - stops)) - 1;
    for (; delimiters !== 0; delimiters &= delimiters - 1) {
      const bit = ctz(delimiters);
      store<i32>(out, at + bit);
      out += 4;
      if (((lineEnds >> bit) & 1) === 0) continue;
      if (out - rowEnds !== 4 * width || load<u8>(OPENERS + <i32>load<u8>(TEXT + rowStart)) === 0)
        return rows;
      const second = load<i32>(rowEnds) + 1;
      if (load<i32>(rowEnds + 4) - second === secondSize && <i32>load<u8>(TEXT + second) === secondByte)
        return rows;
      rows++;
      rowEnds = out;
      rowStart = at + bit + 1;
      if (rowStart === end) return rows;
    }
    if (stops !== 0) return rows;
  }
  return rows;
}
