/** Numbers as bytes, spelled exactly as `String` spells them but several times as fast. */
import { lostIn } from "@crcp/table";

/** No number takes more bytes. */
export const LONGEST = 25;

const POWERS = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const double = new Float64Array(1);
const words = new Int32Array(double.buffer);
/** Far more than the rounding in the sums below, in units of the 17th digit. */
const DOUBT = 1e-6;

/** Writes a number at `start`, and gives the position after it. */
export function writeNumber(value: number, bytes: Uint8Array, start: number): number {
  const size = Math.abs(value);
  const at = value < 0 ? start + 1 : start;
  bytes[start] = MINUS;
  if ((size | 0) === size) {
    let digits = 1;
    while (size >= POWERS[digits]) digits++;
    return writeDigits(size | 0, digits, bytes, at);
  }
  const end = size >= 1e-5 && size < 1e15 ? writeShortest(size, bytes, at) : -1;
  if (end >= 0) return end;
  const text = String(value);
  for (let i = 0; i < text.length; i++) bytes[start + i] = text.charCodeAt(i);
  return start + text.length;
}

function writeDigits(whole: number, count: number, bytes: Uint8Array, start: number): number {
  for (let at = start + count - 1, rest = whole; at >= start; at--) {
    const tens = (rest / 10) | 0;
    bytes[at] = ZERO + rest - 10 * tens;
    rest = tens;
  }
  return start + count;
}

/**
 * The fewest digits that read back as the value. It is scaled, exactly, to 17 digits before the point; then 15, 16
 * and 17 of them are tried against half the gap to the next double. A close call gives −1.
 */
function writeShortest(value: number, bytes: Uint8Array, start: number): number {
  double[0] = value;
  const exponent = (words[1] >> 20) - 1023;
  // Below a power of two the gap is half as wide.
  if (words[0] === 0 && (words[1] & 0xfffff) === 0) return -1;
  let scale = 16 - Math.floor(exponent * Math.LOG10E * Math.LN2);
  if (value * POWERS[scale] >= 1e17) scale--;
  const scaled = value * POWERS[scale];
  words[0] = 0;
  words[1] = (exponent - 53 + 1023) << 20;
  const halfGap = double[0] * POWERS[scale];
  let upper = Math.floor(scaled / 1e8);
  const exact = scaled - upper * 1e8 + lostIn(value, POWERS[scale], scaled);
  let lower = 0;
  for (let unit = 100; ; unit /= 10) {
    lower = Math.floor(exact / unit + 0.5) * unit;
    const error = Math.abs(lower - exact);
    if (Math.abs(error - halfGap) < DOUBT || Math.abs(error - unit / 2) < DOUBT) return -1;
    if (error < halfGap) break;
  }
  const carry = Math.floor(lower / 1e8);
  upper += carry;
  lower -= carry * 1e8;
  if (upper < 1e8 || upper >= 1e9) return -1;

  const whole = 17 - scale;
  // The digits go where those after the point belong, and those before it are then moved up.
  const first = start + (whole > 0 ? 1 : 2 - whole);
  let end = writeDigits(lower | 0, 8, bytes, writeDigits(upper | 0, 9, bytes, first));
  if (whole > 0) for (let at = start; at < start + whole; at++) bytes[at] = bytes[at + 1];
  else for (let at = start; at < first; at++) bytes[at] = ZERO;
  bytes[start + Math.max(whole, 1)] = POINT;
  while (bytes[end - 1] === ZERO) end--;
  return bytes[end - 1] === POINT ? end - 1 : end;
}
