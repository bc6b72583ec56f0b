export { valueCount } from "./cells.js";
export { decoderOf, encodingOf } from "./encoding.js";
export { openGrid } from "./grid.js";
export { RecordSplitter } from "./json-records.js";
export { asText, checkLength, readLines, readUtf8 } from "./text.js";

export const loadCsv = () => import("./csv.js");
export const loadTextWriters = () => import("./write/index.js");
