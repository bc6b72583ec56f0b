/** The part of the state that the user chooses. */
import type { Ball, MetricChoice } from "../types.js";

/** A circle, a lasso on the first two axes, or a position in the page's list of regions. */
export type Shape = Ball | { readonly corners: readonly (readonly number[])[] } | { readonly listed: number };

/** What the user asks. Undo steps through these. */
export interface Choices {
  /** The low and the high side on each axis, as typed, so that an entry stays even while it is not valid. */
  readonly sides: readonly (readonly [string, string])[];
  /** Points must lie in the shape and within the sides. */
  readonly shape: Shape | undefined;
  /** The labels checked for each end of the pair. A label may be one that no point has. */
  readonly ends: readonly [readonly string[], readonly string[]];
  readonly base: MetricChoice["base"];
  /** A position in the page's groups, or 0 if it has none. */
  readonly group: number;
}
