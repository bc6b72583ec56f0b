import { createWorkload } from "@crcp/testing";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { ball, createIndex, customNorm, LimitError, OptionError, UnsupportedError } from "../src/index.js";
import { Crew } from "../src/threads/crew.js";
import {
  allPairsAsync,
  closestPairsByColorAsync,
  countWithinAsync,
  nearestAsync,
  nearestByColorAsync,
  nearestForeignAsync,
  WorkerError,
} from "../src/threads/index.js";
import { Runner } from "../src/threads/runs.js";

let workers = [];
let runsOfWorkers = 0;
const track = (worker) => {
  workers.push(worker);
  worker.on("message", ({ outcome }) => {
    runsOfWorkers += outcome?.last.runs ?? 0;
  });
};
beforeEach(() => {
  workers = [];
  runsOfWorkers = 0;
  process.on("worker", track);
});
afterEach(async () => {
  process.off("worker", track);
  vi.restoreAllMocks();
  await Crew.hire(2).close();
});

/** A thread that has ended has the id −1. */
const running = () => workers.filter((worker) => worker.threadId !== -1);

const { turn } = Runner.prototype;

/** Holds the caller's thread back in each task, until a worker has taken a run. */
function withWorker(options) {
  vi.spyOn(Runner.prototype, "turn").mockImplementation(function (milliseconds) {
    return Atomics.wait(this.runs.next, 0, 0, 5) === "timed-out"
      ? { finished: [] }
      : turn.call(this, milliseconds);
  });
  return { ...options, threads: 2 };
}

const bytes = (columns) =>
  Object.values(columns).map((column: Int32Array) => Buffer.from(column.buffer).toString("latin1"));
const sorted = ({ a, b, distance }) =>
  Array.from(a, (_, i) => `${a[i]} ${b[i]} ${distance[i]}`)
    .sort()
    .join();
const points = createWorkload("clusters", 30_000);
const even = (i) => i % 2 === 0;
const between = [
  [0, 1, 2, 3, 4, 5, 6, 7],
  [4, 5, 6, 7, 8, 9, 10, 11, 12],
];

test.each([
  ["allPairs", allPairsAsync, { maxDistance: 0.003, between, ordered: true }, sorted],
  ["nearest", nearestAsync, { k: 3, to: [1, 2] }, bytes],
  ["nearestForeign", nearestForeignAsync, { between, maxDistance: 0.05 }, bytes],
  ["nearestByColor", nearestByColorAsync, { from: even, to: between[0] }, bytes],
  ["nearestByColor", nearestByColorAsync, { only: even, maxDistance: 0.01 }, bytes],
  [
    "countWithin",
    countWithinAsync,
    { radii: [0.01, 0.002], to: even },
    ({ a, counts }) => bytes({ a, counts }),
  ],
  [
    "closestPairsByColor",
    closestPairsByColorAsync,
    { between: [even, between[1]], sameColor: true },
    JSON.stringify,
  ],
  [
    "closestPairsByColor",
    closestPairsByColorAsync,
    { maxDistance: 0.05, minDistance: 0.001 },
    JSON.stringify,
  ],
] as const)("%s gives the same answer when a worker takes part (%#)", async (name, ask, options, read) => {
  const index = createIndex(points, { lazy: true });
  const range = ball([0.5, 0.5], 0.6);
  const answer = await ask(index, range, withWorker(options));
  expect(runsOfWorkers).toBeGreaterThan(0);
  expect(read(answer as never)).toEqual(read(index[name](range, options as never) as never));
});

test.each([nearestForeignAsync, closestPairsByColorAsync])(
  "progress rises from nothing to all (%#)",
  async (ask) => {
    const seen = [];
    await ask(createIndex(points, { lazy: true }), undefined, {
      threads: 1,
      onProgress: (done, total) => seen.push(done / total),
    });
    expect([seen[0], seen.at(-1), seen.length > 2]).toEqual([0, 1, true]);
    expect(seen).toEqual([...new Set(seen)].sort((a, b) => a - b));
    expect(workers).toEqual([]);
  },
);

test.each([1, 2])("a signal stops a table on %i threads, and the index stays usable", async (threads) => {
  const index = createIndex(points, { lazy: true });
  const controller = new AbortController();
  const reason = new Error("enough");
  const onProgress = (done) => done > 0 && controller.abort(reason);
  await expect(
    nearestAsync(index, undefined, { threads, signal: controller.signal, onProgress }),
  ).rejects.toBe(reason);
  expect(running()).toEqual([]);
  expect(index.nearestForeign([0, 0, 0.2, 0.2]).a.length).toBeGreaterThan(0);
});

test("threads build the tree that one thread does, and the index keeps it", async () => {
  const [shared, plain] = [0, 1].map(() => createIndex(points, { lazy: true }));
  const table = await nearestAsync(shared, undefined, withWorker({}));
  expect(table.b.buffer).toBeInstanceOf(ArrayBuffer);
  expect(bytes(table)).toEqual(bytes(plain.nearest()));
  expect(Buffer.compare(shared.toBuffer(), plain.toBuffer())).toBe(0);
});

test("a limit that a worker meets is the caller's LimitError", async () => {
  const heap = { coords: new Float64Array(100_000), colors: Array.from({ length: 50_000 }, (_, i) => i % 2) };
  const error = await allPairsAsync(createIndex(heap, { lazy: true }), undefined, withWorker({})).catch(
    (e) => e,
  );
  expect(error).toBeInstanceOf(LimitError);
  expect(error.text.parts).toContainEqual({ option: "maxDistance" });
});

test("the next table has the same worker, which then ends by itself", async () => {
  const index = createIndex(points, { lazy: true });
  const answers = [];
  for (const to of [[1], [2]]) {
    runsOfWorkers = 0;
    answers.push(await nearestAsync(index, undefined, withWorker({ to })));
    expect(runsOfWorkers).toBeGreaterThan(0);
  }
  expect(workers.length).toBe(1);
  expect(bytes(answers[1])).toEqual(bytes(index.nearest(undefined, { to: [2] })));
  await vi.waitFor(() => expect(running()).toEqual([]), 60_000);
});

test("a worker that is ended fails the call", async () => {
  const onProgress = (done) => done > 0 && workers[0].terminate();
  const call = nearestAsync(createIndex(points, { lazy: true }), undefined, {
    k: 100,
    threads: 2,
    onProgress,
  });
  await expect(call).rejects.toThrow(WorkerError);
});

test("two tables may take turns on one thread, and a custom norm stays on it", async () => {
  const few = createWorkload("types", 3000, { dims: 3 });
  const metric = customNorm(([x, y, z]) => x + y + z);
  const indexes = [
    createIndex(points, { lazy: true }),
    createIndex(few),
    createIndex(few, { metric, lazy: true }),
  ];
  const answers = await Promise.all(
    indexes.map((index, i) => nearestAsync(index, undefined, { threads: i || 1 })),
  );
  expect(answers.map(bytes)).toEqual(indexes.map((index) => bytes(index.nearest())));
  expect(workers).toEqual([]);
});

test("takes no points, and rejects what the index would refuse", async () => {
  expect(await closestPairsByColorAsync(createIndex({ coords: [], colors: [] }))).toEqual([]);
  const index = createIndex(points, { lazy: true });
  await expect(nearestAsync(index, undefined, { k: 0 })).rejects.toThrow(OptionError);
  await expect(allPairsAsync(index, undefined, { threads: 0 })).rejects.toThrow(OptionError);
  await expect(allPairsAsync(createIndex(points, { structure: "strip" }))).rejects.toThrow(UnsupportedError);
});
