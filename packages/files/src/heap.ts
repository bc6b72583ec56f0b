/** A change of flags makes Node compile its own modules anew, so short jobs go without. */
const AFTER_MILLISECONDS = 400;

/**
 * For a process of crcp's own. V8 collects the whole heap each time that new buffers come to a share of its size.
 * Ours is small and the buffers are many, so that took a sixth of a long job. This sets the largest share that V8
 * would choose by itself.
 */
export function collectLessOften(): void {
  setTimeout(
    async () => (await import("node:v8")).setFlagsFromString("--heap-growing-percent=300"),
    AFTER_MILLISECONDS,
  ).unref();
}
