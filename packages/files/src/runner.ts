/** Large searches go to threads, and report their progress. */
import { DIRECT, isNamed, type Runner } from "@crcp/dataset/internal";
import type { CrcpIndex } from "@crcp/engine";
import type { ThreadOptions } from "@crcp/engine/threads";
import type { JobOptions } from "./options.js";

/** Below these sizes, starting threads costs more than they save. A small group therefore never starts any. */
const POINTS_TO_BUILD = 50_000;
const POINTS_FOR_A_TABLE = 200_000;
/** The exact index answers in a microsecond or two, and the paper's structures in tens. */
const manyBoxes = (index: CrcpIndex): number => (isNamed(index) ? 50_000 : 500_000);

type Threads = typeof import("@crcp/engine/threads");
type TableName = "nearest" | "nearestByColor" | "countWithin" | "closestPairsByColor";

export function threadRunner({ threads, onProgress }: JobOptions): Runner {
  async function onThreads<T>(
    task: string,
    work: (module: Threads, how: ThreadOptions) => Promise<T>,
  ): Promise<T> {
    const module = await import("@crcp/engine/threads");
    const report = (done: number, total: number): void => onProgress?.(done, total, task);
    report(0, 1);
    return work(module, { threads, onProgress: report }).finally(() => report(1, 1));
  }
  const table = <Name extends TableName>(name: Name, task: string): Runner[Name] =>
    ((index: CrcpIndex, range: never, options: object) =>
      index.size >= POINTS_FOR_A_TABLE
        ? onThreads<unknown>(task, (module, how) =>
            module[`${name}Async`](index, range, { ...options, ...how } as never),
          )
        : index[name](range, options as never)) as Runner[Name];
  return {
    prepare: (index, boxes) =>
      index.size >= POINTS_TO_BUILD
        ? onThreads("Building", (module, how) => module.prepareAsync(index, boxes, how))
        : DIRECT.prepare(index, boxes),
    closestPairBatch: (index, boxes, options) =>
      index.size >= POINTS_TO_BUILD && boxes.length >= 2 * index.dims * manyBoxes(index)
        ? onThreads("Answering", (module, how) =>
            module.closestPairBatchAsync(index, boxes, { ...options, ...how }),
          )
        : index.closestPairBatch(boxes, options),
    nearest: table("nearest", "Searching"),
    nearestByColor: table("nearestByColor", "Searching"),
    closestPairsByColor: table("closestPairsByColor", "Searching"),
    countWithin: table("countWithin", "Counting"),
  };
}
