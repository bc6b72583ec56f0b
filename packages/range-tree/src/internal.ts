/** For sibling packages. Nothing here is promised to stay. */
export { grown, invert, lowerBound, pick } from "./arrays.js";
export { lowestBit } from "./bits.js";
export { compareAlong, countBehind, type DirectionPart, rankAlong } from "./direction.js";
export { HALFSPACE_BUCKET_BITS, HalfspaceTrees, halfspaceWords } from "./halfspaces.js";
export { type KdPart, KdTree, LEAF_SIZE, MIXED } from "./kd-tree.js";
export { NodePairs, POINTS_PER_STEP_BITS } from "./node-pairs.js";
export { OneOff } from "./one-off.js";
export { listByNode, pieceEnd, rootBits } from "./pieces.js";
export { crossRanks, crossRecipe, RankAxis, type RankPart, ranksRecipe, rankValues } from "./rank-axis.js";
export { rankSort } from "./rank-sort.js";
export type { HistoryPart } from "./step-history.js";
export { buildHistory, CORNER_U, CORNER_V, DEATH, RECORD, StepHistory } from "./step-history.js";
export { Top2, top2Plan } from "./top2.js";
