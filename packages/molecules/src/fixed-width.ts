/** Reads a field where it stands in its line, which is several times quicker than cutting it out. */
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/** The text in the columns `first` to `last`, counted from 1, without the spaces around it. */
export function textIn(line: string, first: number, last: number): string {
  let start = first - 1;
  let end = Math.min(last, line.length);
  while (start < end && line.charCodeAt(start) <= SPACE) start++;
  while (end > start && line.charCodeAt(end - 1) <= SPACE) end--;
  return line.slice(start, end);
}

/** A number with decimals that ends at its last column, times `factor`; or NaN. It is rounded once. */
export function decimalAt(line: string, start: number, width: number, factor = 1): number {
  const end = start + width;
  let at = start;
  while (at < end && line.charCodeAt(at) === SPACE) at++;
  const sign = line.charCodeAt(at);
  if (sign === MINUS || sign === PLUS) at++;
  let digits = 0;
  let scale = 0;
  for (; at < end; at++) {
    const code = line.charCodeAt(at);
    if (code === POINT && scale === 0) scale = 1;
    else if (code >= ZERO && code <= ZERO + 9) {
      digits = 10 * digits + (code - ZERO);
      scale *= 10;
    } else return Number.NaN;
  }
  return scale < 10 ? Number.NaN : (sign === MINUS ? -digits : digits) / (scale / factor);
}
