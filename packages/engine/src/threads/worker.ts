/** A worker thread: it takes up a shared solver and runs jobs on it, one at a time. */
import { parentPort, workerData } from "node:worker_threads";
import { type Job, runJob } from "./jobs.js";
import type { Reply } from "./pool.js";
import { adoptSolver, sharePart } from "./sharing.js";

const solver = adoptSolver(workerData);

parentPort?.on("message", (job: Job) => {
  let reply: Reply;
  try {
    const part = runJob(solver, job);
    reply = { part: part && sharePart(part) };
  } catch (error) {
    reply = { failure: { name: (error as Error).name, message: (error as Error).message } };
  }
  parentPort?.postMessage(reply);
});
