/** Reads a field where it stands in its line, which is several times quicker than cutting it out. */
const [SPACE, PLUS, MINUS, POINT, ZERO] = [..." +-.0"].map((mark) => mark.charCodeAt(0));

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
