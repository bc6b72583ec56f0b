/** The growth figures as Markdown and CSV, and their place in the page on the paper. */
import { CrcpError } from "@crcp/geometry";
import { count, table } from "../format.js";
import { describeHardware } from "../results.js";
import type { Cell, CoresetCount, Series } from "./subjects.js";

const START = "<!-- growth:start -->";
const END = "<!-- growth:end -->";

const COLUMNS: Record<string, keyof Cell> = {
  bytes: "bytesPerPoint",
  build_micros: "buildMicrosPerPoint",
  steps: "meanSteps",
};

/** A row for each series that fits: its figures at the least and the greatest n, and its worst ratio to the optimum. */
export function growthCsv(all: readonly Series[]): string {
  const figures = Object.keys(COLUMNS).flatMap((name) => [`${name}_at_least_n`, `${name}_at_most_n`]);
  const rows = all
    .filter(({ cells }) => cells.length > 0)
    .map(({ subject, data, epsilon, cells }) => {
      const ends = [cells[0], cells[cells.length - 1]];
      return [
        ...[`"${subject.title}"`, data, epsilon, ...ends.map(({ size }) => size)],
        ...Object.values(COLUMNS).flatMap((field) => ends.map((cell) => Number(cell[field].toPrecision(2)))),
        Math.max(...cells.map(({ worstRatio }) => worstRatio)).toFixed(4),
      ];
    });
  const header = ["structure", "points", "epsilon", "least_n", "most_n", ...figures, "worst_ratio"];
  return [header, ...rows].map((row) => `${row.join()}\n`).join("");
}

export function growthTables(counts: readonly CoresetCount[]): string {
  const epsilons = [...new Set(counts.map(({ epsilon }) => epsilon))];
  const sizes = [...new Set(counts.map(({ size }) => size))];
  const pairs = (size: number, epsilon: number): string =>
    counts
      .filter((kept) => kept.size === size && kept.epsilon === epsilon)
      .map((kept) => count(kept.pairs))
      .join();
  return [
    `Measured on ${describeHardware()}.`,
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
