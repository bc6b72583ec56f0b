/** The `crcp query` command that asks what the page is showing. */

import type { Box } from "@crcp/geometry";
import { valueText } from "../common/wording.js";
import type { MetricChoice, PageInput } from "../types.js";

function quoted(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function metricWord(base: MetricChoice["base"]): string {
  if (base === "geo") return base;
  if (base === Infinity) return "linf";
  return base === 1 || base === 2 ? `l${base}` : `lp:${base}`;
}

/** For a POSIX shell. `between` and `and` hold positions in the scene's labels. */
export function commandLine(scene: PageInput, box: Box, between: number[], and: number[]): string {
  const { axes, labels, command } = scene;
  const { boxAxes = axes.length } = command;
  const sides = (values: ArrayLike<number>, open: string): string[] =>
    axes.map((axis, i) =>
      Number.isFinite(values[i]) ? valueText(axis, values[i]) : i < boxAxes ? open : "",
    );
  const low = sides(box.min, "-inf");
  const high = sides(box.max, "inf");
  const words = [...command.words, "--metric", metricWord(scene.metric.base)];
  const corners = [...low.slice(0, boxAxes), ...high.slice(0, boxAxes)];
  if (corners.some((side) => !side.endsWith("inf"))) words.push("--box", corners.join(","));
  // Even an open range is given: it leaves out the rows with no value there, as the page did.
  for (let i = boxAxes; i < axes.length; i++) words.push("--where", `${axes[i].name}=${low[i]}..${high[i]}`);
  for (const color of between) words.push("--between", labels[color]);
  for (const color of and) words.push("--and", labels[color]);
  return words.map(quoted).join(" ");
}
