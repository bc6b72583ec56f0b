import { describe, expect, test } from "vitest";
import { pairTable } from "../src/index.js";
import { apart, COLUMNS, csv, read, scatter } from "./support.js";

const brief = (table) => table.flatMap(({ a, b, distance }) => (a ? [[a.row - 1, b.row - 1, distance]] : []));
const kinds = (text) => [...text].map((value) => ({ column: "kind", value }));
const any = () => true;

/** Options, and the points that they allow as the first end and as the second. */
const ENDS = [
  [{ between: [kinds("p"), kinds("q")], ordered: true }, (p) => p.kind === "p", (q) => q.kind === "q"],
  [
    { between: ["kind=p", "kind=q"], and: ["kind=q", "c1"], ordered: true },
    (p) => p.kind !== "r",
    (q) => q.kind === "q" || q.label === "c1",
  ],
  [{ whereA: ["level=3..", "kind!=r"], whereB: "label~c*" }, (p) => p.level >= 3 && p.kind !== "r", any],
  [{ whereB: "level=..4", between: "c0" }, (p) => p.label === "c0", (q) => q.level <= 4],
  [{ whereA: "part=u", only: (i) => i % 5 > 0 }, (p, i) => p.part === "u" && i % 5 > 0, (_, i) => i % 5 > 0],
  [
    { between: [["c0", "c1"], ["c1"]], ordered: true },
    (p) => p.label === "c0" || p.label === "c1",
    (q) => q.label === "c1",
  ],
] as const;

describe.each([
  [2, false],
  [5, false],
  [11, false],
  [3, true],
])("pairs of %i colors, with sameColor %s, agree with a double loop", (colors, sameColor) => {
  const points = scatter(colors, 60, colors);
  const inBox = (p) => p.x >= 1 && p.y <= 10;

  test.each(ENDS)("%j", async (ends, first, second) => {
    const data = await read(csv(points), COLUMNS);
    const ask = (more) => pairTable(data, { ...ends, sameColor, box: [1, "-inf", "inf", 10], ...more });
    const fits = (a, b) =>
      (sameColor ? a !== b : points[a].label !== points[b].label) &&
      first(points[a], a) &&
      second(points[b], b) &&
      inBox(points[a]) &&
      inBox(points[b]);
    const all = points
      .flatMap((p, a) =>
        points.flatMap((q, b) =>
          a < b && (fits(a, b) || fits(b, a)) ? [fits(a, b) ? [a, b, apart(p, q)] : [b, a, apart(p, q)]] : [],
        ),
      )
      .sort((p, q) => p[2] - q[2]);
    expect(all.length).toBeGreaterThan(7);
    expect(brief(await ask({}))).toEqual(all.slice(0, 1));
    expect(brief(await ask({ top: 7 }))).toEqual(all.slice(0, 7));
    expect(brief(await ask({ top: Infinity }))).toEqual(all);

    const nearest = points.flatMap((p, a) =>
      points
        .flatMap((q, b) => (fits(a, b) ? [[a, b, apart(p, q)]] : []))
        .sort((u, v) => u[2] - v[2])
        .slice(0, 1),
    );
    expect(brief(await ask({ nearest: true }))).toEqual(nearest);

    const directed = !points.some((p, i) => first(p, i) && second(p, i));
    const unordered = (pairs) => pairs.map(([a, b, length]) => [Math.min(a, b), Math.max(a, b), length]);
    for (const [per, column] of [
      ["part", "part"],
      ["color", "label"],
    ]) {
      for (const maxDistance of [undefined, 3]) {
        const near = all.filter((pair) => pair[2] <= (maxDistance ?? Infinity));
        const keys = near
          .map(([a, b]) => [points[a][column], points[b][column]])
          .map((key) => String(directed ? key : key.sort()));
        const table = await ask({ per, maxDistance });
        expect(unordered(brief(table))).toEqual(
          unordered(near.filter((_, i) => keys.indexOf(keys[i]) === i)),
        );
        expect(brief(table).every(([a, b]) => fits(a, b))).toBe(true);
        expect(table.map(({ count }) => count)).toEqual(
          [...new Set(keys)].map((key) => maxDistance && keys.filter((other) => other === key).length),
        );
      }
    }
  });
});

test("against pairs one point of each dataset, whatever their colors, and each end has its own conditions", async () => {
  const [left, right] = [scatter(1, 30, 3), scatter(2, 25, 3)];
  const [data, against] = [await read(csv(left), COLUMNS), await read(csv(right), COLUMNS)];
  const all = left
    .flatMap((p, a) =>
      right.flatMap((q, b) =>
        p.level > 2 && q.label !== "c2" && q.kind === "p" ? [[a, b, apart(p, q)]] : [],
      ),
    )
    .sort((p, q) => p[2] - q[2]);
  const options = { against, whereA: "level=3..", whereB: ["kind=p", "label!=c2"] };
  expect(brief(await pairTable(data, { ...options, top: Infinity }))).toEqual(all);
  const keys = all.map(([a, b]) => left[a].label + right[b].label);
  expect(brief(await pairTable(data, { ...options, per: "color" }))).toEqual(
    all.filter((_, i) => keys.indexOf(keys[i]) === i),
  );
});

test("per gives its two values in one order in all groups", async () => {
  const data = await read("x,y,type,site\n0,0,B,n\n1,0,A,n\n0,0,A,s\n2,0,B,s", { by: "site" });
  expect(await pairTable(data, { per: "color" })).toMatchObject([
    { per: ["B", "A"], a: { row: 1 } },
    { per: ["B", "A"], a: { row: 4 }, b: { row: 3 } },
  ]);
});

test("wgs84 measures on the ellipsoid", async () => {
  const data = await read("lon,lat,type\n5,0,a\n5,1,b");
  expect((await pairTable(data, { metric: "wgs84", maxDistance: "111km" }))[0].distance).toBeCloseTo(
    110_574.389,
    3,
  );
  expect((await pairTable(data, { maxDistance: "111km" }))[0].distance).toBeNull();
});

test("a bound from a date to the same date is that whole day", async () => {
  const text = "x,y,type,seen\n0,0,a,2024-03-05T01:00\n9,0,b,2024-03-05T23:59:59.999\n1,0,b,2024-03-06T00:00";
  const [{ distance }] = await pairTable(await read(text, { extraAxes: ["seen"] }), {
    where: "seen=2024-03-05..2024-03-05",
  });
  expect(distance).toBe(9);
});

test("a column that only filters may hold any number", async () => {
  const text = "x,y,type,p\n0,0,a,1e-200\n1,0,b,1e-120\n3,0,b,-inf\n0,2,b,inf";
  const data = await read(text, { extraAxes: ["p"] });
  expect(await pairTable(data, { where: "p=..0.01" })).toMatchObject([
    { distance: 1, b: { values: { p: 1e-120 } } },
  ]);
  expect(await pairTable(data, { where: "p=..1e-150" })).toMatchObject([{ distance: 3 }]);
  expect(await pairTable(data, { where: "p=1e-150.." })).toMatchObject([{ distance: null }]);
});

test("times of day bound a column that has dates too, on each day", async () => {
  const text =
    "x,y,type,date,time\n0,0,a,2024-03-05,10:10\n1,0,b,2024-03-05,12:00\n4,0,b,2024-03-05,10:50\n2,0,b,2024-03-07,10:30";
  for (const [rows, distance, time] of [
    [5, 2, "07T10:30"],
    [4, 4, "05T10:50"],
  ] as const) {
    const data = await read(text.split("\n").slice(0, rows).join("\n"), { extraAxes: ["time"] });
    expect(await pairTable(data, { where: "time=10:00..11:00" })).toMatchObject([
      { distance, b: { values: { time: `2024-03-${time}:00Z` } } },
    ]);
  }
});
