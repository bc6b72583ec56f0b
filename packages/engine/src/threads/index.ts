export { closestPairBatchAsync, prepareAsync, type ThreadOptions } from "./parallel.js";
export { WorkerError } from "./pool.js";
