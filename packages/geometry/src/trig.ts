/**
 * Sines and arcsines that round alike in every JavaScript engine, so that a browser and Node break ties on the globe
 * the same way. Those of `Math` may differ in the last bit. These are Taylor series in the four operations and the
 * square root, which IEEE 754 fixes, and are right to about one unit in the last place.
 */
export const DEGREE = Math.PI / 180;

/** Each coefficient is the one before it times `ratio(n)`. The first, which is 1, is left out. */
function series(length: number, ratio: (n: number) => number): Float64Array {
  let term = 1;
  return Float64Array.from({ length }, (_, i) => (term *= ratio(i + 1)));
}

/** Enough terms for angles up to 45°, and for sines up to 1/2. */
const SINE = series(8, (n) => -1 / (2 * n * (2 * n + 1)));
const COSINE = series(8, (n) => -1 / (2 * n * (2 * n - 1)));
const ARCSINE = series(24, (n) => ((2 * n - 1) * (2 * n - 1)) / (2 * n * (2 * n + 1)));
/** Below this square, four terms of a series are enough. */
const SMALL = 1 / 4096;

/** A series in `square`, less its first term. */
function tail(terms: Float64Array, square: number): number {
  let sum = 0;
  for (let i = square < SMALL ? 3 : terms.length - 1; i >= 0; i--) sum = (sum + terms[i]) * square;
  return sum;
}

function nearestRightAngles(degrees: number): number {
  const turns = Math.floor(Math.abs(degrees) / 90 + 0.5);
  return degrees < 0 ? 0 - turns : turns;
}

/** The sine of an angle plus some right angles. Whole right angles are taken off in degrees, which is exact. */
function sineAfter(degrees: number, rightAngles: number): number {
  const turns = nearestRightAngles(degrees);
  const x = (degrees - 90 * turns) * DEGREE;
  const quarter = turns + rightAngles;
  const value = quarter & 1 ? 1 + tail(COSINE, x * x) : x + x * tail(SINE, x * x);
  return quarter & 2 ? 0 - value : value;
}

export function sinDegrees(degrees: number): number {
  return sineAfter(degrees, 0);
}

/** Exactly 0 at the poles, where every longitude is one place. */
export function cosDegrees(degrees: number): number {
  return sineAfter(degrees, 1);
}

/** Writes `cosDegrees` and then `sinDegrees`, to the bit. One loop for both takes about as long as one for either. */
export function putCosineAndSine(degrees: number, into: Float64Array, at: number): void {
  const turns = nearestRightAngles(degrees);
  const x = (degrees - 90 * turns) * DEGREE;
  const square = x * x;
  let cosineTail = 0;
  let sineTail = 0;
  for (let i = square < SMALL ? 3 : SINE.length - 1; i >= 0; i--) {
    cosineTail = (cosineTail + COSINE[i]) * square;
    sineTail = (sineTail + SINE[i]) * square;
  }
  const odd = turns & 1;
  // Adding 0 turns −0 into 0.
  into[at + odd] = (1 - (turns & 2)) * (1 + cosineTail);
  into[at + 1 - odd] = (1 - ((turns + odd) & 2)) * (x + x * sineTail) + 0;
}

/** In radians, for a sine from 0 to 1. All its terms are positive, so rounding never makes it fall as the sine rises. */
export function arcsine(sine: number): number {
  if (sine <= 0.5) return sine + sine * tail(ARCSINE, sine * sine);
  return Math.PI / 2 - 2 * arcsine(Math.sqrt((1 - sine) / 2));
}

/** The angle from 0 to π that has this sine and cosine. */
export function angleOf(sine: number, cosine: number): number {
  const acute = sine < Math.abs(cosine) ? arcsine(sine) : Math.PI / 2 - arcsine(Math.abs(cosine));
  return cosine < 0 ? Math.PI - acute : acute;
}
