export { renderPage } from "./page.js";
export type { Axis, CommandWords, MetricChoice, PageInput, Scene } from "./types.js";
