/** For the Python package. Nothing here is promised to stay. */
export { batchesOf, fromStream, toStream } from "./arrow/stream.js";
