/**
 * Bins of a track's own time, as windows. Sorting the fixes into the bins would lose each leg that runs
 * from one bin into the next.
 */
import type { Axis } from "@crcp/io";
import { binning } from "../groups.js";
import type { Amount } from "../options/types.js";
import { valueOn } from "../spelling.js";

export interface TimeWindow {
  label: string;
  /** The bin's first instant and its last. */
  start: number;
  end: number;
}

/** The bins in which a track may be somewhere, rising. It sorts `times`, which are those of the fixes. */
export function* timeWindows(
  times: Float64Array,
  axis: Axis,
  step: Amount,
  maxGap: number,
): Generator<TimeWindow> {
  if (times.length === 0) return;
  const startOf = binning(axis, step);
  times.sort();
  for (let next = 0, time = times[0]; ; ) {
    const bin = startOf(time);
    // Bins may be months, so the end of one is searched for.
    let [end, beyond] = [time, time + 1];
    while (startOf(beyond) === bin) beyond = time + 2 * (beyond - time || Math.abs(time) * 1e-15);
    for (let middle = (end + beyond) / 2; middle > end && middle < beyond; middle = (end + beyond) / 2) {
      if (startOf(middle) === bin) end = middle;
      else beyond = middle;
    }
    yield { label: String(valueOn(axis, bin)), start: Math.min(bin, time), end };
    while (next < times.length && times[next] <= end) next++;
    if (next === times.length) return;
    // Where no track has a fix for much longer than the gap, none is anywhere.
    time = times[next] - times[next - 1] > 2 * maxGap ? times[next] : beyond;
  }
}
