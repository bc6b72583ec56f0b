/** Puts the questions to an index of one group's points. */
import type { CrcpIndex, QueryOptions } from "@crcp/engine";
import type { Color, Pair, PairColumns, RangeLike } from "@crcp/geometry";
import type { Categories } from "@crcp/io";
import type { End } from "../ends.js";
import { isNamed, type Runner } from "../runner.js";
import { type Members, positionIn } from "../select.js";
import type { Study } from "../study.js";
import { PerColumn } from "./per-column.js";
import type { Asking, Found, Search, Terms } from "./types.js";

/** More pairs than this are streamed, since as a list they could exhaust the heap. */
const MOST_LISTED = 1_000_000;

/** Under `against`, the first dataset's points have this color in the index, and the others a greater one. */
const FIRST_DATASET = 0;

type Chosen = Color[] | Uint8Array | undefined;

export class PointSearch implements Search {
  private built: { index: CrcpIndex; from: Chosen; to: Chosen } | undefined;
  private perColumn: PerColumn | undefined;

  constructor(
    private readonly study: Study,
    private readonly terms: Terms,
    private readonly members: Members,
  ) {}

  async closest(): Promise<(region: number) => Pair | undefined> {
    const { regions, runner } = this.study;
    const { boxes } = regions;
    const { index } = this.indexed();
    const options = this.pairOptions();
    if (boxes && !options.between && isNamed(index)) await runner.prepare(index, boxes.shapes());
    if (regions.count === 1 || regions.within.empty.size > 0) {
      return (region) => {
        const pair = index.closestPair(regions.at(region), options);
        return pair && this.lift(pair);
      };
    }
    // A batch tells the index how much it is worth building.
    const { a, b, distance } = this.liftAll(
      boxes
        ? await runner.closestPairBatch(index, boxes.sides, options)
        : index.closestPairBatch(
            Array.from({ length: regions.count }, (_, region) => regions.at(region)),
            options,
          ),
    );
    return (i) => (b[i] < 0 ? undefined : { a: a[i], b: b[i], distance: distance[i] });
  }

  *top(range: RangeLike, k: number): Iterable<Pair> {
    const { index } = this.indexed();
    const options = this.pairOptions();
    let left = k;
    for (const pair of k <= MOST_LISTED
      ? index.closestPairs(range, { ...options, k })
      : index.pairsWithin(range, options)) {
      yield this.lift(pair);
      if (--left === 0) return;
    }
  }

  async nearestPairs(range: RangeLike): Promise<Iterable<Pair>> {
    const { a, b, distance } = await this.nearest({ range, inside: true }, 1);
    return (function* found(): Generator<Pair> {
      for (let i = 0; i < a.length; i++) if (b[i] >= 0) yield { a: a[i], b: b[i], distance: distance[i] };
    })();
  }

  async per(range: RangeLike, column: Categories): Promise<Iterable<Found>> {
    const { study, terms, members } = this;
    const { first, second } = terms.ends;
    if (column.codes !== study.data.colors || study.split !== undefined || first.mask || second.mask) {
      this.perColumn ??= new PerColumn(study, terms, members, column);
      return this.perColumn.find(range);
    }
    const { tolerant: _, ...options } = this.pairOptions();
    const table = await study.tableRunner.closestPairsByColor(this.indexed().index, range, options);
    return members ? table.map((pair) => this.lift(pair)) : table;
  }

  async nearest(asking: Asking, k: number): Promise<PairColumns> {
    const { index, to } = this.indexed();
    const options = { ...this.neighborOptions(asking), maxDistance: this.terms.maxDistance, to, k };
    return this.liftAll(await this.runner(asking).nearest(index, asking.range, options));
  }

  async nearestByColor(asking: Asking, colors: readonly number[]): Promise<PairColumns> {
    const { maxDistance, ends } = this.terms;
    const to = this.chosen({ colors: [...colors], mask: ends.second.mask }, 1);
    const options = { ...this.neighborOptions(asking), maxDistance, to, sameColor: this.terms.ownColor };
    return this.liftAll(
      await this.runner(asking).nearestByColor(this.indexed().index, asking.range, options),
    );
  }

  async count(asking: Asking, radii: number[], colors: readonly number[]): ReturnType<Search["count"]> {
    const { members } = this;
    const to = this.chosen({ colors: [...colors], mask: this.terms.ends.second.mask }, 1);
    const options = { ...this.neighborOptions(asking), radii, to };
    const table = await this.runner(asking).countWithin(this.indexed().index, asking.range, options);
    const a = members ? table.a.map((i) => members[i]) : table.a;
    if (Array.isArray(to)) return { a, counts: table.counts };
    // With a mask, the index counts each color that it has.
    const given = new Map(table.colors.map((color, at) => [color, at]));
    const sources = colors.map((code) => given.get(this.colorOf(code)) ?? -1);
    const counts = new Int32Array(a.length * radii.length * colors.length);
    for (let row = 0, at = 0; row < a.length * radii.length; row++) {
      for (const source of sources) counts[at++] = source < 0 ? 0 : table.counts[row * given.size + source];
    }
    return { a, counts };
  }

  private indexed(): NonNullable<PointSearch["built"]> {
    const { study, members, terms } = this;
    const { split, data } = study;
    if (this.built) return this.built;
    const sides =
      split === undefined
        ? undefined
        : (members ?? data.rows.map((_, i) => i)).map((i) =>
            i < split ? FIRST_DATASET : +this.colorOf(data.colors[i]),
          );
    const { first, second } = terms.ends;
    this.built = {
      index: study.index(members, sides),
      from: this.chosen(first, 0),
      to: this.chosen(second, 1),
    };
    return this.built;
  }

  /** The index's color for a code. Under `against`, it is that of the second dataset's points. */
  private colorOf(code: number): Color {
    const { study, members, terms } = this;
    if (study.split !== undefined) return FIRST_DATASET + 1 + (terms.byColor ? code : 0);
    return (members ? undefined : study.ready)?.colors[code] ?? code;
  }

  /** An end as the index takes it: a list of colors where that says it all, else a mask of its own positions. */
  private chosen({ colors, mask }: End, side: number): Chosen {
    const { members, terms } = this;
    const { data, split } = this.study;
    if (!mask && !colors) return undefined;
    if (!mask && (split === undefined || (side === 1 && terms.byColor)))
      return colors?.map((code) => this.colorOf(code));
    const allowed = new Uint8Array(data.labels.length).fill(colors ? 0 : 1);
    for (const code of colors ?? []) allowed[code] = 1;
    const codes = data.colors;
    const own = new Uint8Array(members?.length ?? codes.length);
    for (let at = 0; at < own.length; at++) {
      const i = members ? members[at] : at;
      if (split === undefined || i < split === (side === 0))
        own[at] = allowed[codes[i]] & (mask ? mask[i] : 1);
    }
    return own;
  }

  /** Under `against`, the two datasets are two colors, and the first one's points come first. */
  private pairOptions(): QueryOptions {
    const { maxDistance, minDistance, tolerant, ordered, ends } = this.terms;
    const { from, to } = this.indexed();
    const alone = this.study.split === undefined;
    const between = from || to ? ([from ?? "any", to ?? "any"] as const) : undefined;
    const sameColor = (alone && ends.sameColor) || undefined;
    return {
      maxDistance,
      minDistance,
      tolerant,
      between,
      sameColor,
      ordered: (alone && between && ordered) || undefined,
    };
  }

  private neighborOptions({ inside, among }: Asking) {
    const { study, members, terms } = this;
    const alone = study.split === undefined;
    const { index, from = alone ? undefined : [FIRST_DATASET] } = this.indexed();
    const asking = among && new Uint8Array(index.size);
    for (const list of among ?? []) for (const i of list) (asking as Uint8Array)[positionIn(members, i)] = 1;
    return {
      from: asking ?? from,
      inside,
      sameColor: alone && terms.ends.sameColor,
      minDistance: terms.minDistance,
    };
  }

  /** Threads pay for one table, but not for one in each of many regions. */
  private runner({ range }: Asking): Runner {
    return range === undefined ? this.study.runner : this.study.tableRunner;
  }

  private lift<P extends Pair>(pair: P): P {
    const { members } = this;
    return members ? { ...pair, a: members[pair.a], b: members[pair.b] } : pair;
  }

  private liftAll(table: PairColumns): PairColumns {
    const { members } = this;
    if (!members) return table;
    for (const end of [table.a, table.b]) {
      for (let i = 0; i < end.length; i++) if (end[i] >= 0) end[i] = members[end[i]];
    }
    return table;
  }
}
