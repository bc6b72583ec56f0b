/** The tables of the README and of the benchmarks page. They never show the baseline. */
import { HARD_CASES } from "@crcp/testing";
import { count, duration, figure, table } from "../format.js";
import { NOISE } from "../goals.js";
import { fastestPeer, type Result } from "../suite.js";
import { planarBuilds } from "../suites/boxes.js";
import { ratioOf, timeOf } from "../tables.js";

/** Each suite's results, by its name. */
export type Measured = Record<string, Result[]>;
/** A suite's name, a result's name, and what a reader is told that it is. */
export type Line = [suite: string, name: string, label: string];
export type Labeled = Result & { label: string };

const TOWNS: Line = ["real", "towns, viewport", "towns by country, map viewports"];
const CELLS: Line = ["real", "cells, viewport", "cells by type, viewports"];
const WHALES: Line = ["real", "whales, 1-day windows", "whales, windows of a day, prepared"];
const SMALL: Line = ["exact", "uniform, small", "uniform points, small boxes"];
const LARGE: Line = ["exact", "uniform, large", "uniform points, large boxes"];
const NEAREST: Line = ["tables", "nearestForeign, 2 colors", "each point's nearest of the other color"];
const ALL_PAIRS: Line = ["tables", "allPairs", "all pairs within a distance"];
const COUNTRIES: Line = ["ranges", "each country", "the closest towns in each country"];

const FILE_JOBS: Line[] = [
  ["whole", "nearest, Parquet", "`crcp nearest`, Parquet to Parquet"],
  ["whole", "nearest, CSV", "`crcp nearest`, CSV to CSV"],
  ["whole", "count", "`crcp count`, Parquet to Parquet"],
];
const FRAME_JOB: Line = ["python", "nearest", "`crcp.nearest` in Python"];

const WHOLE: Line[] = [
  ...FILE_JOBS,
  ["whole", "query, Parquet", "`crcp query`, Parquet"],
  ["whole", "query, CSV", "`crcp query`, CSV"],
  ["whole", "rivers", "`crcp nearest --against` 2,000 rivers"],
  ["whole", "nearest, wide", "`crcp nearest`, 2,003 columns of Parquet"],
  ["whole", "nearest, Parquet, 10×", "`crcp nearest`, ten times the rows"],
  FRAME_JOB,
  ["python", "count", "`crcp.count` in Python"],
  ["dask", "a tenth", "`crcp.nearest` on Dask, two workers"],
  ["dask", "all rows", "the same, ten times the rows"],
];

const BOXES: Line[] = [
  ...[TOWNS, CELLS, WHALES, SMALL, LARGE],
  ["exact", "uniform, thin", "uniform points, thin boxes"],
  ["exact", "clusters, medium", "clusters, medium boxes"],
];

const HARD: Line[] = [
  ["hard", "decoy, exact", "`decoy`"],
  ["prepared", "decoy, decoy", "`decoy`, ε = 0.1, prepared"],
  ["hard", "slant, a fifth, exact", "`slant`"],
  ["hard", "slant, exact", "`slant`"],
  ["prepared", "slant, slant", "`slant`, ε = 0.1, prepared"],
  ...["lines", "arc", ...HARD_CASES].map((name): Line => ["hard", `${name}, exact`, `\`${name}\``]),
];

const QUESTIONS: Line[] = [
  ["questions", "ten closest, 1000 points", "the ten closest pairs"],
  ["questions", "types, a new filter each query", "two of 24 colors, others each time"],
  ["questions", "types, one filter", "the same two colors each time"],
  ["questions", "fleet, ticks-10", "a time window on 1,000 tracks, prepared"],
  ["questions", "fleet, unprepared, ticks-10", "the first such windows, unprepared"],
  ["ranges", "uniform, ball", "a ball"],
  ["ranges", "uniform, lasso", "a polygon of 100 corners"],
  ["places", "nearestTo, 1", "the nearest point to a place on the globe"],
  ["places", "nearestTo, 10", "the ten nearest"],
  ["places", "pointsIn, 100", "the points in a box"],
];

export const TABLES: Line[] = [
  ...[NEAREST, ALL_PAIRS],
  ["tables", "nearest of each color", "each point's nearest of each of 24 colors"],
  ["tables", "countWithin", "each point's neighbors of 24 colors, counted"],
  ["tables", "closestPairsByColor", "the closest pair of each two of 24 colors"],
  ["periodic", "contacts", "contacts within 3.5 Å in a periodic cell"],
];

const JOBS: Line[] = [
  COUNTRIES,
  ["files", "the cells' summary", "the cells' 24 × 24 summary, as a command"],
  ...TABLES,
  ["studies", "to each of 24 colors", "`--to-each` on 24 colors, without the files"],
  ["studies", "summary of 24 colors", "`--summary` on 24 colors, without the files"],
  ["tables", "nearestForeign, 2 colors, two threads", "the nearest of the other color, on two threads"],
  ["tables", "nearest of each color, two threads", "the nearest of each of 24 colors, on two threads"],
  ["tracks", "closest approaches, 1×", "the closest approach of each two of 1,000 tracks"],
  ["shapes", "nearest line", "the nearest of 2,000 rivers of 500 edges, for each point"],
  ["scans", "animals, nearestForeign", "two animals' fixes within a minute of each other"],
  ["scans", "16 axes, closestPair", "the closest pair on 16 axes"],
];

export function labeled(measured: Measured, lines: Line[]): Labeled[] {
  return lines.flatMap(([suite, name, label]) =>
    (measured[suite] ?? []).filter((result) => result.name === name).map((result) => ({ ...result, label })),
  );
}

function resultTable(first: string, results: Labeled[], withMemory = false): string {
  if (results.length === 0) return "Not measured.";
  const rows = results.map((result) => {
    const { label, size, inside, slowest } = result;
    const peer = fastestPeer(result);
    const own = [
      inside === undefined ? "" : figure(inside),
      timeOf(result),
      slowest ? duration(slowest) : "",
    ];
    const rival = peer ? [peer.name, timeOf(peer), ratioOf(peer)] : ["", "", ""];
    const peaks = [result, peer].map((some) =>
      withMemory && some?.bytes ? `${figure((some.bytes * size) / 1e9)} GB` : "",
    );
    return [label, count(size), ...own, ...rival, ...peaks];
  });
  return table(
    [
      first,
      "Points",
      "In range",
      "crcp",
      "Slowest",
      "Fastest peer",
      "Its time",
      "Times faster",
      "crcp's memory",
      "Its memory",
    ],
    rows,
  );
}

/** Every case of the default index that had a peer, the one with the least lead first. */
function byLead(measured: Measured): Labeled[] {
  const leadOf = (result: Result): number => fastestPeer(result)?.ratio ?? Infinity;
  return Object.entries(measured)
    .filter(([suite]) => suite !== "structures")
    .flatMap(([suite, results]) =>
      results.map((result) => ({
        ...result,
        label: `\`${result.name}\`${suite === "prepared" ? ", ε = 0.1" : ""}`,
      })),
    )
    .filter((result) => leadOf(result) < Infinity && !result.name.endsWith("two threads"))
    .sort((p, q) => leadOf(p) - leadOf(q));
}

const MOST_LOSSES = 8;

function losses(measured: Measured): string {
  const all = byLead(measured);
  const lost = all.filter((result) => result.timedOut || (fastestPeer(result)?.ratio ?? 1) < 1 / NOISE);
  const margin = `by more than ${figure(100 * (NOISE - 1))} %`;
  if (lost.length === 0) return `No peer was faster ${margin} in any of the ${all.length} cases.`;
  const shown = lost.length > MOST_LOSSES ? ` These are the ${MOST_LOSSES} widest losses.` : "";
  const opening = `A peer was faster ${margin} in ${lost.length} of the ${all.length} cases.${shown}`;
  return `${opening}\n\n${resultTable("Case", lost.slice(0, MOST_LOSSES))}`;
}

function builds(measured: Measured): string {
  const rows = Object.entries({ exact: "exact", prepared: "ε = 0.1, prepared" }).flatMap(([suite, index]) => {
    const all = planarBuilds(measured[suite] ?? []);
    const usual = all.find(({ name }) => name === "uniform: build");
    if (!usual) return [];
    const cells = (["kdbushBuilds", "bytes"] as const).flatMap((field) => {
      const [worst] = all.toSorted((p, q) => (q[field] ?? Infinity) - (p[field] ?? Infinity));
      const [value, most] = [usual, worst].map((result) =>
        result.timedOut ? "timed out" : figure(result[field] ?? NaN),
      );
      return [value, `${most}, on \`${worst.name.replace(": build", "")}\``];
    });
    return [[index, timeOf(usual), ...cells]];
  });
  const header = ["Index", "Build", "In `kdbush` builds", "At worst", "Bytes a point", "At worst"];
  return rows.length > 0 ? table(header, rows) : "Not measured.";
}

/** Whole jobs, single queries, and last the worst cases: the slowest exact query, and the least lead over a peer. */
function speed(measured: Measured): string {
  const [slowest] = [...(measured.exact ?? []), ...(measured.hard ?? [])]
    .filter(({ kind }) => kind === "query")
    .sort((p, q) => q.seconds - p.seconds);
  const [single] = (measured.hard ?? []).toSorted((p, q) => (q.slowest ?? 0) - (p.slowest ?? 0));
  const [closest] = byLead(measured);
  const results = [
    ...labeled(measured, [...FILE_JOBS, FRAME_JOB]),
    ...labeled(measured, [TOWNS, CELLS, SMALL, LARGE]).map((result) => ({
      ...result,
      label: `one query: ${result.label}`,
    })),
    ...(slowest ? [{ ...slowest, label: `slowest on average: \`${slowest.name}\`` }] : []),
    ...(single?.slowest
      ? [{ ...single, seconds: single.slowest, peers: {}, label: `slowest single query: \`${single.name}\`` }]
      : []),
    ...(closest ? [{ ...closest, label: `worst against a peer: ${closest.label}` }] : []),
  ];
  return resultTable(
    "Case",
    results.map((result) => ({ ...result, inside: undefined, slowest: undefined })),
  );
}

/** The text for each marker of the benchmarks page. */
export function pageSections(measured: Measured): Record<string, string> {
  return {
    whole: resultTable("Job", labeled(measured, WHOLE), true),
    boxes: resultTable("Closest pair in", labeled(measured, BOXES)),
    hard: resultTable("Input", labeled(measured, HARD)),
    questions: resultTable("Question", labeled(measured, QUESTIONS)),
    jobs: resultTable("Job", labeled(measured, JOBS)),
    builds: builds(measured),
    losses: losses(measured),
  };
}

export function readmeSections(measured: Measured): Record<string, string> {
  return { speed: speed(measured) };
}
