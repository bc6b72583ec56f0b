/**
 * Metrics are plain, frozen descriptions, so that they can be saved and sent to a thread.
 * A `DistanceKernel` turns one into arithmetic.
 */
import { OptionError, show } from "./errors.js";
import { type Message, msg } from "./message.js";

/** A monotone norm of the absolute differences. It must not keep or change its argument. */
export type NormFunction = (differences: readonly number[]) => number;

/** A distance that depends only on the absolute differences, grows with each, and scales with them. */
export type Norm =
  | { readonly kind: "lp"; readonly p: number }
  | { readonly kind: "weighted"; readonly metric: Norm; readonly weights: readonly number[] }
  | { readonly kind: "combine"; readonly terms: readonly (readonly [number, Norm])[] }
  | { readonly kind: "custom"; readonly norm: NormFunction };

/** Two or three edges, with the angles between them in degrees: γ, or α, β and γ. */
export interface SkewedCell {
  readonly lengths: readonly number[];
  readonly angles: readonly number[];
}

/** The one to three edges along which a cell repeats, each of two or three numbers. They may point any way. */
export interface VectorCell {
  readonly vectors: readonly (readonly number[])[];
}

/** A length for each axis, Infinity where it is not periodic, or a skewed cell on the first axes. */
export type PeriodicCell = readonly number[] | SkewedCell | VectorCell;

export type Metric =
  | Norm
  | { readonly kind: "great-circle" }
  | { readonly kind: "wgs84" }
  | { readonly kind: "periodic"; readonly metric: Norm; readonly cell: PeriodicCell }
  | { readonly kind: "within-gaps"; readonly metric: Metric; readonly gaps: readonly number[] };

const NORMS: readonly unknown[] = ["lp", "weighted", "combine", "custom"];

/** The L_p distance, for any `p > 0` or `Infinity`. */
export function lp(p: number = 2): Norm {
  if (typeof p !== "number" || !(p > 0)) throw new OptionError(`lp: p must be above 0, but is ${show(p)}`);
  return Object.freeze({ kind: "lp", p });
}

/** Scales each axis before measuring. An axis of weight 0 only filters. */
export function weighted(metric: Metric, weights: ArrayLike<number>): Norm {
  return Object.freeze({
    kind: "weighted",
    metric: asNorm(metric, "weighted: the metric"),
    weights: listOf(weights, "weights").map((weight, i) => asFactor(weight, `weights[${i}]`)),
  });
}

/** The sum of `c · metric` over the terms, with every `c ≥ 0`. */
export function combine(terms: readonly (readonly [number, Metric])[]): Norm {
  if (!Array.isArray(terms) || terms.length === 0) {
    throw new OptionError(
      `combine takes a list of one or more [coefficient, metric], but got ${show(terms)}`,
    );
  }
  return Object.freeze({
    kind: "combine",
    terms: terms.map((term, i): [number, Norm] => [
      asFactor(term?.[0], `combine: the coefficient of terms[${i}]`),
      asNorm(term[1], `combine: the metric of terms[${i}]`),
    ]),
  });
}

/** A norm of your own. It must be monotone and obey the triangle inequality. */
export function customNorm(norm: NormFunction): Norm {
  if (typeof norm !== "function") throw new OptionError(`customNorm takes a function, but got ${show(norm)}`);
  return Object.freeze({ kind: "custom", norm });
}

/** Meters on the Earth's mean sphere, from longitude and latitude in degrees. Further axes only filter. */
export function greatCircle(): Metric {
  return Object.freeze({ kind: "great-circle" });
}

/** Meters along geodesics of the WGS 84 ellipsoid, from longitude and latitude in degrees. Further axes only filter. */
export function wgs84(): Metric {
  return Object.freeze({ kind: "wgs84" });
}

/** The distance to the nearest image in a periodic cell. A skewed cell needs L2. */
export function periodic(
  metric: Metric,
  cell:
    | ArrayLike<number>
    | { readonly lengths: ArrayLike<number>; readonly angles: ArrayLike<number> }
    | { readonly vectors: ArrayLike<ArrayLike<number>> },
): Metric {
  const norm = asNorm(metric, "periodic: the metric");
  if (typeof cell === "object" && cell !== null && "vectors" in cell) {
    return Object.freeze({ kind: "periodic", metric: norm, cell: { vectors: asVectors(cell.vectors) } });
  }
  if (typeof cell !== "object" || cell === null || !("lengths" in cell)) {
    const lengths = listOf(cell, "periodic: the cell").map((length, i) =>
      asEdge(length, `cell[${i}]`, Infinity),
    );
    return Object.freeze({ kind: "periodic", metric: norm, cell: lengths });
  }
  const lengths = listOf(cell.lengths, "periodic: lengths").map((length, i) =>
    asEdge(length, `lengths[${i}]`, 1e100),
  );
  const angles = listOf(cell.angles, "periodic: angles").map((angle, i) =>
    asEdge(angle, `angles[${i}]`, 180),
  );
  if (angles.length !== [0, 0, 1, 3][lengths.length] || lengths.length < 2) {
    throw new OptionError(
      `periodic: a cell has 3 lengths and 3 angles, or 2 and 1, but this has ${lengths.length} and ${angles.length}`,
    );
  }
  return Object.freeze({ kind: "periodic", metric: norm, cell: { lengths, angles } });
}

function asVectors(given: ArrayLike<unknown>): number[][] {
  const vectors = listOf(given, "periodic: vectors").map(
    (vector, i) => listOf(vector as number[], `periodic: vectors[${i}]`) as number[],
  );
  const size = vectors[0]?.length;
  const isSound = (vector: number[]): boolean => vector.length === size && vector.every(Number.isFinite);
  if ((size !== 2 && size !== 3) || vectors.length > size || !vectors.every(isSound)) {
    throw new OptionError("periodic: a cell has up to 3 vectors of 3 finite numbers, or up to 2 of 2");
  }
  for (const [i, vector] of vectors.entries())
    asEdge(Math.hypot(...vector), `the length of vectors[${i}]`, 1e100);
  return vectors;
}

function asEdge(value: unknown, name: string, most: number): number {
  if (typeof value === "number" && value >= 1e-100 && value <= most) return value;
  const range = most === Infinity ? "above 0" : `above 0 and at most ${most}`;
  throw new OptionError(`periodic: ${name} must be a number ${range}, but is ${show(value)}`);
}

/** Counts a pair only if it differs by at most `gaps[i]` on each axis `i`. `Infinity` leaves an axis free. */
export function withinGaps(metric: Metric, gaps: ArrayLike<number>): Metric {
  return Object.freeze({
    kind: "within-gaps",
    metric: asMetric(metric, "withinGaps: the metric"),
    gaps: listOf(gaps, "gaps").map((gap, i) => asNonNegative(gap, `gaps[${i}]`)),
  });
}

export function asMetric(value: unknown, name: string): Metric {
  const kind = (value as Metric | undefined)?.kind;
  if ([...NORMS, "great-circle", "wgs84", "periodic", "within-gaps"].includes(kind)) return value as Metric;
  throw new OptionError(`${name} must be a metric such as lp(2), but is ${show(value)}`);
}

export function asNonNegative(value: unknown, name: string | Message): number {
  if (typeof value === "number" && value >= 0) return value;
  throw new OptionError(msg`${name} must be a number that is not negative, but is ${show(value)}`);
}

export function asFactor(value: unknown, name: string | Message): number {
  if (value === Infinity) throw new OptionError(msg`${name} must be finite, but is Infinity`);
  return asNonNegative(value, name);
}

export function isNorm(metric: Metric): metric is Norm {
  return NORMS.includes(metric.kind);
}

function asNorm(value: unknown, name: string): Norm {
  const metric = asMetric(value, name);
  if (isNorm(metric)) return metric;
  throw new OptionError(`${name} must be a norm, but is ${metric.kind}`);
}

function listOf(values: ArrayLike<unknown>, name: string): unknown[] {
  if (typeof values === "object" && typeof values?.length === "number") return Array.from(values);
  throw new OptionError(`${name} must be a list of numbers, but is ${show(values)}`);
}
