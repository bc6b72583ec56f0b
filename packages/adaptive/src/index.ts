export { AdaptiveIndex } from "./adaptive.js";
