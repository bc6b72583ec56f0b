/** Long jobs go to threads, with a progress bar. */
import { DIRECT, type Runner } from "@crcp/dataset/internal";
import type { CrcpIndex } from "@crcp/engine";
import type { ThreadOptions } from "@crcp/engine/threads";
import type { Flags } from "./flags.js";
import { withProgress } from "./terminal.js";

/** Below these sizes, starting threads costs more than they save. A small group therefore never starts any. */
const POINTS_TO_BUILD = 50_000;
const POINTS_FOR_A_TABLE = 200_000;
const MANY_BOXES = 50_000;

type Threads = typeof import("@crcp/engine/threads");

export function threadRunner({ threads }: Flags): Runner {
  const onThreads = async <T>(
    title: string,
    job: (module: Threads, how: ThreadOptions) => Promise<T>,
  ): Promise<T> => {
    const module = await import("@crcp/engine/threads");
    return withProgress(title, (onProgress) => job(module, { threads, onProgress }));
  };
  const isLarge = (index: CrcpIndex): boolean => index.size >= POINTS_FOR_A_TABLE;
  return {
    prepare: (index, boxes) =>
      index.size >= POINTS_TO_BUILD
        ? onThreads("Building", (module, how) => module.prepareAsync(index, boxes, how))
        : DIRECT.prepare(index, boxes),
    closestPairBatch: (index, boxes, options) =>
      index.size >= POINTS_TO_BUILD && boxes.length >= 2 * index.dims * MANY_BOXES
        ? onThreads("Answering", (module, how) =>
            module.closestPairBatchAsync(index, boxes, { ...options, ...how }),
          )
        : index.closestPairBatch(boxes, options),
    nearestByColor: (index, range, options) =>
      isLarge(index)
        ? onThreads("Searching", (module, how) =>
            module.nearestByColorAsync(index, range, { ...options, ...how }),
          )
        : index.nearestByColor(range, options),
    countWithin: (index, range, options) =>
      isLarge(index)
        ? onThreads("Counting", (module, how) =>
            module.countWithinAsync(index, range, { ...options, ...how }),
          )
        : index.countWithin(range, options),
    nearest: (index, range, options) =>
      isLarge(index)
        ? onThreads("Searching", (module, how) => module.nearestAsync(index, range, { ...options, ...how }))
        : index.nearest(range, options),
    closestPairsByColor: (index, range, options) =>
      isLarge(index)
        ? onThreads("Searching", (module, how) =>
            module.closestPairsByColorAsync(index, range, { ...options, ...how }),
          )
        : index.closestPairsByColor(range, options),
  };
}
