/** Tracks that move evenly between their fixes, and the questions about them. */
import { inOrder, PairList } from "@crcp/core/internal";
import {
  type Color,
  type ColoredPoints,
  OptionError,
  type RangeLike,
  UnsupportedError,
} from "@crcp/geometry";
import { asNonNegative, checkOptions, type Schema, show } from "@crcp/geometry/internal";
import { findApproaches } from "./approaches.js";
import { tally } from "./associations.js";
import { Clipper } from "./clip.js";
import { Fixes } from "./fixes.js";
import { Forest } from "./forest.js";
import { allLegs } from "./legs.js";
import type { Meetings } from "./meetings.js";
import { type Sides, sidesOf } from "./sides.js";
import { findSpells } from "./spells.js";
import type {
  Approach,
  ApproachOptions,
  Association,
  Conflict,
  Encounter,
  EncounterOptions,
  Position,
  TrackOptions,
} from "./types.js";

const TRACK_OPTIONS: Schema<TrackOptions> = {
  maxGap: { kind: "other" },
  metric: { kind: "other" },
  timeAxis: { kind: "other" },
  segments: { kind: "list" },
  gaps: { kind: "list" },
};

const APPROACH_OPTIONS: Schema<ApproachOptions> = {
  maxDistance: { kind: "number" },
  between: { kind: "other" },
  only: { kind: "other" },
  ordered: { kind: "boolean" },
  k: { kind: "number" },
};

/** Takes each color as a track, and each point as one of its fixes, in any order. Space O(n). */
export function indexTracks(fixes: ColoredPoints, options: TrackOptions): TrackIndex {
  checkOptions(options, TRACK_OPTIONS, "indexTracks");
  if (typeof options?.maxGap !== "function") asNonNegative(options?.maxGap, "maxGap");
  return new TrackIndex(new Fixes(fixes, options));
}

interface Question {
  readonly forest: Forest;
  readonly sides: Sides;
  readonly maxDistance: number;
  readonly ordered: boolean;
  readonly k: number;
}

export class TrackIndex {
  /** The work of the last question: about one step for each two nodes, or two legs, looked at. */
  lastSteps = 0;
  readonly #fixes: Fixes;
  readonly #forest: Forest;
  readonly #tracks: ReadonlyMap<Color, number>;
  #clipper: Clipper | undefined = undefined;
  #clipping = false;

  /** @internal */
  constructor(fixes: Fixes) {
    this.#fixes = fixes;
    this.#forest = new Forest(fixes, allLegs(fixes));
    this.#tracks = new Map(fixes.labels.map((color, track) => [color, track]));
  }

  /** The fixes that were left out because their track is elsewhere at that instant. */
  get conflicts(): readonly Conflict[] {
    return this.#fixes.conflicts;
  }

  /** The number of moves from one fix to the next. If it is 0, `maxGap` joins no two fixes. */
  get legCount(): number {
    return this.#fixes.angles.reduce((count, angle) => count + +(angle >= 0), 0);
  }

  get byteLength(): number {
    return this.#fixes.byteLength + this.#forest.byteLength + (this.#clipper?.byteLength ?? 0);
  }

  /** For each two tracks that are ever in the range at once, their closest moment there. The closest come first. */
  closestApproaches(range?: RangeLike, options: ApproachOptions = {}): Approach[] {
    const question = this.#read(range, options);
    const { forest, sides, maxDistance, k } = question;
    if (k === 0) return [];
    const { found, steps } = findApproaches(forest, sides, this.#fixes.motion.squareAbove(maxDistance), k);
    this.lastSteps = steps;
    return this.#list(found, question, (colors, distance, i) => ({ colors, distance, time: found.times[i] }));
  }

  /** Each unbroken spell for which two tracks are in the range and within `maxDistance`. The closest come first. */
  encounters(range: RangeLike | undefined, options: EncounterOptions): Encounter[] {
    const { found, question } = this.#spells(range, options);
    const { times, starts, ends } = found;
    return this.#list(found, question, (colors, distance, i) => ({
      colors,
      distance,
      time: times[i],
      start: starts[i],
      end: ends[i],
    }));
  }

  /**
   * For each two tracks that are ever in the range at once, their encounters summed up. The closest come first, and
   * those that never meet last. With `k`, even if it is `Infinity`, those are left out.
   */
  associations(range: RangeLike | undefined, options: EncounterOptions): Association[] {
    const { found, question } = this.#spells(range, options);
    const { forest, sides, maxDistance, k } = question;
    const distanceOf = (square: number): number =>
      Math.min(maxDistance, this.#fixes.motion.toDistance(square));
    return tally(forest, sides, found, distanceOf, options.k === undefined)
      .slice(0, k)
      .map(({ a, b, ...sums }) => ({ colors: this.#colors(a, b, question), ...sums }));
  }

  /** Where a track is at a time, if it is anywhere. */
  positionAt(color: Color, time: number): Position | undefined {
    const fixes = this.#fixes;
    const track = this.#tracks.get(color);
    const fix = track === undefined ? -1 : fixes.lastUpTo(track, asTime(time, "time"));
    const moving = fix >= 0 && time > fixes.time(fix);
    if (fix < 0 || (moving && !fixes.movesOn(fix))) return undefined;
    return { coords: this.#coords(fix, time), before: fixes.ids[fix], after: fixes.ids[fix + +moving] };
  }

  /** A track from one time to another, as lines of coordinates that break at its gaps. A lone fix is a line of one. */
  path(color: Color, start: number = -Infinity, end: number = Infinity): number[][][] {
    const fixes = this.#fixes;
    const track = this.#tracks.get(color);
    if (asTime(start, "start") > asTime(end, "end") || track === undefined) return [];
    const lines: number[][][] = [];
    let line: number[][] = [];
    const last = fixes.lastUpTo(track, end);
    for (let fix = Math.max(fixes.starts[track], fixes.lastUpTo(track, start)); fix <= last; fix++) {
      const from = Math.max(start, fixes.time(fix));
      if (from === fixes.time(fix) || fixes.movesOn(fix)) line.push(this.#coords(fix, from));
      if (fix === last && fixes.movesOn(fix) && end > from) line.push(this.#coords(fix, end));
      if (line.length === 0 || (fix < last && fixes.movesOn(fix))) continue;
      lines.push(line);
      line = [];
    }
    return lines;
  }

  #spells(range: RangeLike | undefined, options: EncounterOptions): { found: Meetings; question: Question } {
    const maxDistance = asNonNegative(options?.maxDistance, "maxDistance");
    const question = this.#read(range, options);
    const { motion } = this.#fixes;
    const { found, steps } = findSpells(
      question.forest,
      question.sides,
      motion.toSquare(maxDistance),
      motion.squareAbove(maxDistance),
    );
    this.lastSteps = steps;
    return { found, question };
  }

  #coords(fix: number, time: number): number[] {
    const { stride, dims } = this.#fixes.motion.kernel;
    const row = new Float64Array(stride);
    this.#fixes.row(fix, time, row, 0);
    return Array.from(row.subarray(0, dims));
  }

  #read(range: RangeLike | undefined, options: ApproachOptions): Question {
    checkOptions(options, APPROACH_OPTIONS, "a question about tracks");
    const { k = Infinity, ordered = false } = options;
    if (!(k === Infinity || (Number.isInteger(k) && k >= 0))) {
      throw new OptionError(`k must be a whole number that is not negative, but is ${show(k)}`);
    }
    const maxDistance = asNonNegative(options.maxDistance ?? Infinity, "maxDistance");
    const sides = sidesOf(this.#fixes, this.#tracks, options);
    return {
      forest: range === undefined ? this.#forest : this.#clip(range, sides),
      sides,
      maxDistance,
      ordered,
      k,
    };
  }

  #clip(range: RangeLike, sides: Sides): Forest {
    if (this.#clipping)
      throw new UnsupportedError("tracks cannot be asked about a range from inside a test of a range");
    this.#clipper ??= new Clipper(this.#forest);
    this.#clipping = true;
    try {
      return this.#clipper.clip(range, (track) => sides[track] !== 0);
    } finally {
      this.#clipping = false;
    }
  }

  /** Makes the results in order: by distance, then by the tracks' order in the input, then by time. */
  #list<Result>(
    found: Meetings,
    question: Question,
    make: (colors: [Color, Color], distance: number, i: number) => Result,
  ): Result[] {
    const { motion, trackCount } = this.#fixes;
    const { maxDistance, k } = question;
    const byTracks = found.byTracks(trackCount);
    const list = new PairList();
    for (let rank = 0; rank < found.count; rank++) {
      list.push(rank, 0, Math.min(maxDistance, motion.toDistance(found.squares[byTracks[rank]])));
    }
    list.sort(0, list.count);
    const results: Result[] = [];
    for (let place = 0; place < Math.min(k, list.count); place++) {
      const i = byTracks[list.a[place]];
      results.push(make(this.#colors(found.a[i], found.b[i], question), list.lengths[place], i));
    }
    return results;
  }

  #colors(a: number, b: number, { ordered, sides }: Question): [Color, Color] {
    const { labels } = this.#fixes;
    return ordered && !inOrder(sides[a], sides[b]) ? [labels[b], labels[a]] : [labels[a], labels[b]];
  }
}

function asTime(value: unknown, name: string): number {
  if (typeof value === "number" && !Number.isNaN(value)) return value;
  throw new OptionError(`${name} must be a number, but is ${show(value)}`);
}
