/** From a table to points: choose the columns, stream the batches, and say what looks wrong. */
import { msg, type Notice, option } from "@crcp/geometry/internal";
import type { Categories, Dataset } from "../dataset.js";
import { quote } from "../errors.js";
import { knownCoords } from "../known-exports.js";
import { matches } from "../names.js";
import { type Batch, type Context, peekAtLeast, remarked, type Table } from "../table.js";
import { toLabel } from "../values/labels.js";
import { NumberReader } from "../values/numbers.js";
import { cellAt, cellsOf } from "../vectors/cells.js";
import { type Choice, chooseColumns } from "./choose.js";
import { Collector } from "./collector.js";
import { Candidates } from "./colors.js";
import { noteFlatDegrees, settleDegrees } from "./degrees.js";
import { dropPoints } from "./drop-points.js";
import { combined, withoutBands, withWholeNumbers } from "./labeling.js";
import { Ledger, noValueIn } from "./ledger.js";
import { Quantity } from "./quantity.js";
import { review } from "./review.js";
import { ColumnFilter } from "./row-filter.js";
import { settleUnit, unitIn } from "./units.js";

/** The rows that are looked at before any is read. */
const SAMPLE = 1000;

/** @param remarks What the context has been told, and will be. */
export async function pointsOf(table: Table, context: Context, remarks: Notice[]): Promise<Dataset> {
  const { options } = context;
  const { columns, hidden = {} } = table;
  const choice = await chooseColumns(table, context);
  const idColumn = choice.id === undefined ? undefined : columns[choice.id];
  if (table.holdsIds) choice.id = undefined;
  const filters = await ColumnFilter.all(options, columns);
  const numbers = new NumberReader(options.decimal, table.prefersComma);
  const reading = { columns, numbers, dateOrder: options.dateOrder };
  const angles = choice.geographic && !choice.unproject ? (["longitude", "latitude"] as const) : [];
  const axes = choice.axes.map((column, axis) => {
    const role = angles[axis] ?? (choice.given.includes(column) ? "coordinate" : undefined);
    return new Quantity(column, reading, role, choice.given, choice.known);
  });
  const keptValues = choice.keptValues.map(
    (column) => new Quantity(column, reading, undefined, choice.given, choice.known),
  );
  const quantities = [...axes, ...keptValues];
  const [unitColumn] = choice.known?.unitColumn ? matches(choice.known.unitColumn, columns) : [];
  const used = [
    ...quantities.flatMap((quantity) => quantity.columns),
    ...[...filters, ...choice.frames].map(({ column }) => column),
    ...[choice.colors, choice.candidates, choice.kept].flat(),
    ...[choice.id, choice.group, choice.flag?.column, unitColumn, hidden.segments, hidden.shapes],
  ];
  const wanted = [...new Set(used)].filter((column) => column !== undefined);
  const { seen, all } = await peekAtLeast(table.batches(wanted), SAMPLE);

  const candidates = new Candidates(table, choice);
  for (const batch of seen) candidates.see(batch);
  if (candidates.sure !== undefined) Object.assign(choice, { colors: [candidates.sure], candidates: [] });
  for (const quantity of quantities) await quantity.study(seen, context);
  const readers = quantities.flatMap((quantity) => quantity.readers);
  studyNumbers(
    numbers,
    seen,
    readers.map(({ column }) => column),
  );
  const statedUnit =
    unitColumn !== undefined && seen[0]?.length > 0
      ? toLabel(cellAt(seen[0].vectors[unitColumn], 0))
      : undefined;

  const ledger = new Ledger(options.strict);
  const collector = new Collector(table, choice, axes, keptValues, filters, ledger);
  let surveyed = seen.length;
  for await (const batch of all) {
    for (const quantity of quantities) await quantity.study([batch], context);
    if (surveyed-- <= 0 && choice.candidates.length > 0) candidates.see(batch);
    collector.add(batch);
  }

  const late = choice.candidates.length > 0 ? candidates.best() : undefined;
  const labeled: Categories[] = [];
  const labelsOf = (column: number): Categories => {
    labeled[column] ??= withWholeNumbers(collector.categories(column), context);
    return labeled[column];
  };
  const collected = collector.finish();
  const colorColumns = late ? [late.column] : choice.colors;
  const colors =
    colorColumns.length > 0
      ? combined(colorColumns.map(labelsOf))
      : { column: "", codes: new Int32Array(collected.rows.length), labels: [""] };
  const { native } = table;
  const own = choice.given.every((column) => native?.coords.includes(column)) ? native : undefined;
  const frames = choice.frames.filter(({ column }) => !colorColumns.includes(column));
  const data: Dataset = {
    ...collected,
    colors: colors.codes,
    labels: colors.labels,
    groups: choice.group === undefined ? undefined : labelsOf(choice.group),
    kept: choice.kept.length > 0 ? choice.kept.map(labelsOf) : undefined,
    frames:
      frames.length > 0
        ? frames.map(({ column, kind }) => ({
            ...(kind === "zone" ? withoutBands(collector.categories(column)) : labelsOf(column)),
            kind,
          }))
        : undefined,
    format: table.format,
    columns,
    derivedColumns: table.derived,
    geometries: table.geometries,
    axes: axes.map(({ column, kind, main, dated }) => ({
      name: columns[column],
      kind,
      ...(main.single && { single: true }),
      ...(dated && { dated }),
    })),
    coordinateAxes: choice.given.map((column) => choice.axes.indexOf(column)),
    geographic: choice.geographic,
    unit: own?.unit,
    crs: choice.isNative ? native?.crs : undefined,
    cells: own?.cells,
    colorColumn: colors.column,
    idColumn,
    dateOrder: readers.find(({ times }) => times?.order)?.times?.order,
    rowCount: collector.rowCount,
    leftOut: [],
    notices: [],
    warnings: [],
    ...own?.extra,
  };
  if (late) {
    const empty = colors.labels.indexOf("");
    dropPoints(data, (point) => colors.codes[point] === empty, noValueIn(colors.column), ledger);
    if (late.passed)
      context.choice(
        msg`${late.passed}, so ${quote(colors.column)} gives the colors; ${option("color")} names another column`,
      );
  }
  if (data.geographic) settleDegrees(data, ledger, context);
  else if (!data.unit && !data.crs) settleUnit(data, unitsOf(table, choice, statedUnit), context);
  if (!data.geographic && options.geographic === undefined) noteFlatDegrees(data, context);
  for (const filter of filters) filter.finish(context);
  Object.assign(data, ledger.report(data.rows.length, context));
  review(data, context);
  return Object.assign(data, remarked(remarks));
}

/** Learns the decimal mark from the first rows, in their order. */
function studyNumbers(numbers: NumberReader, sample: readonly Batch[], columns: readonly number[]): void {
  for (const { vectors, length } of sample) {
    const cells = columns.map((column) => cellsOf(vectors[column], SAMPLE));
    for (let i = 0; i < Math.min(length, SAMPLE); i++) for (const column of cells) numbers.study(column[i]);
  }
}

function unitsOf(
  { columns, units }: Table,
  { given, known }: Choice,
  stated?: string,
): (string | undefined)[] {
  const usual = knownCoords(known, columns);
  return given.map((column) => {
    const ofExport = usual?.includes(column) ? (unitIn(stated) ?? known?.unit) : undefined;
    return unitIn(columns[column]) ?? unitIn(units?.[column]) ?? ofExport;
  });
}
