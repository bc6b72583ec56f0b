/** The contract suite's checks of ranges, questions and options must be able to fail. Each fault here is planted in a right index. */
import { ContractError, contractSuite } from "@crcp/testing";
import { expect, test } from "vitest";
import { ball, createIndex, lp, polygon } from "../src/index.js";

const METHODS = [
  "closestPair",
  "closestPairBatch",
  "closestPairs",
  "pairsWithin",
  "nearestForeign",
  "allPairs",
  "nearest",
  "closestPairsByColor",
  "nearestByColor",
  "countWithin",
  "nearestTo",
  "pointsIn",
];

/** `fault` stands between the suite and the methods whose names match. */
function through(methods: RegExp, fault) {
  return (points, options) => {
    const index = createIndex(points, options);
    const asks = METHODS.map((name) => {
      const ask = index[name].bind(index);
      return [name, methods.test(name) ? (range, given) => fault(ask, range, given ?? {}) : ask];
    });
    return { size: index.size, byteLength: 1, ...Object.fromEntries(asks) };
  };
}

const changing = (methods: RegExp, change) =>
  through(methods, (ask, range, options) => ask(range, { ...options, ...change(options) }));
const reshaping = (change) =>
  through(/^(?!nearestTo)/, (ask, range, options) => ask(range && change(range), options));
/** Each scenario asks a question ten times, so it takes a few to be sure of meeting an option. */
const SEVERAL = /(ties|position|colors|one color), with/;

const FAULTS: [string, RegExp, Parameters<typeof contractSuite>[1]["create"]][] = [
  [
    "breaks ties toward the last points",
    /grid full of ties \(/,
    ({ coords, colors, dims }, options) => {
      const last = colors.length - 1;
      const reversed = Array.from(
        coords,
        (_, i) => coords[(last - Math.floor(i / dims)) * dims + (i % dims)],
      );
      const index = createIndex({ coords: reversed, colors: Array.from(colors).reverse(), dims }, options);
      const turn = (pair) => pair && { ...pair, a: last - pair.b, b: last - pair.a };
      return { size: index.size, byteLength: 1, closestPair: (box) => turn(index.closestPair(box)) };
    },
  ],
  [
    "leaves out a ball's rim",
    SEVERAL,
    reshaping((range) => (range.kind === "ball" ? ball(range.center, range.radius * (1 - 1e-12)) : range)),
  ],
  [
    "finds nothing in polygons",
    SEVERAL,
    reshaping((range) => (range.kind === "polygon" ? polygon([]) : range)),
  ],
  ["takes an intersection for its first range", SEVERAL, reshaping((range) => range.ranges?.[0] ?? range)],
  [
    "trusts `meets` in place of `holds`",
    SEVERAL,
    reshaping((range) => (range.holds ? { ...range, holds: (p) => range.meets(p, p) } : range)),
  ],
  [
    "leaves out pairs of exactly `maxDistance`",
    SEVERAL,
    changing(/allPairs/, ({ maxDistance }) => ({ maxDistance: maxDistance * (1 - 1e-12) })),
  ],
  ["ignores `minDistance`", SEVERAL, changing(/nearestForeign/, () => ({ minDistance: undefined }))],
  ["ignores `ordered`", SEVERAL, changing(/closestPairs$/, () => ({ ordered: false }))],
  [
    "ignores `between` in batches",
    SEVERAL,
    changing(/Batch/, () => ({ between: undefined, ordered: false })),
  ],
  ["ignores `only`", SEVERAL, changing(/pointsIn/, () => ({ only: undefined }))],
  ["ignores `sameColor`", SEVERAL, changing(/closestPair$/, () => ({ sameColor: undefined }))],
  ["ignores the range of `nearestTo`", SEVERAL, changing(/nearestTo/, () => ({ range: undefined }))],
  [
    "pairs selected points of one color",
    SEVERAL,
    changing(/closestPair$/, ({ between }) =>
      between && !Array.isArray(between[0]) ? { sameColor: true } : {},
    ),
  ],
  ["keeps neighbors inside the range", SEVERAL, changing(/nearest$/, () => ({ inside: true }))],
  [
    "counts a point's own color against `sameColor`",
    SEVERAL,
    changing(/countWithin/, () => ({ sameColor: true })),
  ],
  [
    "takes the nearest of a color from anywhere",
    SEVERAL,
    changing(/nearestByColor/, () => ({ inside: false })),
  ],
  [
    "streams a pair twice",
    SEVERAL,
    through(/pairsWithin/, (ask, range, options) =>
      ask(range, options).next().done ? [] : [ask(range, options).next().value, ...ask(range, options)],
    ),
  ],
  [
    "miscounts",
    SEVERAL,
    through(/PairsByColor/, (ask, range, options) =>
      ask(range, options).map((row) => ({ ...row, count: row.count && 1 })),
    ),
  ],
  ["ignores a skewed cell", /a skewed cell \(/, (points) => createIndex(points, { metric: lp(2) })],
];

function run(create, titles: RegExp): void {
  const subject = {
    create,
    ties: true,
    ranges: true,
    questions: true,
    serves: { periodic: true },
    size: 150,
  } as const;
  contractSuite((title, check) => titles.test(title) && check(), subject);
}

test("a right index passes the checks that the faults are to fail", () => {
  for (const titles of new Set(FAULTS.map(([, titles]) => titles)))
    run(
      through(/./, (ask, ...given) => ask(...given)),
      titles,
    );
});

test.each(FAULTS)("the contract suite catches an index that %s", (_, titles, create) => {
  expect(() => run(create, titles)).toThrow(ContractError);
});
