/** When each track has a position: its legs, merged into unbroken stretches. */
import type { Forest } from "./forest.js";

export class Presence {
  /** For each track, the start and then the end of each stretch. */
  private readonly stretches: number[][];

  constructor({ legs, fixes }: Forest) {
    const { tracks, firsts, times, count } = legs;
    this.stretches = fixes.labels.map(() => []);
    for (const [i, track] of tracks.entries()) {
      const own = this.stretches[track];
      for (let leg = firsts[i]; leg < (firsts[i + 1] ?? count); leg++) {
        if (own.length > 0 && own[own.length - 1] >= times[2 * leg]) own[own.length - 1] = times[2 * leg + 1];
        else own.push(times[2 * leg], times[2 * leg + 1]);
      }
    }
  }

  /** How long two tracks both have a position, or −1 if they share no moment. */
  shared(a: number, b: number): number {
    const p = this.stretches[a];
    const q = this.stretches[b];
    let total = -1;
    for (let i = 0, j = 0; i < p.length && j < q.length; ) {
      const both = Math.min(p[i + 1], q[j + 1]) - Math.max(p[i], q[j]);
      if (both >= 0) total = Math.max(total, 0) + both;
      if (p[i + 1] <= q[j + 1]) i += 2;
      else j += 2;
    }
    return total;
  }

  /** Visits each two of some tracks whose times from first to last overlap, the lesser first. */
  eachOverlap(tracks: readonly number[], visit: (a: number, b: number) => void): void {
    const { stretches } = this;
    const order = tracks
      .filter((track) => stretches[track].length > 0)
      .sort((a, b) => stretches[a][0] - stretches[b][0]);
    for (const [i, a] of order.entries()) {
      const end = stretches[a].at(-1) as number;
      for (let j = i + 1; j < order.length && stretches[order[j]][0] <= end; j++)
        visit(Math.min(a, order[j]), Math.max(a, order[j]));
    }
  }
}
