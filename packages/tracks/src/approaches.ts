/**
 * Each two tracks' closest approach.
 *
 * Under a limit on the distance, a join of the leaves finds the few that come near. With none, every two tracks
 * that share a moment have an answer, and each pair of them is searched from its roots, by its own best so far.
 */
import { hashOfTwo } from "@crcp/core/internal";
import { msg, option } from "@crcp/geometry/internal";
import type { Forest } from "./forest.js";
import { countSimultaneous, Join, type PieceCollector } from "./join.js";
import { Meetings } from "./meetings.js";
import { PairSearch } from "./pair-search.js";
import type { Sides } from "./sides.js";

/** About how many steps of a join one search from two roots costs, and how many a leaf costs in a join that goes well. */
const STEPS_PER_PAIR = 8;
const STEPS_PER_LEAF = 32;
/** Squares that are reported as one distance differ by less than this factor. */
const ROUNDING = 1 + 1e-14;
const FEWER = msg`ask for fewer with ${option("maxDistance")}, or for only the closest`;

/**
 * @param ceiling Only squared distances below it count.
 * @param k The closest this many are sure to be among those found.
 */
export function findApproaches(
  forest: Forest,
  sides: Sides,
  ceiling: number,
  k: number,
): { found: Meetings; steps: number } {
  const { roots, leaves } = forest;
  const closest = new ClosestOfEach(forest, ceiling, k);
  const byRoots = STEPS_PER_PAIR * countSimultaneous(forest, roots);
  // Tracks with long gaps may span each other's time and yet share few moments.
  const leavesCostLess = byRoots > leaves.length && countSimultaneous(forest, leaves) < byRoots;
  let steps = 0;
  const run = (pieces: Int32Array, reach: number, budget: number): boolean => {
    const join = new Join(forest, pieces, sides, reach);
    const finished = join.run(closest, budget);
    steps += join.steps;
    return finished;
  };
  const reach = k < Infinity && ceiling === Infinity ? 0 : Math.sqrt(ceiling);
  // A limit may turn out too loose to help. What the leaves have found by then speeds up the roots.
  const budget = leavesCostLess ? Infinity : byRoots + STEPS_PER_LEAF * leaves.length;
  if (!((leavesCostLess || reach < Infinity) && run(leaves, reach, budget))) run(roots, reach, Infinity);
  return { found: closest.found, steps: steps + closest.search.steps };
}

class ClosestOfEach implements PieceCollector {
  readonly found = new Meetings();
  readonly search: PairSearch;
  /** An open hash table from two tracks to their position in `found`, plus one. */
  private slots = new Int32Array(128);
  private improvements = 0;

  constructor(
    private readonly forest: Forest,
    public limit: number,
    private readonly k: number,
  ) {
    this.search = new PairSearch(forest);
  }

  offer(first: number, second: number): void {
    const { forest, search, found } = this;
    const a = Math.min(forest.track(first), forest.track(second));
    const b = Math.max(forest.track(first), forest.track(second));
    const slot = this.slotOf(a, b);
    const known = this.slots[slot] - 1;
    const counts = known >= 0 && found.squares[known] < this.limit;
    const square = counts ? found.squares[known] : this.limit;
    const time = counts ? found.times[known] : -Infinity;
    search.square = square;
    search.time = time;
    search.closest(first, second);
    if (search.square === square && search.time === time) return;
    if (known >= 0) found.improve(known, search.square, search.time);
    else this.add(slot, a, b);
    if (found.count >= this.k && ++this.improvements > found.count >> 2) this.lowerLimit();
  }

  private add(slot: number, a: number, b: number): void {
    const { found, search } = this;
    found.add(a, b, search.square, search.time);
    found.refuseTooMany(FEWER);
    this.slots[slot] = found.count;
    if (2 * found.count <= this.slots.length) return;
    this.slots = new Int32Array(2 * this.slots.length);
    for (let i = 0; i < found.count; i++) this.slots[this.slotOf(found.a[i], found.b[i])] = i + 1;
  }

  private slotOf(a: number, b: number): number {
    const { slots, found } = this;
    let slot = hashOfTwo(a, b) >>> (Math.clz32(slots.length) + 1);
    while (slots[slot] > 0 && (found.a[slots[slot] - 1] !== a || found.b[slots[slot] - 1] !== b)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  /** Nothing farther than the k-th so far is needed. This sorts, so it waits for enough improvements to pay for it. */
  private lowerLimit(): void {
    const { found } = this;
    const kth = found.squares.slice(0, found.count).sort()[this.k - 1];
    this.limit = Math.min(this.limit, kth * ROUNDING + Number.MIN_VALUE);
    this.improvements = 0;
  }
}
