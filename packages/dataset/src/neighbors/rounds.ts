/**
 * The searches behind the tables of neighbors. A *cell* is the points of one group that ask in one region. Their
 * neighbors do not depend on the region unless they must lie inside it, so a group's cells share one search: a *round*.
 * Empty cells cost nothing, so the work follows the points and not the groups times the regions.
 */
import { FIRST } from "@crcp/core/internal";
import { LimitError, OptionError, type PairColumns } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import { counted } from "@crcp/io/portable";
import { colorsOf } from "../columns.js";
import { codesOnSide, endsOf } from "../ends.js";
import { isSelection, listOf } from "../options/parse.js";
import type { NeighborOptions } from "../options/types.js";
import { searches } from "../search/search.js";
import type { Asking, Search, Terms } from "../search/types.js";
import { type Members, membersWhere, sortByCode } from "../select.js";
import type { Study } from "../study.js";
import { readLimits } from "../units.js";

export interface Cell {
  region: number;
  points: Int32Array;
}

export interface Round extends Asking {
  group: number;
  members: Members;
  search: Search;
  /** By rising region. */
  cells(): Cell[];
}

/** A color that neighbors may have. Its code is −1 if a filter removed all its points. */
export interface Target {
  code: number;
  label: string;
}

/** Each color costs a column, or a row for each other color. */
const MOST_TARGETS = 2000;
/** Regions may overlap, so their points are listed a round at a time. */
const POINTS_IN_A_ROUND = 2 ** 24;
const MOST_MEMBERSHIPS = 2 ** 28;

export class Rounds {
  private constructor(
    readonly study: Study,
    readonly terms: Terms,
    private readonly inside: boolean,
    private readonly searchOf: (members: Members) => Search,
  ) {}

  /** @param ownColor Whether a neighbor may have the point's own color, where the options do not say. */
  static async open(study: Study, options: NeighborOptions, ownColor: boolean): Promise<Rounds> {
    const { to, inside = false, sameColor = ownColor || to !== undefined } = options;
    const second = to === undefined ? "any" : isSelection(to) ? to : listOf(to).map(String);
    const ends = await endsOf(study, ["any", second], { ...options, sameColor }, "to");
    if (!inside && !study.regions.everywhere)
      study.notice(msg`neighbors may lie outside the range; ${option("inside", true)} keeps them in it`);
    const terms = {
      ...readLimits(study.data, options),
      ends,
      byColor: true,
      ownColor: options.sameColor !== false,
    };
    return new Rounds(study, terms, inside, await searches(study, terms));
  }

  /** For a table that takes the colors one by one: those of `to`, or else all in order of appearance. */
  targets(): Target[] {
    const { data, split } = this.study;
    const { labels, mask } = this.terms.ends.second;
    const codes = new Map(data.labels.map((label, code) => [label, code]));
    const chosen = mask && new Set(data.colors.filter((_, i) => mask[i]));
    const targets = labels
      ? labels.map((label) => ({ code: codes.get(label) ?? -1, label }))
      : codesOnSide(colorsOf(data), 1, split)
          .filter((code) => !chosen || chosen.has(code))
          .map((code) => ({ code, label: data.labels[code] }));
    if (targets.length <= MOST_TARGETS) return targets;
    throw new OptionError(
      msg`${counted(targets.length, "color")} are too many to take one by one, and the limit is ${MOST_TARGETS}; choose some with ${option("to")}`,
    );
  }

  *[Symbol.iterator](): Generator<Round> {
    const { study, inside } = this;
    const { regions } = study;
    const cellsOf = regions.count > 1 ? this.cover() : undefined;
    for (const { number: group, members } of study.groups()) {
      const shared = { group, members, search: this.searchOf(members), inside };
      if (!cellsOf) {
        if (regions.count === 0 || regions.isEmpty(0)) return;
        const range = regions.everywhere ? undefined : regions.at(0);
        yield { ...shared, range, cells: () => [{ region: 0, points: this.askingInRange(members) }] };
        continue;
      }
      const roundOf = (cells: Cell[]): Round => ({
        ...shared,
        among: cells.map(({ points }) => points),
        cells: () => cells,
      });
      let [held, size]: [Cell[], number] = [[], 0];
      for (const cell of cellsOf(members)) {
        if (inside) yield { ...shared, range: regions.at(cell.region), cells: () => [cell] };
        else {
          held.push(cell);
          size += cell.points.length;
          if (size < POINTS_IN_A_ROUND) continue;
          yield roundOf(held);
          [held, size] = [[], 0];
        }
      }
      if (held.length > 0) yield roundOf(held);
    }
  }

  private askingInRange(members: Members): Int32Array {
    const { study } = this;
    const roles = this.terms.ends.roles();
    const inRange = study.maskOfRange();
    return membersWhere(
      study.data,
      members,
      (i) => (roles[i] & FIRST) !== 0 && (!inRange || inRange[i] === 1),
    );
  }

  /** Gives a lookup of a group's cells, those with points only. */
  private cover(): (members: Members) => Iterable<Cell> {
    const { study } = this;
    const { data, regions } = study;
    const roles = this.terms.ends.roles();
    function* ofAll(): Generator<Cell> {
      for (let region = 0; region < regions.count; region++) {
        const points = study.pointsIn(region).filter((i) => roles[i] & FIRST);
        if (points.length > 0) yield { region, points };
      }
    }
    if (study.groupColumns.length === 0) return ofAll;

    // Each point's regions, as one list in which those of point `i` end at `ends[i]`.
    const ends = new Int32Array(data.rows.length + 1);
    let total = 0;
    for (const { points } of ofAll()) {
      for (const i of points) ends[i + 1]++;
      total += points.length;
      if (total > MOST_MEMBERSHIPS)
        throw new LimitError(
          msg`the regions hold more than ${counted(MOST_MEMBERSHIPS, "point")} in all; with ${option("by")}, give fewer`,
        );
    }
    for (let i = 1; i < ends.length; i++) ends[i] += ends[i - 1];
    const regionsOfPoints = new Int32Array(total);
    for (const { region, points } of ofAll()) for (const i of points) regionsOfPoints[ends[i]++] = region;

    const ranks = new Int32Array(regions.count);
    return (members = data.rows.map((_, i) => i)) => {
      const count = members.reduce((sum, i) => sum + ends[i] - (ends[i - 1] ?? 0), 0);
      const [points, keys] = [new Int32Array(count), new Int32Array(count)];
      let to = 0;
      for (const i of members) {
        for (let at = i > 0 ? ends[i - 1] : 0; at < ends[i]; at++, to++)
          [points[to], keys[to]] = [i, regionsOfPoints[at]];
      }
      const present = Int32Array.from(new Set(keys)).sort();
      for (const [rank, region] of present.entries()) ranks[region] = rank;
      const order = sortByCode(
        keys.map((region) => ranks[region]),
        present.length,
      );
      const sorted = order.sorted.map((at) => points[at]);
      return Array.from(present, (region, rank) => ({
        region,
        points: sorted.subarray(rank > 0 ? order.ends[rank - 1] : 0, order.ends[rank]),
      }));
    };
  }
}

/** An entry for each point and each color of one turn that it has a neighbor of, rising by point. */
export interface Turn {
  /** The turn's colors, and where they start among all. */
  colors: readonly number[];
  first: number;
  a: Int32Array;
  /** A position in `colors`. */
  target: Int32Array;
  distance: Float64Array;
}

/** So many entries of a table by color are held at a time, if the colors can be taken in turns. */
const ENTRIES_IN_A_TURN = 2 ** 23;

/**
 * Each point's nearest of each color, a few colors at a time. Under a limit on the distance most points have no
 * neighbor of most colors, and the turns then grow.
 * @param ofPoints Each point's color.
 */
export async function* byColorInTurns(
  round: Round,
  size: number,
  codes: readonly number[],
  ofPoints: Int32Array,
): AsyncGenerator<Turn> {
  let count = Math.max(1, Math.floor(ENTRIES_IN_A_TURN / size));
  for (let first = 0; first < codes.length; ) {
    const colors = codes.slice(first, first + count);
    const table = await round.search.nearestByColor(round, colors);
    yield { first, colors, a: table.a, target: targetsOf(table, colors, ofPoints), distance: table.distance };
    first += count;
    count = Math.max(1, Math.floor(count * Math.min(8, ENTRIES_IN_A_TURN / table.a.length)));
  }
}

/**
 * Overwrites each neighbor with its color's position among the targets. Each point lists the colors in one order, so
 * a point that has them all repeats the last such point, which saves a cache miss for each entry.
 */
function targetsOf({ a, b }: PairColumns, targets: readonly number[], colors: Int32Array): Int32Array {
  const positions = new Int32Array(Math.max(...targets) + 1);
  for (const [target, code] of targets.entries()) positions[code] = target;
  const { length } = targets;
  for (let at = 0, model = -1; at < a.length; ) {
    const hasAll = at + length <= a.length && a[at + length - 1] === a[at];
    if (hasAll && model >= 0) for (let i = 0; i < length; i++) b[at++] = b[model + i];
    else {
      if (hasAll) model = at;
      for (const point = a[at]; at < a.length && a[at] === point; at++) b[at] = positions[colors[b[at]]];
    }
  }
  return b;
}
