/** The library's calls. Each checks its options, asks its question, and makes objects of the answer's columns. */
import type { CrcpIndex } from "@crcp/engine";
import { OptionError } from "@crcp/geometry";
import { checkOptions, msg, option, type Schema } from "@crcp/geometry/internal";
import type { Dataset } from "@crcp/io";
import { quote } from "@crcp/io/portable";
import type { Answer, Batch, Values } from "./answer.js";
import { tamed } from "./bounds.js";
import { type EncounterSummaryRow, summarizeEncounters } from "./encounters/summary.js";
import { type EncounterRow, findEncounters } from "./encounters/table.js";
import { framesApart } from "./frames.js";
import { Indexer } from "./indexer.js";
import { type Additions, OUTSIDE } from "./neighbors/additions.js";
import { countNeighbors } from "./neighbors/count.js";
import { findNeighbors } from "./neighbors/nearest.js";
import {
  type CountSummaryRow,
  type SummaryRow,
  summarizeCounts,
  summarizeNearest,
} from "./neighbors/summary.js";
import { speaker } from "./notices.js";
import { refuseFlatBetween } from "./options/parse.js";
import {
  COUNT_OPTIONS,
  DATASET_OPTIONS,
  ENCOUNTER_OPTIONS,
  NEAREST_OPTIONS,
  PAIR_OPTIONS,
  without,
} from "./options/schemas.js";
import type {
  CountOptions,
  DatasetOptions,
  EncounterTableOptions,
  NearestTableOptions,
  NeighborOptions,
  PairTableOptions,
} from "./options/types.js";
import type { PairRow } from "./pairs/batch.js";
import { findPairs } from "./pairs/table.js";
import { Study } from "./study.js";

/** A point's `row`, and the columns that the command adds. They are null where there is no neighbor. */
export type NearestRow = { row: number } & Record<string, string | number | null>;

/** The rows that `crcp query --format json` gives. A region with no pair has one row, whose distance is null. */
export async function pairTable(dataset: Dataset, options: PairTableOptions = {}): Promise<PairRow[]> {
  return rowsOf(await findPairs(await open(dataset, options, PAIR_OPTIONS, "pairTable"), options));
}

/** One row for each point in the range, in order. */
export async function nearestTable(
  dataset: Dataset,
  options: NearestTableOptions = {},
): Promise<NearestRow[]> {
  const study = await open(dataset, options, NEAREST_OPTIONS, "nearestTable");
  return addedRows(study, await findNeighbors(study, options));
}

/** One row for each color in the range and each color of `to`, which by default is every color, its own too. */
export async function nearestSummary(dataset: Dataset, options: NeighborOptions = {}): Promise<SummaryRow[]> {
  const study = await open(dataset, options, without(NEAREST_OPTIONS, "k", "toEach"), "nearestSummary");
  return rowsOf(await summarizeNearest(study, options));
}

/** One row for each point in the range, in order, with `count_R_COLOR` for each radius and color. */
export async function countTable(dataset: Dataset, options: CountOptions): Promise<NearestRow[]> {
  const study = await open(dataset, options, COUNT_OPTIONS, "countTable");
  return addedRows(study, await countNeighbors(study, options ?? {}));
}

/** One row for each color in the range, each color of `to` and each radius. */
export async function countSummary(dataset: Dataset, options: CountOptions): Promise<CountSummaryRow[]> {
  return rowsOf(
    await summarizeCounts(await open(dataset, options, COUNT_OPTIONS, "countSummary"), options ?? {}),
  );
}

/** The rows that `crcp encounters --format json` gives. Each color is a track. */
export async function encounterTable(
  dataset: Dataset,
  options: EncounterTableOptions = {},
): Promise<EncounterRow[]> {
  return rowsOf(
    await findEncounters(await open(dataset, options, ENCOUNTER_OPTIONS, "encounterTable"), options),
  );
}

/** One row for each two tracks that share a moment, the closest first. With `top`, only for those that met. */
export async function encounterSummary(
  dataset: Dataset,
  options: EncounterTableOptions = {},
): Promise<EncounterSummaryRow[]> {
  const study = await open(dataset, options, ENCOUNTER_OPTIONS, "encounterSummary");
  return rowsOf(await summarizeEncounters(study, options));
}

/**
 * The index that the command would make of what `readPoints` gave: in meters for longitude and latitude, with extra
 * axes that only filter, and with labels for colors. It holds all the points, whatever their group. So it refuses
 * images or time points that a table would answer apart, unless `by` is `"none"`.
 */
export function indexDataset(dataset: Dataset, options: DatasetOptions & { by?: "none" } = {}): CrcpIndex {
  checkOptions(options, { ...DATASET_OPTIONS, by: { kind: "text", choices: ["none"] } }, "indexDataset");
  const [frame] = options.by ? [] : framesApart(dataset, [], options, () => {});
  if (frame) {
    throw new OptionError(
      msg`one index would pair points with different values of ${quote(frame.column)}; read one value with ${option("where")}, ask pairTable, or add ${option("by", "none")}`,
    );
  }
  return new Indexer(tamed(dataset).data, options, speaker(options)).index(undefined, false);
}

function open(
  dataset: Dataset,
  options: PairTableOptions | undefined,
  schema: Schema,
  call: string,
): Promise<Study> {
  checkOptions(options, without(schema, "summary"), call);
  refuseFlatBetween(options ?? {});
  return Study.open(dataset, options ?? {}, { tracks: schema === ENCOUNTER_OPTIONS });
}

async function rowsOf<Row extends object>({ batches }: Answer<Batch<Row>>): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const batch of batches) for (let i = 0; i < batch.length; i++) rows.push(batch.row(i));
  return rows;
}

function addedRows({ data: { rows, files } }: Study, { fields, regions, columns }: Additions): NearestRow[] {
  const values = columns(regions.map((region, point) => (region < 0 ? region : point)));
  const table: NearestRow[] = [];
  for (const [point, region] of regions.entries()) {
    if (region === OUTSIDE) continue;
    const row: NearestRow = { ...(files && { file: files.labels[files.codes[point]] }), row: rows[point] };
    for (let i = 0; i < fields.length; i++) row[fields[i].name] = cellOf(values[i], point);
    table.push(row);
  }
  return table;
}

function cellOf(values: Values, i: number): string | number | null {
  if (values instanceof Float64Array) return Number.isNaN(values[i]) ? null : values[i];
  if (values instanceof Int32Array) return values[i] < 0 ? null : values[i];
  const { codes, labels } = values;
  if (codes[i] < 0) return null;
  return "ends" in labels ? labels.at(codes[i]) || null : labels[codes[i]];
}
