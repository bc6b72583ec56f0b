/**
 * The length of the shortest geodesic between two places on the WGS 84 ellipsoid, by Bessel's auxiliary sphere.
 *
 * There a place has its reduced latitude β, and a geodesic is a great circle that crosses the equator at the
 * azimuth α₀. Over an arc σ of that circle, which spans the longitude ω, and with h = e′² sin²β,
 *
 *     length = b ∫ √(1 + h) dσ,    longitude = ω − e² sin α₀ ∫ dσ / (1 + (1 − f) √(1 + h)).
 *
 * Both integrands are power series in sin²β, whose integrals follow one from another. The longitude rises with ω,
 * so a secant search inside a bracket finds ω for any two places, antipodes included.
 */
import { angleOf, cosDegrees, DEGREE, sinDegrees } from "./trig.js";

/** The semi-major axis in meters, the flattening, the semi-minor axis, and the squared eccentricity. */
export const A = 6_378_137;
export const F = 1 / 298.257223563;
export const B = A * (1 - F);
export const E2 = F * (2 - F);

/** The next term of each series is below a nanometer. */
const TERMS = 7;
/** In degrees. What is left of the longitude then enters the length by its derivative. */
const TOLERANCE = 1e-10;
/** Away from the antipode that leaves a nanometer if its square is below this times the sine of the arc. */
const SQUARE_TOLERANCE = 1e-12;
/** Exactly opposite latitudes leave the great circle between antipodes open. Moving one by this much settles it. */
const NUDGE = 1e-16;
/** Bisection needs fewer turns than this to get from 180° down to NUDGE times TOLERANCE. */
const MOST_TURNS = 256;

export class Geodesics {
  /** The coefficients of the two integrands. */
  private readonly ofLength = new Float64Array(TERMS);
  private readonly ofLongitude = new Float64Array(TERMS);

  constructor() {
    const { ofLength, ofLongitude } = this;
    ofLength[0] = 1;
    ofLongitude[0] = 1 / (2 - F);
    for (let n = 1; n < TERMS; n++) {
      ofLength[n] = (ofLength[n - 1] * (E2 / (1 - E2)) * (1.5 - n)) / n;
      for (let i = 1; i <= n; i++) ofLongitude[n] -= ((1 - F) * ofLength[i] * ofLongitude[n - i]) / (2 - F);
    }
  }

  /** In meters, from degrees. The longitudes are 0 to 180 apart, and the two places differ. */
  length(latitude: number, other: number, longitudeGap: number): number {
    const { ofLength, ofLongitude } = this;
    const south = Math.min(latitude, other);
    const north = Math.max(latitude, other);
    const z1 = (1 - F) * sinDegrees(south);
    const z2 = (1 - F) * sinDegrees(north);
    const r1 = cosDegrees(south);
    const r2 = cosDegrees(north);
    const norm1 = Math.sqrt(z1 * z1 + r1 * r1);
    const norm2 = Math.sqrt(z2 * z2 + r2 * r2);
    const sin1 = z1 / norm1;
    const cos1 = r1 / norm1;
    const sin2 = z2 / norm2;
    const cos2 = r2 / norm2;
    const exactSum = sin1 * cos2 + cos1 * sin2;
    const sinSum = Math.abs(exactSum) < NUDGE ? NUDGE : exactSum;
    // The unknown is u = 180° − ω, which keeps its digits near the antipode.
    const wanted = 180 - longitudeGap;
    let low = 0;
    let high = wanted;
    let u = wanted;
    let lastU = 0;
    let lastExcess = 0;
    for (let turn = 0; ; turn++) {
      const half = sinDegrees(u / 2);
      const versine = 2 * half * half;
      const eastward = cos2 * sinDegrees(u);
      const northward = sinSum - sin1 * cos2 * versine;
      const sinArc = Math.sqrt(eastward * eastward + northward * northward);
      const cosArc = sin1 * sin2 + cos1 * cos2 * (versine - 1);
      const sinAzimuth = (cos1 * eastward) / sinArc;
      // At each end, sin β times its derivative along the arc. Each term raises the power of sin β by two.
      const slope = (cos1 * northward) / sinArc;
      let atStart = sin1 * slope;
      let atEnd = sin2 * (slope * cosArc - sin1 * sinArc);
      const amplitude = sin1 * sin1 + slope * slope;
      const arc = angleOf(sinArc, cosArc);
      let integral = arc;
      let length = integral;
      let lag = integral * ofLongitude[0];
      for (let n = 1; n < TERMS; n++) {
        integral = ((2 * n - 1) * amplitude * integral - (atEnd - atStart)) * (0.5 / n);
        length += ofLength[n] * integral;
        lag += ofLongitude[n] * integral;
        atStart *= sin1 * sin1;
        atEnd *= sin2 * sin2;
      }
      const excess = wanted - u - (E2 * sinAzimuth * lag) / DEGREE;
      const isFar = cosArc < -0.9;
      const isClose = isFar ? Math.abs(excess) <= TOLERANCE : excess * excess <= SQUARE_TOLERANCE * sinArc;
      if (isClose || turn === MOST_TURNS) return B * length - A * sinAzimuth * excess * DEGREE;
      if (excess > 0) low = u;
      else high = u;
      // The first step is Newton's, with the rate at which sin α₀ times the arc grows.
      const rate = (cos1 * cos2 * (versine - 1) * arc + sinAzimuth ** 2 * (sinArc - arc * cosArc)) / sinArc;
      const gradient =
        turn > 0 ? (lastExcess - excess) / (u - lastU) : isFar ? 1 : 1 - (E2 * lag * rate) / arc;
      const next = u + excess / gradient;
      lastU = u;
      lastExcess = excess;
      // Should the secant stall, every other turn halves the bracket.
      u = next > low && next < high && (turn < 6 || turn % 2 === 1) ? next : (low + high) / 2;
    }
  }
}
