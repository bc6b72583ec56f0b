/** Asks an index every question that it has, on every kind of range and with every mix of options. */
import type { ClosestPairIndex, Color, Pair, PairColumns } from "@crcp/geometry";
import { ContractError } from "./check-answer.js";
import type { Oracle } from "./oracle.js";
import {
  closestPairs,
  type End,
  nearestTo,
  type Options,
  QUESTIONS,
  type Question,
  type QuestionName,
} from "./questions.js";
import { below, pick, type Random, times } from "./random.js";
import type { RangeCase } from "./ranges.js";
import { atMost, slackOf } from "./reference.js";
import type { FullSubject } from "./subject.js";

/** Ranks among a range's pairs, whose lengths serve as limits. */
const RANKS = [0, 0, 1, 3, 10, 30, 100, 299];

export class Interview {
  constructor(
    private readonly oracle: Oracle,
    private readonly random: Random,
    private readonly indexes: { index: ClosestPairIndex; epsilon: number }[],
    private readonly subject: FullSubject,
  ) {}

  /** Asks each index the same question, with options drawn at random. */
  ask(name: QuestionName, { range, holds, text }: RangeCase): void {
    const { oracle, subject } = this;
    const hasOptions = subject.questions.includes(name);
    const question: Question = QUESTIONS[name];
    const inside = [...oracle.rows.keys()].filter((i) => holds(oracle.rows[i]));
    const options = hasOptions ? this.drawOptions(name, inside) : {};
    const wanted = question.define(oracle, inside, options);
    const [first, given] = question.pass?.(range, options) ?? [range, options];
    for (const { index, epsilon } of this.indexes) {
      const check = (method: string, got: Pair[]): void => {
        const fault =
          name === "closestPair" && (epsilon > 0 || !(hasOptions || subject.ties))
            ? this.approximateFault(got[0], wanted[0], inside, options, epsilon)
            : firstDifference(got, wanted);
        if (fault)
          throw new ContractError(`${method}(${text}, ${show(options)}) at ε = ${epsilon}: ${fault}`);
      };
      check(name, question.read(call(index, name, first, given), options));
      if (name !== "closestPair" || !hasOptions || range === undefined) continue;
      const { a, b, distance }: PairColumns = call(index, "closestPairBatch", [range], given);
      check("closestPairBatch", a[0] < 0 ? [] : [{ a: a[0], b: b[0], distance: distance[0] }]);
    }
  }

  private drawOptions(name: QuestionName, inside: number[]): Options {
    const { oracle, random } = this;
    const { takes, needsLimit }: Question = QUESTIONS[name];
    const isDrawn = (option: keyof Options, chance: number): boolean =>
      takes.includes(option) && random() < chance;
    const colors = (): Color[] =>
      times(pick(random, [1, 1, 2, 3, 6]), () =>
        inside.length === 0 || random() < 0.1 ? "absent" : oracle.points.colors[pick(random, inside)],
      );
    const options: Options = {};
    const end = (): End => (random() < 0.6 ? colors() : this.drawSelection());
    if (isDrawn("place", 1)) options.place = this.drawPlace();
    if (isDrawn("only", name === "pointsIn" ? 0.6 : 0.2)) options.only = end();
    if (isDrawn("sameColor", 0.25)) options.sameColor = random() < 0.8;
    if (isDrawn("between", 0.55)) options.between = [end(), random() < 0.2 ? "any" : end()];
    if (options.between && isDrawn("ordered", 0.5)) options.ordered = true;
    if (isDrawn("from", 0.2)) options.from = end();
    if (isDrawn("to", 0.6)) options.to = end();
    if (isDrawn("inside", 0.5)) options.inside = true;
    if (isDrawn("k", 0.7)) options.k = pick(random, name === "nearest" ? [1, 2, 3, 9] : [1, 2, 10, 10, 150]);
    const hasMin = isDrawn("minDistance", 0.3);
    const hasMax = isDrawn("maxDistance", needsLimit && options.k === undefined ? 1 : 0.4);
    // Without a limit, each of many colors would give a row for every point.
    if (name === "nearestByColor" && !hasMax) options.to = colors();
    if (!hasMin && !hasMax) return options;
    // Limits are the lengths of real pairs, or a hair off, since that is where a comparison goes wrong.
    const pairs = options.place
      ? nearestTo(oracle, inside, { ...options, k: 300 })
      : closestPairs(oracle, inside, options, 300);
    const lengths = pairs.map(({ distance }) => distance);
    const [low, high] = times(2, () => {
      const length = lengths[Math.min(pick(random, RANKS), lengths.length - 1)] ?? 1;
      return pick(random, [length, length, length, length * (1 + 2 ** -52), length * (1 - 2 ** -52)]);
    }).sort((x, y) => x - y);
    if (hasMin) options.minDistance = low === 0 && high > 0 && below(random, 2) ? Number.MIN_VALUE : low;
    if (hasMax) options.maxDistance = high;
    if (hasMax && isDrawn("tolerant", 0.3)) options.tolerant = true;
    return options;
  }

  /** Points at random, or those to one side of a point, whatever their colors. Any entry but 0 selects. */
  private drawSelection(): End {
    const { random } = this;
    const { rows } = this.oracle;
    const share = pick(random, [0, 0.05, 0.3, 0.5, 0.5, 0.9]);
    const edge = rows.length > 0 && random() < 0.3 ? pick(random, rows)[0] : undefined;
    const mask = Uint8Array.from(rows, ([x], i) =>
      (edge === undefined ? random() < share : x <= edge === share < 0.5) ? 1 + (i % 255) : 0,
    );
    return random() < 0.6 ? mask : (position) => mask[position] > 0;
  }

  /** One of the points, or a place that shares each coordinate with one. */
  private drawPlace(): number[] {
    const { random } = this;
    const { rows, points } = this.oracle;
    if (rows.length === 0) return times(points.dims ?? 2, random);
    const point = pick(random, rows);
    return random() < 0.4 ? point : point.map((_, axis) => pick(random, rows)[axis]);
  }

  private approximateFault(
    got: Pair | undefined,
    best: Pair | undefined,
    inside: number[],
    options: Options,
    epsilon: number,
  ): string | undefined {
    if (got === undefined) {
      const mayMiss = (length: number): boolean =>
        options.tolerant === true && atMost(options.maxDistance ?? Infinity, (1 + epsilon) * length);
      return best && !mayMiss(best.distance) ? `missed ${show(best)}` : undefined;
    }
    const ends = inside.filter((point) => point === got.a || point === got.b);
    if (firstDifference([got], closestPairs(this.oracle, ends, options)))
      return `${show(got)} does not count`;
    if (best && atMost(got.distance, (1 + epsilon) * best.distance, slackOf(this.oracle.metric)))
      return undefined;
    return `got ${show(got)}, but the closest is ${show(best)}`;
  }
}

function call(index: ClosestPairIndex, method: string, range: unknown, options: object): never {
  const ask = (index as unknown as Record<string, unknown>)[method];
  if (typeof ask !== "function") throw new ContractError(`the index has no ${method}`);
  return ask.call(index, range, options) as never;
}

function show(value: unknown): string {
  const plain = (_: string, field: unknown): unknown => {
    if (typeof field === "function") return "a function";
    return field instanceof Uint8Array ? "a mask" : field === Infinity ? "Infinity" : field;
  };
  return JSON.stringify(value, plain) ?? "none";
}

function firstDifference(got: Pair[], wanted: Pair[]): string | undefined {
  type Row = Pair & { count?: number; colors?: Color[] };
  const isSame = (p: Row | undefined, q: Row | undefined): boolean =>
    p?.a === q?.a &&
    p?.b === q?.b &&
    p?.distance === q?.distance &&
    p?.count === q?.count &&
    p?.colors?.[0] === q?.colors?.[0] &&
    p?.colors?.[1] === q?.colors?.[1];
  for (let i = 0; i < Math.max(got.length, wanted.length); i++) {
    if (!isSame(got[i], wanted[i])) {
      return `entry ${i} of ${got.length} is ${show(got[i])}, but entry ${i} of ${wanted.length} must be ${show(wanted[i])}`;
    }
  }
  return undefined;
}
