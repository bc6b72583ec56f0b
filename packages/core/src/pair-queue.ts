import { grown } from "./arrays.js";

/** A binary heap of pairs of nodes, the least bound first. */
export class PairQueue {
  count = 0;
  /** The pair that `pop` took out. */
  a = 0;
  b = 0;
  private bounds = new Float64Array(64);
  private nodes = new Int32Array(128);

  get leastBound(): number {
    return this.bounds[0];
  }

  push(a: number, b: number, bound: number): void {
    if (this.count === this.bounds.length) {
      this.bounds = grown(this.bounds, 2 * this.count);
      this.nodes = grown(this.nodes, 4 * this.count);
    }
    const { bounds, nodes } = this;
    let hole = this.count++;
    for (; hole > 0 && bounds[(hole - 1) >> 1] > bound; hole = (hole - 1) >> 1)
      this.move((hole - 1) >> 1, hole);
    bounds[hole] = bound;
    nodes[2 * hole] = a;
    nodes[2 * hole + 1] = b;
  }

  pop(): void {
    const { bounds, nodes } = this;
    const last = --this.count;
    this.a = nodes[0];
    this.b = nodes[1];
    let hole = 0;
    for (let child = 1; child < last; child = 2 * hole + 1) {
      child += +(bounds[child + 1] < bounds[child]);
      if (bounds[child] >= bounds[last]) break;
      this.move(child, hole);
      hole = child;
    }
    this.move(last, hole);
  }

  private move(from: number, to: number): void {
    const { bounds, nodes } = this;
    bounds[to] = bounds[from];
    nodes[2 * to] = nodes[2 * from];
    nodes[2 * to + 1] = nodes[2 * from + 1];
  }
}
