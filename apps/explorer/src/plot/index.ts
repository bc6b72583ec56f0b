export type { GroupPlot, Line, PlotInput, Region } from "../types.js";
export { renderGroups } from "./groups.js";
export { renderPlot } from "./plot.js";
