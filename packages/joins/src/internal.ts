/** For the engine. Nothing here is promised to stay. */
export { allPairs } from "./all-pairs.js";
export { closestPairsByColor } from "./by-color.js";
export { nearest, nearestForeign } from "./nearest.js";
export { NeighborSearch } from "./neighbors.js";
export { PairJoin } from "./pair-join.js";
export { joinPages, PairPages } from "./pair-pages.js";
export { Side } from "./side.js";
export { follow, openTask, type Question, type Task, type TaskResult, type Work } from "./tasks.js";
export { treeOf } from "./trees.js";
