/** A counting sort of a turn's distances into a bucket for each block of points and each color. It reads them in order. */
import type { Turn } from "./rounds.js";

export class Buckets {
  /** After `sort`: the distances, and where those of each block and then color end. */
  sorted = new Float64Array(0);
  ends = new Int32Array(0);
  /** The blocks that hold a point are a chain: its first link, and each link's block and next link. 0 ends it. */
  private readonly firstLinks: Int32Array;
  private links = new Int32Array(0);
  private blocks: readonly Int32Array[] = [];

  /** @param size The points of the dataset. */
  constructor(size: number) {
    this.firstLinks = new Int32Array(size);
  }

  /** Takes the points of each block, which may overlap, and gives their number. */
  load(blocks: readonly Int32Array[]): number {
    const { firstLinks } = this;
    for (const points of this.blocks) for (let i = 0; i < points.length; i++) firstLinks[points[i]] = 0;
    const size = blocks.reduce((sum, { length }) => sum + length, 0);
    const links = new Int32Array(2 * size + 2);
    let link = 2;
    for (const [block, points] of blocks.entries()) {
      for (let i = 0; i < points.length; i++, link += 2) {
        links[link] = block;
        links[link + 1] = firstLinks[points[i]];
        firstLinks[points[i]] = link;
      }
    }
    this.links = links;
    this.blocks = blocks;
    return size;
  }

  sort(turn: Turn): void {
    const width = turn.colors.length;
    const ends = new Int32Array(this.blocks.length * width + 1);
    const whole = new Int32Array(this.blocks.length);
    this.eachRow(turn, (block, start, end) => {
      if (end - start === width) whole[block]++;
      else for (let at = start; at < end; at++) ends[block * width + turn.target[at] + 1]++;
    });
    for (let bucket = 1; bucket < ends.length; bucket++)
      ends[bucket] += ends[bucket - 1] + whole[Math.floor((bucket - 1) / width)];
    if (this.sorted.length < ends[ends.length - 1]) this.sorted = new Float64Array(ends[ends.length - 1]);
    const { sorted } = this;
    const { target, distance } = turn;
    this.eachRow(turn, (block, start, end) => {
      for (let at = start; at < end; at++) sorted[ends[block * width + target[at]]++] = distance[at];
    });
    this.ends = ends;
  }

  /** Visits each point's entries, once for each block that holds it. */
  private eachRow({ a, colors }: Turn, visit: (block: number, start: number, end: number) => void): void {
    const { firstLinks, links } = this;
    const width = colors.length;
    for (let start = 0, end = 0; start < a.length; start = end) {
      const point = a[start];
      if (start + width <= a.length && a[start + width - 1] === point) end += width;
      else while (end < a.length && a[end] === point) end++;
      for (let link = firstLinks[point]; link !== 0; link = links[link + 1]) visit(links[link], start, end);
    }
  }
}
