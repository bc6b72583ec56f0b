/** Limits on how far two tracks may differ on further axes, such as the altitude. */
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";

/** A gap is closed, so the rounding of a difference and its two terms is forgiven. */
const ROUNDING = 2 ** -50;

export class AxisGaps {
  /** What `narrow` left of a span. */
  start = 0;
  end = 0;
  private readonly axes: number[];

  constructor(
    private readonly fixes: { timeAxis: number; value(fix: number, time: number, axis: number): number },
    private readonly gaps: readonly number[],
    dims: number,
    onGlobe: boolean,
  ) {
    if (gaps.length !== dims || !gaps.every((gap) => gap >= 0))
      throw new OptionError(
        msg`${option("gaps")} needs ${dims} numbers that are not negative, with Infinity for no limit`,
      );
    this.axes = [...gaps.keys()].filter((axis) => gaps[axis] < Infinity && axis !== fixes.timeAxis);
    if (onGlobe && this.axes[0] < 2) throw new OptionError("tracks take no gap in longitude or latitude");
  }

  /**
   * Finds the part of a span in which two legs are within every gap. Each difference changes evenly, so it is one piece.
   * @param a The fix that the first leg moves on from.
   * @returns Whether there is such a part.
   */
  narrow(a: number, b: number, start: number, end: number): boolean {
    const { fixes } = this;
    this.start = start;
    this.end = end;
    for (const axis of this.axes) {
      const gap = this.gaps[axis];
      const from = fixes.value(a, start, axis);
      const to = fixes.value(a, end, axis);
      const first = from - fixes.value(b, start, axis);
      const last = to - fixes.value(b, end, axis);
      const limit = gap + ROUNDING * (gap + Math.abs(from) + Math.abs(to));
      if (Math.min(first, last) > limit || Math.max(first, last) < -limit) return false;
      const pace = (end - start) / (last - first);
      if (Math.abs(first) > limit)
        this.start = Math.max(this.start, Math.min(end, start + (Math.sign(first) * gap - first) * pace));
      if (Math.abs(last) > limit)
        this.end = Math.min(this.end, Math.max(start, end + (Math.sign(last) * gap - last) * pace));
    }
    return this.start <= this.end;
  }
}
