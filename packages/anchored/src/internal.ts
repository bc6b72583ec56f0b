/** For sibling packages. Nothing here is promised to stay. */
export { BUCKET_BITS, Descent } from "./descent.js";
export { ANCHORED_OPTIONS, anchoredSearch, asAnchoredMethod, servesAnchored } from "./methods.js";
export { type AnchoredSearch, Orthants } from "./orthants.js";
