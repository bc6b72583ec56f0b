/**
 * The caller's thread and the workers that share a whole table. Starting a worker and compiling its code
 * takes about as long as a table of a million points, and tables often come in a row, one for each group.
 * So a crew waits a moment for the next table. Meanwhile it does not keep the process alive.
 */
import { setImmediate } from "node:timers/promises";
import { type DistanceKernel, encodeMetric } from "@crcp/geometry/internal";
import { allocate, forOtherThread, type Task, type TaskResult } from "@crcp/joins/internal";
import { Pool } from "./pool.js";
import { Runner, type Share } from "./runs.js";
import { shareArrays } from "./sharing.js";

const RUNS_PER_THREAD = 128;
/** The milliseconds for which the caller's thread works before other events may run. */
const TURN = 2;
const REST_MILLISECONDS = 1000;

/** One crew at most rests, so that tables asked at once do not leave a pile of threads. */
let resting: { crew: Crew; timer: NodeJS.Timeout } | undefined;

export class Crew {
  /** For each worker, the end of what it has been given. */
  private readonly lanes: Promise<void>[];
  private readonly pool: Pool;
  private closed = false;

  private constructor(threads: number) {
    this.pool = new Pool(undefined, threads, undefined);
    this.lanes = Array.from({ length: threads - 1 }, () => Promise.resolve());
    this.pool.start(this.lanes.length);
  }

  static hire(threads: number): Crew {
    if (resting?.crew.pool.size !== threads) return new Crew(threads);
    const { crew, timer } = resting;
    resting = undefined;
    clearTimeout(timer);
    crew.pool.holdProcess(true);
    return crew;
  }

  async perform(
    task: Task,
    kernel: DistanceKernel,
    signal: AbortSignal | undefined,
    report: (share: number) => void,
  ): Promise<TaskResult[]> {
    const { pool, lanes } = this;
    const count = Math.min(task.items, pool.size * RUNS_PER_THREAD);
    const next = allocate(Int32Array, 1, true);
    const { task: plain, receive } = forOtherThread(task);
    const sent = lanes.length > 0 ? shareArrays(plain) : plain;
    const job = { kind: "table" as const, metric: encodeMetric(kernel.metric), dims: kernel.dims };
    const taken = (): number => Math.min(count, Atomics.load(next, 0));
    const results: TaskResult[] = Array.from({ length: count });
    let done = 0;
    // This does not wait for a worker that was too late to take any run.
    await new Promise<void>((resolve, reject) => {
      const collect = ({ finished, last }: Share): void => {
        for (const [run, result] of finished) results[run] = receive(result);
        if (!last?.runs) return;
        results.push(last.result);
        done += last.runs;
        if (done === count) resolve();
      };
      const byWorker = async (): Promise<void> => {
        if (this.closed || taken() === count) return;
        collect((await pool.run({ ...job, runs: { task: sent, count, next } }, collect)) as Share);
      };
      const byCaller = async (): Promise<void> => {
        const runner = new Runner({ task: { ...task, ...sent }, count, next }, kernel);
        for (; !this.closed; await setImmediate()) {
          signal?.throwIfAborted();
          const share = runner.turn(TURN);
          collect(share);
          if (share.last) return;
          report(taken() / count);
        }
      };
      for (const [i, lane] of lanes.entries()) lanes[i] = lane.then(byWorker).catch(reject);
      setImmediate().then(byCaller).catch(reject);
    });
    signal?.throwIfAborted();
    return results;
  }

  /** Ends a call that went well. */
  rest(): void {
    if (this.lanes.length === 0) return;
    dismiss();
    this.pool.holdProcess(false);
    resting = { crew: this, timer: setTimeout(dismiss, REST_MILLISECONDS).unref() };
  }

  close(): Promise<void> {
    this.closed = true;
    return this.pool.close();
  }
}

function dismiss(): void {
  clearTimeout(resting?.timer);
  void resting?.crew.close();
  resting = undefined;
}
