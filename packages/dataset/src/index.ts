export type { EncounterSummaryRow } from "./encounters/summary.js";
export type { EncounterRow, TrackEnd } from "./encounters/table.js";
export { type JoinedDataset, joinDatasets, type NamedDataset } from "./join.js";
export type { CountSummaryRow, SummaryRow } from "./neighbors/summary.js";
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
export * from "./tables.js";
