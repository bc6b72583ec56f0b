/** For sibling packages. Nothing here is promised to stay. */
export { BUCKET_BITS, Descent } from "./descent.js";
export { anchoredSolver, asAnchoredMethod, servesAnchored } from "./methods.js";
export { type AnchoredSolver, Orthants } from "./orthants.js";
