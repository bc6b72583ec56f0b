/** The plot of query time against points in the box. */
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { fastest, type Measurement } from "./cases.js";
import { duration, figure } from "./format.js";
import { RIVALS } from "./tables.js";

const COLORS = ["#000000", "#d55e00", "#0072b2", "#56b4e9", "#009e73", "#cc79a7", "#e69f00"];
const [WIDTH, LEGEND_WIDTH] = [900, 150];

export function plotBoxSizes(measurements: Measurement[]): string {
  const marks = measurements
    .filter(({ pointsInBox }) => pointsInBox > 0)
    .flatMap((measured) => {
      const { workload, epsilon } = measured.case;
      const mark = (name: string, seconds: number) => ({
        name,
        workload,
        points: measured.pointsInBox,
        seconds,
      });
      if (epsilon > 0) return mark(`crcp, ε = ${epsilon}`, measured.query.mean);
      const peers = RIVALS.flatMap(([name, rivals]) => {
        const peer = fastest(measured, rivals);
        return peer && !peer.timedOut ? mark(name, peer.mean) : [];
      });
      return [mark("crcp, exact", measured.query.mean), ...peers];
    })
    .sort((a, b) => a.points - b.points);
  const names = [...new Set(marks.map(({ name }) => name))].sort(
    (a, b) => +b.startsWith("crcp") - +a.startsWith("crcp"),
  );
  const where = { x: "points", y: "seconds", fx: "workload" };
  const decades = (from: number): number[] => Array.from({ length: 10 }, (_, i) => 10 ** (from + i));
  const inRange = (ticks: number[], values: number[]): number[] =>
    ticks.filter((tick) => tick >= Math.min(...values) && tick <= Math.max(...values));
  const plot = Plot.plot({
    document: parseHTML("<html></html>").document,
    width: WIDTH,
    height: 420,
    marginLeft: 70,
    marginRight: LEGEND_WIDTH,
    marginBottom: 45,
    marginTop: 40,
    inset: 10,
    grid: true,
    ariaLabel: "Mean query time against points in the box, for crcp and its peers",
    fx: { label: null },
    x: {
      type: "log",
      label: "Points in the box",
      labelAnchor: "center",
      ticks: inRange(
        decades(0),
        marks.map(({ points }) => points),
      ),
      tickFormat: figure,
    },
    y: {
      type: "log",
      label: "Mean query time",
      ticks: inRange(
        decades(-8),
        marks.map(({ seconds }) => seconds),
      ),
      tickFormat: duration,
    },
    color: { domain: names, range: COLORS },
    marks: [
      Plot.frame({ strokeOpacity: 0.3 }),
      Plot.line(marks, { ...where, stroke: "name", strokeWidth: 2 }),
      Plot.dot(marks, { ...where, fill: "name" }),
    ],
  });
  plot.setAttribute("style", "background: white; color: black; font-size: 13px");
  plot.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  // Plot's own legend is HTML, which an SVG file cannot hold.
  const legend = names.map(
    (name, i) =>
      `<text x="${WIDTH - LEGEND_WIDTH + 15}" y="${60 + 22 * i}" text-anchor="start"><tspan fill="${COLORS[i]}">●</tspan> ${name}</text>`,
  );
  return `${plot.outerHTML.replace(/<\/svg>$/, `${legend.join("")}</svg>`)}\n`;
}
