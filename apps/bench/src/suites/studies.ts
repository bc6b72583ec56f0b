/** Tables with many groups, regions or colors, most at two sizes. Their time should follow their input and output. */
import { nearestSummary, nearestTable, pairTable } from "@crcp/dataset";
import { findNeighbors, Study } from "@crcp/dataset/internal";
import { distance, greatCircle, lp, type Metric, periodic } from "@crcp/geometry";
import { type Dataset, readPoints } from "@crcp/io";
import { createWorkload, seededRandom } from "@crcp/testing";
import { sum } from "../clock.js";
import { faster, timeOver } from "../goals.js";
import { PlainSearch, Sums } from "../jobs/digests.js";
import { awaited, type Digest, type Entrant, programs, raceJob } from "../jobs/race.js";
import type { Result, Settings, Suite } from "../suite.js";

interface Case<Rows> {
  ask(): Promise<Rows>;
  /** A sample of the answer, and the same by trying every pair. */
  sample(rows: Rows): Digest;
  exact(): Digest;
}

const SAMPLE = 20;
const LARGER = " at ten times the size";

function table(size: number, header: string, row: (random: () => number, i: number) => unknown[]): Buffer {
  const random = seededRandom(1);
  return Buffer.from([header, ...Array.from({ length: size }, (_, i) => row(random, i).join())].join("\n"));
}

/** The distance from a point to the nearest other that passes a test. */
function nearestTo(
  { coords, dims, rows }: Dataset,
  a: number,
  counts: (b: number) => boolean,
  metric: Metric = lp(2),
): number {
  const at = (i: number): Float64Array => coords.subarray(i * dims, (i + 1) * dims);
  return rows.reduce(
    (least, _, b) => (b !== a && counts(b) ? Math.min(least, distance(at(a), at(b), metric)) : least),
    Infinity,
  );
}

/** A hundred points to a group, and about sixty to a tile or a polygon. */
async function groupsInRegions(
  size: number,
  kind: "grid" | "regions",
): Promise<Case<Awaited<ReturnType<typeof nearestTable>>>> {
  const side = Math.ceil(Math.sqrt(size / 62.5));
  const text = table(size, "x,y,type,site", (random, i) => [
    side * random(),
    side * random(),
    i % 3,
    Math.floor(i / 100),
  ]);
  const data = await readPoints(text, { color: "type", by: "site" });
  const polygons = Array.from({ length: side * side }, (_, i) => {
    const [x, y] = [i % side, Math.floor(i / side)];
    return {
      type: "Polygon" as const,
      coordinates: [
        [
          [x, y],
          [x + 1.2, y],
          [x + 1, y + 1],
          [x, y + 1],
          [x, y],
        ],
      ],
    };
  });
  const counts = (a: number) => (b: number) => b < 100 && data.colors[a] !== data.colors[b];
  return {
    ask: () =>
      nearestTable(data, kind === "grid" ? { grid: [1] } : { regions: { kind: "polygons", polygons } }),
    sample: (rows) => [rows.length, ...rows.slice(0, SAMPLE).map((row) => Number(row.nearest_distance))],
    exact: () => [size, ...Array.from({ length: SAMPLE }, (_, a) => nearestTo(data, a, counts(a)))],
  };
}

/** About eight points lie within 5 km of each, whatever the size. The table has as many rows as there are points. */
async function manyColors(size: number): Promise<Case<Awaited<ReturnType<typeof nearestSummary>>>> {
  const [side, colors] = [28 * Math.sqrt(size / 1e6), Math.ceil(Math.sqrt(size))];
  const data = await readPoints(
    table(size, "lon,lat,species", (random, i) => [side * random(), side * random(), i % colors]),
  );
  const own = [...data.rows.keys()].filter((i) => i % colors === 0);
  const isNear = (a: number, b: number): boolean =>
    b % colors < SAMPLE && Math.abs(data.coords[2 * a + 1] - data.coords[2 * b + 1]) < 0.05;
  return {
    ask: () => nearestSummary(data, { maxDistance: "5km" }),
    sample: (rows) => rows.slice(0, Math.min(SAMPLE, colors)).map(({ n }) => n),
    exact: () => {
      const counts = new Array<number>(Math.min(SAMPLE, colors)).fill(0);
      for (const a of own) {
        const found = new Set<number>();
        for (let first = 0; first < size; first += colors) {
          for (let b = first; b < Math.min(size, first + counts.length); b++) {
            const at = (i: number): Float64Array => data.coords.subarray(2 * i, 2 * i + 2);
            if (a !== b && isNear(a, b) && distance(at(a), at(b), greatCircle()) <= 5000)
              found.add(b % colors);
          }
        }
        for (const color of found) counts[color]++;
      }
      return counts;
    },
  };
}

/** Frames of a hundred atoms, each in a cell of its own. The reading is timed too. */
async function periodicFrames(size: number): Promise<Case<Awaited<ReturnType<typeof pairTable>>>> {
  const random = seededRandom(1);
  const edge = (frame: number): number => 3 + (frame % 100) / 1000;
  const atom = (i: number): string =>
    `${String(i + 1).padStart(5)}${(i % 2 ? "SOL" : "LIG").padEnd(5)}${"C".padStart(5)}${String(i + 1).padStart(5)}${[0, 1, 2].map(() => (3 * random()).toFixed(3).padStart(8)).join("")}`;
  const frames = Array.from({ length: Math.ceil(size / 100) }, (_, frame) =>
    [
      "frame",
      100,
      ...Array.from({ length: 100 }, (_, i) => atom(i)),
      edge(frame).toFixed(5).padStart(10).repeat(3),
      "",
    ].join("\n"),
  );
  const read = (text: string): Promise<Dataset> =>
    readPoints(Buffer.from(text), { color: "residue", by: "model" });
  const text = frames.join("");
  const first = await Promise.all(frames.slice(0, 3).map(read));
  return {
    ask: async () => pairTable(await read(text), { periodic: "cell" }),
    sample: (rows) => [rows.length, ...rows.slice(0, first.length).map((row) => Number(row.distance))],
    exact: () => [
      frames.length,
      ...first.map((data, frame) => {
        const metric = periodic(lp(2), new Array(3).fill(10 * edge(frame)));
        return Math.min(
          ...Array.from(data.colors, (color, a) =>
            nearestTo(data, a, (b) => data.colors[b] !== color, metric),
          ),
        );
      }),
    ],
  };
}

/** Each point's nearest of each of 24 colors, as the command's two tables, beside the bare search by nanoflann. */
async function everyColor(settings: Settings): Promise<Result[]> {
  const points = createWorkload("types", settings.points);
  const { coords, colors } = points;
  const size = colors.length;
  const data = await readPoints(
    table(size, "x,y,type", (_, i) => [coords[2 * i], coords[2 * i + 1], colors[i]]),
  );
  const types = [...new Set(colors)].sort((a, b) => a - b);
  const { nanoflann } = programs(["nanoflann"], { job: "nearest-each" }, points, settings);
  const exact = (): Digest => {
    const search = new PlainSearch(points);
    return types.flatMap((type) => search.nearestDigest(type));
  };
  const options = { toEach: true };
  const toEach = awaited(
    async () => findNeighbors(await Study.open(data, {}), options),
    ({ fields, columns }) =>
      types.flatMap((type) => {
        const name = `distance_${type}`;
        const own = columns(
          colors.map((_, i) => i),
          (each) => each === name,
        )[fields.findIndex((field) => field.name === name)];
        const sums = new Sums();
        for (const [i, length] of (own as Float64Array).entries()) if (length >= 0) sums.add(i, length);
        return sums.digest;
      }),
  );
  // A summary can show only each color's number of neighbors, and the sum of their distances.
  const totals = (digest: Digest): Digest =>
    types.flatMap((_, i) => {
      const [count, ...sums] = digest.slice(
        (i * digest.length) / types.length,
        ((i + 1) * digest.length) / types.length,
      );
      return [count, sum(sums)];
    });
  const summary = awaited(
    () => nearestSummary(data),
    (rows) =>
      types.flatMap((type) => {
        const own = rows.filter(({ to }) => to === String(type));
        return [sum(own.map(({ n }) => n)), sum(own.map(({ n, mean }) => n * (mean ?? 0)))];
      }),
  );
  const inTotals: Entrant = async (limit) => {
    const finish = await nanoflann(limit);
    return finish && { ...finish, digest: finish.digest && totals(finish.digest) };
  };
  return [
    await raceJob({
      name: "to each of 24 colors",
      size,
      own: toEach,
      peers: { nanoflann },
      exact,
      limit: 45,
    }),
    await raceJob({
      name: "summary of 24 colors",
      size,
      own: summary,
      peers: { nanoflann: inTotals },
      exact: () => totals(exact()),
      limit: 45,
    }),
  ];
}

const CASES: Record<string, (size: number) => Promise<Case<unknown>>> = {
  "nearest, by groups in a grid": (size) => groupsInRegions(size, "grid"),
  "nearest, by groups in polygons": (size) => groupsInRegions(size, "regions"),
  "summary of many colors within 5 km": manyColors,
  "closest pair of each periodic frame": periodicFrames,
};

async function measure(name: string, size: number, { ask, sample, exact }: Case<unknown>): Promise<Result[]> {
  return [await raceJob({ name, size, own: awaited(ask, sample), exact })];
}

export const studies: Suite = {
  name: "studies",
  title: "Many groups, regions and colors",
  tasks: (settings) => [
    ...Object.entries(CASES).flatMap(([name, make]) =>
      [Math.ceil(settings.points / 10), settings.points].map((size, larger) => {
        const title = larger ? name + LARGER : name;
        return { title, run: async () => measure(title, size, await make(size)) };
      }),
    ),
    { title: "24 colors", run: () => everyColor(settings) },
  ],
  goals: (named) => [
    ...Object.keys(CASES).map((name) =>
      timeOver(name + LARGER, { atMost: 15 }, named(name + LARGER), () => named(name)),
    ),
    faster("`--to-each` and `--summary`, 24 colors", 3, named(/of 24 colors$/)),
  ],
};
