/** For sibling packages. Nothing here is promised to stay. */
export { KdTreeBuilder, LEAF_SIZE } from "./builder.js";
export { DirectSearch } from "./direct-search.js";
export { type KdPart, KdTree, MIXED } from "./kd-tree.js";
export { NodePairs } from "./node-pairs.js";
export { NearestPoints, PointsIn } from "./point-search.js";
export { RangeSearch } from "./range-search.js";
export { kdTreeRecipe } from "./recipe.js";
