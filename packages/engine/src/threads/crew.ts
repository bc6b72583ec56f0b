/**
 * The caller's thread and the workers that share a whole table. Starting a worker and compiling its code
 * takes about as long as a table of a million points, and tables often come in a row, one for each color.
 * So a crew waits a moment for its index's next table. Meanwhile it does not keep the process alive.
 */
import { setImmediate } from "node:timers/promises";
import type { Task, TaskResult } from "@crcp/joins/internal";
import type { PointIndex } from "../point-index.js";
import { Pool } from "./pool.js";
import { type Finished, Runner, type Runs } from "./runs.js";
import { shareArrays, sharedArray } from "./sharing.js";

const RUNS_PER_THREAD = 128;
/** The milliseconds of a turn. A worker idles after its own until the caller's has ended. */
const CALLER_TURN = 2;
const WORKER_TURN = 50;
const REST_MILLISECONDS = 1000;

/** One crew at most rests, so that a table for each of many indexes does not pile up threads. */
let resting: { crew: Crew; timer: NodeJS.Timeout } | undefined;

export class Crew {
  /** For each worker, the end of what it has been given. */
  private readonly lanes: Promise<void>[];
  private readonly pool: Pool;
  private tasks = 0;
  private closed = false;

  private constructor(
    private readonly index: PointIndex,
    private readonly threads: number,
  ) {
    this.pool = new Pool(index, threads, undefined, threads < 2);
    this.lanes = Array.from({ length: this.pool.size - 1 }, () => Promise.resolve());
    this.pool.start(this.lanes.length);
  }

  static hire(index: PointIndex, threads: number): Crew {
    if (resting?.crew.index !== index || resting.crew.threads !== threads) return new Crew(index, threads);
    const { crew, timer } = resting;
    resting = undefined;
    clearTimeout(timer);
    crew.pool.holdProcess(true);
    return crew;
  }

  async perform(
    task: Task,
    signal: AbortSignal | undefined,
    report: (share: number) => void,
  ): Promise<TaskResult[]> {
    const own = new Runner(this.index.context.points);
    const count = Math.min(task.items, this.pool.size * RUNS_PER_THREAD);
    const shared = this.lanes.length > 0 ? shareArrays(task) : task;
    const runs: Runs = { id: this.tasks++, task: shared, count, next: sharedArray(new Int32Array(), 1) };
    const results: TaskResult[] = Array.from({ length: count });
    let done = 0;
    // This does not wait for a worker that was too late to take any run.
    await new Promise<void>((resolve, reject) => {
      const takeTurns = async (turn: () => Promise<Finished>): Promise<void> => {
        while (!this.closed && Atomics.load(runs.next, 0) < count) {
          const finished = await turn();
          if (this.closed || finished.length === 0) return;
          for (const [run, result] of finished) results[run] = result;
          done += finished.length;
          report(done / count);
          if (done === count) resolve();
        }
      };
      const workerTurn = (): Promise<Finished> =>
        this.pool.run({ kind: "table", runs, milliseconds: WORKER_TURN }) as Promise<Finished>;
      for (const [i, lane] of this.lanes.entries())
        this.lanes[i] = lane.then(() => takeTurns(workerTurn)).catch(reject);
      takeTurns(() => this.ownTurn(own, runs, signal)).catch(reject);
    });
    signal?.throwIfAborted();
    if (task.kind === "neighbors" && shared.kind === "neighbors" && shared !== task) {
      task.output.b.set(shared.output.b);
      task.output.distance.set(shared.output.distance);
    }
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

  private async ownTurn(own: Runner, runs: Runs, signal: AbortSignal | undefined): Promise<Finished> {
    await setImmediate();
    signal?.throwIfAborted();
    return this.closed ? [] : own.work(runs, CALLER_TURN);
  }
}

function dismiss(): void {
  clearTimeout(resting?.timer);
  void resting?.crew.close();
  resting = undefined;
}
