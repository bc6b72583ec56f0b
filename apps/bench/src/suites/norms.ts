/** Other distances against plain L2, each in a process of its own. */
import { lp, type Metric, periodic, weighted } from "@crcp/geometry";
import { createWorkload, type Workload } from "@crcp/testing";
import { faster, timeOver } from "../goals.js";
import { digester, PlainSearch } from "../jobs/digests.js";
import { inProcess, programs, raceJob } from "../jobs/race.js";
import { raceIndexes } from "../queries/arena.js";
import { boxCourse } from "../queries/courses.js";
import type { Result, Settings, Suite, Task } from "../suite.js";
import { lazyIndex, radiusFor } from "./tables.js";

/** Atoms in a cubic ångström of water. */
const WATER = 0.1003;

/** Queries and whole tables on `uniform`, under one metric. */
function under(name: string, metric: () => Metric, settings: Settings): Task {
  const run = async (): Promise<Result[]> => {
    const size = Math.ceil(settings.points / 2);
    const data = { ...createWorkload("uniform", size), metric: metric() };
    const courses = (["small", "medium", "large"] as const).map((shape) => boxCourse(data, shape));
    const results = await raceIndexes(
      data,
      [{ name, courses, withPeers: false, withBaseline: false }],
      settings,
    );
    const [digest, search, maxDistance] = [digester(data), new PlainSearch(data), radiusFor(size)];
    return [
      ...results,
      await raceJob({
        name: `${name}, nearestForeign`,
        size,
        own: inProcess(() => lazyIndex(data).nearestForeign(), digest),
        exact: () => search.nearestDigest(),
      }),
      await raceJob({
        name: `${name}, allPairs`,
        size,
        own: inProcess(() => lazyIndex(data).allPairs(undefined, { maxDistance }), digest),
        exact: () => search.pairsDigest(maxDistance),
      }),
    ];
  };
  return { title: name, run };
}

function overL2(
  what: string,
  results: Result[],
  named: (name: string) => Result[],
): ReturnType<typeof timeOver> {
  return timeOver(`${what}, over plain L2`, { atMost: 1.5 }, results, ({ name }) =>
    named(name.replace(/^[^,:]+/, "L2")),
  );
}

async function contacts(settings: Settings): Promise<Result[]> {
  const size = settings.points;
  const [cell, radius] = [Math.fround(Math.cbrt(size / WATER)), 3.5];
  const unit = createWorkload("uniform", size, { dims: 3 });
  // MDAnalysis holds coordinates in float32.
  const coords = unit.coords.map((x) => Math.fround(x * cell));
  const data: Workload = { ...unit, coords, metric: periodic(lp(2), [cell, cell, cell]) };
  const total = ([count, ...sums]: number[]): number[] => [count, sums.reduce((sum, x) => sum + x)];
  const digest = digester(data);
  return [
    await raceJob({
      name: "contacts",
      size,
      own: inProcess(
        () => lazyIndex(data).allPairs(undefined, { maxDistance: radius }),
        (pairs) => total(digest(pairs)),
      ),
      peers: programs(["MDAnalysis"], { job: "contacts", radius, cell }, data, settings),
      exact: () => total(new PlainSearch(data).pairsDigest(radius)),
      // Its rounding decides a few pairs at the cutoff the other way.
      tolerance: 1e-5 + 3 / size,
    }),
  ];
}

export const periodicCells: Suite = {
  name: "periodic",
  title: "Periodic cells",
  tasks: (settings) => [
    under("L2", () => lp(2), settings),
    under("periodic", () => periodic(lp(2), [1, 1]), settings),
    { title: "contacts", run: () => contacts(settings) },
  ],
  goals: (named) => [
    overL2("periodic queries", named(/^periodic, (small|medium|large)/), named),
    overL2("periodic whole tables", named(/^periodic, (nearestForeign|allPairs)/), named),
    faster("all contacts within 3.5 Å at water's density", 2, named("contacts")),
  ],
};

const NORMS = { L2: lp(2), L1: lp(1), "L∞": lp(Infinity), weighted: weighted(lp(2), [1, 2]) };

export const norms: Suite = {
  name: "norms",
  title: "L1, L∞ and weighted L2",
  optional: true,
  tasks: (settings) => Object.entries(NORMS).map(([name, norm]) => under(name, () => norm, settings)),
  goals: (named) => [
    overL2("builds", named(/^(?!L2).*: build/), named),
    overL2("queries and whole tables", named(/^(?!L2).*, /), named),
  ],
};
