/** The usual spellings of numbers and times, read straight from their bytes. Any other gives NaN. */
import { textAt } from "./labels.js";

const POWERS = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const COLON = 58;
const SPACE = 32;
const LETTER_T = 84;
const LETTER_Z = 90;
/** Splits a double into two halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;

/**
 * Digits with a sign and a decimal mark, to the nearest double.
 * @param mark The byte of the decimal mark, or −1 while it is unknown.
 */
export function scanNumber(bytes: Uint8Array, start: number, end: number, mark: number): number {
  const negative = bytes[start] === MINUS;
  const first = negative ? start + 1 : start;
  let point = -1;
  let small = 0;
  for (let at = first; at < end; at++) {
    const digit = (bytes[at] - ZERO) | 0;
    if (digit >>> 0 <= 9) small = (Math.imul(small, 10) + digit) | 0;
    else if (bytes[at] === mark && point < 0) point = at;
    else return NaN;
  }
  if (end - first < (point < 0 ? 1 : 2) || end - first > 100) return NaN;
  const decimals = point < 0 ? 0 : end - point - 1;
  // A whole number and a power of ten that are both exact give a correctly rounded quotient.
  const value =
    end - first - Number(point >= 0) <= 9 ? small / POWERS[decimals] : scanLong(bytes, first, end, decimals);
  return negative ? -value : value;
}

/**
 * From 10 to 19 digits, as programs print doubles. The digits are held in two doubles, and the quotient is corrected by
 * its exact remainder. Only a value too near halfway between two doubles, or a longer one, goes through a string.
 */
function scanLong(bytes: Uint8Array, start: number, end: number, decimals: number): number {
  let high = 0;
  let low = 0;
  let lowDigits = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0) continue;
    if (high < 1e14) high = high * 10 + digit;
    else {
      low = low * 10 + digit;
      lowDigits++;
    }
  }
  if (lowDigits === 0 && decimals <= 22) return high / POWERS[decimals];
  if (lowDigits <= 4 && decimals <= 22) {
    const power = POWERS[decimals];
    const upper = high * POWERS[lowDigits];
    const quotient = upper / power;
    const product = quotient * power;
    const rest =
      upper - product + (lostIn(high, POWERS[lowDigits], upper) + low - lostIn(quotient, power, product));
    const correction = rest / power;
    const margin = quotient * 2 ** -90;
    const value = quotient + (correction - margin);
    if (value === quotient + (correction + margin)) return value;
  }
  return Number(textAt(bytes, start, end).replace(",", "."));
}

/** What rounding took from the product of `a` and `b`, by Dekker's method. */
function lostIn(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO;
  const ones = bytes[at + 1] - ZERO;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? 10 * tens + ones : NaN;
}

let lastDate = -1;
let lastStart = NaN;

/** `2024-01-31T13:05:00`, perhaps with a space for the T, with a fraction, and with Z or an offset like +01:00. */
export function scanTime(bytes: Uint8Array, start: number, end: number): number {
  const joint = bytes[start + 10];
  if (end - start < 19 || (joint !== LETTER_T && joint !== SPACE)) return NaN;
  if (bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS) return NaN;
  if (bytes[start + 13] !== COLON || bytes[start + 16] !== COLON) return NaN;
  const year = 100 * twoDigits(bytes, start) + twoDigits(bytes, start + 2);
  const month = twoDigits(bytes, start + 5);
  const day = twoDigits(bytes, start + 8);
  if ((year * 100 + month) * 100 + day !== lastDate) {
    lastDate = (year * 100 + month) * 100 + day;
    const date = new Date(Date.UTC(year, month - 1, day));
    lastStart = date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 ? date.getTime() : NaN;
  }
  const hours = twoDigits(bytes, start + 11);
  const minutes = twoDigits(bytes, start + 14);
  const seconds = twoDigits(bytes, start + 17);
  if (hours > 23 || minutes > 59 || seconds > 59) return NaN;
  let time = ((hours * 60 + minutes) * 60 + seconds) * 1000;
  let at = start + 19;
  if (at < end && bytes[at] === POINT) {
    let fraction = 0;
    for (at++; at < end && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++)
      fraction = fraction * 10 + bytes[at] - ZERO;
    const digits = at - start - 20;
    if (digits === 0 || digits > 12) return NaN;
    time += (fraction * 1000) / POWERS[digits];
  }
  if (at === end || (at === end - 1 && bytes[at] === LETTER_Z)) return lastStart + time;
  if (at !== end - 6 || bytes[at + 3] !== COLON || (bytes[at] !== PLUS && bytes[at] !== MINUS)) return NaN;
  const zoneHours = twoDigits(bytes, at + 1);
  const zoneMinutes = twoDigits(bytes, at + 4);
  if (zoneHours > 14 || zoneMinutes > 59) return NaN;
  return lastStart + time - (bytes[at] === MINUS ? -60_000 : 60_000) * (zoneHours * 60 + zoneMinutes);
}
