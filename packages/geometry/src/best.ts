import type { Ruler } from "./ruler.js";
import type { Pair } from "./types.js";

/** The shortest pair that a search has met so far. All parts of one query share it. */
export class Best {
  a = -1;
  b = -1;
  /** The pair's key. A pair with a smaller one is taken. */
  key = Infinity;
  /** The key of the pair's length over 1 + ε. Whatever is at least this long can be skipped. */
  limit = Infinity;
  /** The work done: about one step for each node, point or pair looked at. */
  steps = 0;
  private readonly factor: number;

  constructor(
    private readonly ruler: Ruler,
    epsilon: number,
  ) {
    this.factor = 1 + epsilon;
  }

  /** Starts a query that wants only keys below `ceiling`. Until it has a pair, ε skips nothing. */
  reset(ceiling: number = Infinity): this {
    this.forget(ceiling);
    this.steps = 0;
    return this;
  }

  /** Starts the same query over. */
  forget(ceiling: number): void {
    this.a = this.b = -1;
    this.key = this.limit = ceiling;
  }

  offer(a: number, b: number, key: number): void {
    if (key >= this.key) return;
    this.a = a;
    this.b = b;
    this.key = key;
    this.limit = this.ruler.shrink(key, this.factor);
  }

  toPair(): Pair | undefined {
    const { a, b } = this;
    if (a < 0) return undefined;
    return { a: Math.min(a, b), b: Math.max(a, b), distance: this.ruler.toDistance(this.key) };
  }
}
