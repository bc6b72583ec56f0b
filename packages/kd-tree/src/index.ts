export { DirectSearch } from "./direct-search.js";
export { KdTree, MIXED } from "./kd-tree.js";
export { NodePairs } from "./node-pairs.js";
export { kdTreeRecipe } from "./recipe.js";
