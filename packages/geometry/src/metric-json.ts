/** Metrics as JSON text, for files, pages and threads. */
import { OptionError, show } from "./errors.js";
import { combine, greatCircle, lp, type Metric, periodic, weighted, wgs84, withinGaps } from "./metric.js";

/** A custom norm leaves only its mark: a function cannot be written down. */
export function encodeMetric(metric: Metric): string {
  return JSON.stringify(metric, (_, value) => (value === Infinity ? "Infinity" : value));
}

/** Builds the metric anew, so that whatever the text says is checked. */
export function decodeMetric(text: string): Metric {
  return rebuild(JSON.parse(text, (_, value) => (value === "Infinity" ? Infinity : value)));
}

export function hasCustomNorm(metric: Metric): boolean {
  if (metric.kind === "combine") return metric.terms.some(([, term]) => hasCustomNorm(term));
  return "metric" in metric ? hasCustomNorm(metric.metric) : metric.kind === "custom";
}

function rebuild(metric: Metric): Metric {
  switch (metric?.kind) {
    case "lp":
      return lp(metric.p);
    case "weighted":
      return weighted(rebuild(metric.metric), metric.weights);
    case "combine":
      return combine(metric.terms.map(([c, term]) => [c, rebuild(term)]));
    case "great-circle":
      return greatCircle();
    case "wgs84":
      return wgs84();
    case "periodic":
      return periodic(rebuild(metric.metric), metric.cell);
    case "within-gaps":
      return withinGaps(rebuild(metric.metric), metric.gaps);
    case "custom":
      throw new OptionError(
        "the metric holds a custom norm, which cannot be stored: pass the metric in again",
      );
    default:
      throw new OptionError(`${show((metric as Metric)?.kind)} is not a kind of metric`);
  }
}
