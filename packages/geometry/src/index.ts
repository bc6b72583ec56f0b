export { BoxError, CrcpError, LimitError, OptionError, PointsError, UnsupportedError } from "./errors.js";
