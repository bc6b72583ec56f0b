/** All that the page knows, as one value that is replaced and never changed. Controls and picture only show it. */
import type { Drawn } from "../common/plane.js";
import type { View } from "../common/view.js";
import type { PageInput } from "../types.js";
import type { Closest, ColorTable, Pairs } from "../worker/protocol.js";
import type { Choices } from "./choices.js";
import type { Place, Question } from "./question.js";

export const TOOLS = ["box", "lasso", "circle", "pick", "pan"] as const;
export type Tool = (typeof TOOLS)[number];

/** What a worker said, or why it could not. It carries what was asked, so it is never taken for a later answer. */
export type Outcome<To, Value> = { readonly to: To } & (
  | { readonly value: Value; readonly error?: undefined }
  | { readonly value?: undefined; readonly error: string }
);

export interface State {
  readonly choices: Choices;
  readonly past: readonly Choices[];
  readonly future: readonly Choices[];
  readonly drawn: Drawn;
  /** Whether the second axis drawn runs downward. */
  readonly down: boolean;
  readonly view: View;
  /** Whether the view goes to the answer that is on its way, should that be out of sight. */
  readonly following?: boolean;
  readonly tool: Tool;
  /** The position, in the list of ten, of the pair that the user chose in place of the closest. */
  readonly rank?: number;
  /** The point under the pointer, or the one last tapped, and the pointer's place in pixels. */
  readonly named?: { readonly point: number; readonly px: number; readonly py: number };
  /** The text in the search for a color. */
  readonly search: string;
  /** The points and the metric that the index was last built for. */
  readonly built?: { readonly scene: PageInput; readonly milliseconds: number };
  readonly closest?: Outcome<Question, Closest>;
  readonly topTen?: Outcome<Question, Pairs>;
  readonly table?: Outcome<Place, ColorTable>;
}
