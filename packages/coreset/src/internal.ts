/** For sibling packages. Nothing here is promised to stay. */

export { asCoresetMethod, createBuilder } from "./methods.js";
export {
  type CoresetPart,
  coresetLayout,
  firstOfTies,
  NodeCoresets,
} from "./node-coresets.js";
export { describeSides, TreeLevel } from "./orientation.js";
export { TreeOrder } from "./tree-order.js";
