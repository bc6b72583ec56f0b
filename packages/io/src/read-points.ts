/** From a file to points: open it, choose the columns, stream the rows, and say what looks wrong. */
import { type Choice, chooseColumns } from "./choose.js";
import { Collector } from "./collector.js";
import type { Dataset } from "./dataset.js";
import { counted, quote } from "./errors.js";
import { ColumnFilter } from "./filters.js";
import { Input, type Source } from "./input.js";
import { openTable } from "./open-table.js";
import { type Cell, type Context, peekAtLeast, type ReadOptions, type Row, Skip } from "./table.js";
import { type AxisKind, kindOf, timeReader } from "./values/axes.js";
import { toLabel } from "./values/labels.js";
import { isMissing, NumberReader } from "./values/numbers.js";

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
  const context: Context = {
    options,
    notice: (text) => notices.push(text),
    warn: (text) => warnings.push(text),
  };
  const table = await openTable(input, context);
  const { columns, native } = table;
  const choice = chooseColumns(table, options);
  const { axes, color, id, group, frame } = choice;
  const filters = ColumnFilter.all(options.where ?? [], columns);
  const wanted = new Set([...axes, color, id, group, frame, ...filters.map(({ column }) => column)]);
  const { seen, all } = await peekAtLeast(table.rows([...wanted].filter((i) => i !== undefined)), SAMPLE);

  const numbers = new NumberReader(options.decimal, table.prefersComma);
  for (const row of seen.flat().slice(0, SAMPLE))
    for (const column of axes) numbers.study(cellOf(row, column));
  const readers = axes.map(() => numbers);
  const collector = new Collector(columns, choice, readers, filters, options.strict ?? false);
  const kinds: (AxisKind | undefined)[] = [];
  const frames = new Set<string>();
  for await (const batch of all) {
    for (const [axis, column] of axes.entries()) {
      if (kinds[axis]) continue;
      const first = batch.find((row) => !isMissing(cellOf(row, column)));
      const kind = first && kindOf(cellOf(first, column));
      if (kind && kind !== "number") collector.readers[axis] = await timeReader(kind, options.dateOrder);
      kinds[axis] = kind;
    }
    if (frame !== undefined && frames.size < 2) {
      for (const row of batch) frames.add(toLabel(cellOf(row, frame)));
      frames.delete("");
    }
    collector.add(batch);
  }

  const data: Dataset = {
    ...collector.finish(),
    format: table.format,
    columns,
    axes: axes.map((column, axis) => ({ name: columns[column], kind: kinds[axis] ?? "number" })),
    coordinateAxes: choice.given.map((column) => axes.indexOf(column)),
    geographic: choice.geographic,
    unit: choice.given.every((column) => native?.coords.includes(column)) ? native?.unit : undefined,
    colorColumn: columns[color],
    idColumn: id === undefined ? undefined : columns[id],
    dateOrder: collector.readers.flatMap((reader) => ("order" in reader && reader.order) || [])[0],
    notices,
    warnings,
  };
  if (frame !== undefined && frames.size > 1) {
    warnings.push(
      `rows with different values of ${quote(columns[frame])} are pooled; if each has its own origin, add --by ${quote(columns[frame])}`,
    );
  }
  warnings.push(...filters.flatMap((filter) => filter.warnings()));
  review(data, collector, choice);
  return data;
}

function cellOf(row: Row, column: number): Cell {
  return row instanceof Skip ? undefined : row[column];
}

/** Adds a word on each thing that often makes the closest pair an artifact. */
function review(data: Dataset, collector: Collector, { geographic }: Choice): void {
  const { coords, dims, rows, labels, notices, warnings } = data;
  for (const { reason, count, firstRow, faulty } of data.leftOut) {
    if (faulty) warnings.push(`left out ${counted(count, "row")}, first row ${firstRow}: ${reason}`);
    else notices.push(`left out ${counted(count, "row")}: ${reason}`);
  }
  for (const [kind, names] of Object.entries({
    colors: collector.colorNames,
    groups: collector.groupNames,
  })) {
    const twins = names.lookalikes()?.map(quote);
    if (twins)
      warnings.push(`${twins.join(" and ")} differ only in case or spelling, and count as two ${kind}`);
  }
  if (rows.length === 0) warnings.push("there are no points");
  else if (labels.length === 1) warnings.push(`every point has the color ${quote(labels[0])}`);
  if (!geographic) return;
  let unfixed = 0;
  let first = 0;
  for (let i = 0; i < rows.length; i++) {
    if (coords[i * dims] === 0 && coords[i * dims + 1] === 0 && unfixed++ === 0) first = rows[i];
  }
  if (unfixed > 0) {
    warnings.push(
      `kept ${counted(unfixed, "row")} at 0,0, first row ${first}; that position often means "no fix"`,
    );
  }
}
