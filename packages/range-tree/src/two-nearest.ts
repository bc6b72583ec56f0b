/** Keeps, of the ranks offered, the one nearest to a side of a range and the nearest of another color. */
export class TwoNearest {
  upward = true;
  /** The side, as the number of ranks below it. */
  side = 0;
  steps = 0;
  // Depths count ranks from the side. A depth of `span` means none yet.
  private origin = 0;
  private sign = 1;
  private span = 0;
  private firstDepth = 0;
  private secondDepth = 0;
  private firstColor = -1;

  /** @param colors Each rank's color. */
  constructor(private readonly colors: Int32Array) {}

  /** Starts over on the ranks `[start, end)`, looking up from the start or down from the end. */
  reset(start: number, end: number, upward: boolean): void {
    this.upward = upward;
    this.side = upward ? start : end;
    this.origin = upward ? start : end - 1;
    this.sign = upward ? 1 : -1;
    this.span = this.firstDepth = this.secondDepth = Math.max(0, end - start);
    this.firstColor = -1;
    this.steps = 0;
  }

  /** Whether a rank is in the range and nearer than the second one kept. */
  wants(rank: number): boolean {
    return Math.imul(rank - this.origin, this.sign) >>> 0 < this.secondDepth >>> 0;
  }

  offer(rank: number): void {
    if (this.wants(rank)) this.take(rank);
  }

  /** The nearest rank, or −1. */
  get first(): number {
    return this.firstDepth < this.span ? this.origin + Math.imul(this.sign, this.firstDepth) : -1;
  }

  /** The nearest rank whose color is not the first's, or −1. */
  get second(): number {
    return this.secondDepth < this.span ? this.origin + Math.imul(this.sign, this.secondDepth) : -1;
  }

  private take(rank: number): void {
    const depth = Math.abs(rank - this.origin);
    const color = this.colors[rank];
    if (color !== this.firstColor) this.secondDepth = Math.max(depth, this.firstDepth);
    if (depth < this.firstDepth) {
      this.firstDepth = depth;
      this.firstColor = color;
    }
  }
}
