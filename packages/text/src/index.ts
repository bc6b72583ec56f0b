export { valueCount } from "./cells.js";
export { openGrid } from "./grid.js";
export { RecordSplitter } from "./json-records.js";
export { checkLength, readLines, readText } from "./text.js";

export const loadCsv = () => import("./csv.js");
