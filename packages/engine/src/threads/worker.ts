/** A worker thread, which runs jobs one at a time. Given no index, it works on tables, and loads only their code. */
import { parentPort, workerData } from "node:worker_threads";
import { LimitError } from "@crcp/geometry";
import type { Reply } from "./pool.js";

const run = workerData
  ? await (await import("./jobs.js")).workerFor(workerData)
  : (await import("./runs.js")).runTable;

// Replies are copied. Once a thread has transferred any buffer, V8 checks each use of a typed array, which costs an eighth.
const send = (reply: Reply): void => parentPort?.postMessage(reply);

parentPort?.on("message", (job) => {
  try {
    send({ outcome: run(job, (share) => send({ share })) });
  } catch (error) {
    send(error instanceof LimitError ? { limit: error.text.parts } : { failure: (error as Error).message });
  }
});
