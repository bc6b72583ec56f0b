export { encodeAligned } from "./aligned.js";
export { encodeCsv } from "./csv.js";
export { jsonRecords } from "./json.js";
export { decimalsOf, hasTicks, timesAsText } from "./times.js";
