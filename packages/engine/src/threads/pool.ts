/** Worker threads for one index, or for tables. They start when there is work for them, and end when the pool is closed. */
import { createRequire } from "node:module";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { CrcpError, LimitError } from "@crcp/geometry";
import { Message } from "@crcp/geometry/internal";
import type { PointIndex } from "../point-index.js";
import { type Job, type Outcome, runJob } from "./jobs.js";
import type { Share, TableJob } from "./runs.js";
import { canShare, type SharedIndex, shareIndex } from "./sharing.js";

/** A worker thread failed or could not start. */
export class WorkerError extends CrcpError {
  override name = "WorkerError";
}

export interface Reply {
  /** What a table has so far. Any other reply ends its job. */
  share?: Share;
  outcome?: Outcome;
  /** The text of a LimitError, or the message of any other. */
  limit?: Message["parts"];
  failure?: string;
}

export class Pool {
  /** How many jobs may run at once. */
  readonly size: number;
  private readonly shared: SharedIndex | undefined;
  private readonly workers: Worker[] = [];
  private readonly idle: Worker[] = [];
  /** Rejects at the first failure of any thread, or when the signal fires. */
  private readonly stopped: Promise<never>;
  private stop: (reason: unknown) => void = () => {};
  private readonly onAbort = (): void => this.stop(this.signal?.reason);

  /** @param holdsCode Whether the jobs hold functions, such as ranges, and so must stay on this thread. */
  constructor(
    private readonly index: PointIndex | undefined,
    threads: number,
    private readonly signal: AbortSignal | undefined,
    holdsCode: boolean = false,
  ) {
    const local = index !== undefined && (holdsCode || !canShare(index));
    this.shared = index && !local ? shareIndex(index) : undefined;
    this.size = local ? 1 : threads;
    this.stopped = new Promise((_, reject) => {
      this.stop = reject;
    });
    this.stopped.catch(() => {});
    signal?.addEventListener("abort", this.onAbort);
  }

  /** Starts workers ahead of their jobs. */
  start(count: number): void {
    while (this.workers.length < count) this.idle.push(this.spawn());
  }

  /** Sets whether the workers keep the process from ending. */
  holdProcess(hold: boolean): void {
    for (const worker of this.workers) worker[hold ? "ref" : "unref"]();
  }

  async run(job: Job | TableJob, onShare?: (share: Share) => void): Promise<Outcome> {
    this.signal?.throwIfAborted();
    if (this.index && !this.shared && job.kind !== "table") {
      await Promise.race([this.stopped, setImmediate()]);
      return runJob(this.index, job);
    }
    const worker = this.idle.pop() ?? this.spawn();
    const replied = new Promise<Reply>((resolve) => {
      worker.on("message", function listen(reply: Reply): void {
        if (reply.share) onShare?.(reply.share);
        else {
          worker.off("message", listen);
          resolve(reply);
        }
      });
    });
    worker.postMessage(job);
    const { outcome, limit, failure } = await Promise.race([this.stopped, replied]);
    if (limit) throw new LimitError(new Message(limit));
    if (failure !== undefined) throw new WorkerError(`a worker thread failed: ${failure}`);
    this.idle.push(worker);
    return outcome;
  }

  async close(): Promise<void> {
    this.signal?.removeEventListener("abort", this.onAbort);
    this.stop(new WorkerError("the call has ended"));
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  private spawn(): Worker {
    // The parent's flags, such as --input-type, may make no sense for a file.
    const worker = new Worker(workerFile(), { workerData: this.shared, execArgv: [] });
    worker.on("error", (error) =>
      this.stop(new WorkerError(`a worker thread failed: ${error.message}`, { cause: error })),
    );
    worker.on("exit", (code) => this.stop(new WorkerError(`a worker thread stopped with status ${code}`)));
    this.workers.push(worker);
    return worker;
  }
}

function workerFile(): string {
  try {
    return createRequire(import.meta.url).resolve("#crcp-worker");
  } catch (cause) {
    const advice = 'in a bundler, keep the package "crcp" (or "@crcp/engine") external';
    throw new WorkerError(`the file of the worker threads was not found; ${advice}`, { cause });
  }
}
