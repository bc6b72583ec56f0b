/** The growth figures as Markdown, and their place in the page on the paper. */
import { CrcpError } from "@crcp/geometry";
import { count, table } from "../format.js";
import { describeHardware } from "../results.js";
import type { Cell, CoresetCount, Series } from "./subjects.js";

const START = "<!-- growth:start -->";
const END = "<!-- growth:end -->";

const rounded = (value: number): string => value.toLocaleString("en-US", { maximumSignificantDigits: 2 });

function seriesRow({ subject, data, epsilon, cells }: Series): string[] {
  const names = [subject.title, data, `${epsilon}`];
  if (cells.length === 0) return [...names, "none fits", "", "", "", ""];
  const ends = cells.length === 1 ? cells : [cells[0], cells[cells.length - 1]];
  const change = (field: keyof Cell): string => ends.map((cell) => rounded(cell[field])).join(" → ");
  return [
    ...names,
    ends.map(({ size }) => count(size)).join(" → "),
    change("bytesPerPoint"),
    change("buildMicrosPerPoint"),
    change("meanSteps"),
    Math.max(...cells.map(({ worstRatio }) => worstRatio)).toFixed(4),
  ];
}

export function growthTables(all: readonly Series[], counts: readonly CoresetCount[]): string {
  const epsilons = [...new Set(counts.map(({ epsilon }) => epsilon))];
  const sizes = [...new Set(counts.map(({ size }) => size))];
  const pairs = (size: number, epsilon: number): string =>
    counts
      .filter((kept) => kept.size === size && kept.epsilon === epsilon)
      .map((kept) => count(kept.pairs))
      .join();
  return [
    `Measured on ${describeHardware()}.`,
    "An arrow leads from the value at the smallest n to that at the largest.",
    table(
      ["Structure", "Points", "ε", "n", "Bytes a point", "Build, µs a point", "Steps a query", "Worst ratio"],
      all.map(seriesRow),
    ),
    "Pairs kept for strips on the hard instance:",
    table(
      ["n", ...epsilons.map((epsilon) => `ε = ${epsilon}`)],
      sizes.map((size) => [count(size), ...epsilons.map((epsilon) => pairs(size, epsilon))]),
    ),
  ].join("\n\n");
}

export function replaceTables(page: string, tables: string): string {
  const [start, end] = [page.indexOf(START), page.indexOf(END)];
  if (start < 0 || end < start) throw new CrcpError(`paper.md must hold ${START} and then ${END}`);
  return `${page.slice(0, start)}${START}\n\n${tables}\n\n${page.slice(end)}`;
}
