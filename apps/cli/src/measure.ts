/** The metric that the flags and the file ask for, in the parts that the command line spells. */
import {
  type createIndex,
  greatCircle,
  lp,
  type Metric,
  OptionError,
  weighted,
  withinGaps,
} from "@crcp/engine";
import type { Axis, Dataset } from "@crcp/io";
import { counted, findColumn, quote } from "@crcp/io/internal";
import { type Flags, quantity } from "./flags.js";

export type Index = ReturnType<typeof createIndex>;

/** Weights and gaps have one entry for each stored axis. */
export interface Measure {
  /** The p of an Lp distance, "geo", or a norm that only the library can describe. */
  base: number | "geo" | Metric;
  weights?: readonly number[];
  gaps?: readonly number[];
}

/** Times are kept in milliseconds, in which gaps compare exactly, and measured in seconds. */
const SECOND = 1000;
const DURATIONS: [RegExp, number][] = [
  [/^ms$/, 1],
  [/^s(ec(ond)?s?)?$/, SECOND],
  [/^m(in(ute)?s?)?$/, 60 * SECOND],
  [/^h((ou)?rs?)?$/, 3600 * SECOND],
  [/^d(ays?)?$/, 86_400 * SECOND],
  [/^w(eeks?)?$/, 604_800 * SECOND],
];

export function toMetric({ base, weights, gaps }: Measure): Metric {
  const plain = base === "geo" ? greatCircle() : typeof base === "number" ? lp(base) : base;
  const scaled = weights ? weighted(plain, weights) : plain;
  return gaps ? withinGaps(scaled, gaps) : scaled;
}

export function fromMetric(metric: Metric): Measure {
  if (metric.kind === "within-gaps" && metric.metric.kind !== "within-gaps") {
    return { ...fromMetric(metric.metric), gaps: metric.gaps };
  }
  if (metric.kind === "weighted" && metric.metric.kind === "lp") {
    return { base: metric.metric.p, weights: metric.weights };
  }
  if (metric.kind === "great-circle") return { base: "geo" };
  return { base: metric.kind === "lp" ? metric.p : metric };
}

export function metricName({ base }: Measure): string {
  if (typeof base !== "number") return base === "geo" ? base : base.kind;
  return base === Infinity ? "linf" : base === 1 || base === 2 ? `l${base}` : `lp:${base}`;
}

/** What the flags leave unsaid comes from the saved index, if there is one. */
export function measureOf(data: Dataset, flags: Flags, saved?: Index): Measure {
  const before = saved && fromMetric(saved.metric);
  const base = flags.metric ?? before?.base ?? (data.geographic ? "geo" : 2);
  const gaps = gapsOf(data, flags, before?.gaps);
  const { coordinateAxes, axes } = data;
  if (flags.weights && flags.weights.length !== coordinateAxes.length) {
    throw new OptionError(
      `--weights needs ${counted(coordinateAxes.length, "number")}, one for each coordinate`,
    );
  }
  if (base === "geo") {
    if (flags.weights?.some((weight, i) => weight !== (coordinateAxes[i] < 2 ? 1 : 0))) {
      throw new OptionError("the geo metric takes no weights; add --metric l2 to weigh the degrees");
    }
    if (coordinateAxes.length > 2)
      data.notices.push("under geo, coordinates after the first two only filter");
    return { base, gaps };
  }
  if (before && before.base !== "geo" && !flags.weights) return { base, weights: before.weights, gaps };
  const weights = axes.map(({ name, kind }, axis) => {
    const position = coordinateAxes.indexOf(axis);
    const weight = position < 0 ? 0 : (flags.weights?.[position] ?? 1);
    if (kind === "number" || weight === 0) return weight;
    data.notices.push(`${quote(name)} counts toward distances, in seconds; --weights scales it`);
    return weight / SECOND;
  });
  return { base, weights: weights.some((weight) => weight !== 1) ? weights : undefined, gaps };
}

/** The axis of a column that a flag names. */
export function axisOf(column: string, { axes, columns }: Pick<Dataset, "axes" | "columns">): number {
  const name = columns[findColumn(column, columns)];
  const axis = axes.findIndex((candidate) => candidate.name === name);
  if (axis >= 0) return axis;
  throw new OptionError(
    `${quote(name)} is not in the saved index; build it with --where ${quote(`${name}=..`)}`,
  );
}

function gapsOf(data: Dataset, { maxGap }: Flags, before?: readonly number[]): readonly number[] | undefined {
  if (!maxGap) return before;
  const gaps = data.axes.map((_, axis) => before?.[axis] ?? Infinity);
  for (const { column, gap } of maxGap) {
    const axis = axisOf(column, data);
    // With no points there is no telling whether the column holds times.
    if (data.rows.length > 0) gaps[axis] = readGap(gap, data.axes[axis]);
  }
  return gaps;
}

function readGap(text: string, { name, kind }: Axis): number {
  const { value, unit } = quantity(text) ?? { value: NaN, unit: "?" };
  if (unit === "" && (kind === "number" || value === 0)) return value;
  const scale = kind === "number" ? undefined : DURATIONS.find(([pattern]) => pattern.test(unit))?.[1];
  // Rounding makes 4.1 minutes the whole number of milliseconds that it is.
  if (scale) return Number((value * scale).toPrecision(15));
  const wanted =
    kind === "number"
      ? "plain numbers, so the gap is a number in their unit"
      : "times, so the gap needs a unit: ms, s, min, h, d or w";
  throw new OptionError(`--max-gap cannot take ${quote(text)}: ${quote(name)} holds ${wanted}`);
}
