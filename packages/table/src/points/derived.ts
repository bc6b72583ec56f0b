/** Coordinates that no column holds alone: the center of a box, or a latitude and a longitude in one text. */
import { msg } from "@crcp/geometry/internal";
import { ChoiceError, quote } from "../errors.js";
import { recognize } from "../known-exports.js";
import { findColumn, matches } from "../names.js";
import { type Batch, type Context, peekAtLeast, type Table } from "../table.js";
import { coordinateCandidates } from "../usual-names.js";
import { isMissing, NumberReader } from "../values/numbers.js";
import { fieldOf, numberVector } from "../vectors/build.js";
import { cellsOf } from "../vectors/cells.js";
import { counting } from "../vectors/take.js";
import { type Cell, isText, looseCells, TYPE, type Vector } from "../vectors/vector.js";
import { ValueColumn } from "./value-column.js";

/** Two numbers, perhaps in parentheses below an address; or two angles, each with its hemisphere. */
const PAIRS = [
  /(?:^|\n|(?=\())\(?\s*([-+]?\d{1,3}(?:\.\d+)?)°?\s*[,; ]\s*([-+]?\d{1,3}(?:\.\d+)?)°?\s*\)?\s*$/,
  /^\s*(\d[^a-z]{0,30}[NS])[\s,;]+(\d[^a-z]{0,30}[EW])\s*$/i,
  /^\s*([NS]\s*\d[^a-z,;]{0,30})[\s,;]+([EW]\s*\d[^a-z]{0,30})$/i,
];
const PLACE_NAME = /lat|lon|lng|geo|gps|loca|coord|koord|posi|point|place|ubica|standort/i;
const PLANE_NAME = /(^|[^a-z])(xy|px)([^a-z]|$)|pixel|image|centroid/i;

export async function withDerived(table: Table, context: Context): Promise<Table> {
  if (table.native || coordinateCandidates(table.columns).length > 0) return table;
  return withCenters(table, context) ?? (await withPairs(table, context));
}

/** @param derive Gives a vector for each name, from a batch that has the `sources` and follows so many rows. */
function extended(
  table: Table,
  names: readonly string[],
  sources: readonly number[],
  derive: (batch: Batch, before: number) => Vector[],
): Table {
  const { columns, schema } = table;
  async function* batches(wanted: readonly number[]): AsyncGenerator<Batch> {
    const own = wanted.filter((column) => column < columns.length);
    if (own.length === wanted.length) return yield* table.batches(own);
    let count = 0;
    for await (const batch of table.batches([...new Set([...own, ...sources])])) {
      const vectors = batch.vectors.slice();
      for (const [i, vector] of derive(batch, count).entries()) vectors[columns.length + i] = vector;
      count += batch.length;
      yield { ...batch, vectors };
    }
  }
  const fields = schema && [...schema.fields, ...names.map((name) => fieldOf(name, "number"))];
  return {
    ...table,
    columns: [...columns, ...names],
    schema: fields && { ...schema, fields },
    append: undefined,
    batches,
  };
}

function withCenters(table: Table, { options, notice }: Context): Table | undefined {
  const { columns } = table;
  const { centers } = recognize(table) ?? {};
  if (!centers) return undefined;
  const names = centers.map(([name]) => name);
  if (options.coords?.every((name) => matches(String(name), names).length === 0)) return table;
  const sides = centers.map(([, ...pair]) => pair.map((name) => findColumn(name, columns)));
  notice(
    `each point is the center of the box in ${sides
      .flat()
      .map((i) => columns[i])
      .join(", ")}`,
  );
  const reading = { columns, numbers: new NumberReader(options.decimal, table.prefersComma) };
  return extended(table, names, sides.flat(), (batch, before) => {
    const all = {
      batch,
      entries: counting(0, batch.length),
      rows: counting(before + 1, before + 1 + batch.length),
    };
    return sides.map((pair) => {
      const [low, high] = pair.map((column) => new ValueColumn(column, reading).read(all).values);
      return numberVector(low.map((value, i) => (value + high[i]) / 2));
    });
  });
}

function pairIn(cell: Cell): string[] | undefined {
  if (typeof cell !== "string" || cell.length > 500) return undefined;
  for (const form of PAIRS) {
    const match = form.exec(cell);
    if (match) return match.slice(1);
  }
  return undefined;
}

/** The latitude comes first, unless the column's name says otherwise. */
async function withPairs(table: Table, { options: { coords }, choice }: Context): Promise<Table> {
  const { columns, schema } = table;
  const names = ["lat", "lon"];
  const isNamed = coords?.every(
    (name) => matches(String(name), names).length > 0 && matches(String(name), columns).length === 0,
  );
  const mayBeText = (i: number): boolean =>
    !schema || isText(schema.fields[i].type) || schema.fields[i].type.typeId === TYPE.Dictionary;
  const candidates = [...columns.keys()].filter(
    (i) => PLACE_NAME.test(columns[i]) && !PLANE_NAME.test(columns[i]) && mayBeText(i),
  );
  if (candidates.length === 0 || isNamed === false) return table;
  const { seen, all } = await peekAtLeast(
    table.batches(table.rereadable ? candidates : [...columns.keys()]),
    1000,
  );
  const again = table.rereadable ? table : { ...table, batches: () => all };
  const latitudeAt = (column: number): number => Number(/l(on|ng).*lat/i.test(columns[column]));
  const found = candidates.filter((column) => {
    const cells = seen
      .flatMap(({ vectors }) => cellsOf(vectors[column], 1000))
      .filter((cell) => !isMissing(cell));
    const pairs = cells.map(pairIn).filter((pair) => pair !== undefined);
    const isWhole = pairs.flat().every((text) => /^[-+]?\d+$/.test(text));
    const isOffEarth = pairs.some((pair) => Math.abs(Number(pair[latitudeAt(column)])) > 90);
    return 2 * pairs.length > cells.length && !isWhole && !isOffEarth;
  });
  if (found.length === 0) return again;
  if (found.length > 1) {
    const list = found.map((column) => quote(columns[column])).join(" and ");
    throw new ChoiceError(
      `the columns ${list} each hold a place; split the one you mean into two`,
      table.format,
      columns,
    );
  }
  const [column] = found;
  const first = latitudeAt(column);
  choice(msg`${quote(columns[column])} is read as ${first ? "longitude, latitude" : "latitude, longitude"}`);
  const derived = extended(again, names, [column], ({ vectors }) => {
    const pairs = cellsOf(vectors[column]).map(pairIn);
    return [first, 1 - first].map((at) => looseCells(pairs.map((pair) => pair?.[at])));
  });
  const place = [columns.length + 1, columns.length];
  return {
    ...derived,
    derived: place,
    native: { coords: place, places: [...place, column], geographic: true },
  };
}
