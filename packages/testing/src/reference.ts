/**
 * The definitions, written plainly. They share no arithmetic with `@crcp/geometry`, so a fault in
 * its kernel or its ranges cannot hide by being on both sides of a comparison.
 */
import type { Box, ColoredPoints, Metric, Norm } from "@crcp/geometry";
import { DistanceKernel } from "@crcp/geometry/internal";
import { lengthsOf, plainImages } from "./plain-images.js";
import { times } from "./random.js";

const EARTH_RADIUS = 6_371_008.8;
const DEGREE = Math.PI / 180;
const ROUNDING = 1e-10;
/** What the last bit of a difference of longitudes comes to, with a margin. */
const ROUNDING_METERS = 3e-8;
/** What wrapping into a periodic cell may lose, as a share of its size. */
const ROUNDING_CELLS = 1e-12;

export type Distance = (p: number[], q: number[]) => number;

export function isSpherical(metric: Metric): boolean {
  return metric.kind === "within-gaps"
    ? isSpherical(metric.metric)
    : metric.kind === "great-circle" || metric.kind === "wgs84";
}

/** Whether a difference on this axis can change the distance. */
export function measures(metric: Metric, axis: number): boolean {
  if (isSpherical(metric)) return axis < 2;
  if (metric.kind === "weighted" && metric.weights[axis] === 0) return false;
  return "metric" in metric ? measures(metric.metric, axis) : true;
}

export function pointAt({ coords, dims = 2 }: ColoredPoints, i: number): number[] {
  const point = [];
  for (let axis = 0; axis < dims; axis++) point.push(coords[i * dims + axis]);
  return point;
}

/** How far rounding may move a length however short it is, where an axis wraps around. */
export function slackOf(metric: Metric): number {
  if (metric.kind === "within-gaps") return slackOf(metric.metric);
  if (metric.kind !== "periodic") return isSpherical(metric) ? ROUNDING_METERS : 0;
  return ROUNDING_CELLS * Math.max(0, ...lengthsOf(metric.cell).filter(Number.isFinite));
}

/** Whether one length is at most another, but for rounding. */
export function atMost(x: number, y: number, slack: number = 0): boolean {
  return x <= y * (1 + ROUNDING) + slack;
}

/** The metric as a function. It gives Infinity for a pair that breaks a gap. */
export function plainDistance(metric: Metric, dims: number): Distance {
  if (metric.kind === "great-circle") return haversine;
  if (metric.kind === "wgs84") return geodesic(metric);
  if (metric.kind === "within-gaps") {
    const { gaps } = metric;
    const [inner, periods] = [plainDistance(metric.metric, dims), periodsOf(metric, dims)];
    return (p, q) => {
      for (let axis = 0; axis < dims; axis++) {
        if (gaps[axis] === Infinity) continue;
        const direct = Math.abs(p[axis] - q[axis]);
        const difference = direct < periods[axis] ? direct : direct % periods[axis];
        const shortest = Math.min(difference, periods[axis] - difference);
        if (shortest <= gaps[axis]) continue;
        const isClose = shortest - gaps[axis] <= 1e-15 * (Math.abs(p[axis]) + Math.abs(q[axis]));
        if (!isClose || !meetsInDecimals(p[axis], q[axis], gaps[axis], periods[axis])) return Infinity;
      }
      return inner(p, q);
    };
  }
  const norm = plainNorm(metric.kind === "periodic" ? metric.metric : metric, dims);
  const differences = times(dims, () => 0.5);
  if (metric.kind === "periodic") {
    const shorten = plainImages(metric.cell);
    return (p, q) => {
      for (let axis = 0; axis < dims; axis++) differences[axis] = p[axis] - q[axis];
      shorten(differences);
      for (let axis = 0; axis < dims; axis++) differences[axis] = Math.abs(differences[axis]);
      return norm(differences);
    };
  }
  return (p, q) => {
    for (let axis = 0; axis < dims; axis++) differences[axis] = Math.abs(p[axis] - q[axis]);
    return norm(differences);
  };
}

/** For each axis, the length after which it wraps around, or Infinity. */
function periodsOf(metric: Metric, dims: number): readonly number[] {
  if (metric.kind === "within-gaps") return periodsOf(metric.metric, dims);
  if (metric.kind === "periodic" && Array.isArray(metric.cell)) return metric.cell;
  return times(dims, (axis) => (isSpherical(metric) && axis === 0 ? 360 : Infinity));
}

/** Whether two numbers are within the gap as they are written, as 0.7 and 0.8 are within 0.1. */
function meetsInDecimals(x: number, y: number, gap: number, period: number): boolean {
  const [low, high, most, turn] = [Math.min(x, y), Math.max(x, y), gap, Math.min(period, 1e300)].map(
    (value) => {
      const [digits, exponent] = value.toExponential().split("e");
      const [whole, fraction = ""] = digits.split(".");
      return BigInt(whole + fraction) * 10n ** BigInt(350 + Number(exponent) - fraction.length);
    },
  );
  const rest = (high - low) % turn;
  return rest <= most || turn - rest <= most;
}

function plainNorm(norm: Norm, dims: number): (v: number[]) => number {
  switch (norm.kind) {
    case "lp":
      return norm.p === 2 ? euclidean : (v) => minkowski(v, norm.p);
    case "weighted": {
      const [inner, scaled] = [plainNorm(norm.metric, dims), times(dims, () => 0.5)];
      return (v) => {
        for (let axis = 0; axis < dims; axis++) scaled[axis] = v[axis] * norm.weights[axis];
        return inner(scaled);
      };
    }
    case "combine": {
      const terms = norm.terms.map(([factor, term]) => ({ factor, of: plainNorm(term, dims) }));
      return (v) => terms.reduce((sum, { factor, of }) => sum + factor * of(v), 0);
    }
    case "custom":
      return norm.norm;
  }
}

function euclidean(v: number[]): number {
  let sum = 0;
  for (let axis = 0; axis < v.length; axis++) sum += v[axis] * v[axis];
  return Math.sqrt(sum);
}

function minkowski(v: number[], p: number): number {
  let largest = 0;
  for (let axis = 0; axis < v.length; axis++) largest = Math.max(largest, v[axis]);
  if (p === Infinity || largest === 0) return largest;
  let sum = 0;
  for (let axis = 0; axis < v.length; axis++) sum += power(v[axis] / largest, p);
  return largest * power(sum, 1 / p);
}

/** `**` costs ten times as much as these cases, and the suite takes millions of powers. */
function power(x: number, p: number): number {
  if (p === 1 || x === 1) return x;
  if (p === 2 || p === 3) return p === 2 ? x * x : x * x * x;
  return p === 0.5 ? Math.sqrt(x) : x ** p;
}

/** The haversine and its complement are each a sum of squares, so neither loses digits. */
function haversine(p: number[], q: number[]): number {
  const cosines = Math.cos(p[1] * DEGREE) * Math.cos(q[1] * DEGREE);
  const east = ((p[0] - q[0]) / 2) * DEGREE;
  const near = Math.sin(((p[1] - q[1]) / 2) * DEGREE) ** 2 + cosines * Math.sin(east) ** 2;
  const far = Math.sin(((p[1] + q[1]) / 2) * DEGREE) ** 2 + cosines * Math.cos(east) ** 2;
  return 2 * EARTH_RADIUS * Math.atan2(Math.sqrt(near), Math.sqrt(far));
}

/** The one exception: this is the kernel's own distance, which `@crcp/geodesy` tests against known values. */
function geodesic(metric: Metric): Distance {
  const kernel = new DistanceKernel(metric, 2);
  const rows = new Float64Array(2 * kernel.stride);
  return (p, q) => {
    rows.set([p[0], p[1], 0, 0, 0, q[0], q[1]]);
    kernel.embed(rows, 0);
    kernel.embed(rows, kernel.stride);
    return kernel.toDistance(kernel.comparable(rows, 0, kernel.stride));
  };
}

/** The box as a test of points. */
export function plainBox(box: Box | undefined, spherical: boolean): (point: number[]) => boolean {
  if (box === undefined) return () => true;
  const { min, max } = box;
  const holdsLongitude = spherical ? plainLongitudes(min[0], max[0]) : undefined;
  return (point) => {
    for (let axis = spherical ? 1 : 0; axis < point.length; axis++) {
      if (!(min[axis] <= point[axis] && point[axis] <= max[axis])) return false;
    }
    return holdsLongitude?.(point[0]) ?? true;
  };
}

function plainLongitudes(min: number, max: number): (longitude: number) => boolean {
  const [from, to] = [min, max].map((x) => (Number.isFinite(x) ? x : Math.sign(x) * 180));
  if (to - from >= 360) return () => true;
  const [west, east] = [from, to].map(turn);
  return (longitude) => {
    const x = longitude === 180 ? -180 : longitude;
    return west <= east ? west <= x && x <= east : west <= x || x <= east;
  };
}

/** Brings a longitude into [−180, 180). One written in decimals stays so: 232.2 is −127.8. */
function turn(degrees: number): number {
  const within = degrees % 360;
  const turned = within - 360 * (+(within >= 180) - +(within < -180));
  const isDecimal = turned !== degrees && Number(degrees.toFixed(10)) === degrees;
  return isDecimal ? Number(turned.toFixed(10)) : turned;
}

/** The length of the box's closest pair, or Infinity, by trying every pair. */
export function plainOptimum(points: ColoredPoints, metric: Metric, box: Box | undefined): number {
  const { colors, dims = 2 } = points;
  const [measure, holds] = [plainDistance(metric, dims), plainBox(box, isSpherical(metric))];
  const inside: { point: number[]; color: unknown }[] = [];
  let optimum = Infinity;
  for (let i = 0; i < colors.length; i++) {
    const point = pointAt(points, i);
    if (!holds(point)) continue;
    for (const other of inside) {
      if (other.color !== colors[i]) optimum = Math.min(optimum, measure(other.point, point));
    }
    inside.push({ point, color: colors[i] });
  }
  return optimum;
}
