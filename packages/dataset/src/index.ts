export { type EncounterSummaryRow, encounterSummary } from "./encounters/summary.js";
export { type EncounterRow, encounterTable, type TrackEnd } from "./encounters/table.js";
export { indexDataset } from "./index-dataset.js";
export { type JoinedDataset, joinDatasets, type NamedDataset } from "./join.js";
export type { AddedRow as NearestRow } from "./neighbors/additions.js";
export { countTable } from "./neighbors/count.js";
export { nearestTable } from "./neighbors/nearest.js";
export { type CountSummaryRow, countSummary, nearestSummary, type SummaryRow } from "./neighbors/summary.js";
export type {
  Amount,
  Between,
  Bound,
  Condition,
  CountOptions,
  DatasetOptions,
  EncounterTableOptions,
  EndChoice,
  Grouping,
  NearestTableOptions,
  NeighborOptions,
  PairTableOptions,
  Side,
  StudyOptions,
} from "./options/types.js";
export type { End, PairRow } from "./pairs/batch.js";
export { pairTable } from "./pairs/table.js";
