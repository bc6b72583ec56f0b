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

/** What one thread made of a task. */
export interface Share {
  finished: [run: number, result: TaskResult][];
  closing: TaskResult;
}

/** One thread's part in a task. */
export class Runner {
  private readonly finished: Share["finished"] = [];
  private work: Work | undefined = undefined;

  constructor(
    private readonly runs: Runs,
    private readonly kernel: DistanceKernel,
  ) {}

  /** Works runs for about this long. Once none is left, it gives its share. */
  turn(milliseconds: number): Share | undefined {
    const { finished } = this;
    const { task, count, next } = this.runs;
    const deadline = performance.now() + milliseconds;
    const startOf = (run: number): number => Math.floor((run * task.items) / count);
    do {
      const run = Atomics.add(next, 0, 1);
      if (run >= count) return { finished, closing: this.work?.close?.() };
      this.work ??= openTask(task, this.kernel);
      finished.push([run, this.work.run(startOf(run), startOf(run + 1))]);
    } while (performance.now() < deadline);
    return undefined;
  }
}

export function runTable({ runs, metric, dims }: TableJob): Share | undefined {
  return new Runner(runs, new DistanceKernel(decodeMetric(metric), dims)).turn(Infinity);
}
