/** Which points may be which end of a pair. */
import { asSelection, FIRST, SECOND, maskOf as valuesOfSelection } from "@crcp/core/internal";
import type { Selection } from "@crcp/engine";
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { Categories, RowFilter } from "@crcp/io";
import { keptLabels, matches, quote, suggest } from "@crcp/io/portable";
import { testOf } from "./bounds.js";
import { categoriesOf, colorsOf, sideOf, valuesOf } from "./columns.js";
import { choiceOf, conditionsOf, isSelection } from "./options/parse.js";
import type { Between, Condition, EndChoice, OneOrMore, SelectionOptions } from "./options/types.js";
import type { Study } from "./study.js";

/** The points that may be one end: those that both parts allow. A part that is left out allows all. */
export interface End {
  /** Codes of colors, in the order in which they were named. */
  colors?: number[];
  /** The same colors by name, with any that a filter removed from the dataset. */
  labels?: string[];
  /** An entry for each point. */
  mask?: Uint8Array;
}

/** Under `against`, the first end is also in the first dataset, and the second in the other. */
export interface Ends {
  first: End;
  second: End;
  sameColor: boolean;
  /** For each point, `FIRST`, `SECOND`, both or neither. */
  roles(): Uint8Array;
}

/** @param name The option that gave `between`. That of `to` names only colors. */
export async function endsOf(
  study: Study,
  between: readonly [Between[1], Between[1]] | undefined,
  { whereA, whereB, only, sameColor = false }: SelectionOptions & { sameColor?: boolean },
  name = "between",
): Promise<Ends> {
  const all = only === undefined ? undefined : maskOf(only, "only", study);
  const endOf = async (side: number, conditions: OneOrMore<Condition> | undefined): Promise<End> => {
    const end = chosen(study, between?.[side] ?? "any", side, name);
    const masks = [end.mask, all, ...(await satisfying(study, conditions, side))].filter((mask) => !!mask);
    const mask = masks.length > 0 ? masks.reduce((p, q) => p.map((on, i) => on & q[i])) : undefined;
    return { ...end, mask };
  };
  const [first, second] = [await endOf(0, whereA), await endOf(1, whereB)];
  let roles: Uint8Array | undefined;
  return { first, second, sameColor, roles: () => (roles ??= rolesOf(study, first, second)) };
}

function rolesOf({ data, split }: Study, first: End, second: End): Uint8Array {
  const { colors, labels } = data;
  const roles = new Uint8Array(colors.length);
  const give = ({ colors: codes, mask }: End, role: number, start = 0, end = roles.length): void => {
    const byColor = new Uint8Array(labels.length).fill(codes ? 0 : role);
    for (const code of codes ?? []) byColor[code] = role;
    for (let i = start; i < end; i++) if (!mask || mask[i]) roles[i] |= byColor[colors[i]];
  };
  give(first, FIRST, 0, split);
  give(second, SECOND, split);
  return roles;
}

function chosen(study: Study, choices: Between[1], side: number, name: string): End {
  if (choices === "any") return {};
  if (isSelection(choices)) return { mask: maskOf(choices, name, study) };
  const { data } = study;
  const given: EndChoice[] = choices.map((choice) =>
    name === "to" ? choice : choiceOf(choice, data.columns, data.labels),
  );
  if (given.every((choice) => typeof choice === "string")) return colorsNamed(study, given, side);
  const mask = new Uint8Array(data.rows.length);
  for (const choice of given) {
    const isColor = typeof choice === "string";
    const column = isColor ? colorsOf(data) : categoriesOf(choice.column, data);
    const [label] = knownLabels([isColor ? choice : choice.value], column, isColor, side, study);
    const code = column.labels.indexOf(label);
    if (code >= 0) for (let i = 0; i < mask.length; i++) if (column.codes[i] === code) mask[i] = 1;
  }
  return { mask };
}

function colorsNamed(study: Study, names: readonly string[], side: number): End {
  const { data, split } = study;
  // Without `against`, a saved index need not unpack its points for this.
  const column = split === undefined ? { column: data.colorColumn, labels: data.labels } : colorsOf(data);
  const labels = [...new Set(knownLabels(names, column, true, side, study))];
  const codes = new Map(data.labels.map((label, code) => [label, code]));
  return { labels, colors: labels.flatMap((label) => codes.get(label) ?? []) };
}

function maskOf(selection: Selection, name: string, { data }: Study): Uint8Array {
  const size = data.rows.length;
  return valuesOfSelection(asSelection(selection, size, option(name)), size).map((on) => (on ? 1 : 0));
}

/** A mask for each bound, and one for each column's filters. They mean what they mean in `where`. */
async function satisfying(
  study: Study,
  given: OneOrMore<Condition> | undefined,
  side: number,
): Promise<Uint8Array[]> {
  const { data, split, say } = study;
  const name = side === 0 ? "whereA" : "whereB";
  const { bounds, filters } = conditionsOf(given, name);
  const own = sideOf(data, side, split);
  const masks: Uint8Array[] = [];
  for (const bound of bounds) {
    const { column, kind, values } = valuesOf(bound.column, own);
    const mask = new Uint8Array(values.length);
    masks.push(mask);
    // With no values there is no telling whether the column holds times.
    if (values.every(Number.isNaN)) continue;
    const axis = data.axes.find((some) => some.name === column) ?? { name: column, kind };
    const holds = await testOf(bound, name, axis, data);
    for (let i = 0; i < mask.length; i++) mask[i] = +holds(values[i]);
  }
  const byColumn = new Map<string, { categories: Categories; tests: RowFilter[] }>();
  for (const filter of filters) {
    const categories = categoriesOf(filter.column, own);
    const tests = byColumn.get(categories.column)?.tests ?? [];
    byColumn.set(categories.column, { categories, tests: [...tests, filter] });
  }
  for (const [column, { categories, tests }] of byColumn) {
    const { codes, labels } = categories;
    const kept = await keptLabels(labels, tests, {
      column,
      dateOrder: data.dateOrder,
      notice: ({ level, text }) => say(level, text),
    });
    masks.push(new Uint8Array(codes.length).map((_, i) => (codes[i] < 0 ? 0 : kept[codes[i]])));
  }
  return masks;
}

/** The codes that the first (0) or second (1) end can have, which under `against` are those of its dataset. */
export function codesOnSide(
  { codes, labels }: Partial<Categories> & Pick<Categories, "labels">,
  side: number,
  split?: number,
): number[] {
  if (split === undefined || !codes) return [...labels.keys()];
  const present = new Set<number>();
  const [start, end] = side === 0 ? [0, split] : [split, codes.length];
  for (let i = start; i < end; i++)
    if (codes[i] >= 0 && (i === start || codes[i] !== codes[i - 1])) present.add(codes[i]);
  return [...present];
}

/** Gives the labels as the file has them. An unknown one is an error, unless a filter may have removed its rows. */
function knownLabels(
  names: readonly string[],
  column: Omit<Categories, "codes">,
  isColor: boolean,
  side: number,
  { host: { filters }, data, split, warn }: Study,
): string[] {
  const labels = codesOnSide(column, side, split).map((code) => column.labels[code]);
  const known = new Set(labels);
  const owner = split === undefined ? "" : side === 0 ? " of the first input" : msg` of ${option("against")}`;
  return names.map((name) => {
    const label = known.has(name) ? name : String(name).trim().normalize();
    if (known.has(label)) return label;
    const what = isColor ? `the color ${quote(label)}` : `${quote(label)} in ${quote(column.column)}`;
    const absent = msg`no point${owner} has ${what}`;
    const guess = suggest(label, labels);
    if (!filters) {
      if (data.rows.length > 0) throw new OptionError(msg`${absent}; ${guess}`);
      warn(msg`${absent}; ${guess}`);
    } else if (removes(filters, column.column, label)) {
      warn(msg`${option("where")} removed every point${owner} that has ${what}`);
    } else warn(msg`${absent}, perhaps because of ${option("where")}; if not, ${guess}`);
    return label;
  });
}

function removes(filters: readonly RowFilter[], column: string, label: string): boolean {
  const own = filters.filter((filter) => !filter.pattern && matches(filter.column, [column]).length > 0);
  const named = own.filter(({ value }) => value.trim().normalize() === label);
  return named.length > 0 ? named.some(({ negate }) => negate) : own.some(({ negate }) => !negate);
}
