/** Each threaded path against its plain one, by the bytes of all arrays that it holds or sends. */
import { Worker } from "node:worker_threads";
import { openTask } from "@crcp/joins/internal";
import { createWorkload, queryBoxes } from "@crcp/testing";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Engine } from "../src/engine.js";
import { createIndex } from "../src/index.js";
import * as tables from "../src/tables.js";
import { Crew } from "../src/threads/crew.js";
import * as threads from "../src/threads/index.js";
import { flat } from "./support.js";

class Meter {
  bytes = 0;
  /** The entries in a row of the present task. */
  width = 0;
  private readonly seen = new Set();

  /** @param copied Whether the data is posted, which copies all but shared memory. */
  add<Data>(data: Data, copied = false): Data {
    if (ArrayBuffer.isView(data)) {
      const isCopy = copied && data.buffer instanceof ArrayBuffer;
      if (isCopy || !this.seen.has(data.buffer)) this.bytes += data.buffer.byteLength;
      this.seen.add(data.buffer);
    } else if (data?.lent) {
      // A block of rows is lent again and again, so only the rows that it brings count.
      this.bytes += (data.end - data.first) * this.width * (data.distances.length > 0 ? 12 : 4);
    } else if (typeof data === "object" && data !== null) {
      for (const value of data instanceof Map ? data.values() : Object.values(data)) this.add(value, copied);
    }
    return data;
  }
}

let meter: Meter;
const listen = (worker) => worker.on("message", (reply) => meter.add(reply));
beforeEach(() => {
  meter = new Meter();
  const { postMessage } = Worker.prototype;
  const { perform } = Crew.prototype;
  process.on("worker", listen);
  vi.spyOn(Worker.prototype, "postMessage").mockImplementation(function (job) {
    postMessage.call(this, meter.add(job, true));
  });
  vi.spyOn(Crew.prototype, "perform").mockImplementation(async function (task, ...rest) {
    meter.width = task.shape?.width;
    return meter.add(await perform.call(this, meter.add(task), ...rest));
  });
});
afterEach(() => {
  process.off("worker", listen);
  vi.restoreAllMocks();
});

const uniform = createWorkload("uniform", 20_000);
const points = { ...uniform, colors: uniform.colors.map((_, i) => i % 100) };

function plainBytes(name, options) {
  const plain = new Meter();
  const inside = Engine.insideOf(createIndex(points, { lazy: true }));
  const plan = tables.planOf({ ...tables }[name], inside, undefined, options)(false);
  let step = plan.next();
  while (!step.done) {
    const work = openTask(plain.add(step.value), inside.whole.context.points.kernel);
    step = plan.next(plain.add([work.run(0, step.value.items), work.close?.()]));
  }
  plain.add(step.value);
  return plain.bytes;
}

test.each([
  ["nearest", { k: 4 }],
  ["nearestForeign", { between: [[1, 2], "any"] }],
  ["nearestByColor", { to: [0, 1, 2, 3] }],
  ["nearestByColor", { maxDistance: 0.01 }],
  ["countWithin", { radii: [0.01], to: [0, 1, 2, 3] }],
  ["allPairs", { maxDistance: 0.01 }],
  ["closestPairsByColor", {}],
  ["closestPairsByColor", { maxDistance: 0.02 }],
])("%s on two threads takes at most twice the bytes (%#)", async (name, options) => {
  meter.add(
    await { ...threads }[`${name}Async`](createIndex(points, { lazy: true }), undefined, {
      ...options,
      threads: 2,
    }),
  );
  const plain = plainBytes(name, options);
  expect(meter.bytes).toBeGreaterThan(plain / 2);
  expect(meter.bytes).toBeLessThan(2 * plain);
});

test("a batch on two threads takes at most twice the bytes", async () => {
  const index = createIndex(uniform);
  const boxes = flat(queryBoxes(uniform, "small", 2000));
  meter.add(await threads.closestPairBatchAsync(index, boxes, { threads: 2 }));
  const plain = new Meter();
  plain.add([boxes, index.closestPairBatch(boxes)]);
  expect(meter.bytes).toBeGreaterThan(plain.bytes);
  expect(meter.bytes).toBeLessThan(2 * plain.bytes);
});

test("a build on two threads takes at most twice the bytes", async () => {
  const [shared, plain] = [0, 1].map(() =>
    createIndex(createWorkload("uniform", 3000), { structure: "quadrant", epsilon: 0.1 }),
  );
  await threads.prepareAsync(shared, "all", { threads: 2 });
  plain.prepareAll();
  expect(meter.bytes).toBeGreaterThan(plain.byteLength / 4);
  expect(meter.bytes).toBeLessThan(2 * plain.byteLength);
});
