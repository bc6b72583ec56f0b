/** A worker thread, which runs jobs one at a time. Given no index, it works on tables, and loads only their code. */
import { parentPort, workerData } from "node:worker_threads";
import { LimitError } from "@crcp/geometry";
import type { Reply } from "./pool.js";

const run = workerData
  ? await (await import("./jobs.js")).workerFor(workerData)
  : (await import("./runs.js")).runTable;

parentPort?.on("message", (job) => {
  let reply: Reply;
  try {
    reply = { outcome: run(job) };
  } catch (error) {
    reply = error instanceof LimitError ? { limit: error.text.parts } : { failure: (error as Error).message };
  }
  parentPort?.postMessage(reply, movableBuffers(reply));
});

/** The buffers in plain data that can move to another thread without a copy. */
function movableBuffers(data: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(data)) return data.buffer instanceof ArrayBuffer ? [data.buffer] : [];
  return typeof data === "object" && data !== null ? Object.values(data).flatMap(movableBuffers) : [];
}
