/** A table's task cut into runs, which threads take from a shared counter as they come free. */
import { DistanceKernel, decodeMetric } from "@crcp/geometry/internal";
import { openTask, type Task, type TaskResult, type Work } from "@crcp/joins/internal";

export interface Runs {
  task: Task;
  count: number;
  /** The next run that no thread has taken. */
  next: Int32Array;
}

/** A task holds its own trees, so a worker needs no index for it. */
export interface TableJob {
  kind: "table";
  runs: Runs;
  metric: string;
  dims: number;
}

/** What one thread made of a task in one turn. */
export interface Share {
  finished: [run: number, result: TaskResult][];
  /** With its last turn: the runs of all its turns, and the result that it kept for the end. */
  last?: { runs: number; result: TaskResult };
}

/** The milliseconds after which a worker sends what it has, so that results are put away while it goes on. */
const WORKER_TURN = 8;

/** One thread's part in a task. */
export class Runner {
  private work: Work | undefined = undefined;
  private taken = 0;

  constructor(
    private readonly runs: Runs,
    private readonly kernel: DistanceKernel,
  ) {}

  /** Works runs for about this long. */
  turn(milliseconds: number): Share {
    const finished: Share["finished"] = [];
    const { task, count, next } = this.runs;
    const deadline = performance.now() + milliseconds;
    const startOf = (run: number): number => Math.floor((run * task.items) / count);
    do {
      const run = Atomics.add(next, 0, 1);
      if (run >= count) return { finished, last: { runs: this.taken, result: this.work?.close?.() } };
      this.taken++;
      this.work ??= openTask(task, this.kernel);
      finished.push([run, this.work.run(startOf(run), startOf(run + 1))]);
    } while (performance.now() < deadline);
    return { finished };
  }
}

/** Sends each share but the last, which it returns. */
export function runTable({ runs, metric, dims }: TableJob, send: (share: Share) => void): Share {
  const runner = new Runner(runs, new DistanceKernel(decodeMetric(metric), dims));
  for (;;) {
    const share = runner.turn(WORKER_TURN);
    if (share.last) return share;
    send(share);
  }
}
