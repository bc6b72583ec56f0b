/** A worker: it owns an index, so that neither a build nor a slow query holds up the page. */
import { toMetric } from "@crcp/dataset/internal";
import { type CrcpIndex, createIndex } from "@crcp/engine";
import type { Pair, RangeLike } from "@crcp/geometry";
import { rangeOf } from "../common/ranges.js";
import type { Build, Reply, Request, Service } from "./protocol.js";

/** Browsers round their clocks to 0.1 ms or more, so a query is repeated until this much time has passed. */
const MEASURABLE_MILLISECONDS = 1;
/** A first run may be mostly compiling, so it is timed only where another would hold up the page. */
const SLOW_MILLISECONDS = 8;
/** The cells of more colors would be too small to click. */
const TABLE_COLORS = 24;

let built: Build;
let index: CrcpIndex;
let range: RangeLike | undefined;

function meanTime(work: () => unknown): { milliseconds: number; runs: number } {
  const start = performance.now();
  let runs = 0;
  for (; runs === 0 || performance.now() - start < MEASURABLE_MILLISECONDS; runs++) work();
  return { milliseconds: (performance.now() - start) / runs, runs };
}

function countColors(): Uint32Array {
  const { points, colorCount } = built;
  const counts = new Uint32Array(colorCount);
  for (const point of index.pointsIn(range)) counts[points.colors[point]]++;
  return counts;
}

const service: Service = {
  build(request) {
    const { points, epsilon, lazy } = request;
    const { coords, colors, axes, metric } = points;
    const start = performance.now();
    index = createIndex({ coords, colors, dims: axes.length }, { metric: toMetric(metric), epsilon, lazy });
    built = request;
    return performance.now() - start;
  },
  enter(request) {
    range = rangeOf(request);
  },
  closest(between) {
    const ask = (): Pair | undefined => index.closestPair(range, { between });
    const start = performance.now();
    const pair = ask();
    const first = performance.now() - start;
    const { milliseconds, runs } =
      first < SLOW_MILLISECONDS ? meanTime(ask) : { milliseconds: first, runs: 1 };
    return { pair, milliseconds, runs, counts: pair ? undefined : countColors() };
  },
  topTen: (between) => index.closestPairs(range, { between, k: 10 }),
  table() {
    const counts = countColors();
    const present = [...counts.keys()]
      .filter((color) => counts[color] > 0)
      .sort((p, q) => counts[q] - counts[p]);
    const colors = present.slice(0, TABLE_COLORS);
    return {
      counts,
      present: present.length,
      colors,
      pairs: index.closestPairsByColor(range, { between: [colors, colors] }),
    };
  },
  everyColor: () => index.closestPairsByColor(range),
};

function answer([name, request]: Request): Reply {
  try {
    return { value: service[name](request as never) };
  } catch (error) {
    return { error: error instanceof Error ? error.message : String(error) };
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => postMessage(answer(data)));
