/** For sibling packages. Nothing here is promised to stay. */
export { KdTreeBuilder, LEAF_SIZE } from "./builder.js";
export { canOrient, ORIENTED_LAYOUT, type OrientedPart } from "./color-first/layout.js";
export { orientBoxes } from "./color-first/orient.js";
export { ColorFirstSearch } from "./color-first/search.js";
export { DirectSearch } from "./direct-search.js";
export { scattered } from "./halving.js";
export { type KdPart, KdTree, MIXED } from "./kd-tree.js";
export { NearestPoints } from "./nearest-points.js";
export { NodePairs } from "./node-pairs.js";
export { PointsIn } from "./points-in.js";
export { RangeSearch } from "./range-search.js";
export { kdTreeRecipe } from "./recipe.js";
