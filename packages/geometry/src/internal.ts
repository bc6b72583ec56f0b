/** For sibling packages. Nothing here is promised to stay. */

export { beyondNorm, type Circle, circleOf, orderedRowAxis, separates } from "./axes.js";
export { forEachPair } from "./brute-force.js";
export { show } from "./errors.js";
export { DistanceKernel } from "./kernel.js";
export { joinMessages, type Mention, Message, msg, type Notice, option, type Spelling } from "./message.js";
export { asFactor, asNonNegative } from "./metric.js";
export { decodeMetric, encodeMetric, hasCustomNorm } from "./metric-json.js";
export { Motion } from "./motion.js";
export { checkIndexOptions, optionsIfAny, pastMaxBytes, refuseNearMisses } from "./options.js";
export { PointSet } from "./point-set.js";
export { countBoxes, HIGH, inBatch, LOW, Region } from "./region.js";
export { checkOptions, type OptionSpec, pickOptions, type Schema } from "./schema.js";
