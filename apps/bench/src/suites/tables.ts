/** Whole tables: an answer for every point or every pair. The build is part of each time. */
import { type Counts, type CrcpIndex, createIndex, type PairColumns } from "@crcp/engine";
import {
  allPairsAsync,
  countWithinAsync,
  nearestByColorAsync,
  nearestForeignAsync,
} from "@crcp/engine/threads";
import { createWorkload, seededRandom, type Workload } from "@crcp/testing";
import { type Library, loadBaseline } from "../baseline.js";
import { faster, overBaseline, timeOver } from "../goals.js";
import { digester, PlainSearch, Sums } from "../jobs/digests.js";
import { awaited, type Digest, type Entrant, inProcess, programs, raceJob } from "../jobs/race.js";
import type { Result, Settings, Suite } from "../suite.js";

const CHECKED_COLORS = 40;

/** What a program that asks one table does. */
export function lazyIndex(data: Workload, library: Library = { createIndex }): CrcpIndex {
  return library.createIndex(data, { metric: data.metric, lazy: true });
}

/** Among evenly spread points of two colors, it gives about three pairs a point. */
export function radiusFor(size: number): number {
  return 2 / Math.sqrt(size);
}

const ONE_THREAD = "one thread";

/** The same table on two threads, with the build, beside the plain call. */
function onTwoThreads<Answer>(
  plain: Result & { digest: Digest },
  alone: Entrant,
  data: Workload,
  ask: (index: CrcpIndex, options: { threads: number }) => Promise<Answer>,
  digest: (answer: Answer) => Digest,
): Promise<Result> {
  return raceJob({
    name: `${plain.name}, two threads`,
    size: plain.size,
    own: awaited(() => ask(lazyIndex(data), { threads: 2 }), digest),
    peers: { [ONE_THREAD]: alone },
    exact: () => plain.digest,
  });
}

async function nearestForeign(settings: Settings): Promise<Result[]> {
  const size = settings.points;
  const data = createWorkload("uniform", size);
  const [digest, library] = [digester(data), await loadBaseline(settings)];
  const entrant = (of?: Library, between?: [number[], number[]]): Entrant =>
    inProcess(() => lazyIndex(data, of).nearestForeign(undefined, { between }), digest);
  const search = new PlainSearch(data);
  const plain = await raceJob({
    name: "nearestForeign, 2 colors",
    size,
    own: entrant(),
    peers: programs(["nanoflann", "pykdtree", "SciPy"], { job: "nearest-foreign" }, data, settings),
    baseline: library && entrant(library),
    exact: () => search.nearestDigest(),
  });
  // Color 1 has no partner in the second list, so both filters have the same answer.
  const filtered = search.nearestDigest(1, 0);
  const exact = (): number[] => filtered;
  return [
    plain,
    await raceJob({
      name: "nearestForeign, disjoint lists",
      size,
      own: entrant(undefined, [[0], [1]]),
      exact,
    }),
    await raceJob({
      name: "nearestForeign, overlapping lists",
      size,
      own: entrant(undefined, [[0, 1], [1]]),
      exact,
    }),
    await onTwoThreads(
      plain,
      entrant(),
      data,
      (index, how) => nearestForeignAsync(index, undefined, how),
      digest,
    ),
  ];
}

async function allPairs(settings: Settings): Promise<Result[]> {
  const size = settings.points;
  const data = createWorkload("uniform", size);
  const [digest, library, maxDistance] = [digester(data), await loadBaseline(settings), radiusFor(size)];
  const own = inProcess(() => lazyIndex(data).allPairs(undefined, { maxDistance }), digest);
  const unsorted = await raceJob({
    name: "allPairs",
    size,
    own,
    peers: programs(["SciPy", "nanoflann"], { job: "all-pairs", radius: maxDistance }, data, settings),
    exact: () => new PlainSearch(data).pairsDigest(maxDistance),
  });
  const streamed = (of?: Library): Entrant =>
    inProcess(
      () => {
        const sums = new Sums();
        let last = 0;
        for (const { a, distance } of lazyIndex(data, of).pairsWithin(undefined, { maxDistance })) {
          // A pair out of order spoils the digest.
          sums.add(a, distance < last ? NaN : distance);
          last = distance;
        }
        return sums;
      },
      (sums) => sums.digest,
    );
  const exact = (): number[] => unsorted.digest;
  return [
    unsorted,
    await raceJob({
      name: "pairsWithin",
      size,
      own: streamed(),
      baseline: library && streamed(library),
      exact,
    }),
    await onTwoThreads(
      unsorted,
      own,
      data,
      (index, how) => allPairsAsync(index, undefined, { maxDistance, ...how }),
      digest,
    ),
  ];
}

async function manyColors(settings: Settings): Promise<Result[]> {
  const size = settings.points;
  const data = createWorkload("types", size);
  return [
    await raceJob({
      name: "nearestForeign, 24 colors",
      size,
      own: inProcess(() => lazyIndex(data).nearestForeign(), digester(data)),
      peers: programs(["nanoflann"], { job: "nearest-foreign" }, data, settings),
      exact: () => new PlainSearch(data).nearestDigest(),
    }),
    await raceJob({
      name: "closestPairsByColor",
      size,
      own: inProcess(
        () => lazyIndex(data).closestPairsByColor(),
        (pairs) => pairs.map(({ distance }) => distance),
      ),
      peers: programs(["SciPy"], { job: "by-color" }, data, settings),
      exact: () => new PlainSearch(data).byColorDigest(),
      limit: 30,
    }),
  ];
}

/** The closest pair of each two of 1,000 colors that mingle, or that keep to their own tracks. */
async function thousandColors(settings: Settings): Promise<Result[]> {
  const size = settings.points;
  const [random, library] = [seededRandom(1), await loadBaseline(settings)];
  const uniform = createWorkload("uniform", size);
  const mingled = { ...uniform, colors: uniform.colors.map(() => Math.floor(1000 * random())) };
  const results: Result[] = [];
  for (const [name, data] of Object.entries({ mingled, fleet: createWorkload("fleet", size) })) {
    // A plain search of all would take minutes, so it checks the pairs among these colors.
    const isChecked = (color: unknown): boolean => (color as number) < CHECKED_COLORS;
    const entrant = (of?: Library): Entrant =>
      inProcess(
        () => lazyIndex(data, of).closestPairsByColor(),
        (pairs) => pairs.filter(({ colors }) => colors.every(isChecked)).map(({ distance }) => distance),
      );
    const { coords, colors, dims } = data;
    const exact = (): Digest =>
      new PlainSearch({
        ...data,
        coords: coords.filter((_, i) => isChecked(colors[Math.floor(i / dims)])),
        colors: colors.filter(isChecked),
      }).byColorDigest();
    const baseline = library && entrant(library);
    results.push(
      await raceJob({ name: `1,000 colors, ${name}`, size, own: entrant(), baseline, exact, limit: 30 }),
    );
  }
  return results;
}

async function nearestOfEach(settings: Settings): Promise<Result[]> {
  const size = settings.points;
  const data = createWorkload("types", size);
  const colors = [...new Set(data.colors)].sort((a, b) => a - b);
  const check = digester(data);
  const digest = (table: PairColumns): Digest => {
    check(table);
    const sums = new Map(colors.map((color) => [color, new Sums()]));
    for (let i = 0; i < table.a.length; i++)
      sums.get(data.colors[table.b[i]])?.add(table.a[i], table.distance[i]);
    return [...sums.values()].flatMap((each) => each.digest);
  };
  const exact = (): number[] => {
    const search = new PlainSearch(data);
    return colors.flatMap((color) => search.nearestDigest(color));
  };
  const own = inProcess(() => lazyIndex(data).nearestByColor(), digest);
  const peers = programs(["nanoflann", "SciPy"], { job: "nearest-each" }, data, settings);
  const plain = await raceJob({ name: "nearest of each color", size, own, peers, exact, limit: 45 });
  return [
    plain,
    await onTwoThreads(plain, own, data, (index, how) => nearestByColorAsync(index, undefined, how), digest),
  ];
}

/** The radius holds about 50 points, as 20 µm does in a tissue. */
async function counts(settings: Settings): Promise<Result[]> {
  const size = settings.points;
  const data = createWorkload("types", size);
  const radius = 2 * radiusFor(size);
  const digest = ({ a, colors, counts }: Counts): Digest => {
    const sums = colors.map(() => new Sums());
    for (let i = 0; i < counts.length; i++)
      sums[i % colors.length].add(a[Math.floor(i / colors.length)], counts[i]);
    return colors.toSorted((p, q) => +p - +q).flatMap((color) => sums[colors.indexOf(color)].digest);
  };
  const options = { radii: [radius] };
  const own = inProcess(() => lazyIndex(data).countWithin(undefined, options), digest);
  const plain = await raceJob({
    name: "countWithin",
    size,
    own,
    peers: programs(["SciPy"], { job: "count", radius }, data, settings),
    exact: () => digest(new PlainSearch(data).counts(radius)),
    limit: 45,
  });
  return [
    plain,
    await onTwoThreads(
      plain,
      own,
      data,
      (index, how) => countWithinAsync(index, undefined, { ...options, ...how }),
      digest,
    ),
  ];
}

export const tables: Suite = {
  name: "tables",
  title: "Whole tables, build included",
  tasks: (settings) =>
    Object.entries({
      nearestForeign,
      allPairs,
      "24 colors": manyColors,
      "1,000 colors": thousandColors,
      "nearest of each color": nearestOfEach,
      counts,
    }).map(([title, run]) => ({ title, run: () => run(settings) })),
  goals: (named) => [
    faster("`nearestForeign`, 2 colors", 3.5, named("nearestForeign, 2 colors"), ["nanoflann"]),
    timeOver("`nearestForeign`, 24 colors over 2", { atMost: 1.5 }, named("nearestForeign, 24 colors"), () =>
      named("nearestForeign, 2 colors"),
    ),
    timeOver(
      "`nearestForeign`, overlapping lists over disjoint ones",
      { atMost: 1.5 },
      named(/overlapping/),
      () => named(/disjoint/),
    ),
    faster("`allPairs`", 1.3, named("allPairs"), ["SciPy"]),
    overBaseline("`pairsWithin`", 2, named("pairsWithin")),
    faster("`nearestByColor`, 24 colors", 3, named("nearest of each color")),
    faster("`countWithin`, 24 colors", 4, named("countWithin")),
    overBaseline("`closestPairsByColor`, 1,000 colors", 3, named(/^1,000 colors/)),
    faster("`closestPairsByColor`", 20, named("closestPairsByColor"), ["SciPy"]),
    faster("every table, over the fastest peer", 1, named(/(?<!two threads)$/)),
    faster("two threads over one", 1.7, named(/two threads$/)),
  ],
};
