/** Results as flat columns, while they are being gathered. */
import { grown } from "@crcp/core/internal";
import { LimitError } from "@crcp/geometry";
import { type Message, msg } from "@crcp/geometry/internal";

/** Each result becomes an object in the end, and more than this would not fit the heap. */
export const MOST_RESULTS = 2 ** 23;

export class Meetings {
  count = 0;
  /** The two tracks, with `a < b`. */
  a = new Int32Array(64);
  b = new Int32Array(64);
  /** The least squared distance, and its first time. */
  squares = new Float64Array(64);
  times = new Float64Array(64);
  starts = new Float64Array(64);
  ends = new Float64Array(64);

  add(a: number, b: number, square: number, time: number, start: number = time, end: number = time): void {
    const i = this.count++;
    if (i === this.a.length) {
      for (const name of ["a", "b"] as const) this[name] = grown(this[name], 2 * i);
      for (const name of ["squares", "times", "starts", "ends"] as const)
        this[name] = grown(this[name], 2 * i);
    }
    this.a[i] = a;
    this.b[i] = b;
    this.squares[i] = square;
    this.times[i] = time;
    this.starts[i] = start;
    this.ends[i] = end;
  }

  /** Takes a moment as meeting `i`'s closest, if it is closer, or as close and earlier. */
  improve(i: number, square: number, time: number): void {
    if (square > this.squares[i] || (square === this.squares[i] && time >= this.times[i])) return;
    this.squares[i] = square;
    this.times[i] = time;
  }

  /** The meetings' positions, by their tracks and then their starts. Two stable counting sorts order the tracks. */
  byTracks(trackCount: number): Int32Array {
    const { a, b, starts } = this;
    let order: Int32Array = new Int32Array(this.count);
    for (let i = 0; i < order.length; i++) order[i] = i;
    for (const tracks of [b, a]) {
      const next = new Int32Array(trackCount + 1);
      for (let i = 0; i < order.length; i++) next[tracks[i] + 1]++;
      for (let track = 1; track < trackCount; track++) next[track] += next[track - 1];
      const sorted = new Int32Array(order.length);
      for (let i = 0; i < order.length; i++) sorted[next[tracks[order[i]]]++] = order[i];
      order = sorted;
    }
    for (let from = 0, to = 1; from < order.length; from = to++) {
      while (to < order.length && a[order[to]] === a[order[from]] && b[order[to]] === b[order[from]]) to++;
      if (to - from > 1) order.subarray(from, to).sort((i, j) => starts[i] - starts[j]);
    }
    return order;
  }

  refuseTooMany(advice: Message | string): void {
    if (this.count > MOST_RESULTS)
      throw new LimitError(msg`there are more than ${MOST_RESULTS} results; ${advice}`);
  }
}
