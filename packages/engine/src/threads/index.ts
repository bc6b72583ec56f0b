export { closestPairBatchAsync, prepareAsync, type ThreadOptions } from "./parallel.js";
export { WorkerError } from "./pool.js";
export {
  allPairsAsync,
  closestPairsByColorAsync,
  countWithinAsync,
  nearestAsync,
  nearestByColorAsync,
  nearestForeignAsync,
} from "./tables.js";
