/** Shares a time budget among series that double in size, so that each grows as far as its share allows. */
import { LimitError } from "@crcp/geometry";

export const FIRST_SIZE = 1000;
const LAST_SIZE = 1_024_000;
/** Twice the size is expected to take this many times as long. */
const GROWTH = 2.6;

/**
 * Measures every series at the first size. Then it doubles whichever would have cost the least so
 * far, until that one would pass the deadline. A series that meets a LimitError stops there.
 */
export function grow<Series>(
  all: readonly Series[],
  measure: (series: Series, size: number) => void,
  deadline: number,
  now: () => number = () => performance.now(),
): void {
  const queue = all.map((series) => ({ series, size: FIRST_SIZE, spent: 0, expected: 0 }));
  for (let next = queue.shift(); next; next = queue.shift()) {
    const started = now();
    if (next.size > FIRST_SIZE && started + next.expected > deadline) continue;
    try {
      measure(next.series, next.size);
    } catch (error) {
      if (error instanceof LimitError) continue;
      throw error;
    }
    if (next.size === LAST_SIZE) continue;
    const took = now() - started;
    queue.push({ ...next, size: 2 * next.size, spent: next.spent + took, expected: GROWTH * took });
    queue.sort((one, other) => one.spent + one.expected - other.spent - other.expected);
  }
}
