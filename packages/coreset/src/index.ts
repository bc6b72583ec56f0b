export { sweepCoreset, type TwoSidedCoreset, type TwoSidedKeys } from "./sweep-coreset.js";
