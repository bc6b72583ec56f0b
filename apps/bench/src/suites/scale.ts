/** How the indexes take more points, and other norms. Each side of a comparison has a process of its own. */
import type { Case, Measurement } from "../cases.js";
import { count } from "../format.js";
import type { Goal, Suite } from "../goals.js";
import { indexOf } from "./common.js";

type Figure = [name: string, of: (measured: Measurement) => number];

const BUILD: Figure = ["build time", ({ build }) => build.wall];
const MEMORY: Figure = ["memory", ({ build }) => build.bytes];
const QUERY: Figure = ["query time", ({ query }) => query.mean];

function within(what: string, [name, of]: Figure, atMost: number, cases: Case[], base: Partial<Case>): Goal {
  return {
    what: `${what}: ${name}`,
    unit: "×",
    atMost,
    cases,
    base: (other) => ({ ...other, ...base }),
    read: (measured, reference) => of(measured) / of(reference),
  };
}

export const scaling: Suite = {
  name: "scaling",
  title: "Ten times the points, on `uniform`",
  goals(points) {
    const more = { process: `${count(10 * points)} points` };
    const base = { points, process: `${count(points)} points` };
    const indexes: [string, Case][] = [
      ["the exact index, medium boxes", indexOf("auto", 0, 10 * points)("uniform", "medium", more)],
      ["`strip` at ε = 0.1", indexOf("strip", 0.1, 10 * points)("uniform", "strip", more)],
    ];
    return indexes.flatMap(([what, of]) => [
      within(what, BUILD, 13, [of], base),
      within(what, MEMORY, 11, [of], base),
      within(what, QUERY, 3, [of], base),
    ]);
  },
};

export const norms: Suite = {
  name: "norms",
  title: "L1, L∞ and weighted L2 over L2 alone, on `uniform` with medium boxes",
  goals(points) {
    const others = ["l1", "linf", "weighted-l2"] as const;
    const indexes = [
      ["the exact index", indexOf("auto", 0, points)],
      [`\`rectangle\` at ε = 0.1 on ${count(points / 5)} points`, indexOf("rectangle", 0.1, points / 5)],
    ] as const;
    return indexes.flatMap(([name, index]) => {
      const structure = index("uniform", "medium").structure;
      const base = { metric: "own", process: `${structure} under L2` } as const;
      const alone = others.map((metric) =>
        index("uniform", "medium", { metric, process: `${structure} under ${metric}` }),
      );
      const mixed = [...others, "own" as const].map((metric) =>
        index("uniform", "medium", { metric, process: `${structure} under all norms` }),
      );
      return [BUILD, QUERY].flatMap((figure) => [
        within(`${name}, each norm alone`, figure, 1.5, alone, base),
        within(`${name}, all in one process`, figure, 1.5, mixed, base),
      ]);
    });
  },
};
