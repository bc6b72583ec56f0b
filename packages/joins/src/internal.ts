/** For the engine. Nothing here is promised to stay. */
export { allPairs } from "./all-pairs.js";
export { closestPairsByColor } from "./by-color.js";
export { countWithin } from "./count.js";
export type { PairForest } from "./forest.js";
export { joinPages } from "./list-writer.js";
export { allocate } from "./memory.js";
export { nearest, nearestByColor, nearestForeign } from "./nearest.js";
export { PairJoin } from "./pair-join.js";
export { PairPages } from "./pair-pages.js";
export {
  follow,
  forOtherThread,
  openTask,
  type Plan,
  type Task,
  type TaskResult,
  type Work,
} from "./tasks.js";
export { isEverywhere, type Scope, Trees } from "./trees.js";
