export type { PlotInput } from "../types.js";
export { renderPlot } from "./plot.js";
