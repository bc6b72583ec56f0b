/** A task cut into runs, which threads take from a shared counter as they come free. */
import type { PointSet } from "@crcp/geometry/internal";
import { openTask, type Task, type TaskResult, type Work } from "@crcp/joins/internal";

export interface Runs {
  /** Tells this task from the others that a worker gets. */
  id: number;
  task: Task;
  count: number;
  /** The next run that no thread has taken. */
  next: Int32Array;
}

export type Finished = [run: number, result: TaskResult][];

/** One thread's part in the runs of tasks. */
export class Runner {
  private opened: { id: number; work: Work } | undefined = undefined;

  constructor(private readonly points: PointSet) {}

  /** Works runs for about this long, or until none is left. */
  work({ id, task, count, next }: Runs, milliseconds: number): Finished {
    const finished: Finished = [];
    const deadline = performance.now() + milliseconds;
    const startOf = (run: number): number => Math.floor((run * task.items) / count);
    do {
      const run = Atomics.add(next, 0, 1);
      if (run >= count) break;
      if (this.opened?.id !== id) this.opened = { id, work: openTask(task, this.points) };
      finished.push([run, this.opened.work(startOf(run), startOf(run + 1))]);
    } while (performance.now() < deadline);
    return finished;
  }
}
