/** A suite is a list of goals. A goal bounds one figure, in the worst of its cases. */
import { type Case, fastest, isMeasured, type Measurement, type Outcome, type Rival } from "./cases.js";
import { figure, shapeName } from "./format.js";

export interface Bound {
  what: string;
  /** Follows the number. */
  unit: string;
  /** With neither, the figure is only stated. */
  atLeast?: number;
  atMost?: number;
}

/** `isLowerBound` marks a ratio to a peer that was cut off. */
export interface Reading {
  value: number;
  isLowerBound?: boolean;
}

/** Gives nothing for a case that the goal does not cover. */
export type Read = (measured: Measurement, base: Measurement) => number | Reading | undefined;

export interface Goal extends Bound {
  cases: Case[];
  /** The case that each is compared with. */
  base?(of: Case): Case;
  read: Read;
  /** The same figure against the one-off peer. */
  beside?: Read;
}

export interface Row {
  what: string;
  goal: string;
  measured: string;
  beside: string;
  result: "met" | "missed" | "stated" | "no such case";
  note: string;
}

export interface Suite {
  name: string;
  title: string;
  /** The goals that are measured in the lab, given the number of points that stands for a million. */
  goals?(points: number): Goal[];
  /** The rows that the suite measures itself. */
  rows?(points: number): Promise<Row[]>;
}

export function casesOf({ cases, base }: Goal): Case[] {
  return base ? [...cases.map(base), ...cases] : cases;
}

export function against(rivals: readonly Rival[], only?: "with a pair"): Read {
  return (measured) => {
    const peer = fastest(measured, rivals);
    const value = only ? peer?.ratioWithPair : peer?.ratio;
    return value === undefined ? undefined : { value, isLowerBound: peer?.timedOut };
  };
}

function meets({ atLeast = -Infinity, atMost = Infinity }: Bound, value: number): boolean {
  return value >= atLeast && value <= atMost;
}

function show(reading: Reading | undefined, unit: string): string {
  return reading ? `${reading.isLowerBound ? "> " : ""}${figure(reading.value)}${unit}` : "";
}

export function rowOf(bound: Bound, reading: Reading | undefined, note: string = ""): Row {
  const { what, unit, atLeast, atMost } = bound;
  const limit = atLeast ?? atMost;
  const goal = limit === undefined ? "" : `${atLeast === undefined ? "≤" : "≥"} ${figure(limit)}${unit}`;
  let result: Row["result"] = "no such case";
  if (reading && limit === undefined) result = "stated";
  else if (reading) result = meets(bound, reading.value) ? "met" : "missed";
  return { what, goal, measured: show(reading, unit), beside: "", result, note };
}

export function judge(goal: Goal, outcomeOf: (of: Case) => Outcome): Row {
  const varying = (["workload", "shape", "metric"] as const).filter((key) =>
    goal.cases.some((of) => of[key] !== goal.cases[0][key]),
  );
  const nameOf = (of: Case): string => varying.map((key) => shapeName(of[key])).join(" ");
  const worstFirst = (read?: Read): (Reading & { name: string })[] =>
    goal.cases
      .flatMap((of) => {
        const [measured, base] = [outcomeOf(of), outcomeOf(goal.base?.(of) ?? of)];
        const reading = isMeasured(measured) && isMeasured(base) ? read?.(measured, base) : undefined;
        if (reading === undefined) return [];
        return { ...(typeof reading === "number" ? { value: reading } : reading), name: nameOf(of) };
      })
      .sort((a, b) => (goal.atLeast === undefined ? b.value - a.value : a.value - b.value));

  const readings = worstFirst(goal.read);
  const misses = readings.filter(({ value }) => !meets(goal, value));
  const timeOuts = casesOf(goal)
    .map(outcomeOf)
    .flatMap((outcome) => (isMeasured(outcome) ? [] : `${outcome.case.workload}: ${outcome.timedOut}`));
  const notes = [...new Set(timeOuts)];
  if (readings.length > 1 && misses.length === 0)
    notes.push(`worst of ${readings.length}: ${readings[0].name}`);
  else if (readings.length > 1) {
    const named = misses.slice(0, 6).map((miss) => `${miss.name} (${show(miss, "")})`);
    notes.push(
      `${misses.length} of ${readings.length} miss: ${named.join(", ")}${misses.length > 6 ? ", …" : ""}`,
    );
  }
  const row = rowOf(goal, readings[0], notes.join("; "));
  return {
    ...row,
    beside: show(worstFirst(goal.beside)[0], goal.unit),
    result: timeOuts.length > 0 ? "missed" : row.result,
  };
}
