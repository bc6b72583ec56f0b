/** The tables that the command prints and the report holds. */
import {
  BEST_PEER,
  type Case,
  fastest,
  groupBy,
  indexKey,
  isMeasured,
  type Measurement,
  type Outcome,
  type PeerResult,
  PLAIN_PEER,
  type Rival,
} from "./cases.js";
import { count, duration, figure, shapeName, table } from "./format.js";
import type { Row } from "./goals.js";

export const RIVALS: [title: string, rivals: readonly Rival[]][] = [
  ["plain", PLAIN_PEER],
  ["one-off", ["one-off"]],
  ["flatbush", ["flatbush"]],
  ["best-first", ["best-first"]],
  ["SciPy", ["scipy"]],
];

function indexName({ structure, epsilon }: Case): string {
  return epsilon === 0 ? `${structure}, exact` : `${structure}, ε = ${epsilon}`;
}

function pointsName({ workload, dims, metric }: Case): string {
  return [workload, dims === 2 ? [] : `${dims}D`, metric === "own" ? [] : metric].flat().join(", ");
}

function ratio(peer: PeerResult | undefined): string {
  return peer ? `${peer.timedOut ? "> " : ""}${figure(peer.ratio)}×` : "";
}

export function goalTable(rows: Row[]): string {
  return table(
    ["What", "Goal", "Measured", "Against one-off", "Result", "Note"],
    rows.map(({ what, goal, measured, beside, result, note }) => [
      what,
      goal,
      measured,
      beside,
      result,
      note,
    ]),
  );
}

/** The queries after which the index has made up for a longer build than the faster peer's. */
function breakEven(measured: Measurement): string {
  const peer = fastest(measured, BEST_PEER);
  if (!peer) return "";
  if (peer.ratio <= 1) return peer.timedOut ? "unknown" : "never";
  const extra = Math.max(0, measured.wholeBuild.wall - measured.kdbush.wall);
  return count(Math.ceil(extra / (peer.mean * (1 - 1 / peer.ratio))));
}

export function queryTable(outcomes: Outcome[]): string {
  const figures = [
    "Points",
    "In box",
    "Boxes",
    "Mean",
    "p50",
    "p99",
    ...RIVALS.map(([title]) => title),
    "Peer boxes",
    "Pays after",
  ];
  const rows = outcomes.map((outcome) => {
    const names = [indexName(outcome.case), pointsName(outcome.case), shapeName(outcome.case.shape)];
    if (!isMeasured(outcome))
      return [...names, ...figures.map((title) => (title === "Mean" ? outcome.timedOut : ""))];
    const { query, peers, pointsInBox } = outcome;
    return [
      ...names,
      count(outcome.size),
      peers["one-off"] ? figure(pointsInBox) : "",
      count(query.boxes),
      ...[query.mean, query.p50, query.p99].map(duration),
      ...RIVALS.map(([, rivals]) => ratio(fastest(outcome, rivals))),
      peers["one-off"] ? count(Math.min(peers["one-off"].boxes, query.boxes)) : "",
      breakEven(outcome),
    ];
  });
  return table(["Index", "Workload", "Shape", ...figures], rows);
}

export function buildTable(outcomes: Outcome[]): string {
  return table(
    ["Index", "Workload", "Points", "Build", "kdbush builds", "Bytes a point"],
    groupBy(outcomes.filter(isMeasured), (measured) => indexKey(measured.case)).map(
      ([{ case: of, size, build, kdbush }]) => [
        indexName(of),
        pointsName(of),
        count(size),
        duration(build.wall),
        figure(build.wall / kdbush.wall),
        figure(build.bytes / size),
      ],
    ),
  );
}

export function lossTable(outcomes: Outcome[]): string {
  const rows = outcomes.flatMap((outcome) => {
    const names = [indexName(outcome.case), pointsName(outcome.case), shapeName(outcome.case.shape)];
    if (!isMeasured(outcome)) return [[...names, "", outcome.timedOut, ""]];
    const winners = RIVALS.flatMap(([title, rivals]) => {
      const peer = fastest(outcome, rivals);
      if (!peer || peer.ratio >= 1) return [];
      return `${title}, ${peer.timedOut ? "cut off, so at most " : ""}${figure(1 / peer.ratio)}×`;
    });
    return winners.length > 0
      ? [[...names, figure(outcome.pointsInBox), duration(outcome.query.mean), winners.join("; ")]]
      : [];
  });
  if (rows.length === 0) return "No peer was faster in any case.";
  return table(["Index", "Workload", "Shape", "In box", "Mean", "Faster peers, and by how much"], rows);
}
