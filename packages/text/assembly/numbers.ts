/** Numbers as bytes, spelled exactly as `String` spells them. */
import { POWERS } from "./layout";

const MINUS = 45;
const POINT = 46;
const ZERO = 48;
/** Far more than the rounding in the sums below, in units of the 17th digit. */
const DOUBT: f64 = 1e-6;
const LOG10_2: f64 = 0.3010299956639812;
const SPLITTER: f64 = 134_217_729;

/**
 * Spells the float64 `values` from the `first` on, and NaN as nothing. Value `i` goes into `bytes` between the
 * `offsets` number `i` and `i + 1`. Gives the first that it leaves to `String`, or else `count`.
 */
export function spell(values: i32, first: i32, count: i32, offsets: i32, bytes: i32): i32 {
  if (powerOfTen(0) === 0)
    for (let i = 0, power: f64 = 1; i <= 22; i++, power *= 10) store<f64>(POWERS + 8 * i, power);
  for (let i = first, at = bytes + load<i32>(offsets + 4 * first); i < count; i++) {
    const value = load<f64>(values + 8 * i);
    if (abs(value) >= 0) at = writeNumber(value, at);
    if (at < 0) return i;
    store<i32>(offsets + 4 * i, at - bytes, 4);
  }
  return count;
}

function powerOfTen(exponent: i32): f64 {
  return load<f64>(POWERS + 8 * exponent);
}

/** Gives the position after the number, or −1. */
function writeNumber(value: f64, start: i32): i32 {
  const size = abs(value);
  const at = value < 0 ? start + 1 : start;
  store<u8>(start, MINUS);
  if (size < 1e9 && floor(size) === size) {
    let digits = 1;
    while (size >= powerOfTen(digits)) digits++;
    return writeDigits(u32(size), digits, at);
  }
  return size >= 1e-5 && size < 1e15 ? writeShortest(size, at) : -1;
}

function writeDigits(whole: u32, count: i32, start: i32): i32 {
  for (let at = start + count - 1, rest = whole; at >= start; at--) {
    const tens = rest / 10;
    store<u8>(at, ZERO + rest - 10 * tens);
    rest = tens;
  }
  return start + count;
}

/** What rounding took from the product of `a` and `b`, by Dekker's method. */
function lostIn(a: f64, b: f64, product: f64): f64 {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/**
 * The fewest digits that read back as the value. It is scaled, exactly, to 17 digits before the point; then 15, 16
 * and 17 of them are tried against half the gap to the next double. A close call gives −1.
 */
function writeShortest(value: f64, start: i32): i32 {
  const bits = reinterpret<u64>(value);
  const exponent = i32(bits >> 52) - 1023;
  // Below a power of two the gap is half as wide.
  if (bits << 12 === 0) return -1;
  let scale = 16 - i32(floor(f64(exponent) * LOG10_2));
  if (value * powerOfTen(scale) >= 1e17) scale--;
  const scaled = value * powerOfTen(scale);
  const halfGap = reinterpret<f64>(u64(exponent - 53 + 1023) << 52) * powerOfTen(scale);
  let upper = floor(scaled / 1e8);
  const exact = scaled - upper * 1e8 + lostIn(value, powerOfTen(scale), scaled);
  let lower: f64 = 0;
  for (let unit: f64 = 100; ; unit /= 10) {
    lower = floor(exact / unit + 0.5) * unit;
    const error = abs(lower - exact);
    if (abs(error - halfGap) < DOUBT || abs(error - unit / 2) < DOUBT) return -1;
    if (error < halfGap) break;
  }
  const carry = floor(lower / 1e8);
  upper += carry;
  lower -= carry * 1e8;
  if (upper < 1e8 || upper >= 1e9) return -1;

  const whole = 17 - scale;
  // The digits go where those after the point belong, and those before it are then moved up.
  const first = start + (whole > 0 ? 1 : 2 - whole);
  let end = writeDigits(u32(lower), 8, writeDigits(u32(upper), 9, first));
  if (whole > 0) for (let at = start; at < start + whole; at++) store<u8>(at, load<u8>(at + 1));
  else for (let at = start; at < first; at++) store<u8>(at, ZERO);
  store<u8>(start + max(whole, 1), POINT);
  while (i32(load<u8>(end - 1)) === ZERO) end--;
  return i32(load<u8>(end - 1)) === POINT ? end - 1 : end;
}
