/** The arithmetic lies in the kernel, so that a saved index and a thread need no import to measure by it. */
export { wgs84 } from "@crcp/geometry/internal";
