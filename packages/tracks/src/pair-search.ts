/**
 * The closest moment of two nodes of different tracks: split them in time, go on with the nearest
 * pair, and skip what shares no moment or cannot beat the best so far. Two leaves are walked in step, leg by leg.
 */
import { PairQueue } from "@crcp/core/internal";
import { BOX, boundBetween, END, START } from "./boxes.js";
import { EVENT, TIME } from "./fixes.js";
import type { Forest } from "./forest.js";
import { Offset } from "./offset.js";

export class PairSearch implements LegVisitor {
  /** The squared distance to beat, and its time. An equal one wins if it is earlier. */
  square = Infinity;
  time = -Infinity;
  /** About one for each two nodes, or two legs, looked at. */
  steps = 0;
  readonly offset: Offset;
  private readonly queue = new PairQueue();
  private readonly events: Float64Array;
  private readonly times: Float64Array;
  private readonly fixes: Int32Array;
  /** The squared distance that a walk looks within, with room for curvature and rounding. */
  private reach = Infinity;

  constructor(private readonly forest: Forest) {
    this.offset = new Offset(forest.fixes);
    this.events = forest.fixes.events;
    this.times = forest.legs.times;
    this.fixes = forest.legs.fixes;
  }

  /** Improves `square` and `time` by two nodes. */
  closest(a: number, b: number): void {
    const { boxes } = this.forest;
    const { queue } = this;
    queue.count = 0;
    queue.push(a, b, boundBetween(boxes, BOX * a, boxes, BOX * b));
    while (queue.count > 0 && queue.leastBound <= this.square) {
      const bound = queue.leastBound;
      queue.pop();
      if (this.mayWin(queue.a, queue.b, bound)) this.dive(queue.a, queue.b);
    }
  }

  /** Improves them by two legs, given by their fixes, over a span. Curved legs are halved until they are as good as straight. */
  visit(a: number, b: number, start: number, end: number): void {
    const { offset } = this;
    offset.solve(a, b, start, end);
    if (offset.stray > 0) {
      if (Math.sqrt(offset.square) - offset.stray > Math.sqrt(this.square)) return;
      const middle = this.middleOfCurved(start, end);
      if (middle !== undefined) {
        const early = offset.time <= middle;
        this.visit(a, b, early ? start : middle, early ? middle : end);
        this.visit(a, b, early ? middle : start, early ? end : middle);
        return;
      }
      offset.correct(a, b);
    }
    if (!this.wants(offset.square, offset.time)) return;
    this.square = offset.square;
    this.time = offset.time;
  }

  /** Where to halve the span that was just solved, unless it is straight enough or cannot be halved. */
  middleOfCurved(start: number, end: number): number | undefined {
    const middle = start + (end - start) / 2;
    return this.offset.stray > this.forest.fixes.motion.tolerance && middle > start && middle < end
      ? middle
      : undefined;
  }

  /**
   * Visits, in order of time, each two legs of two leaves that share a moment and may come within the
   * visitor's distance. Most cannot, and a tangent to their parabola shows that for a fraction of its cost.
   */
  walk(a: number, b: number, visitor: LegVisitor): void {
    const { forest } = this;
    const { fixes, times } = this;
    const { gaps } = forest.fixes;
    const endA = forest.endLeg(a);
    const endB = forest.endLeg(b);
    const slack = forest.slacks[a] + forest.slacks[b];
    this.reach = (Math.sqrt(visitor.square) + slack) ** 2;
    let steps = 0;
    for (let i = forest.firstLeg(a), j = forest.firstLeg(b); i < endA && j < endB; steps++) {
      const untilA = times[2 * i + 1];
      const untilB = times[2 * j + 1];
      if (this.mayReach(i, j)) {
        const start = Math.max(times[2 * i], times[2 * j]);
        const end = Math.min(untilA, untilB);
        if (!gaps) visitor.visit(fixes[i], fixes[j], start, end);
        else if (gaps.narrow(fixes[i], fixes[j], start, end))
          visitor.visit(fixes[i], fixes[j], gaps.start, gaps.end);
        this.reach = (Math.sqrt(visitor.square) + slack) ** 2;
      }
      i += +(untilA <= untilB);
      j += +(untilB <= untilA);
    }
    this.steps += steps;
  }

  /** Whether two legs share a moment, and the tangent at its start comes within `reach`. A lone fix may give NaN, which passes. */
  private mayReach(i: number, j: number): boolean {
    const { events, times, fixes } = this;
    const p = EVENT * fixes[i];
    const q = EVENT * fixes[j];
    // Picking a time by its position leaves no branch to mispredict.
    const start = times[2 * (i + (j - i) * +(times[2 * j] > times[2 * i]))];
    const span = times[2 * (i + (j - i) * +(times[2 * j + 1] < times[2 * i + 1])) + 1] - start;
    const rateA = 1 / (events[p + EVENT + TIME] - events[p + TIME]);
    const rateB = 1 / (events[q + EVENT + TIME] - events[q + TIME]);
    const shareA = (start - events[p + TIME]) * rateA;
    const shareB = (start - events[q + TIME]) * rateB;
    const ax = events[p + EVENT] - events[p];
    const ay = events[p + EVENT + 1] - events[p + 1];
    const az = events[p + EVENT + 2] - events[p + 2];
    const bx = events[q + EVENT] - events[q];
    const by = events[q + EVENT + 1] - events[q + 1];
    const bz = events[q + EVENT + 2] - events[q + 2];
    const x = events[p] - events[q] + (shareA * ax - shareB * bx);
    const y = events[p + 1] - events[q + 1] + (shareA * ay - shareB * by);
    const z = events[p + 2] - events[q + 2] + (shareA * az - shareB * bz);
    const change = span * (rateA * (x * ax + y * ay + z * az) - rateB * (x * bx + y * by + z * bz));
    const least = (x * x + y * y + z * z) * (1 - 1e-14) + (change - Math.abs(change));
    return !(least > this.reach) && span >= 0;
  }

  private wants(square: number, time: number): boolean {
    return square < this.square || (square === this.square && time < this.time);
  }

  /** Goes down to two leaves by the nearer halves, and leaves the farther ones in the queue. */
  private dive(first: number, second: number): void {
    const { forest, queue } = this;
    const { boxes } = forest;
    for (let a = first, b = second; ; this.steps++) {
      let lateA = forest.second(a);
      let lateB = forest.second(b);
      if (lateA === 0 && lateB === 0) {
        this.walk(a, b, this);
        return;
      }
      // Nodes that are cut at the same moment are split together. Otherwise the one that lasts longer is.
      if (lateA !== 0 && lateB !== 0 && boxes[BOX * (a + 1) + END] !== boxes[BOX * (b + 1) + END]) {
        if (duration(boxes, a) >= duration(boxes, b)) lateB = 0;
        else lateA = 0;
      }
      const earlyA = lateA === 0 ? a : a + 1;
      const earlyB = lateB === 0 ? b : b + 1;
      lateA ||= a;
      lateB ||= b;
      const early = boundBetween(boxes, BOX * earlyA, boxes, BOX * earlyB);
      const late = boundBetween(boxes, BOX * lateA, boxes, BOX * lateB);
      const lateFirst = late < early;
      a = lateFirst ? lateA : earlyA;
      b = lateFirst ? lateB : earlyB;
      const farther = lateFirst ? early : late;
      if (farther <= this.square && farther < Infinity)
        queue.push(earlyA + lateA - a, earlyB + lateB - b, farther);
      if (!this.mayWin(a, b, lateFirst ? late : early)) return;
    }
  }

  private mayWin(a: number, b: number, bound: number): boolean {
    const { boxes } = this.forest;
    return bound < this.square || this.wants(bound, Math.max(boxes[BOX * a + START], boxes[BOX * b + START]));
  }
}

export interface LegVisitor {
  /** Legs whose squared distance is above this need no visit. */
  readonly square: number;
  /** Takes two legs by the fixes that they move on from, and the span that they share. */
  visit(a: number, b: number, start: number, end: number): void;
}

function duration(boxes: Float64Array, node: number): number {
  return boxes[BOX * node + END] - boxes[BOX * node + START];
}
