import { CrcpError, LimitError } from "@crcp/geometry";
import { expect, test } from "vitest";
import { buildStepsTable } from "../src/growth/build-steps.js";
import { measure } from "../src/growth/measure.js";
import { growthPlot } from "../src/growth/plots.js";
import { growthCsv, replaceTables } from "../src/growth/report.js";
import { grow } from "../src/growth/schedule.js";
import { type Series, SUBJECTS } from "../src/growth/subjects.js";

test("series share the time, end by the deadline, and stop where they are refused", () => {
  let clock = 0;
  const largest: Record<string, number> = {};
  const run = (name: string, size: number): void => {
    if (name === "refused" && size > 2000) throw new LimitError("too large");
    clock += name === "slow" ? size : size / 16;
    largest[name] = size;
  };
  grow(["slow", "fast", "refused"], run, 40_000, () => clock);
  expect(clock).toBeLessThanOrEqual(40_000);
  expect(largest).toEqual({ slow: 8000, fast: 128_000, refused: 2000 });
});

test("every subject answers rightly on both workloads, and has its rows and its panel", () => {
  const all = SUBJECTS.flatMap((subject) =>
    (["uniform", "hard"] as const).map((data): Series => ({ subject, data, epsilon: 1, cells: [] })),
  );
  for (const series of all) series.cells.push(measure(series, 100));
  const [svg, tables] = [growthPlot(all, "meanSteps", "steps"), growthCsv(all)];
  for (const { subject, data, cells } of all) {
    expect(cells[0].meanSteps).toBeGreaterThan(0);
    expect(svg).toContain(`>${subject.title}<`);
    expect(tables).toMatch(
      new RegExp(`"${subject.title}",${data},1,100,100,.*,${cells[0].worstRatio.toFixed(4)}`),
    );
  }
});

test("the steps of both coreset methods are counted side by side", () => {
  const [size, sweep, wspd] = buildStepsTable([200]).split("\n").slice(-1)[0].split("|").slice(1).map(Number);
  expect(size).toBe(200);
  expect(sweep).toBeGreaterThan(0);
  expect(wspd).toBeGreaterThan(sweep);
});

test("rewrites only what lies between the markers", () => {
  const page = (tables: string): string => `a\n<!-- growth:start -->\n\n${tables}\n\n<!-- growth:end -->\nb`;
  expect(replaceTables(page("old"), "$& new")).toBe(page("$& new"));
  expect(() => replaceTables("a page", "new")).toThrow(CrcpError);
});
