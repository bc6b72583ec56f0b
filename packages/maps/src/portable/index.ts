/** The pieces that need no Node API, for siblings that also run in a browser. */
export { checkSameSystem } from "../shapes/crs.js";
