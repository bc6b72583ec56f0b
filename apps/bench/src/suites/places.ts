/** What a live map asks, selections beside colors, and the ellipsoid beside the sphere. */
import { type CrcpIndex, createIndex, greatCircle, type Metric, type QueryOptions } from "@crcp/engine";
import { wgs84 } from "@crcp/geodesy";
import { createWorkload, queryBoxes, seededRandom, type Workload } from "@crcp/testing";
import { around } from "geokdbush";
import KDBush from "kdbush";
import { sum } from "../clock.js";
import { faster, goal, timeOver } from "../goals.js";
import { type Digest, type Entrant, inProcess, type Job, raceJob } from "../jobs/race.js";
import type { Result, Settings, Suite } from "../suite.js";

const QUERIES = 20_000;
/** Where no peer answers, brute force checks this many of the answers. */
const CHECKED = 12;

/** Points of two colors, spread evenly over the globe. */
function onGlobe(size: number, seed: number = 1): Workload {
  const data = createWorkload("uniform", size, { seed });
  const coords = data.coords.map((x, i) => (i % 2 ? (Math.asin(2 * x - 1) * 180) / Math.PI : 360 * x - 180));
  return { ...data, coords, metric: greatCircle() };
}

function kdbushOf({ coords, colors }: Workload): KDBush {
  const tree = new KDBush(colors.length);
  for (let i = 0; i < colors.length; i++) tree.add(coords[2 * i], coords[2 * i + 1]);
  return tree.finish();
}

/** Asks each query once, for a number that stands for its answer. */
function asking<Query>(queries: Query[], ask: (query: Query) => number, checked = queries.length): Entrant {
  return inProcess(
    () => queries.map(ask),
    (answers) => answers.slice(0, checked),
  );
}

/** A job of so many queries, with the time of one. */
async function raceQueries(queries: number, job: Job): Promise<Result> {
  const { digest, ...result } = await raceJob(job);
  for (const entrant of [result, ...Object.values(result.peers)]) entrant.seconds /= queries;
  return { ...result, kind: "query", queries };
}

function unasked(): never {
  throw new Error("the peer gave no answer to check against");
}

async function nearestTo({ points: size }: Settings): Promise<Result[]> {
  const data = onGlobe(size);
  const [index, tree] = [createIndex(data, { metric: data.metric }), kdbushOf(data)];
  const { coords } = onGlobe(QUERIES, 2);
  const places = Array.from({ length: QUERIES }, (_, i) => [coords[2 * i], coords[2 * i + 1]]);
  const results: Result[] = [];
  for (const k of [1, 10]) {
    const own = asking(places, (place) => sum(index.nearestTo(place, { k }).map(({ position }) => position)));
    const geokdbush = asking(places, ([x, y]) => sum(around(tree, x, y, k)));
    results.push(
      await raceQueries(QUERIES, {
        name: `nearestTo, ${k}`,
        size,
        own,
        peers: { geokdbush },
        exact: unasked,
      }),
    );
  }
  return results;
}

async function pointsIn({ points: size }: Settings): Promise<Result[]> {
  const data = createWorkload("uniform", size);
  const [index, tree] = [createIndex(data), kdbushOf(data)];
  const random = seededRandom(2);
  const results: Result[] = [];
  for (const [inside, count] of [
    [100, QUERIES],
    [10_000, QUERIES / 10],
  ]) {
    const side = Math.min(1, Math.sqrt(inside / size));
    const boxes = Array.from({ length: count }, () => {
      const [x, y] = [random() * (1 - side), random() * (1 - side)];
      return [x, y, x + side, y + side];
    });
    // The timed runs keep only each answer's length. The positions are compared afterward.
    const entrant = (ask: (box: number[]) => ArrayLike<number>): Entrant =>
      inProcess(
        () => boxes.map((box) => ask(box).length),
        (lengths) => [...lengths, ...boxes.map((box) => sum(Array.from(ask(box))))],
      );
    const own = entrant((box) => index.pointsIn(box));
    const kdbush = entrant((box) => tree.range(box[0], box[1], box[2], box[3]));
    const job = { name: `pointsIn, ${inside}`, size, own, peers: { kdbush }, exact: unasked };
    results.push({ ...(await raceQueries(count, job)), inside });
  }
  return results;
}

function raceClosest(
  name: string,
  data: Workload,
  index: CrcpIndex,
  options?: QueryOptions,
): Promise<Result> {
  const boxes = queryBoxes(data, "medium", QUERIES);
  const lengthIn = (of: CrcpIndex) => (box: (typeof boxes)[0]) =>
    of.closestPair(box, options)?.distance ?? -1;
  const exact = (): Digest =>
    boxes
      .slice(0, CHECKED)
      .map(lengthIn(createIndex(data, { metric: index.metric, structure: "brute-force" })));
  return raceQueries(QUERIES, {
    name,
    size: index.size,
    own: asking(boxes, lengthIn(index), CHECKED),
    exact,
  });
}

async function selections({ points: size }: Settings): Promise<Result[]> {
  const data = createWorkload("types", size);
  const index = createIndex(data);
  const random = seededRandom(3);
  const masks = [0, 1].map((color) => Uint8Array.from(data.colors, (own) => +(own === color)));
  const others = masks.map((mask) => mask.map(() => +(random() < 0.1)));
  const cases: [string, QueryOptions["between"]][] = [
    ["two colors", [[0], [1]]],
    ["the same by `select`", [index.select(masks[0]), index.select(masks[1])]],
    ["the same by the caller's masks", [masks[0], masks[1]]],
    ["two tenths of all colors by `select`", [index.select(others[0]), index.select(others[1])]],
  ];
  const results: Result[] = [];
  for (const [name, between] of cases) {
    index.prepare(undefined, { between });
    results.push(await raceClosest(name, data, index, { between }));
  }
  return results;
}

async function ellipsoid({ points: size }: Settings): Promise<Result[]> {
  const data = onGlobe(size);
  const table = (name: string, metric: Metric): Promise<Result> => {
    const own = inProcess(
      () => createIndex(data, { metric, lazy: true }).nearestForeign().distance,
      (distances) => Array.from(distances.subarray(0, CHECKED)),
    );
    const exact = (): Digest => {
      const plain = createIndex(data, { metric, structure: "brute-force" });
      return Array.from(data.colors.subarray(0, CHECKED), (color, i) => {
        return plain.nearestTo(plain.point(i).coords, { to: [1 - color] })[0].distance;
      });
    };
    return raceJob({ name, size, own, exact });
  };
  const results: Result[] = [];
  for (const [name, metric] of Object.entries({ greatCircle: greatCircle(), wgs84: wgs84() })) {
    results.push(await raceClosest(`${name}, closestPair`, data, createIndex(data, { metric })));
    results.push(await table(`${name}, nearestForeign`, metric));
  }
  return results;
}

export const places: Suite = {
  name: "places",
  title: "Places, selections and the ellipsoid",
  tasks: (settings) =>
    Object.entries({ nearestTo, pointsIn, selections, ellipsoid }).map(([title, run]) => ({
      title,
      run: () => run(settings),
    })),
  goals(named) {
    const byColors = (): Result[] => named("two colors");
    return [
      faster("`nearestTo`, 1 and 10 neighbors, on the globe", 3, named(/^nearestTo/)),
      faster("`pointsIn`, 100 and 10,000 points", 1, named(/^pointsIn/)),
      timeOver("a selection that is used again, over colors", { atMost: 2 }, named(/select/), byColors),
      timeOver("masks that may have changed, over colors", {}, named(/masks/), byColors),
      goal("`wgs84()` over `greatCircle()`", { atMost: 2 }, "×", named(/^wgs84/), ({ name, seconds }) => {
        const [round] = named(name.replace("wgs84", "greatCircle"));
        return round && seconds / round.seconds;
      }),
    ];
  },
};
