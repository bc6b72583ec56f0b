/**
 * Every spell for which two tracks are within a distance. The join finds the leaves that come that near, each
 * two legs give a fragment of a spell, and fragments that touch are merged.
 */
import { msg, option } from "@crcp/geometry/internal";
import type { Forest } from "./forest.js";
import { Join, type PieceCollector } from "./join.js";
import { Meetings } from "./meetings.js";
import { type LegVisitor, PairSearch } from "./pair-search.js";
import type { Sides } from "./sides.js";

/** Fragments are merged whenever they have doubled, from this many on, so memory follows the spells. */
const FIRST_MERGE = 2 ** 16;

/**
 * @param level The squared distance at which a spell starts and ends.
 * @param ceiling The least squared distance that is past it.
 */
export function findSpells(
  forest: Forest,
  sides: Sides,
  level: number,
  ceiling: number,
): { found: Meetings; steps: number } {
  const spells = new Spells(forest, level, ceiling);
  const join = new Join(forest, forest.leaves, sides, Math.sqrt(ceiling));
  join.run(spells);
  spells.merge();
  return { found: spells.found, steps: join.steps + spells.search.steps };
}

class Spells implements PieceCollector, LegVisitor {
  found = new Meetings();
  readonly search: PairSearch;
  private a = 0;
  private b = 0;
  private nextMerge = FIRST_MERGE;

  constructor(
    private readonly forest: Forest,
    private readonly level: number,
    readonly limit: number,
  ) {
    this.search = new PairSearch(forest);
  }

  get square(): number {
    return this.limit;
  }

  offer(first: number, second: number): void {
    const { forest } = this;
    this.a = Math.min(forest.track(first), forest.track(second));
    this.b = Math.max(forest.track(first), forest.track(second));
    this.search.walk(first, second, this);
    if (this.found.count >= this.nextMerge) this.merge();
  }

  visit(a: number, b: number, start: number, end: number): void {
    const { search, limit, level } = this;
    const { offset } = search;
    offset.solve(a, b, start, end);
    if (offset.stray > 0) {
      const reach = Math.sqrt(limit);
      if (Math.sqrt(offset.square) - offset.stray > reach) return;
      const middle = search.middleOfCurved(start, end);
      if (middle === undefined) offset.correct(a, b);
      else if (Math.sqrt(Math.max(offset.first, offset.last)) + offset.stray < reach) {
        // The whole span is close, so only its closest moment needs more halving.
        search.square = Infinity;
        search.visit(a, b, start, end);
        extend(this.found, this.a, this.b, search.square, search.time, start, end);
        return;
      } else {
        this.visit(a, b, start, middle);
        this.visit(a, b, middle, end);
        return;
      }
    }
    if (offset.square >= limit) return;
    const from = offset.first < limit ? start : offset.crossing(level, -1);
    const to = offset.last < limit ? end : offset.crossing(level, 1);
    extend(this.found, this.a, this.b, offset.square, offset.time, from, to);
  }

  merge(): void {
    const { a, b, squares, times, starts, ends } = this.found;
    const merged = new Meetings();
    for (const i of this.found.byTracks(this.forest.fixes.trackCount)) {
      extend(merged, a[i], b[i], squares[i], times[i], starts[i], ends[i]);
    }
    merged.refuseTooMany(
      msg`ask for fewer with a shorter ${option("maxDistance")}, a range or ${option("between")}`,
    );
    this.found = merged;
    this.nextMerge = Math.max(FIRST_MERGE, 2 * merged.count);
  }
}

/** Adds a fragment, as part of the last spell if it starts within that. */
function extend(
  spells: Meetings,
  a: number,
  b: number,
  square: number,
  time: number,
  start: number,
  end: number,
): void {
  const last = spells.count - 1;
  if (
    last >= 0 &&
    spells.a[last] === a &&
    spells.b[last] === b &&
    start >= spells.starts[last] &&
    start <= spells.ends[last]
  ) {
    spells.ends[last] = Math.max(spells.ends[last], end);
    spells.improve(last, square, time);
  } else {
    spells.add(a, b, square, time, start, end);
  }
}
