/** Who does the long jobs. This package has no threads, so a caller that has them can pass its own runner. */
import type { CrcpIndex } from "@crcp/engine";
import type { Box } from "@crcp/geometry";

type Job = "closestPairBatch" | "nearest" | "nearestByColor" | "countWithin" | "closestPairsByColor";

export type Runner = {
  [Name in Job]: (
    index: CrcpIndex,
    ...rest: Parameters<CrcpIndex[Name]>
  ) => ReturnType<CrcpIndex[Name]> | Promise<ReturnType<CrcpIndex[Name]>>;
} & { prepare(index: CrcpIndex, boxes: readonly Box[] | "all"): void | Promise<void> };

export const DIRECT: Runner = {
  closestPairBatch: (index, boxes, options) => index.closestPairBatch(boxes, options),
  nearestByColor: (index, range, options) => index.nearestByColor(range, options),
  countWithin: (index, range, options) => index.countWithin(range, options),
  nearest: (index, range, options) => index.nearest(range, options),
  closestPairsByColor: (index, range, options) => index.closestPairsByColor(range, options),
  prepare(index, boxes) {
    if (boxes === "all") index.prepareAll();
    else for (const box of boxes) index.prepare(box);
  },
};

/** Whether the index is one of the paper's structures alone, which must be built before it answers. */
export function isNamed({ structure }: CrcpIndex): boolean {
  return !["auto", "adaptive", "brute-force"].includes(structure);
}
