/** For sibling packages. Nothing here is promised to stay. */
export { BUCKET_BITS } from "./descent.js";
export { asAnchoredMethod, servesAnchored } from "./methods.js";
export { type AnchoredSearch, Orthants } from "./orthants.js";
