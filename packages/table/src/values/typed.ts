/** The decimals and times of typed formats, as cells. */
import type { Cell } from "../vectors/vector.js";

/** A number if a double holds all its digits, and otherwise text, so that ids and labels stay exact. */
export function fromDecimal(unscaled: bigint, scale: number): Cell {
  const digits = (unscaled < 0n ? -unscaled : unscaled).toString().padStart(scale + 1, "0");
  const point = digits.length - scale;
  const fraction = digits.slice(point).replace(/0+$/, "");
  const text = `${unscaled < 0n ? "-" : ""}${digits.slice(0, point)}${fraction && "."}${fraction}`;
  return point + fraction.length <= 15 ? Number(text) : text;
}

/** @param decimals A tick is a second divided by ten so many times. */
export function toClock(ticks: number, decimals: number): string {
  const seconds = Math.floor(ticks / 10 ** decimals);
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  const fraction = String(ticks % 10 ** decimals)
    .padStart(decimals, "0")
    .replace(/0+$/, "");
  return `${parts.map((part) => String(part).padStart(2, "0")).join(":")}${fraction && "."}${fraction}`;
}

/**
 * A date if it holds all the digits of a timestamp, and otherwise text in ISO 8601.
 * @param decimals A tick is a second divided by ten so many times.
 */
export function fromTimestamp(ticks: bigint, decimals: number): Cell {
  const nanoseconds = ticks * 10n ** BigInt(9 - decimals);
  const rest = ((nanoseconds % 1_000_000n) + 1_000_000n) % 1_000_000n;
  const date = new Date(Number((nanoseconds - rest) / 1_000_000n));
  if (rest === 0n || Number.isNaN(date.getTime())) return date;
  return `${date.toISOString().slice(0, -1)}${String(rest)
    .padStart(6, "0")
    .slice(0, decimals - 3)}Z`;
}

const POWERS = Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));

/**
 * The number of fewest decimals that rounds to this single-precision value. A file that holds 0.7 gives
 * 0.699999988079071, but 0.7 is what its writer shows and what users type.
 */
export function shortestDecimal(single: number): number {
  for (const power of POWERS) {
    const decimal = Math.round(single * power) / power;
    if (Math.fround(decimal) === single) return decimal;
  }
  return single;
}

/** The value of the 16 bits of a half-precision number. */
export function fromHalf(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  const size =
    exponent === 31
      ? fraction
        ? NaN
        : Infinity
      : 2 ** (Math.max(exponent, 1) - 15) * (fraction + Math.min(exponent, 1));
  return bits >> 15 ? -size : size;
}
