/** Where a tree has little to offer: under a narrow gap in time, and on many axes. The peer is a plain scan. */
import type { CrcpIndex } from "@crcp/engine";
import type { Pair, PairColumns } from "@crcp/geometry";
import { createWorkload, type Workload } from "@crcp/testing";
import { slower } from "../goals.js";
import { digester } from "../jobs/digests.js";
import { inProcess, raceJob } from "../jobs/race.js";
import { Scan } from "../peers/scan.js";
import type { Result, Suite } from "../suite.js";
import { lazyIndex } from "./tables.js";

type Pairs = Pair[] | PairColumns;

/** Each question by the index and by the scan. The points have two colors. */
function questionsFor(
  maxDistance: number,
): Record<string, [(index: CrcpIndex) => Pairs, (scan: Scan) => Pairs]> {
  return {
    closestPair: [(index) => [index.closestPair() ?? []].flat(), (scan) => scan.closestPairs(1)],
    closestPairs: [(index) => index.closestPairs(undefined, { k: 10 }), (scan) => scan.closestPairs(10)],
    closestPairsByColor: [(index) => index.closestPairsByColor(), (scan) => scan.closestPairs(1)],
    allPairs: [(index) => index.allPairs(undefined, { maxDistance }), (scan) => scan.allPairs(maxDistance)],
    pairsWithin: [
      (index) => [...index.pairsWithin(undefined, { maxDistance })],
      (scan) => scan.allPairs(maxDistance).sort((p, q) => p.distance - q.distance),
    ],
    nearestForeign: [(index) => index.nearestForeign(), (scan) => scan.nearestForeign()],
    nearest: [(index) => index.nearest(), (scan) => scan.nearestForeign()],
  };
}

async function everyQuestion(
  name: string,
  data: Workload,
  maxDistance: number,
  gap?: number,
): Promise<Result[]> {
  const digest = digester(data);
  const results: Result[] = [];
  for (const [question, [byIndex, byScan]] of Object.entries(questionsFor(maxDistance))) {
    const scan = (): Pairs => byScan(new Scan(data, gap));
    results.push(
      await raceJob({
        name: `${name}, ${question}`,
        size: data.colors.length,
        own: inProcess(() => byIndex(lazyIndex(data)), digest),
        peers: { [gap === undefined ? "double loop" : "sort by time"]: inProcess(scan, digest) },
        exact: () => digest(scan()),
      }),
    );
  }
  return results;
}

export const scans: Suite = {
  name: "scans",
  title: "Narrow gaps and many axes, build included",
  tasks: ({ points }) => [
    ...(["animals", "animals-offset"] as const).map((name) => ({
      title: name,
      run: () => everyQuestion(name, createWorkload(name, Math.ceil(points / 5)), 0.1, 1),
    })),
    ...[8, 16].map((dims) => ({
      title: `${dims} axes`,
      run() {
        // The double loop's time grows with the square of the size.
        const data = createWorkload("axes", Math.ceil(5 * Math.sqrt(points)), { dims });
        const thousandth = new Scan(data).closestPairs(1000).at(-1)?.distance ?? 1;
        return everyQuestion(`${dims} axes`, data, thousandth * (1 + 1e-9));
      },
    })),
  ],
  goals: (named) => [
    slower("`animals`, every question", 1.1, named(/^animals/)),
    slower("8 and 16 axes, every question", 1.2, named(/ axes, /)),
  ],
};
