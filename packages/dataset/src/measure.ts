/** The metric that the options and the file ask for, in the parts that people choose. */
import { greatCircle, lp, type Metric, OptionError, periodic, weighted, withinGaps } from "@crcp/geometry";
import type { Dataset } from "@crcp/io";
import { counted, option, quote } from "@crcp/io/portable";
import { axisOf } from "./axes.js";
import { type Amount, quantity, readSpan, SECOND } from "./units.js";

export type Cell =
  readonly number[] | { readonly lengths: readonly number[]; readonly angles: readonly number[] };

export interface MeasureOptions {
  /** A metric, or `"l1"`, `"l2"`, `"linf"`, `"lp:P"` or `"geo"`. Default: geo for longitude and latitude, else L2. */
  metric?: Metric | string;
  /** One for each coordinate. 0 makes it a filter only, and times count in seconds. */
  weights?: readonly number[];
  /** For some axes by name, the most that a pair may differ by: `{ timestamp: "10min" }`. */
  maxGap?: Readonly<Record<string, Amount>>;
  /** `"cell"` for the file's own periodic cell, or one as `periodic` takes it, for the coordinates alone. */
  periodic?: "cell" | Cell;
}

/** Weights, gaps and the cell's lengths have one entry for each stored axis. */
export interface Measure {
  /** The p of an Lp distance, "geo", or a norm that has no short name. */
  base: number | "geo" | Metric;
  weights?: readonly number[];
  gaps?: readonly number[];
  cell?: Cell;
}

export function toMetric({ base, weights, gaps, cell }: Measure): Metric {
  const plain = base === "geo" ? greatCircle() : typeof base === "number" ? lp(base) : base;
  const scaled = weights && base !== "geo" ? weighted(plain, weights) : plain;
  const wrapped = cell ? periodic(scaled, cell) : scaled;
  return gaps ? withinGaps(wrapped, gaps) : wrapped;
}

export function fromMetric(metric: Metric): Measure {
  if (metric.kind === "within-gaps" && metric.metric.kind !== "within-gaps") {
    return { ...fromMetric(metric.metric), gaps: metric.gaps };
  }
  if (metric.kind === "periodic") return { ...fromMetric(metric.metric), cell: metric.cell as Cell };
  if (metric.kind === "weighted" && metric.metric.kind === "lp") {
    return { base: metric.metric.p, weights: metric.weights };
  }
  if (metric.kind === "great-circle") return { base: "geo" };
  return { base: metric.kind === "lp" ? metric.p : metric };
}

export function metricName({ base }: Pick<Measure, "base">): string {
  if (typeof base !== "number") return base === "geo" ? base : base.kind;
  return base === Infinity ? "linf" : base === 1 || base === 2 ? `l${base}` : `lp:${base}`;
}

export function readMetricName(text: string): number | "geo" | undefined {
  const name = text.toLowerCase();
  if (name === "geo") return name;
  const p = /^(?:l(1|2|inf)|lp:(.+))$/.exec(name)?.slice(1).join("") ?? "";
  if (/^inf(inity)?$/.test(p)) return Infinity;
  const parsed = quantity(p);
  return parsed?.unit === "" && parsed.value > 0 ? parsed.value : undefined;
}

function namedMeasure(text: string): Measure {
  const base = readMetricName(text);
  if (base) return { base };
  throw new OptionError(
    `${option("metric")} must be l1, l2, linf, lp:P with P above 0, or geo, but is ${quote(text)}`,
  );
}

/**
 * All but the periodic cell of the options, which may differ from group to group.
 * @param saved The metric of a saved index, which gives what the options leave unsaid.
 */
export function measureOf(
  data: Dataset,
  options: MeasureOptions,
  notice: (message: string) => void,
  saved?: Metric,
): Measure {
  const { metric } = options;
  const given: Measure | undefined =
    typeof metric === "string" ? namedMeasure(metric) : metric && fromMetric(metric);
  const before = saved ? fromMetric(saved) : given;
  const base = given?.base ?? before?.base ?? (data.geographic ? "geo" : 2);
  const gaps = gapsOf(data, options, before?.gaps);
  const { coordinateAxes, axes } = data;
  if (options.weights && options.weights.length !== coordinateAxes.length) {
    throw new OptionError(
      `${option("weights")} needs ${counted(coordinateAxes.length, "number")}, one for each coordinate`,
    );
  }
  if (base === "geo") {
    if (options.weights?.some((weight, i) => weight !== (coordinateAxes[i] < 2 ? 1 : 0))) {
      throw new OptionError(
        `the geo metric takes no weights; add ${option("metric", "l2")} to weigh the degrees`,
      );
    }
    if (options.periodic) throw new OptionError(`the geo metric takes no ${option("periodic")}`);
    if (coordinateAxes.length > 2) notice("under geo, coordinates after the first two only filter");
    return { base, gaps };
  }
  const cell = before?.cell;
  // A saved metric, or one of the caller's own making, already says how much each axis counts.
  const settled = before && before.base !== "geo" && (saved || before.weights || typeof base === "object");
  if (settled && !options.weights) return { base, weights: before.weights, gaps, cell };
  const weights = axes.map(({ name, kind }, axis) => {
    const position = coordinateAxes.indexOf(axis);
    const weight = position < 0 ? 0 : (options.weights?.[position] ?? 1);
    if (kind === "number" || weight === 0) return weight;
    notice(`${quote(name)} counts toward distances, in seconds; ${option("weights")} scales it`);
    return weight / SECOND;
  });
  return { base, weights: weights.some((weight) => weight !== 1) ? weights : undefined, gaps, cell };
}

function gapsOf(data: Dataset, { maxGap }: MeasureOptions, before?: readonly number[]): Measure["gaps"] {
  if (!maxGap) return before;
  const gaps = data.axes.map((_, axis) => before?.[axis] ?? Infinity);
  for (const [column, gap] of Object.entries(maxGap)) {
    const axis = axisOf(column, data);
    // With no points there is no telling whether the column holds times.
    if (data.rows.length > 0) gaps[axis] = readSpan(gap, data.axes[axis], "maxGap");
  }
  return gaps;
}
