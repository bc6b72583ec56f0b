/** The process behind the Python package. It answers one request at a time, until its input ends. */
import { Worker } from "node:worker_threads";
import { collectLessOften } from "@crcp/files/internal";
import { CrcpError } from "@crcp/geometry";
import { closestPair, closestPairs, forgetIndexes, type IndexRequest, openIndex } from "./indexes.js";
import { answer } from "./jobs.js";
import { inPython } from "./keywords.js";
import { receive, send } from "./pipe.js";
import { survey } from "./survey.js";

const CALLS: Record<string, (request: IndexRequest, body: Buffer) => unknown> = {
  answer,
  survey,
  openIndex,
  closestPair,
  closestPairs,
  forget: () => null,
};

// Standard output carries frames alone.
Object.defineProperty(process, "stdout", { value: process.stderr });

// While it is busy this thread would not notice that Python was killed, so another watches.
const WATCH = `const { workerData: parent } = require("node:worker_threads");
  const isGone = () => { try { return !process.kill(parent, 0) || process.ppid !== first; } catch { return true; } };
  const first = process.ppid;
  setInterval(() => isGone() && process.kill(process.pid, "SIGKILL"), 250);`;
new Worker(WATCH, { eval: true, workerData: Number(process.argv[2]), execArgv: [] }).unref();

collectLessOften();
for (;;) {
  const { header, body } = receive<IndexRequest & { call: string; forget?: number[] }>();
  if (header.forget) forgetIndexes(header.forget);
  try {
    send({ done: await CALLS[header.call](header, body) });
  } catch (error) {
    if (!(error instanceof CrcpError)) throw error;
    send({ error: error.text.spell(inPython), code: error.code });
  }
  // A process that waits collects no garbage by itself.
  if (header.call !== "closestPair" && process.memoryUsage.rss() > 2 ** 28) {
    await new Promise(setImmediate);
    globalThis.gc?.();
  }
}
