/** The table of `crcp query`: closest pairs for each group and region. */
import { EITHER, inOrder } from "@crcp/core/internal";
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { Categories } from "@crcp/io";
import { quote } from "@crcp/io/portable";
import { type Answer, RowBuffer } from "../answer.js";
import { categoriesOfAll, colorsOf, isPerColor, perColumn } from "../columns.js";
import { endsOf } from "../ends.js";
import { betweenOf } from "../options/parse.js";
import type { PairTableOptions } from "../options/types.js";
import { searches } from "../search/search.js";
import type { Found, Search, Terms } from "../search/types.js";
import type { Study } from "../study.js";
import { readLimits } from "../units.js";
import { type PairBatch, PairLayout } from "./batch.js";

export async function findPairs(study: Study, options: PairTableOptions): Promise<Answer<PairBatch>> {
  const { data, regions } = study;
  const { top, nearest } = options;
  const clash = nearest && (["top", "per"] as const).find((name) => options[name] !== undefined);
  if (clash) throw new OptionError(msg`${option("nearest")} cannot be used with ${option(clash)}`);
  const terms = await termsOf(study, options);
  const name = options.per === undefined ? undefined : String(options.per);
  const per =
    name === undefined
      ? name
      : isPerColor(name)
        ? colorsOf(data)
        : categoriesOfAll(perColumn(name, data.columns), data);
  const single = top === undefined && !nearest && !per;
  const layout = new PairLayout(study, per, terms.maxDistance !== undefined, single);
  const searchOf = await searches(study, terms);
  const oneOfEach = per && closestOfEach(terms, per);

  async function listed(search: Search, region: number): Promise<Iterable<Found>> {
    const range = regions.at(region);
    if (per && oneOfEach) return oneOfEach(await search.per(range, per)).slice(0, top);
    return nearest ? search.nearestPairs(range) : search.top(range, top as number);
  }

  async function* batches(): AsyncGenerator<PairBatch> {
    const rows = new RowBuffer(8);
    let found = false;
    const add = (group: number, region: number, pair: Found | undefined): void => {
      if (!pair) rows.push(group, region, -1, -1, NaN, 0, NaN, NaN);
      else
        rows.push(
          group,
          region,
          pair.a,
          pair.b,
          pair.distance,
          pair.count ?? 0,
          pair.foot?.[0] ?? NaN,
          pair.foot?.[1] ?? NaN,
        );
      found ||= pair !== undefined;
    };
    for (const { number, members } of study.groups()) {
      const search = searchOf(members);
      const closest = single && (await search.closest());
      for (let region = 0; region < regions.count; region++) {
        if (regions.isEmpty(region)) add(number, region, undefined);
        else if (closest) add(number, region, closest(region));
        else {
          let none = true;
          for (const pair of await listed(search, region)) {
            none = false;
            add(number, region, pair);
            if (rows.isFull) yield layout.batch(rows.take());
          }
          if (none) add(number, region, undefined);
        }
        if (rows.isDue) yield layout.batch(rows.take());
      }
    }
    if (rows.length > 0) yield layout.batch(rows.take());
    if (!found) study.warnIfRegionsMiss();
  }
  return { fields: layout.fields, batches: batches() };
}

/** Whether `a` must be the first end. Conditions on one end, and a second dataset, say which that is. */
export function isOrdered(
  options: Pick<PairTableOptions, "ordered" | "between" | "whereA" | "whereB">,
  { split }: Study,
): boolean {
  const implied = options.whereA !== undefined || options.whereB !== undefined || split !== undefined;
  if (options.ordered && !implied && options.between === undefined) {
    throw new OptionError(
      msg`${option("ordered")} needs ${option("between")}, which says what the first end is`,
    );
  }
  return implied || options.ordered === true;
}

async function termsOf(study: Study, options: PairTableOptions): Promise<Terms> {
  const ordered = isOrdered(options, study);
  const ends = await endsOf(study, betweenOf(options), options);
  const [only, ...others] = new Set([...(ends.first.labels ?? []), ...(ends.second.labels ?? [])]);
  if (
    ends.first.labels &&
    ends.second.labels &&
    only &&
    others.length === 0 &&
    study.split === undefined &&
    !ends.sameColor
  ) {
    study.warn(
      msg`there is no pair, since both ends must be ${quote(only)} and the ends of a pair differ in color; ${option("sameColor", true)} lets them be alike`,
    );
  }
  if (study.shapes && !study.regions.everywhere)
    study.notice("the range chooses the points, and a shape may lie outside it");
  return { ...readLimits(study.data, options), ends, ordered, tolerant: options.tolerant };
}

/**
 * Gives a function that keeps the closest pair of each two values, closest first, and adds up their counts. Where the
 * roles leave a choice, `a` has the value that the dataset has first, so that two values have one order in all groups.
 */
function closestOfEach(
  { ends, ordered }: Terms,
  { codes, labels }: Categories,
): (pairs: Iterable<Found>) => Found[] {
  const roles = ordered ? ends.roles() : undefined;
  // Where each end has a role of its own, X against Y is another result than Y against X.
  const directed = roles !== undefined && !roles.includes(EITHER);
  const isReversed = ({ a, b }: Found): boolean => {
    if (roles && inOrder(roles[a], roles[b]) !== inOrder(roles[b], roles[a]))
      return !inOrder(roles[a], roles[b]);
    return (codes[a] - codes[b] || a - b) > 0;
  };
  const compare = (p: Found, q: Found): number =>
    p.distance - q.distance ||
    Math.min(p.a, p.b) - Math.min(q.a, q.b) ||
    Math.max(p.a, p.b) - Math.max(q.a, q.b);
  return (pairs) => {
    const closest = new Map<number, Found>();
    for (const pair of pairs) {
      if (isReversed(pair)) [pair.a, pair.b] = [pair.b, pair.a];
      const [u, v] = [codes[pair.a] + 1, codes[pair.b] + 1];
      const key = directed || u < v ? u * (labels.length + 1) + v : v * (labels.length + 1) + u;
      const kept = closest.get(key);
      const best = kept && compare(kept, pair) <= 0 ? kept : pair;
      if (kept?.count) best.count = kept.count + (pair.count as number);
      closest.set(key, best);
    }
    return [...closest.values()].sort(compare);
  };
}
