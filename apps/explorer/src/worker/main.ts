/** The worker: it owns the index, so that neither a build nor a slow query holds up the page. */
import {
  type CrcpIndex,
  createIndex,
  greatCircle,
  lp,
  type Metric,
  weighted,
  withinGaps,
} from "@crcp/engine";
import type { MetricChoice } from "../types.js";
import type { Reply, Request, Service } from "./protocol.js";

/** Browsers round their clocks to 0.1 ms or more, so a query is repeated until this much time has passed. */
const MEASURABLE_MILLISECONDS = 1;

function metricOf({ base, weights, gaps }: MetricChoice): Metric {
  const metric = base === "geo" ? greatCircle() : weights ? weighted(lp(base), weights) : lp(base);
  return gaps ? withinGaps(metric, gaps) : metric;
}

let index: CrcpIndex;

const service: Service = {
  build({ metric, epsilon, ...points }) {
    const start = performance.now();
    index = createIndex(points, { metric: metricOf(metric), epsilon });
    return performance.now() - start;
  },
  closest({ box, between }) {
    const start = performance.now();
    const pair = index.closestPair(box, { between });
    let runs = 1;
    for (; performance.now() - start < MEASURABLE_MILLISECONDS; runs++) index.closestPair(box, { between });
    return { pair, milliseconds: (performance.now() - start) / runs, runs };
  },
  topTen: ({ box, between }) => index.closestPairs(box, { between, k: 10 }),
};

function answer([name, request]: Request): Reply {
  try {
    return { value: service[name](request as never) };
  } catch (error) {
    return { error: error instanceof Error ? error.message : String(error) };
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => postMessage(answer(data)));
