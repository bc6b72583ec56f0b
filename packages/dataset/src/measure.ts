/** The metric that the options and the file ask for, in the parts that people choose. */
import { greatCircle, lp, type Metric, OptionError, periodic, weighted, withinGaps } from "@crcp/geometry";
import { msg, option, wgs84 } from "@crcp/geometry/internal";
import type { Dataset } from "@crcp/io";
import { counted, quote } from "@crcp/io/portable";
import { axisOf } from "./axes.js";
import { valuesOf } from "./columns.js";
import type { Say } from "./notices.js";
import { gapsOf, periodicOf, refuse, weightsOf } from "./options/parse.js";
import type { Cell, MeasureOptions } from "./options/types.js";
import { epochUnit, quantity, readDistance, readSpan, SECOND } from "./units.js";

/** Weights, gaps and the cell's lengths have one entry for each stored axis. */
export interface Measure {
  /** The p of an Lp distance, the sphere, the ellipsoid, or a norm that has no short name. */
  base: number | "geo" | "wgs84" | Metric;
  weights?: readonly number[];
  gaps?: readonly number[];
  cell?: Cell;
}

export function toMetric({ base, weights, gaps, cell }: Measure): Metric {
  const plain =
    base === "geo" ? greatCircle() : base === "wgs84" ? wgs84() : typeof base === "number" ? lp(base) : base;
  const scaled = weights && !isOnGlobe({ base }) ? weighted(plain, weights) : plain;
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
  if (metric.kind === "wgs84") return { base: "wgs84" };
  return { base: metric.kind === "lp" ? metric.p : metric };
}

export function metricName({ base }: Pick<Measure, "base">): string {
  if (typeof base !== "number") return typeof base === "string" ? base : base.kind;
  return base === Infinity ? "linf" : base === 1 || base === 2 ? `l${base}` : `lp:${base}`;
}

export function isOnGlobe({ base }: Pick<Measure, "base">): boolean {
  return typeof base === "string";
}

/** Whether a metric that is asked for takes longitude and latitude. */
export function asksForGlobe(metric: Metric | string): boolean {
  return isOnGlobe(measureNamed(metric));
}

function readMetricName(text: string): number | "geo" | "wgs84" | undefined {
  const name = text.toLowerCase();
  if (name === "geo" || name === "wgs84") return name;
  const p = /^(?:l(1|2|inf)|lp:(.+))$/.exec(name)?.slice(1).join("") ?? "";
  if (/^inf(inity)?$/.test(p)) return Infinity;
  const parsed = quantity(p);
  return parsed?.unit === "" && parsed.value > 0 ? parsed.value : undefined;
}

function measureNamed(metric: Metric | string): Measure {
  if (typeof metric === "object" && metric !== null) return fromMetric(metric);
  return {
    base:
      readMetricName(String(metric)) ??
      refuse("metric", "l1, l2, linf, lp:P with P above 0, geo or wgs84", metric),
  };
}

/**
 * All but the periodic cell of the options, which may differ from group to group.
 * @param saved The metric of a saved index, which gives what the options leave unsaid.
 */
export function measureOf(data: Dataset, options: MeasureOptions, say: Say, saved?: Metric): Measure {
  const given = options.metric === undefined ? undefined : measureNamed(options.metric);
  const scales = weightsOf(options);
  const before = saved ? fromMetric(saved) : given;
  const base = given?.base ?? before?.base ?? (data.geographic ? "geo" : 2);
  const gaps = gapsOn(data, options, say, before?.gaps);
  const { coordinateAxes, axes } = data;
  if (scales && scales.length !== coordinateAxes.length) {
    throw new OptionError(
      msg`${option("weights")} needs ${counted(coordinateAxes.length, "number")}, one for each coordinate`,
    );
  }
  if (isOnGlobe({ base })) {
    const name = metricName({ base });
    if (scales?.some((weight, i) => weight !== (coordinateAxes[i] < 2 ? 1 : 0))) {
      throw new OptionError(
        msg`the ${name} metric takes no weights; add ${option("metric", "l2")} to weigh the degrees`,
      );
    }
    if ((periodicOf(options) ?? "none") !== "none")
      throw new OptionError(msg`the ${name} metric takes no ${option("periodic")}`);
    if (coordinateAxes.length > 2)
      say("choice", `under ${name}, coordinates after the first two only filter`);
    return { base, gaps };
  }
  const cell = periodicOf(options) === "none" ? undefined : before?.cell;
  // A saved metric, or one of the caller's own making, already says how much each axis counts.
  const settled = before && !isOnGlobe(before) && (saved || before.weights || typeof base === "object");
  if (settled && !scales) return { base, weights: before.weights, gaps, cell };
  const weights = axes.map(({ name, kind }, axis) => {
    const position = coordinateAxes.indexOf(axis);
    const weight = position < 0 ? 0 : (scales?.[position] ?? 1);
    if (kind === "number" || weight === 0) return weight;
    say("choice", msg`${quote(name)} counts toward distances, in seconds; ${option("weights")} scales it`);
    return weight / SECOND;
  });
  return { base, weights: weights.some((weight) => weight !== 1) ? weights : undefined, gaps, cell };
}

function gapsOn(
  data: Dataset,
  options: MeasureOptions,
  say: Say,
  before?: readonly number[],
): Measure["gaps"] {
  const given = gapsOf(options);
  if (given.length === 0) return before;
  const gaps = data.axes.map((_, axis) => before?.[axis] ?? Infinity);
  const named = new Set<number>();
  for (const { column, gap } of given) {
    const axis = axisOf(column, data);
    const about = data.axes[axis];
    if (named.has(axis)) throw new OptionError(msg`${option("maxGap")} names ${quote(about.name)} twice`);
    named.add(axis);
    // With no points there is no telling whether the column holds times.
    if (data.rows.length === 0) continue;
    const hasUnit = about.kind === "number" && Boolean(quantity(gap)?.unit);
    const epoch = hasUnit ? epochUnit(valuesOf(about.name, data), gap, say) : undefined;
    const isLength = hasUnit && !epoch && !data.geographic && data.unit && axis < data.coordinateAxes.length;
    gaps[axis] = isLength ? readDistance(gap, data, "maxGap") : readSpan(gap, about, "maxGap", epoch);
  }
  return gaps;
}
