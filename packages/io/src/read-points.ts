/** From a file to points: open it, choose the columns, stream the rows, and say what looks wrong. */

import type { Notice } from "@crcp/geometry/internal";
import type { Dataset } from "@crcp/table";
import {
  Collector,
  ColumnFilter,
  cellsOfRow,
  chooseColumns,
  contextOf,
  dropPoints,
  flatNotice,
  Input,
  NumberReader,
  noValueIn,
  option,
  peekAtLeast,
  pooledWarning,
  quote,
  type ReadOptions,
  remarked,
  review,
  rowsOf,
  type Source,
  settleLongitudes,
  ValueColumn,
  Variety,
  withCenters,
  withDecimals,
} from "@crcp/table";
import { openTable } from "./open-table.js";

/** The rows that are looked at for the decimal mark before any is read. */
const SAMPLE = 1000;

/** Reads the colored points of a table, a map or a molecule. The format is told from the content. */
export async function readPoints(source: Source, options: ReadOptions = {}): Promise<Dataset> {
  const input = await Input.open(source);
  try {
    return await readInput(input, options);
  } finally {
    await input.close();
  }
}

export async function readInput(input: Input, options: ReadOptions): Promise<Dataset> {
  const notices: string[] = [];
  const warnings: string[] = [];
  const remarks: Notice[] = [];
  const context = contextOf(options, remarks);
  const table = withCenters(await openTable(input, context), context);
  const { columns, native } = table;
  const choice = await chooseColumns(table, context);
  const { given, colors: candidates, id, group, kept, frames } = choice;
  const filters = await ColumnFilter.all(options, columns);
  const measured = [...choice.axes, ...choice.keptValues];
  const filtered = filters.map(({ column }) => column);
  const used = new Set([...measured, ...candidates, id, group, ...kept, ...frames, ...filtered]);
  const wanted = [...used].filter((column) => column !== undefined);
  const singles = table.singles?.filter((column) => used.has(column) && !given.includes(column));
  const { seen, all } = await peekAtLeast(withDecimals(rowsOf(table, wanted), singles), SAMPLE);

  const variety = new Variety(candidates);
  for (const batch of seen) variety.see(batch);
  if (variety.varies(candidates[0])) choice.colors = [candidates[0]];
  const numbers = new NumberReader(options.decimal, table.prefersComma);
  for (const row of seen.flat().slice(0, SAMPLE)) {
    for (const column of measured) numbers.study(cellsOfRow(row)[column]);
    for (const filter of filters) filter.study(cellsOfRow(row));
  }
  const readers = measured.map((column) => new ValueColumn(column, numbers, options.dateOrder));
  const axes = readers.slice(0, choice.axes.length);
  const collector = new Collector(
    columns,
    choice,
    axes,
    readers.slice(axes.length),
    filters,
    options.strict ?? false,
  );
  for await (const batch of all) {
    for (const reader of readers) await reader.learn(batch);
    if (choice.colors.length > 1) variety.see(batch);
    collector.add(batch);
  }

  const color: number | undefined = variety.best();
  const own = choice.given.every((column) => native?.coords.includes(column)) ? native : undefined;
  const data: Dataset = {
    ...collector.finish(),
    format: table.format,
    columns,
    derivedColumns: table.derived,
    geometries: table.geometries,
    axes: axes.map(({ column, kind = "number" }) => ({
      name: columns[column],
      kind,
      ...(given.includes(column) && table.singles?.includes(column) && { single: true }),
    })),
    coordinateAxes: choice.given.map((column) => choice.axes.indexOf(column)),
    geographic: choice.geographic,
    unit: own?.unit,
    crs: choice.isNative ? native?.crs : undefined,
    cells: own?.cells,
    colorColumn: color === undefined ? "" : columns[color],
    idColumn: id === undefined ? undefined : columns[id],
    dateOrder: readers.find(({ times }) => times?.order)?.times?.order,
    notices,
    warnings,
  };
  if (choice.colors.length > 1) takeColors(data, kept.length, candidates.indexOf(color), options.strict);
  if (data.geographic) settleLongitudes(data, options.strict);
  const flat = data.geographic || options.geographic !== undefined ? undefined : flatNotice(data);
  if (flat) notices.push(flat);
  const pooling = collector.poolings.find(({ pooled }) => pooled);
  if (pooling) warnings.push(pooledWarning(columns[pooling.column]));
  for (const { column, times } of readers) {
    const doubt = times?.yearFirstDoubt();
    if (doubt) warnings.push(`column ${quote(columns[column])}: ${doubt}`);
  }
  for (const filter of filters) filter.finish(context);
  const told = remarked(remarks);
  notices.unshift(...told.notices);
  warnings.unshift(...told.warnings);
  review(data);
  return data;
}

/** Makes one of the candidates, which were collected after the first `asked` kept columns, the colors. */
function takeColors(data: Dataset, asked: number, chosen: number, strict?: boolean): void {
  const candidates = data.kept?.splice(asked) ?? [];
  if (asked === 0) data.kept = undefined;
  const { column, codes, labels } = candidates[chosen];
  [data.colors, data.labels] = [codes, labels];
  const empty = labels.indexOf("");
  dropPoints(data, (point) => codes[point] === empty, noValueIn(column), strict);
  if (chosen === 0) return;
  data.notices.push(
    `${quote(candidates[0].column)} has no two values, so ${quote(column)} gives the colors; ${option("color")} names another column`,
  );
}
