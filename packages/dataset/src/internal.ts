/** For `@crcp/files`, the command and the explorer. Nothing here is promised to stay. */
export { csvLine, distinctNames, FILE_COLUMN, mapAxes, printable } from "@crcp/io/portable";
export {
  type Answer,
  type Batch,
  type Coded,
  cellOf,
  type Field,
  type Values,
} from "./answer.js";
export { axisOf, coordinateNames, extraAxes } from "./axes.js";
export { typedBox } from "./boxes.js";
export { hasColumn } from "./columns.js";
export { requireGap } from "./encounters/search.js";
export { summarizeEncounters } from "./encounters/summary.js";
export { type EncounterBatch, findEncounters, type Meeting } from "./encounters/table.js";
export { endsOf } from "./ends.js";
export { type Facts, factLine, factLines, factsOf } from "./files/facts.js";
export {
  inFile,
  type Opened,
  type OpenedFile,
  type OpenHost,
  openStudy,
  type StudyInput,
} from "./files/open.js";
export type { OpenOptions, QuestionName } from "./files/read-plan.js";
export { attachmentsOf } from "./files/saved.js";
export { mapPosition } from "./geojson.js";
export type { Group, GroupPlace } from "./groups.js";
export { fromMetric, isOnGlobe, type Measure, metricName, toMetric } from "./measure.js";
export { type Additions, NO_POINT, OUTSIDE } from "./neighbors/additions.js";
export { countNeighbors } from "./neighbors/count.js";
export { findNeighbors, type Neighboring } from "./neighbors/nearest.js";
export { summarizeCounts, summarizeNearest } from "./neighbors/summary.js";
export { betweenOf, conditionsOf, gapsOf, listOf, periodicOf, weightsOf } from "./options/parse.js";
export * from "./options/schemas.js";
export type { Cell } from "./options/types.js";
export type { PairBatch } from "./pairs/batch.js";
export { findPairs } from "./pairs/table.js";
export type { RegionPlace, Regions, Shape } from "./regions.js";
export { DIRECT, isNamed, type Runner } from "./runner.js";
export { type Members, select } from "./select.js";
export { distanceText, sideReader, valueOn } from "./spelling.js";
export { Study } from "./study.js";
export { quantity, readDistance, readSpan } from "./units.js";
