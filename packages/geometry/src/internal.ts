/** For sibling packages. Nothing here is promised to stay. */

export { beyondNorm, type Circle, circleOf, orderedRowAxis, separates } from "./axes.js";
export { forEachPair } from "./brute-force.js";
export { show } from "./errors.js";
export { E2 } from "./geodesic.js";
export { type Globe, RADIUS } from "./globe.js";
export { DistanceKernel } from "./kernel.js";
export { Lattice } from "./lattice.js";
export { joinMessages, type Mention, Message, msg, type Notice, option, type Spelling } from "./message.js";
export { asFactor, asNonNegative, wgs84 } from "./metric.js";
export { decodeMetric, encodeMetric, hasCustomNorm } from "./metric-json.js";
export { Motion } from "./motion.js";
export {
  checkIndexOptions,
  DISTANCE_LIMITS,
  INDEX_OPTIONS,
  pastMaxBytes,
} from "./options.js";
export { type Coordinates, Place } from "./place.js";
export { PointSet } from "./point-set.js";
export { buildEdgeTree, type EdgeTree, encloses, type Ring } from "./ranges/edge-tree.js";
export { turnBack, turnsOf, wrapLongitude } from "./ranges/longitudes.js";
export { orientation } from "./ranges/orientation.js";
export { listAt, readPath, readRing } from "./ranges/polygon.js";
export { countBoxes, HIGH, inBatch, LOW, Region } from "./region.js";
export { checkOptions, type OptionSpec, OptionsCheck, pickOptions, type Schema } from "./schema.js";
export { cosDegrees, DEGREE, sinDegrees } from "./trig.js";
export { type VectorCode, vectorCode } from "./vector-code.js";
